//! The statements that join nodes.

use foldhash::HashMap;

use super::nodes::Nodes;
use crate::graph::{Edge, EdgeKind, NodeKind, Portion};
use crate::part21::Key;
use crate::schema::{Model, View};

struct Edges<'a, 'm> {
    model: &'m Model,
    nodes: &'a mut Nodes<'m>,
    equivalents: &'a HashMap<Key, Vec<Key>>,
    edges: Vec<Edge>,
}

#[inline(never)]
pub fn read<'m>(
    model: &'m Model,
    nodes: &mut Nodes<'m>,
    equivalents: &HashMap<Key, Vec<Key>>,
    roles: &HashMap<Key, Vec<Option<Key>>>,
) -> Vec<Edge> {
    let mut edges = Edges { model, nodes, equivalents, edges: Vec::new() };
    for (child, parent) in std::mem::take(&mut edges.nodes.parents) {
        let is_version = matches!(edges.nodes.kind(parent), Some(NodeKind::Part | NodeKind::Document));
        edges.add(if is_version { EdgeKind::Version } else { EdgeKind::Definition }, parent, child, child);
    }
    for definition in model.all("product_definition_with_associated_documents") {
        let documents =
            definition.targets("documentation_ids").into_iter().flat_map(|document| edges.ends_for(document)).collect();
        for document in distinct(documents) {
            edges.add(EdgeKind::Constituent, definition.key, document, definition.key);
        }
    }
    for reference in model.all("document_reference") {
        let role = roles
            .get(&reference.key)
            .into_iter()
            .flatten()
            .find_map(|&role| model.view(role?, "object_role")?.text("name"));
        edges.references(&reference, reference.target("assigned_document"), role, None);
    }
    for assignment in model.all("document_usage_constraint_assignment") {
        let Some(constraint) = assignment.follow("assigned_document_usage", "document_usage_constraint") else {
            continue;
        };
        let text = |attribute| constraint.text(attribute).unwrap_or_default();
        let portion = Portion { element: text("subject_element"), value: text("subject_element_value") };
        let role = assignment.follow("role", "document_usage_role").and_then(|role| role.text("name"));
        edges.references(&assignment, constraint.target("source"), role, Some(Box::new(portion)));
    }
    edges.relationships("product_definition_formation_relationship", "product_definition_formation");
    edges.relationships("product_definition_relationship", "product_definition");
    edges.relationships("document_relationship", "document");
    edges.edges
}

fn distinct(mut keys: Vec<Key>) -> Vec<Key> {
    if keys.len() > 1 {
        let mut seen = foldhash::HashSet::default();
        keys.retain(|&key| seen.insert(key));
    }
    keys
}

impl Edges<'_, '_> {
    fn add(&mut self, kind: EdgeKind, from: Key, to: Key, instance: Key) -> &mut Edge {
        let [from, to, instance] = [from, to, instance].map(|key| self.model.name(key));
        self.edges.push(Edge { kind, from, to, instance, role: None, portion: None, name: None });
        let last = self.edges.len() - 1;
        &mut self.edges[last]
    }

    /// The nodes that a DOCUMENT means: what it is equivalent to, or else itself.
    fn ends_for(&mut self, document: Key) -> Vec<Key> {
        use NodeKind::{Document, DocumentVersion, File, PlainDocument, Representation};
        if let Some(targets) = self.equivalents.get(&document) {
            let is_end =
                |&target: &Key| matches!(self.nodes.kind(target), Some(Document | DocumentVersion | Representation));
            return distinct(targets.iter().copied().filter(is_end).collect());
        }
        if !self.model.shape(document).is_readable() {
            self.nodes.ensure(document, PlainDocument);
        }
        matches!(self.nodes.kind(document), Some(File | PlainDocument)).then_some(document).into_iter().collect()
    }

    #[inline(never)]
    fn references(
        &mut self,
        statement: &View<'_>,
        document: Option<Key>,
        role: Option<String>,
        portion: Option<Box<Portion>>,
    ) {
        let items = distinct(statement.targets("items"));
        for end in document.map_or_else(Vec::new, |document| self.ends_for(document)) {
            for &item in &items {
                self.nodes.ensure(item, NodeKind::Item);
                let edge = self.add(EdgeKind::Reference, item, end, statement.key);
                (edge.role, edge.portion) = (Some(role.clone()), portion.clone());
            }
        }
    }

    fn relationships(&mut self, entity: &'static str, end_entity: &str) {
        let model = self.model;
        let attributes = ["relating", "related"].map(|side| format!("{side}_{end_entity}"));
        for relationship in model.all(entity) {
            let end = |attribute: &String| {
                let target = relationship.target(attribute)?;
                // From its edition 2, AP242 may put an occurrence between an assembly and its component.
                let occurrence = model.view(target, "product_definition_occurrence");
                let target = occurrence.and_then(|occurrence| occurrence.target("definition")).unwrap_or(target);
                let is_end =
                    model.is(target, end_entity) && self.nodes.kind(target).is_some_and(|kind| kind != NodeKind::Item);
                is_end.then_some(target)
            };
            let (Some(from), Some(to)) = (end(&attributes[0]), end(&attributes[1])) else { continue };
            if model.is(relationship.key, "assembly_component_usage") {
                self.add(EdgeKind::Usage, from, to, relationship.key);
            } else {
                self.add(EdgeKind::Relationship, from, to, relationship.key).name =
                    Some(relationship.text("name").unwrap_or_default());
            }
        }
    }
}
