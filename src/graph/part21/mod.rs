//! Reads the graph from the instances of a Part 21 file. It judges nothing.

mod by_key;
pub mod digest;
mod files;
pub mod keys;
mod locations;
pub mod losses;
mod needed;
mod nodes;
mod pass;
mod people;
mod placements;
mod products;
mod properties;
mod references;
mod relationships;
pub mod shapes;
mod source;
pub mod statements;
pub mod units;
mod validation;

use super::validation::AssemblyProperty;
use super::{Graph, Node, NodeNumber};
use crate::part21::{Key, KeyTable};
use crate::schema::{Model, StoredRecords};
use pass::Pass;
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
    pub fn read(model: &Model, stored: StoredRecords) -> Self {
        let Pass { mut nodes, products, plain_documents, relationships, locations, statements } =
            Pass::run(model, stored);
        files::add_plain(plain_documents, &mut nodes, &statements);
        files::attach_media(&mut nodes, &statements);
        let mut edges = Vec::with_capacity(
            products.expected_edge_count()
                + references::expected_edge_count(&statements)
                + relationships.expected_edge_count(),
        );
        let views_in_document_context = products.classify(&mut edges, &mut nodes, &statements);
        references::append_to(&mut edges, &mut nodes, &statements);
        relationships.append_to(&mut edges, &mut nodes);
        properties::attach(model, &mut nodes, &statements.categories);
        let shapes = Shapes::read(model);
        for view in shapes.views_with_geometry() {
            if let Some(node) = nodes.get_mut(view) {
                node.has_shape = true;
            }
        }
        let (mut list, numbers) = nodes.in_file_order();
        locations.attach(&mut list, &numbers, &model.budget);
        // An end can lack a node only if the budget was spent.
        let edges =
            edges.into_iter().filter_map(|edge| edge.with_ends(|key| numbers.get(key).map(NodeNumber))).collect();
        let graph = Graph::new(list, edges);
        let assembly_properties = validation::read(model, &shapes, &graph, &numbers);
        Self { graph, shapes, assembly_properties, statements, views_in_document_context, numbers }
    }

    pub fn node(&self, key: Key) -> Option<&Node> {
        self.numbers.get(key).map(NodeNumber).map(|number| self.graph.node(number))
    }
}
