//! Finds the neighbours of a graph's nodes.

use super::{Edge, EdgeKind, Graph, Node, NodeKind, NodeNumber};

/// A file that a reference leads to.
#[derive(Clone, Copy)]
pub struct HeldFile<'g> {
    pub file: &'g Node,
    /// `None` where the reference is to the file itself.
    pub representation: Option<&'g Node>,
}

pub struct Lookup<'g> {
    pub graph: &'g Graph,
    /// The product of a version, and the version of a definition. Any other node has its own number here, which
    /// takes half the memory of an `Option`.
    parents: Vec<NodeNumber>,
    /// The versions of a product, the definitions of a version, and the files of a definition.
    children: Neighbours,
    /// The definitions that list a file.
    holders: Neighbours,
}

/// For each node, some others, in the order of the edges. One list for all takes far less memory than one for each.
struct Neighbours {
    all: Vec<NodeNumber>,
    /// Where the neighbours of each node start, and where those of the last one end.
    starts: Vec<u32>,
}

impl Neighbours {
    /// Each pair is a node and one of its neighbours.
    fn new(node_count: usize, pairs: &[(NodeNumber, NodeNumber)]) -> Self {
        let mut starts = vec![0; node_count + 1];
        for (node, _) in pairs {
            starts[node.index()] += 1;
        }
        for number in 0..node_count {
            starts[number + 1] += starts[number];
        }
        // So far these are the ends. Filling each list from its end moves them to the starts.
        let mut all = vec![NodeNumber(0); pairs.len()];
        for &(node, neighbour) in pairs.iter().rev() {
            starts[node.index()] -= 1;
            all[starts[node.index()] as usize] = neighbour;
        }
        Self { all, starts }
    }

    fn of(&self, node: NodeNumber) -> &[NodeNumber] {
        &self.all[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}

impl<'g> Lookup<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let count = graph.nodes.len();
        let mut parents: Vec<NodeNumber> = (0..count as u32).map(NodeNumber).collect();
        let mut children = Vec::new();
        let mut holders = Vec::new();
        for edge in &graph.edges {
            match edge.kind() {
                EdgeKind::Version | EdgeKind::Definition => parents[edge.to.index()] = edge.from,
                EdgeKind::Constituent => holders.push((edge.to, edge.from)),
                _ => continue,
            }
            children.push((edge.from, edge.to));
        }
        Self { graph, parents, children: Neighbours::new(count, &children), holders: Neighbours::new(count, &holders) }
    }

    pub fn node(&self, number: NodeNumber) -> &'g Node {
        self.graph.node(number)
    }

    /// A node, then its version and its product as far as it has them.
    pub fn lineage(&self, number: NodeNumber) -> impl Iterator<Item = &'g Node> {
        let parent = |&child: &NodeNumber| Some(self.parents[child.index()]).filter(|&parent| parent != child);
        std::iter::successors(Some(number), parent).take(3).map(|number| self.node(number))
    }

    /// The product of a version or definition. Any other node is its own top.
    pub fn top(&self, number: NodeNumber) -> &'g Node {
        self.lineage(number).last().unwrap_or_else(|| self.node(number))
    }

    /// A reference, or the way in which AP203 lists a document on the part's own view.
    pub fn assigns_document(&self, edge: &Edge) -> bool {
        edge.kind() == EdgeKind::Reference
            || edge.kind() == EdgeKind::Constituent && self.node(edge.from).kind == NodeKind::PartView
    }

    /// The files at or below a document, version, representation or file.
    pub fn files_of(&self, number: NodeNumber) -> Vec<HeldFile<'g>> {
        let node = self.node(number);
        let has_address = || node.inferred_address().is_some() || !node.locations().is_empty();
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

    pub fn children(&self, number: NodeNumber) -> impl Iterator<Item = &'g Node> {
        self.children.of(number).iter().map(|&child| self.node(child))
    }

    pub fn holders(&self, number: NodeNumber) -> impl Iterator<Item = &'g Node> {
        self.holders.of(number).iter().map(|&holder| self.node(holder))
    }
}
