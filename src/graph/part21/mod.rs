//! Reads the graph from the instances of a Part 21 file. It judges nothing.

mod by_key;
pub mod digest;
mod edges;
mod locations;
pub mod losses;
mod needed;
mod nodes;
mod people;
mod placements;
mod properties;
pub mod shapes;
mod source;
pub mod statements;
pub mod units;
mod validation;

use super::validation::AssemblyProperty;
use super::{Graph, Node, NodeNumber};
use crate::part21::{Key, KeyTable};
use crate::schema::Model;
use nodes::Nodes;
use shapes::Shapes;
use statements::Statements;

/// The graph, and the statements behind it that the guide's rules also ask about.
pub struct Documents {
    pub graph: Graph,
    pub statements: Statements,
    /// The views of parts whose context is that of a document's representation.
    pub views_in_document_context: Vec<Key>,
    pub shapes: Shapes,
    pub assembly_properties: Vec<AssemblyProperty>,
    /// The number of each instance's node.
    numbers: KeyTable,
}

impl Documents {
    pub fn read(model: &Model) -> Self {
        let statements = Statements::read(model);
        let mut nodes = Nodes::read(model, &statements);
        let edges = edges::read(model, &mut nodes, &statements);
        locations::attach(model, &mut nodes);
        properties::attach(model, &mut nodes, &statements.categories);
        let shapes = Shapes::read(model);
        for view in shapes.views_with_geometry() {
            if let Some(node) = nodes.get_mut(view) {
                node.has_shape = true;
            }
        }
        let views_in_document_context = std::mem::take(&mut nodes.views_in_document_context);
        let (nodes, numbers) = nodes.in_file_order();
        // An end can lack a node only if the budget was spent.
        let edges =
            edges.into_iter().filter_map(|edge| edge.with_ends(|key| numbers.get(key).map(NodeNumber))).collect();
        let graph = Graph { nodes, edges };
        let assembly_properties = validation::read(model, &shapes, &graph, &numbers);
        Self { graph, shapes, assembly_properties, statements, views_in_document_context, numbers }
    }

    pub fn node(&self, key: Key) -> Option<&Node> {
        self.numbers.get(key).map(NodeNumber).map(|number| self.graph.node(number))
    }
}
