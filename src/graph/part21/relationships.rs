//! The edges between two versions, two definitions or two documents. Usages are among them.

use super::nodes::Nodes;
use crate::graph::{Edge, Meaning, NodeKind};
use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, View};

/// Each list is in file order.
#[derive(Default)]
pub struct Relationships {
    between_versions: Vec<Edge<Key>>,
    between_definitions: Vec<Edge<Key>>,
    between_documents: Vec<Edge<Key>>,
    /// The components that the REFERENCE section says are in other files.
    external_components: Vec<Key>,
}

impl Relationships {
    pub fn add_between_versions(&mut self, view: &View<'_>) {
        let ends = [Attribute::relating_product_definition_formation, Attribute::related_product_definition_formation];
        self.between_versions.extend(relationship(view, ends, Entity::product_definition_formation));
    }

    pub fn add_between_definitions(&mut self, view: &View<'_>) {
        let ends = [Attribute::relating_product_definition, Attribute::related_product_definition];
        let edge = if view.is(Entity::assembly_component_usage) {
            self.usage(view)
        } else {
            relationship(view, ends, Entity::product_definition)
        };
        self.between_definitions.extend(edge);
    }

    pub fn add_between_documents(&mut self, view: &View<'_>) {
        let ends = [Attribute::relating_document, Attribute::related_document];
        self.between_documents.extend(relationship(view, ends, Entity::document));
    }

    pub fn expected_edge_count(&self) -> usize {
        self.between_versions.len() + self.between_definitions.len() + self.between_documents.len()
    }

    pub fn append_to(mut self, edges: &mut Vec<Edge<Key>>, nodes: &mut Nodes<'_>) {
        for component in self.external_components {
            nodes.ensure(component, NodeKind::PartView).kind = NodeKind::PartView;
        }
        // Every version and definition is a node, but a DOCUMENT that stands in for one is not.
        let has_node = |key| nodes.kind(key).is_some_and(|kind| kind != NodeKind::Item);
        self.between_documents.retain(|edge| has_node(edge.from) && has_node(edge.to));
        edges.extend(self.between_versions);
        edges.extend(self.between_definitions);
        edges.extend(self.between_documents);
    }

    fn usage(&mut self, usage: &View<'_>) -> Option<Edge<Key>> {
        let assembly =
            end(usage.model, usage.target(Attribute::relating_product_definition)?, Entity::product_definition)?;
        let mut component = usage.ends(Attribute::related_product_definition).last()?;
        if usage.model.external_uri(component).is_some() {
            self.external_components.push(component);
        } else {
            component = end(usage.model, component, Entity::product_definition)?;
        }
        let measure = usage.follow(Attribute::quantity, Entity::measure_with_unit);
        let quantity = measure.and_then(|measure| measure.number(Attribute::value_component));
        let meaning = Meaning::Usage {
            quantity: quantity.filter(|quantity| quantity.is_finite() && *quantity >= 0.0),
            is_indirect: usage.is(Entity::specified_higher_usage_occurrence)
                || usage.is(Entity::multi_level_reference_designator),
        };
        Some(Edge { from: assembly, to: component, instance: usage.name(), meaning })
    }
}

/// `None` unless both ends are instances of `entity`.
fn relationship(view: &View<'_>, [relating, related]: [Attribute; 2], entity: Entity) -> Option<Edge<Key>> {
    Some(Edge {
        from: end(view.model, view.target(relating)?, entity)?,
        to: end(view.model, view.target(related)?, entity)?,
        instance: view.name(),
        meaning: Meaning::Relationship { name: view.text(Attribute::name).unwrap_or_default() },
    })
}

/// The instance at one end of a relationship, if it is an `entity`.
fn end(model: &Model, target: Key, entity: Entity) -> Option<Key> {
    // From its edition 2, AP242 may put an occurrence between an assembly and its component.
    let occurrence = model.view(target, Entity::product_definition_occurrence);
    let target = occurrence.and_then(|occurrence| occurrence.target(Attribute::definition)).unwrap_or(target);
    model.is(target, entity).then_some(target)
}
