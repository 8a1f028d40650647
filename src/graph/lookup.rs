//! Finds a graph's nodes by name, and their neighbours.

use foldhash::HashMap;

use super::{EdgeKind, Graph, Node};
use crate::finding::Id;

pub struct Lookup<'g> {
    nodes: HashMap<Id, &'g Node>,
    /// The product of a version, and the version of a definition.
    parents: HashMap<Id, Id>,
    /// The versions of a product, the definitions of a version, and the files of a definition.
    children: HashMap<Id, Vec<Id>>,
    /// The definitions that list a file.
    holders: HashMap<Id, Vec<Id>>,
}

impl<'g> Lookup<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut lookup = Self {
            nodes: graph.nodes.iter().map(|node| (node.id, node)).collect(),
            parents: HashMap::default(),
            children: HashMap::default(),
            holders: HashMap::default(),
        };
        for edge in &graph.edges {
            match edge.kind {
                EdgeKind::Version | EdgeKind::Definition => {
                    lookup.parents.insert(edge.to, edge.from);
                }
                EdgeKind::Constituent => lookup.holders.entry(edge.to).or_default().push(edge.from),
                _ => continue,
            }
            lookup.children.entry(edge.from).or_default().push(edge.to);
        }
        lookup
    }

    /// `id` must be a node's, as both ends of every edge are.
    pub fn node(&self, id: Id) -> &'g Node {
        self.nodes[&id]
    }

    /// A node, then its version and its product as far as it has them.
    pub fn lineage(&self, id: Id) -> impl Iterator<Item = &'g Node> {
        std::iter::successors(Some(id), |id| self.parents.get(id).copied()).take(3).map(|id| self.node(id))
    }

    pub fn children(&self, id: Id) -> impl Iterator<Item = &'g Node> {
        self.children.get(&id).into_iter().flatten().map(|&child| self.node(child))
    }

    pub fn holders(&self, id: Id) -> impl Iterator<Item = &'g Node> {
        self.holders.get(&id).into_iter().flatten().map(|&holder| self.node(holder))
    }
}
