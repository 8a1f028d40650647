//! Reads the graph from the instances of a Part 21 file. It judges nothing.

mod edges;
mod locations;
mod nodes;
mod people;
mod properties;
mod source;

use foldhash::HashMap;

use super::{Graph, Node, NodeKind};
use crate::part21::Key;
use crate::schema::Model;
use nodes::{Nodes, Positions};

/// The graph, and the statements behind it that the guide's rules also ask about.
pub struct Documents {
    pub graph: Graph,
    /// For each DOCUMENT that stands in for a product, version or representation: which.
    pub equivalents: HashMap<Key, Vec<Key>>,
    /// For each item with a role, the object_role of each role_association that points at it.
    pub roles: HashMap<Key, Vec<Option<Key>>>,
    /// For each document, the name of each of its representation types.
    pub media: HashMap<Key, Vec<Option<String>>>,
    positions: Positions,
}

impl Documents {
    pub fn read(model: &Model) -> Self {
        let mut equivalents: HashMap<Key, Vec<Key>> = HashMap::default();
        for equivalence in model.all("document_product_equivalence") {
            if let Some(document) = equivalence.target("relating_document") {
                let targets = equivalents.entry(document).or_default();
                targets.extend(equivalence.target("related_product").filter(|target| targets.last() != Some(target)));
            }
        }
        let mut roles: HashMap<Key, Vec<_>> = HashMap::default();
        for association in model.all("role_association") {
            if let Some(item) = association.target("item_with_role") {
                roles.entry(item).or_default().push(association.target("role"));
            }
        }
        let mut media: HashMap<Key, Vec<_>> = HashMap::default();
        for medium in model.all("document_representation_type") {
            if let Some(document) = medium.target("represented_document") {
                media.entry(document).or_default().push(medium.text("name"));
            }
        }

        let mut nodes = Nodes::read(model, &equivalents, &media);
        let edges = edges::read(model, &mut nodes, &equivalents, &roles);
        locations::attach(model, &mut nodes);
        properties::attach(model, &mut nodes);
        let (nodes, positions) = nodes.in_file_order();
        Self { graph: Graph { nodes, edges }, equivalents, roles, media, positions }
    }

    pub fn node(&self, key: Key) -> Option<&Node> {
        self.positions.get(key).map(|position| &self.graph.nodes[position])
    }

    pub fn kind(&self, key: Key) -> Option<NodeKind> {
        self.node(key).map(|node| node.kind)
    }
}
