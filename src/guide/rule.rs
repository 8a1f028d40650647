//! What a rule is, and what it is given to look at.

use super::reporter::{Report, SchemaRule};
use crate::finding::{Code, Grade, Id, Layer, Severity};
use crate::graph::part21::Documents;
use crate::graph::validation::AssemblyProperty;
use crate::graph::{Edge, EdgeKind, Field, Graph, GraphSource, Location, Lookup, Node, NodeKind};
use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, View};

pub struct Rule {
    pub code: Code,
    /// Who requires it.
    pub source: &'static str,
    /// In a Part 21 file, the rule applies only if the schema has this entity.
    pub needs: Entity,
    /// The schemas' own rules on the same fault.
    pub covers: &'static [SchemaRule],
    pub check: Check,
}

pub enum Check {
    /// It needs only the graph, so it holds for every file format.
    Graph(fn(&IndexedGraph<'_>, &mut Report<'_, '_>)),
    /// It is about how Part 21 writes something.
    Part21(fn(&Part21File<'_>, &mut Report<'_, '_>)),
}

/// The first grade is the usual one.
pub const fn code(name: &'static str, severity: Severity, grades: &'static [Grade], explanation: &'static str) -> Code {
    Code { name, layer: Layer::Guide, severity, grades, explanation }
}

/// A relationship with the nodes that it joins.
#[derive(Clone, Copy)]
pub struct Relationship<'g> {
    pub instance: Id,
    pub name: &'g str,
    pub from: &'g Node,
    pub to: &'g Node,
}

impl<'g> Relationship<'g> {
    fn of(edge: &'g Edge, lookup: &Lookup<'g>, source: &dyn GraphSource) -> Option<Self> {
        let name = edge.name.as_deref()?;
        let has_name = !name.is_empty() || source.is_readable(edge.instance, Field::Name);
        let has_ends = source.is_readable(edge.from, Field::Whole) && source.is_readable(edge.to, Field::Whole);
        (has_name && has_ends).then(|| Self {
            instance: edge.instance,
            name,
            from: lookup.node(edge.from),
            to: lookup.node(edge.to),
        })
    }
}

/// Most rules are about a few of the nodes or edges, so it lists them by kind.
pub struct IndexedGraph<'g> {
    pub graph: &'g Graph,
    pub lookup: &'g Lookup<'g>,
    pub references: Vec<&'g Edge>,
    pub usages: Vec<&'g Edge>,
    /// Those whose name and ends could be read.
    pub relationships: Vec<Relationship<'g>>,
    /// Each location with the kind of its node. One that is assigned to several nodes is given for each.
    pub locations: Vec<(&'g Location, NodeKind)>,
    pub assembly_properties: &'g [AssemblyProperty],
    /// Of each node. A search through these reads far less memory than one through the nodes.
    kinds: Vec<NodeKind>,
}

impl<'g> IndexedGraph<'g> {
    pub fn new(lookup: &'g Lookup<'g>, assembly_properties: &'g [AssemblyProperty], source: &dyn GraphSource) -> Self {
        let mut indexed = Self {
            graph: lookup.graph,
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
            indexed.locations.extend(node.locations.iter().map(|location| (location, node.kind)));
        }
        for edge in &lookup.graph.edges {
            match edge.kind {
                EdgeKind::Reference => indexed.references.push(edge),
                EdgeKind::Usage => indexed.usages.push(edge),
                EdgeKind::Relationship => indexed.relationships.extend(Relationship::of(edge, lookup, source)),
                EdgeKind::Version | EdgeKind::Definition | EdgeKind::Constituent => {}
            }
        }
        indexed
    }

    pub fn nodes(&self, kind: NodeKind) -> impl Iterator<Item = &'g Node> {
        self.graph.nodes.iter().zip(&self.kinds).filter(move |&(_, &found)| found == kind).map(|(node, _)| node)
    }

    pub fn direct_usages(&self) -> impl Iterator<Item = &'g Edge> {
        self.usages.iter().copied().filter(|usage| usage.is_direct_usage())
    }

    /// The product of a version, or the version of a definition.
    pub fn parent(&self, node: &Node) -> Option<&'g Node> {
        self.lookup.lineage(node.id).nth(1)
    }
}

pub struct Part21File<'f> {
    pub model: &'f Model,
    pub documents: &'f Documents,
    pub graph: &'f IndexedGraph<'f>,
}

impl<'f> Part21File<'f> {
    pub fn view(&self, id: Id, entity: Entity) -> Option<View<'f>> {
        self.model.view(self.model.kept(id)?, entity)
    }

    /// The nodes of a kind, each with its instance.
    pub fn nodes(&self, kind: NodeKind) -> impl Iterator<Item = (Key, &'f Node)> {
        self.graph.nodes(kind).filter_map(|node| Some((self.model.kept(node.id)?, node)))
    }

    /// Whether one can trust that no `entity` points at the instance with its attribute `link`.
    pub fn is_surely_without(&self, key: Key, entity: Entity, link: Attribute, report: &mut Report<'_, '_>) -> bool {
        report.is_sure_unless(self.model.may_be_linked(key, entity, link))
    }
}
