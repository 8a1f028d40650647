//! The edges that lead to documents and files: from the definitions that list them, and from what refers to them.

use foldhash::HashMap;

use super::keys::{Keys, distinct};
use super::nodes::Nodes;
use super::statements::{Constraint, Statements};
use crate::finding::Id;
use crate::graph::{Edge, Meaning, NodeKind, Portion};
use crate::limits;
use crate::part21::Key;
use crate::schema::Entity;
use crate::text::Text;

struct References<'a, 'm> {
    nodes: &'a mut Nodes<'m>,
    /// For each DOCUMENT of an equivalence, the nodes that it stands for.
    stand_ins: HashMap<Key, Keys>,
    edges: &'a mut Vec<Edge<Key>>,
    /// What refers to a document and has no node yet.
    new_items: Vec<Key>,
}

/// It counts one edge for each entry of a list, which is right for nearly every file.
pub fn expected_edge_count(statements: &Statements) -> usize {
    let listed = statements.document_lists.iter().map(|list| list.documents.len());
    let plain = statements.references.iter().map(|reference| reference.items.len());
    let constrained = statements.constraint_assignments.iter().map(|assignment| assignment.items.len());
    listed.chain(plain).chain(constrained).sum()
}

pub fn append_to(edges: &mut Vec<Edge<Key>>, nodes: &mut Nodes<'_>, statements: &Statements) {
    let equivalents = statements.equivalents.iter();
    let stand_ins =
        equivalents.map(|(document, targets)| (document, documents_among(targets.flatten(), nodes))).collect();
    let mut references = References { nodes, stand_ins, edges, new_items: Vec::new() };
    references.add_constituents(statements);
    references.add_plain(statements);
    references.add_constrained(statements);
    for item in references.nodes.model.loading_ahead(references.new_items) {
        references.nodes.ensure(item, NodeKind::Item);
    }
}

fn documents_among<'k>(targets: impl Iterator<Item = &'k Key>, nodes: &Nodes<'_>) -> Keys {
    use NodeKind::{Document, DocumentVersion, Representation};
    let is_document = |&target: &Key| matches!(nodes.kind(target), Some(Document | DocumentVersion | Representation));
    let mut documents = distinct(targets.copied().filter(is_document).collect());
    documents.truncate(limits::STAND_IN_TARGETS);
    documents
}

fn portion(constraint: &Constraint) -> Box<Portion> {
    let text = |text: &Option<Text>| text.as_deref().unwrap_or_default().into();
    Box::new(Portion { element: text(&constraint.element), value: text(&constraint.value) })
}

impl References<'_, '_> {
    fn add_constituents(&mut self, statements: &Statements) {
        for list in &statements.document_lists {
            let mut documents = Keys::new();
            for &document in &list.documents {
                match self.nodes.kind(document) {
                    // Even one that is misused as the stand-in of an equivalence.
                    Some(NodeKind::File) => documents.push(document),
                    _ => documents.extend(self.ends_for(document)),
                }
            }
            for document in distinct(documents) {
                self.edges.push(Edge {
                    from: list.key,
                    to: document,
                    instance: list.instance,
                    meaning: Meaning::Constituent,
                });
            }
        }
    }

    fn add_plain(&mut self, statements: &Statements) {
        for reference in &statements.references {
            let mut roles = statements.roles_of_items.of(reference.key).flatten();
            let role = roles.find_map(|&role| statements.role_name(role, Entity::object_role));
            self.add_references(reference.instance, &reference.items, reference.document, role, None);
        }
    }

    fn add_constrained(&mut self, statements: &Statements) {
        for assignment in &statements.constraint_assignments {
            let Some(constraint) = assignment.constraint.and_then(|key| statements.constraint(key)) else { continue };
            let role = assignment.role.and_then(|role| statements.role_name(role, Entity::document_usage_role));
            self.add_references(assignment.instance, &assignment.items, constraint.document, role, Some(constraint));
        }
    }

    /// The nodes that a DOCUMENT means: what it is equivalent to, or else itself.
    fn ends_for(&mut self, document: Key) -> Keys {
        use NodeKind::{File, PlainDocument};
        if let Some(targets) = self.stand_ins.get(&document) {
            return targets.clone();
        }
        if !self.nodes.model.shape(document).is_readable() {
            self.nodes.ensure(document, PlainDocument);
        }
        match self.nodes.kind(document) {
            Some(File | PlainDocument) => Keys::from_slice(&[document]),
            _ => Keys::new(),
        }
    }

    /// One edge from each of the statement's items to the document.
    fn add_references(
        &mut self,
        instance: Id,
        items: &[Key],
        document: Option<Key>,
        role: Option<&Text>,
        constraint: Option<&Constraint>,
    ) {
        let Some(document) = document else { return };
        let portion_bytes =
            constraint.map_or(0, |it| [&it.element, &it.value].into_iter().flatten().map(Text::len).sum());
        let text_bytes = role.map_or(0, Text::len) + portion_bytes;
        for end in self.ends_for(document) {
            for &item in items {
                if !self.nodes.model.budget.spend_on_entry(text_bytes) {
                    return;
                }
                if !self.nodes.has(item) {
                    self.new_items.push(item);
                }
                let meaning = Meaning::Reference { role: role.cloned(), portion: constraint.map(portion) };
                self.edges.push(Edge { from: item, to: end, instance, meaning });
            }
        }
    }
}
