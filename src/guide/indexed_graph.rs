//! A file's graph, arranged for the questions that rules ask.

use foldhash::HashSet;

use crate::finding::Id;
use crate::graph::validation::AssemblyProperty;
use crate::graph::{Edge, EdgeKind, Field, Graph, GraphSource, Location, Meaning, Node, NodeKind, NodeNumber};

/// A relationship with the nodes that it joins.
#[derive(Clone, Copy)]
pub struct Relationship<'g> {
    pub instance: Id,
    pub name: &'g str,
    pub from: NodeNumber,
    pub to: NodeNumber,
    /// Of both ends.
    pub kinds: [NodeKind; 2],
}

impl<'g> Relationship<'g> {
    fn of(edge: &'g Edge, graph: &Graph) -> Option<Self> {
        let &Edge { from, to, instance, meaning: Meaning::Relationship { ref name } } = edge else { return None };
        Some(Self { instance, name, from, to, kinds: [graph.node_kind(from), graph.node_kind(to)] })
    }
}

pub struct IndexedGraph<'g> {
    /// The graph itself.
    pub all: &'g Graph,
    // These two lists hold only the relationships whose name and ends could be read.
    version_relationships: Vec<&'g Edge>,
    other_relationships: Vec<&'g Edge>,
    pub assembly_properties: &'g [AssemblyProperty],
}

impl<'g> IndexedGraph<'g> {
    pub fn new(all: &'g Graph, assembly_properties: &'g [AssemblyProperty], source: &dyn GraphSource) -> Self {
        let are_all_readable = source.are_all_readable();
        let is_readable = |relationship: Relationship<'_>| {
            let has_name = !relationship.name.is_empty() || source.is_readable(relationship.instance, Field::Name);
            let has_end = |end| are_all_readable || source.is_readable(all.node(end).id, Field::Whole);
            has_name && has_end(relationship.from) && has_end(relationship.to)
        };
        let (version_relationships, other_relationships) = all
            .edges_of([EdgeKind::Relationship])
            .filter(|edge| Relationship::of(edge, all).is_some_and(is_readable))
            .partition(|edge| [edge.from, edge.to].map(|end| all.node_kind(end)).contains(&NodeKind::DocumentVersion));
        Self { all, version_relationships, other_relationships, assembly_properties }
    }

    pub fn nodes(&self, kind: NodeKind) -> impl Iterator<Item = &'g Node> {
        self.all.nodes_of([kind])
    }

    /// Each location with the kind of its node. One that is assigned to several nodes is given for each.
    pub fn locations(&self) -> impl Iterator<Item = (&'g Location, NodeKind)> {
        self.all.locations().map(|(location, node)| (location, self.all.node_kind(node)))
    }

    pub fn references(&self) -> impl Iterator<Item = &'g Edge> {
        self.all.edges_of([EdgeKind::Reference])
    }

    pub fn usages(&self) -> impl Iterator<Item = &'g Edge> {
        self.all.edges_of([EdgeKind::Usage])
    }

    pub fn direct_usages(&self) -> impl Iterator<Item = &'g Edge> {
        self.all.direct_usage_edges()
    }

    /// The relationships that have a document's version at one end or both.
    pub fn version_relationships(&self) -> impl Iterator<Item = Relationship<'g>> {
        self.version_relationships.iter().filter_map(|edge| Relationship::of(edge, self.all))
    }

    /// The relationships that have no document's version at either end.
    pub fn other_relationships(&self) -> impl Iterator<Item = Relationship<'g>> {
        self.other_relationships.iter().filter_map(|edge| Relationship::of(edge, self.all))
    }

    pub fn has_shape_or_document(&self) -> bool {
        self.all.nodes.iter().any(|node| node.has_shape || node.kind.is_document_data())
    }

    /// The nodes that a document is assigned to.
    pub fn nodes_with_documents(&self) -> HashSet<NodeNumber> {
        self.all.document_assignments().map(|edge| edge.from).collect()
    }

    /// The product of a version, or the version of a definition.
    pub fn parent(&self, node: NodeNumber) -> Option<&'g Node> {
        self.all.lineage(node).nth(1)
    }
}
