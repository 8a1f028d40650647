//! Finds a graph's nodes and edges by their kind, and the neighbours of a node.

use super::{ByNode, Edge, EdgeKind, Graph, Location, LocationLink, Node, NodeKind, NodeNumber};

/// A file that a reference leads to.
#[derive(Clone, Copy)]
pub struct HeldFile<'g> {
    pub file: &'g Node,
    /// `None` where the reference is to the file itself.
    pub representation: Option<&'g Node>,
}

/// What makes these questions fast. It is made together with the graph.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tables {
    /// Most questions are about a few kinds. A search through these reads one byte for each, not a cache line.
    node_kinds: Vec<NodeKind>,
    edge_kinds: Vec<EdgeKind>,
    /// The product of a version, and the version of a definition. Any other node has its own number here, which
    /// takes half the memory of an `Option`.
    parents: Vec<NodeNumber>,
    /// The versions of a product, the definitions of a version, and the files of a definition.
    children: ByNode<NodeNumber>,
    /// The definitions that list a file.
    holders: ByNode<NodeNumber>,
    /// The positions of a node's locations.
    locations: ByNode<u32>,
}

impl Tables {
    pub fn new(nodes: &[Node], edges: &[Edge], location_links: &[LocationLink]) -> Self {
        let mut edge_kinds = Vec::with_capacity(edges.len());
        let mut parents: Vec<NodeNumber> = (0..nodes.len() as u32).map(NodeNumber).collect();
        let mut children = Vec::new();
        let mut holders = Vec::new();
        for edge in edges {
            edge_kinds.push(edge.kind());
            match edge.kind() {
                EdgeKind::Version | EdgeKind::Definition => parents[edge.to.index()] = edge.from,
                EdgeKind::Constituent => holders.push((edge.to, edge.from)),
                _ => continue,
            }
            children.push((edge.from, edge.to));
        }
        let locations: Vec<_> = location_links.iter().map(|link| (link.node, link.position)).collect();
        Self {
            node_kinds: nodes.iter().map(|node| node.kind).collect(),
            edge_kinds,
            parents,
            children: ByNode::new(nodes.len(), &children),
            holders: ByNode::new(nodes.len(), &holders),
            locations: ByNode::new(nodes.len(), &locations),
        }
    }
}

impl Graph {
    pub fn node(&self, number: NodeNumber) -> &Node {
        &self.nodes[number.index()]
    }

    /// It does not load the node from memory.
    pub fn node_kind(&self, number: NodeNumber) -> NodeKind {
        self.tables.node_kinds[number.index()]
    }

    /// In file order.
    pub fn nodes_of<const N: usize>(&self, kinds: [NodeKind; N]) -> impl Iterator<Item = &Node> {
        let all = self.nodes.iter().zip(&self.tables.node_kinds);
        all.filter(move |(_, kind)| kinds.contains(kind)).map(|(node, _)| node)
    }

    /// In the order of `edges`.
    pub fn edges_of<const N: usize>(&self, kinds: [EdgeKind; N]) -> impl Iterator<Item = &Edge> {
        let all = self.edges.iter().zip(&self.tables.edge_kinds);
        all.filter(move |(_, kind)| kinds.contains(kind)).map(|(edge, _)| edge)
    }

    /// The usages that add pieces to an assembly.
    pub fn direct_usage_edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges_of([EdgeKind::Usage]).filter(|edge| edge.is_direct_usage())
    }

    /// Each location with its node. One that is assigned to several nodes is given for each.
    pub fn locations(&self) -> impl Iterator<Item = (&Location, NodeNumber)> {
        self.location_links.iter().map(|link| (&self.locations[link.position as usize], link.node))
    }

    pub fn locations_of(&self, node: NodeNumber) -> impl Iterator<Item = &Location> {
        self.tables.locations.of(node).iter().map(|&position| &self.locations[position as usize])
    }

    pub fn has_location(&self, node: NodeNumber) -> bool {
        !self.tables.locations.of(node).is_empty()
    }

    /// A node, then its version and its product as far as it has them.
    pub fn lineage(&self, number: NodeNumber) -> impl Iterator<Item = &Node> {
        let parent = |&child: &NodeNumber| Some(self.tables.parents[child.index()]).filter(|&parent| parent != child);
        std::iter::successors(Some(number), parent).take(3).map(|number| self.node(number))
    }

    /// The product of a version or definition. Any other node is its own top.
    pub fn top(&self, number: NodeNumber) -> &Node {
        self.lineage(number).last().unwrap_or_else(|| self.node(number))
    }

    /// The id that is stated for the version that a node is or belongs to, if that version is of this kind.
    pub fn version_id(&self, number: NodeNumber, kind: NodeKind) -> Option<&str> {
        self.lineage(number).find(|node| node.kind == kind)?.stated_id().map(str::trim)
    }

    /// The references, and the edges by which AP203 lists a document on the part's own view.
    pub fn document_assignments(&self) -> impl Iterator<Item = &Edge> {
        let edges = self.edges_of([EdgeKind::Reference, EdgeKind::Constituent]);
        edges.filter(|edge| edge.kind() == EdgeKind::Reference || self.node_kind(edge.from) == NodeKind::PartView)
    }

    /// The files at or below a document, version, representation or file.
    pub fn files_of(&self, number: NodeNumber) -> Vec<HeldFile<'_>> {
        let node = self.node(number);
        let has_address = || node.inferred_address().is_some() || self.has_location(number);
        match node.kind {
            NodeKind::Document | NodeKind::DocumentVersion => {
                self.children(number).flat_map(|child| self.files_of(child.number)).collect()
            }
            NodeKind::Representation => {
                self.children(number).map(|file| HeldFile { file, representation: Some(node) }).collect()
            }
            NodeKind::PlainDocument if !has_address() => Vec::new(),
            NodeKind::File | NodeKind::PlainDocument => vec![HeldFile { file: node, representation: None }],
            _ => Vec::new(),
        }
    }

    pub fn children(&self, number: NodeNumber) -> impl Iterator<Item = &Node> {
        self.tables.children.of(number).iter().map(|&child| self.node(child))
    }

    pub fn holders(&self, number: NodeNumber) -> impl Iterator<Item = &Node> {
        self.tables.holders.of(number).iter().map(|&holder| self.node(holder))
    }
}
