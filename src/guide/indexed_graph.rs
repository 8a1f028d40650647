//! A file's graph, arranged for the questions that rules ask.

use foldhash::HashSet;

use crate::finding::Id;
use crate::graph::validation::AssemblyProperty;
use crate::graph::{Edge, EdgeKind, Field, GraphSource, Location, Lookup, Meaning, Node, NodeKind, NodeNumber};

/// A relationship with the nodes that it joins.
#[derive(Clone, Copy)]
pub struct Relationship<'g> {
    pub instance: Id,
    pub name: &'g str,
    pub from: &'g Node,
    pub to: &'g Node,
    /// Of both ends. Most rules ask for nothing else of them, and then need not load the nodes.
    pub kinds: [NodeKind; 2],
}

impl<'g> Relationship<'g> {
    fn of(edge: &'g Edge, lookup: &Lookup<'g>, source: &dyn GraphSource) -> Option<Self> {
        let Meaning::Relationship { name } = &edge.meaning else { return None };
        let from = lookup.node(edge.from);
        let to = lookup.node(edge.to);
        let has_name = !name.is_empty() || source.is_readable(edge.instance, Field::Name);
        let has_ends = source.is_readable(from.id, Field::Whole) && source.is_readable(to.id, Field::Whole);
        (has_name && has_ends).then_some(Self { instance: edge.instance, name, from, to, kinds: [from.kind, to.kind] })
    }
}

/// Most rules are about a few of the nodes or edges, so it lists them by kind.
pub struct IndexedGraph<'g> {
    pub lookup: &'g Lookup<'g>,
    pub references: Vec<&'g Edge>,
    pub usages: Vec<&'g Edge>,
    /// Those whose name and ends could be read.
    pub relationships: Vec<Relationship<'g>>,
    /// Each location with the kind of its node. One that is assigned to several nodes is given for each.
    pub locations: Vec<(&'g Location, NodeKind)>,
    pub assembly_properties: &'g [AssemblyProperty],
    /// Of each node. A search through these reads one byte for a node, not a cache line.
    kinds: Vec<NodeKind>,
}

impl<'g> IndexedGraph<'g> {
    pub fn new(lookup: &'g Lookup<'g>, assembly_properties: &'g [AssemblyProperty], source: &dyn GraphSource) -> Self {
        let mut indexed = Self {
            lookup,
            references: Vec::new(),
            usages: Vec::new(),
            relationships: Vec::new(),
            locations: Vec::new(),
            assembly_properties,
            kinds: Vec::with_capacity(lookup.graph.nodes.len()),
        };
        for node in &lookup.graph.nodes {
            indexed.kinds.push(node.kind);
            indexed.locations.extend(node.locations().iter().map(|location| (location, node.kind)));
        }
        for edge in &lookup.graph.edges {
            match edge.kind() {
                EdgeKind::Reference => indexed.references.push(edge),
                EdgeKind::Usage => indexed.usages.push(edge),
                EdgeKind::Relationship => indexed.relationships.extend(Relationship::of(edge, lookup, source)),
                EdgeKind::Version | EdgeKind::Definition | EdgeKind::Constituent => {}
            }
        }
        indexed
    }

    pub fn nodes(&self, kind: NodeKind) -> impl Iterator<Item = &'g Node> {
        self.lookup.graph.nodes.iter().zip(&self.kinds).filter(move |&(_, &found)| found == kind).map(|(node, _)| node)
    }

    pub fn direct_usages(&self) -> impl Iterator<Item = &'g Edge> {
        self.usages.iter().copied().filter(|usage| usage.is_direct_usage())
    }

    pub fn has_shape_or_document(&self) -> bool {
        self.lookup.graph.nodes.iter().any(|node| node.has_shape || node.kind.is_document_data())
    }

    /// The nodes that a document is assigned to.
    pub fn nodes_with_documents(&self) -> HashSet<NodeNumber> {
        self.lookup.graph.edges.iter().filter(|edge| self.lookup.assigns_document(edge)).map(|edge| edge.from).collect()
    }

    /// The product of a version, or the version of a definition.
    pub fn parent(&self, node: &Node) -> Option<&'g Node> {
        self.lookup.lineage(node.number).nth(1)
    }
}
