//! Finds a graph's nodes by name, and their neighbours.

use super::node_index::NodeIndex;
use super::{Edge, EdgeKind, Graph, Node, NodeKind};
use crate::finding::Id;

/// A file that a reference leads to.
#[derive(Clone, Copy)]
pub struct HeldFile<'g> {
    pub file: &'g Node,
    /// `None` where the reference is to the file itself.
    pub representation: Option<&'g Node>,
}

/// It holds nodes by their positions in the graph.
pub struct Lookup<'g> {
    pub graph: &'g Graph,
    index: NodeIndex<'g>,
    /// The product of a version, and the version of a definition. Any other node has its own position here, which
    /// takes half the memory of an `Option`.
    parents: Vec<u32>,
    /// The versions of a product, the definitions of a version, and the files of a definition.
    children: Neighbours,
    /// The definitions that list a file.
    holders: Neighbours,
}

/// For each node, some others, in the order of the edges. One list for all takes far less memory than one for each.
struct Neighbours {
    /// Each node with one of its neighbours, sorted by the node.
    pairs: Vec<(u32, u32)>,
}

impl Neighbours {
    fn new(mut pairs: Vec<(u32, u32)>) -> Self {
        pairs.sort_by_key(|&(node, _)| node);
        Self { pairs }
    }

    fn of(&self, position: u32) -> impl Iterator<Item = u32> {
        let rest = &self.pairs[self.pairs.partition_point(|&(node, _)| node < position)..];
        rest.iter().map_while(move |&(node, neighbour)| (node == position).then_some(neighbour))
    }
}

impl<'g> Lookup<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let index = NodeIndex::new(&graph.nodes);
        let mut parents: Vec<u32> = (0..graph.nodes.len() as u32).collect();
        let mut children = Vec::new();
        let mut holders = Vec::new();
        for edge in &graph.edges {
            if !matches!(edge.kind, EdgeKind::Version | EdgeKind::Definition | EdgeKind::Constituent) {
                continue;
            }
            let from = index.position(edge.from);
            let to = index.position(edge.to);
            children.push((from, to));
            if edge.kind == EdgeKind::Constituent {
                holders.push((to, from));
            } else {
                parents[to as usize] = from;
            }
        }
        Self { graph, index, parents, children: Neighbours::new(children), holders: Neighbours::new(holders) }
    }

    /// `id` must be a node's, as both ends of every edge are.
    pub fn node(&self, id: Id) -> &'g Node {
        self.at(self.index.position(id))
    }

    fn at(&self, position: u32) -> &'g Node {
        &self.graph.nodes[position as usize]
    }

    /// A node, then its version and its product as far as it has them.
    pub fn lineage(&self, id: Id) -> impl Iterator<Item = &'g Node> {
        let parent = |&position: &u32| Some(self.parents[position as usize]).filter(|&parent| parent != position);
        std::iter::successors(Some(self.index.position(id)), parent).take(3).map(|position| self.at(position))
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
        self.children.of(self.index.position(id)).map(|child| self.at(child))
    }

    pub fn holders(&self, id: Id) -> impl Iterator<Item = &'g Node> {
        self.holders.of(self.index.position(id)).map(|holder| self.at(holder))
    }
}
