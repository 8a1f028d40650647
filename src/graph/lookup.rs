//! Finds a graph's nodes by name, and their neighbours.

use foldhash::HashMap;

use super::{Edge, EdgeKind, Graph, Node, NodeKind};
use crate::finding::Id;

/// A file that a reference leads to.
#[derive(Clone, Copy)]
pub struct HeldFile<'g> {
    pub file: &'g Node,
    /// `None` where the reference is to the file itself.
    pub representation: Option<&'g Node>,
}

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

    /// The product of a version or definition. Any other node is its own top.
    pub fn top(&self, id: Id) -> &'g Node {
        self.lineage(id).last().unwrap_or_else(|| self.node(id))
    }

    /// A reference, or the way in which AP203 lists a document on the part's own view.
    pub fn assigns_document(&self, edge: &Edge) -> bool {
        edge.kind == EdgeKind::Reference
            || edge.kind == EdgeKind::Constituent && self.node(edge.from).kind == NodeKind::PartView
    }

    /// The files at or below a document, version, representation or file.
    pub fn files_of(&self, id: Id) -> Vec<HeldFile<'g>> {
        let node = self.node(id);
        let has_address = node.inferred_address.is_some() || !node.locations.is_empty();
        match node.kind {
            NodeKind::Document | NodeKind::DocumentVersion => {
                self.children(id).flat_map(|child| self.files_of(child.id)).collect()
            }
            NodeKind::Representation => {
                self.children(id).map(|file| HeldFile { file, representation: Some(node) }).collect()
            }
            NodeKind::PlainDocument if !has_address => Vec::new(),
            NodeKind::File | NodeKind::PlainDocument => vec![HeldFile { file: node, representation: None }],
            _ => Vec::new(),
        }
    }

    pub fn children(&self, id: Id) -> impl Iterator<Item = &'g Node> {
        self.children.get(&id).into_iter().flatten().map(|&child| self.node(child))
    }

    pub fn holders(&self, id: Id) -> impl Iterator<Item = &'g Node> {
        self.holders.get(&id).into_iter().flatten().map(|&holder| self.node(holder))
    }
}
