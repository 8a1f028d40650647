//! Reads the graph from the instances of a Part 21 file. It judges nothing.

pub mod digest;
mod edges;
mod locations;
pub mod losses;
mod needed;
mod nodes;
mod people;
mod placements;
mod properties;
pub mod shapes;
mod source;
pub mod units;
mod validation;

use foldhash::HashMap;

use super::validation::AssemblyProperty;
use super::{Graph, Node, NodeNumber};
use crate::part21::{Key, KeyTable};
use crate::schema::{Attribute, Entity, Model};
use crate::text::Text;
use nodes::Nodes;
use shapes::Shapes;

/// The graph, and the statements behind it that the guide's rules also ask about.
pub struct Documents {
    pub graph: Graph,
    /// For each DOCUMENT that stands in for a product, version or representation: which.
    pub equivalents: HashMap<Key, Vec<Key>>,
    /// For each item with a role, the object_role of each role_association that points at it.
    pub roles: HashMap<Key, Vec<Option<Key>>>,
    /// For each document, the name of each of its representation types.
    pub media: HashMap<Key, Vec<Option<Text>>>,
    /// The views of parts whose context is that of a document's representation.
    pub views_in_document_context: Vec<Key>,
    pub shapes: Shapes,
    pub assembly_properties: Vec<AssemblyProperty>,
    /// The number of each instance's node.
    numbers: KeyTable,
}

impl Documents {
    pub fn read(model: &Model) -> Self {
        let mut equivalents: HashMap<Key, Vec<Key>> = HashMap::default();
        for equivalence in model.all(Entity::document_product_equivalence) {
            if let Some(document) = equivalence.target(Attribute::relating_document) {
                equivalents.entry(document).or_default().extend(equivalence.target(Attribute::related_product));
            }
        }
        let mut roles: HashMap<Key, Vec<_>> = HashMap::default();
        for association in model.all(Entity::role_association) {
            if let Some(item) = association.target(Attribute::item_with_role) {
                roles.entry(item).or_default().push(association.target(Attribute::role));
            }
        }
        let mut media: HashMap<Key, Vec<_>> = HashMap::default();
        for medium in model.all(Entity::document_representation_type) {
            if let Some(document) = medium.target(Attribute::represented_document) {
                media.entry(document).or_default().push(medium.text(Attribute::name));
            }
        }

        let mut nodes = Nodes::read(model, &equivalents, &media);
        let edges = edges::read(model, &mut nodes, &equivalents, &roles);
        locations::attach(model, &mut nodes);
        properties::attach(model, &mut nodes);
        let shapes = Shapes::read(model);
        for view in shapes.views_with_geometry() {
            if let Some(node) = nodes.get_mut(view) {
                node.has_shape = true;
            }
        }
        let views_in_document_context = std::mem::take(&mut nodes.views_in_document_context);
        let (nodes, numbers) = nodes.in_file_order();
        let edges = edges.into_iter().filter_map(|edge| edge.with_ends(|key| numbers.get(key).map(NodeNumber))).collect();
        let graph = Graph::new(nodes, edges);
        let assembly_properties = validation::read(model, &shapes, &graph, &numbers);
        Self { graph, shapes, assembly_properties, equivalents, roles, media, views_in_document_context, numbers }
    }

    pub fn node(&self, key: Key) -> Option<&Node> {
        self.numbers.get(key).map(NodeNumber).map(|number| self.graph.node(number))
    }
}
