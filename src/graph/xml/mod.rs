//! Reads the graph from the elements of an AP242 XML file. It judges nothing.

mod edges;
pub mod geometry;
mod locations;
mod nodes;
pub mod placements;
mod properties;
mod source;
pub mod units;
mod validation;

use super::Graph;
use super::validation::AssemblyProperty;
use crate::xml::Tree;
use units::Units;

pub struct Documents {
    pub graph: Graph,
    pub assembly_properties: Vec<AssemblyProperty>,
    pub units: Units,
}

impl Documents {
    pub fn read(tree: &Tree) -> Self {
        let language = tree.top_level("ExchangeContext").find_map(|it| it.child("DefaultLanguage")?.plain_text());
        let edges = edges::read(tree, language.as_deref());
        let nodes = nodes::read(tree, &edges, language.as_deref());
        let edge_count = edges.len();
        let graph = Graph::with_named_ends(nodes, edges);
        debug_assert_eq!(graph.edges.len(), edge_count, "every edge ends at nodes");
        let units = Units::read(tree);
        let assembly_properties = validation::read(tree, &graph, &units);
        Self { graph, assembly_properties, units }
    }
}
