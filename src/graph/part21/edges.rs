//! The statements that join nodes.

use foldhash::HashMap;

use super::nodes::Nodes;
use super::statements::{Constraint, Statements, distinct};
use crate::finding::Id;
use crate::graph::{Edge, Meaning, NodeKind, Portion};
use crate::limits;
use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, View};
use crate::text::Text;

/// An entity that relates two instances of another.
struct Relationship {
    entity: Entity,
    ends: Entity,
    relating: Attribute,
    related: Attribute,
}

const RELATIONSHIPS: [Relationship; 3] = [
    Relationship {
        entity: Entity::product_definition_formation_relationship,
        ends: Entity::product_definition_formation,
        relating: Attribute::relating_product_definition_formation,
        related: Attribute::related_product_definition_formation,
    },
    Relationship {
        entity: Entity::product_definition_relationship,
        ends: Entity::product_definition,
        relating: Attribute::relating_product_definition,
        related: Attribute::related_product_definition,
    },
    Relationship {
        entity: Entity::document_relationship,
        ends: Entity::document,
        relating: Attribute::relating_document,
        related: Attribute::related_document,
    },
];

struct Edges<'a, 'm> {
    model: &'m Model,
    nodes: &'a mut Nodes<'m>,
    /// For each DOCUMENT of an equivalence, the nodes that it stands for.
    stand_ins: HashMap<Key, Vec<Key>>,
    edges: Vec<Edge<Key>>,
}

pub fn read<'m>(model: &'m Model, nodes: &mut Nodes<'m>, statements: &Statements) -> Vec<Edge<Key>> {
    let equivalents = statements.equivalents.iter();
    let stand_ins =
        equivalents.map(|(document, targets)| (document, documents_among(targets.flatten(), nodes))).collect();
    let mut edges = Edges { model, stand_ins, edges: std::mem::take(&mut nodes.edges_to_children), nodes };
    edges.add_constituents();
    edges.add_plain_references(statements);
    edges.add_constrained_references(statements);
    for relationship in &RELATIONSHIPS {
        edges.add_relationships(relationship);
    }
    edges.edges
}

fn documents_among<'k>(targets: impl Iterator<Item = &'k Key>, nodes: &Nodes<'_>) -> Vec<Key> {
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

impl Edges<'_, '_> {
    fn add(&mut self, from: Key, to: Key, instance: Key, meaning: Meaning) {
        self.edges.push(Edge { from, to, instance: self.model.name(instance), meaning });
    }

    fn add_constituents(&mut self) {
        for definition in self.model.all(Entity::product_definition_with_associated_documents) {
            let listed = definition.ends(Attribute::documentation_ids);
            let mut documents = Vec::new();
            for document in listed {
                match self.nodes.kind(document) {
                    // Even one that is misused as the stand-in of an equivalence.
                    Some(NodeKind::File) => documents.push(document),
                    _ => documents.extend(self.ends_for(document)),
                }
            }
            for document in distinct(documents) {
                self.add(definition.key, document, definition.key, Meaning::Constituent);
            }
        }
    }

    fn add_plain_references(&mut self, statements: &Statements) {
        for reference in &statements.references {
            let mut roles = statements.roles_of_items.of(reference.key).flatten();
            let role = roles.find_map(|&role| statements.role_name(role, Entity::object_role));
            self.add_references(reference.instance, &reference.items, reference.document, role, None);
        }
    }

    fn add_constrained_references(&mut self, statements: &Statements) {
        for assignment in &statements.constraint_assignments {
            let Some(constraint) = assignment.constraint.and_then(|key| statements.constraint(key)) else { continue };
            let role = assignment.role.and_then(|role| statements.role_name(role, Entity::document_usage_role));
            self.add_references(assignment.instance, &assignment.items, constraint.document, role, Some(constraint));
        }
    }

    /// The nodes that a DOCUMENT means: what it is equivalent to, or else itself.
    fn ends_for(&mut self, document: Key) -> Vec<Key> {
        use NodeKind::{File, PlainDocument};
        if let Some(targets) = self.stand_ins.get(&document) {
            return targets.clone();
        }
        if !self.model.shape(document).is_readable() {
            self.nodes.ensure(document, PlainDocument);
        }
        match self.nodes.kind(document) {
            Some(File | PlainDocument) => vec![document],
            _ => Vec::new(),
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
                if !self.model.budget.spend_on_entry(text_bytes) {
                    return;
                }
                self.nodes.ensure(item, NodeKind::Item);
                let meaning = Meaning::Reference { role: role.cloned(), portion: constraint.map(portion) };
                self.edges.push(Edge { from: item, to: end, instance, meaning });
            }
        }
    }

    fn add_relationships(&mut self, kind: &Relationship) {
        let model = self.model;
        for relationship in model.all(kind.entity) {
            let Some(from) = self.end(relationship.target(kind.relating), kind.ends) else { continue };
            if model.is(relationship.key, Entity::assembly_component_usage) {
                self.add_usage(&relationship, from);
            } else if let Some(to) = self.end(relationship.target(kind.related), kind.ends) {
                let name = relationship.text(Attribute::name).unwrap_or_default();
                self.add(from, to, relationship.key, Meaning::Relationship { name });
            }
        }
    }

    fn add_usage(&mut self, usage: &View<'_>, assembly: Key) {
        let model = self.model;
        let component = match usage.ends(Attribute::related_product_definition).last() {
            Some(external) if model.external_uri(external).is_some() => {
                self.nodes.ensure(external, NodeKind::PartView).kind = NodeKind::PartView;
                Some(external)
            }
            other => self.end(other, Entity::product_definition),
        };
        let Some(component) = component else { return };
        let measure = usage.follow(Attribute::quantity, Entity::measure_with_unit);
        let quantity = measure.and_then(|measure| measure.number(Attribute::value_component));
        let meaning = Meaning::Usage {
            quantity: quantity.filter(|quantity| quantity.is_finite() && *quantity >= 0.0),
            is_indirect: model.is(usage.key, Entity::specified_higher_usage_occurrence)
                || model.is(usage.key, Entity::multi_level_reference_designator),
        };
        self.add(assembly, component, usage.key, meaning);
    }

    /// The node at one end of a relationship, if it is an `entity`.
    fn end(&self, target: Option<Key>, entity: Entity) -> Option<Key> {
        let target = target?;
        // From its edition 2, AP242 may put an occurrence between an assembly and its component.
        let occurrence = self.model.view(target, Entity::product_definition_occurrence);
        let target = occurrence.and_then(|occurrence| occurrence.target(Attribute::definition)).unwrap_or(target);
        // Every version and definition is a node, but a DOCUMENT that stands in for one is not.
        let lacks_node =
            entity == Entity::document && self.nodes.kind(target).is_none_or(|kind| kind == NodeKind::Item);
        (self.model.is(target, entity) && !lacks_node).then_some(target)
    }
}
