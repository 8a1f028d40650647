//! The rows of the document references: one for each reference, file and location.

use std::io;

use foldhash::HashMap;

use crate::finding::word;
use crate::graph::NodeKind::{Document, DocumentVersion, Item, PartVersion, PlainDocument, Representation};
use crate::graph::{Edge, Graph, HeldFile, Medium, Node, NodeKind, NodeNumber};
use crate::limits;
use crate::package::Link;
use crate::report::Report;
use crate::text::wording::grouped;

pub const COLUMNS: [&str; 15] = [
    "item",
    "item version",
    "item kind",
    "role",
    "document",
    "document version",
    "representation",
    "portion",
    "file",
    "medium",
    "address",
    "address inferred",
    "in package",
    "found as",
    "reference",
];

pub type Row = [String; COLUMNS.len()];

/// `write` is given the path of the STEP file, and a row.
pub fn for_each_row(report: &Report, write: &mut dyn FnMut(&str, Row) -> io::Result<()>) -> io::Result<()> {
    let links = report.package.iter().flat_map(|package| &package.links);
    let links: HashMap<(&str, &str), &Link> =
        links.map(|link| ((link.file.as_str(), link.node.as_str()), link)).collect();
    let edges: usize = report.files.iter().map(|file| file.graph.edges.len()).sum();
    let most_rows = limits::CSV_ROWS + limits::CSV_ROWS_PER_EDGE * edges;
    let mut rows = 0;
    for file in &report.files {
        let graph = &file.graph;
        let mut files_by_document: HashMap<NodeNumber, Vec<HeldFile<'_>>> = HashMap::default();
        for edge in graph.document_assignments() {
            let held = files_by_document.entry(edge.to).or_insert_with(|| graph.files_of(edge.to));
            let mut held: Vec<Option<HeldFile<'_>>> = held.iter().copied().map(Some).collect();
            if held.is_empty() {
                held.push(None);
            }
            for held in held {
                let link = held.and_then(|held| links.get(&(&file.path, &held.file.id.to_string())).copied());
                let reference = Reference { graph, edge, held, link };
                for address in reference.addresses() {
                    if rows == most_rows {
                        return write(&file.path, limit_row(most_rows));
                    }
                    rows += 1;
                    write(&file.path, reference.row(address))?;
                }
            }
        }
    }
    Ok(())
}

/// References times files times locations can be far more than any spreadsheet holds.
fn limit_row(most_rows: usize) -> Row {
    let mut row = Row::default();
    row[0] = format!(
        "The table stops here. It has more than {} rows of references, which is steplens's limit. \
         The JSON report has all of them.",
        grouped(most_rows as u64)
    );
    row
}

/// A reference, with one of the files that it leads to if there are any.
struct Reference<'r> {
    graph: &'r Graph,
    edge: &'r Edge,
    held: Option<HeldFile<'r>>,
    link: Option<&'r Link>,
}

#[derive(Default)]
struct Address<'a> {
    text: &'a str,
    is_inferred: bool,
}

impl<'r> Reference<'r> {
    /// The file, or else the document.
    fn located(&self) -> &'r Node {
        self.held.map_or(self.graph.node(self.edge.to), |held| held.file)
    }

    /// At least one, which may be blank.
    fn addresses(&self) -> Vec<Address<'r>> {
        let node = self.located();
        let given = self
            .graph
            .locations_of(node.number)
            .map(|location| Address { text: &location.address, is_inferred: false });
        let inferred = node.inferred_address().map(|text| Address { text, is_inferred: true });
        let addresses: Vec<_> = given.chain(inferred).collect();
        if addresses.is_empty() { vec![Address::default()] } else { addresses }
    }

    /// The label of the node, its version or its product: whichever is of one of the kinds.
    fn label_above(&self, number: NodeNumber, kinds: &[NodeKind]) -> String {
        self.graph
            .lineage(number)
            .find(|node| kinds.contains(&node.kind))
            .map(|node| node.label.to_string())
            .unwrap_or_default()
    }

    fn row(&self, address: Address<'_>) -> Row {
        let edge = self.edge;
        let item = self.graph.node(edge.from);
        let holder = self.held.and_then(|held| held.representation).map_or(edge.to, |holder| holder.number);
        [
            self.graph.top(item.number).label.to_string(),
            self.label_above(item.number, &[PartVersion, DocumentVersion]),
            if item.kind == Item { self.graph.entity_name(item).to_string() } else { word(item.kind) },
            edge.role_name().unwrap_or("").into(),
            self.label_above(edge.to, &[Document, PlainDocument]),
            self.label_above(holder, &[DocumentVersion]),
            self.label_above(holder, &[Representation]),
            edge.portion().map(|portion| portion.joined(": ")).unwrap_or_default(),
            self.held.map(|held| held.file.label.to_string()).unwrap_or_default(),
            self.located().medium.map_or("", Medium::as_str).into(),
            address.text.into(),
            if address.is_inferred { "yes".into() } else { String::new() },
            self.link.map(|link| word(link.status)).unwrap_or_default(),
            self.link.and_then(|link| link.target.clone()).unwrap_or_default(),
            edge.instance.to_string(),
        ]
    }
}
