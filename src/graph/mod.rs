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
pub mod part21;
mod source;
pub mod types;
pub mod validation;
pub mod xml;

pub use by_node::ByNode;
pub use edge::{Edge, Meaning};
pub use lookup::HeldFile;
pub use node::{Details, Location, Medium, Node, NodeNumber, Property};
pub use source::{Field, FileFormat, GraphSource, Statement};
pub use types::{EdgeKind, NodeKind, Portion, PropertyKind};

use crate::finding::Id;
use crate::text::is_blank;
use lookup::Tables;
use node_index::NodeIndex;

#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    /// In file order.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    tables: Tables,
}

impl Default for Graph {
    fn default() -> Self {
        Self::new(Vec::new(), Vec::new())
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
    /// Each node must have its number.
    fn new(nodes: Vec<Node>, edges: Vec<Edge>) -> Self {
        Self { tables: Tables::new(&nodes, &edges), nodes, edges }
    }

    /// An edge is left out if no node has the name of one of its ends.
    fn with_named_ends(mut nodes: Vec<Node>, edges: Vec<Edge<Id>>) -> Self {
        let index = NodeIndex::new(&nodes);
        let mut edges: Vec<Edge> = edges.into_iter().filter_map(|edge| edge.with_ends(|id| index.number(id))).collect();
        drop(index);
        edges.shrink_to_fit();
        for (node, number) in nodes.iter_mut().zip(0..) {
            node.number = NodeNumber(number);
        }
        Self::new(nodes, edges)
    }

    pub fn direct_usages(&self) -> impl Iterator<Item = Usage> {
        self.edges_of([EdgeKind::Usage]).filter(|edge| edge.is_direct_usage()).map(|edge| Usage {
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
