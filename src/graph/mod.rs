//! The graph of parts, documents and files. Its types know no file format; each format has a reader here.

pub mod address;
mod by_node;
mod convert;
pub mod cycles;
mod edge;
pub mod frame;
pub mod geometry;
mod lookup;
mod node;
mod node_index;
mod node_list;
pub mod part21;
mod source;
pub mod types;
pub mod validation;
pub mod xml;

use std::sync::Arc;

pub use by_node::ByNode;
pub use edge::{Edge, Meaning};
pub use lookup::HeldFile;
pub use node::{Details, Location, Medium, Node, NodeNumber, Property};
pub use node_list::EntityNumber;
pub use source::{Field, FileFormat, GraphSource, Statement};
pub use types::{EdgeKind, NodeKind, Portion, PropertyKind};

use crate::finding::Id;
use crate::text::{Text, is_blank};
use lookup::Tables;
use node_index::NodeIndex;
use node_list::{EntityNames, LocationLink, NodeList};

#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    /// In file order.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    locations: Vec<Location>,
    location_links: Vec<LocationLink>,
    entity_names: EntityNames,
    uids: Vec<Option<Text>>,
    tables: Tables,
}

impl Default for Graph {
    fn default() -> Self {
        Self::new(NodeList::default(), Vec::new())
    }
}

/// A usage that adds pieces to an assembly, with the names that the file has for its ends.
#[derive(Clone, Copy)]
pub struct Usage {
    pub instance: Id,
    pub assembly: Id,
    pub component: Id,
    pub quantity: Option<f64>,
}

impl Graph {
    fn new(NodeList { nodes, entity_names, uids, locations, location_links }: NodeList, edges: Vec<Edge>) -> Self {
        let tables = Tables::new(&nodes, &edges, &location_links);
        Self { nodes, edges, locations, location_links, entity_names, uids, tables }
    }

    /// An edge is left out if no node has the name of one of its ends.
    fn with_named_ends(list: NodeList, edges: Vec<Edge<Id>>) -> Self {
        let index = NodeIndex::new(&list.nodes);
        let mut edges: Vec<Edge> = edges.into_iter().filter_map(|edge| edge.with_ends(|id| index.number(id))).collect();
        drop(index);
        edges.shrink_to_fit();
        Self::new(list, edges)
    }

    pub fn entity_name(&self, node: &Node) -> &Arc<str> {
        self.entity_names.name(node.entity)
    }

    pub fn uid(&self, node: &Node) -> Option<&str> {
        self.uids.get(node.number.index())?.as_deref()
    }

    /// Whether the two differ at most in the lines on which their nodes stand.
    pub fn is_same_but_for_lines(&self, other: &Self) -> bool {
        let is_same_node = |(one, other): (&Node, &Node)| {
            let mut moved = other.clone();
            moved.line = one.line;
            *one == moved
        };
        self.edges == other.edges
            && self.locations().eq(other.locations())
            && self.entity_names == other.entity_names
            && self.uids == other.uids
            && self.nodes.len() == other.nodes.len()
            && self.nodes.iter().zip(&other.nodes).all(is_same_node)
    }

    pub fn direct_usages(&self) -> impl Iterator<Item = Usage> {
        self.direct_usage_edges().map(|edge| Usage {
            instance: edge.instance,
            assembly: self.node(edge.from).id,
            component: self.node(edge.to).id,
            quantity: edge.quantity(),
        })
    }
}

fn non_blank<T: AsRef<str>>(text: Option<T>) -> Option<T> {
    text.filter(|text| !is_blank(text.as_ref()))
}
