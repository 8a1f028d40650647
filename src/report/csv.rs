//! The report as tables for a spreadsheet. No cell can act as a formula.

use std::io;

use foldhash::HashMap;

use super::{EdgeKind, FileReport, Link, Node, NodeKind, Report};
use crate::finding::word;
use crate::graph::Lookup;
use crate::text::wording::printable;

const FINDING_COLUMNS: [&str; 9] =
    ["severity", "layer", "code", "count", "line", "column", "instance", "message", "help"];
const REFERENCE_COLUMNS: [&str; 15] = [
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

#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "the page writes the first two, the command line the third")]
pub enum Table {
    References,
    Findings,
    /// Both, told apart by a first column.
    Both,
}

impl Report {
    /// Writes the findings and the document references as one CSV table.
    pub fn write_csv(&self, writer: impl io::Write) -> io::Result<()> {
        write(self, Table::Both, writer)
    }
}

pub fn write(report: &Report, table: Table, writer: impl io::Write) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(writer);
    let mut row = |kind: &str, path: &str, finding: &[String; 9], reference: &[String; 15]| {
        let finding = finding.iter().filter(|_| table != Table::References);
        let reference = reference.iter().filter(|_| table != Table::Findings);
        let cells = (table == Table::Both)
            .then_some(kind)
            .into_iter()
            .chain([path])
            .chain(finding.chain(reference).map(String::as_str));
        writer.write_record(cells.map(inert)).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            _ => io::Error::other("the rows differ in length"),
        })
    };
    row("row", "step file", &FINDING_COLUMNS.map(String::from), &REFERENCE_COLUMNS.map(String::from))?;
    for (path, finding) in report.findings().filter(|_| table != Table::References) {
        for place in finding.places.iter().map(Some).chain(finding.places.is_empty().then_some(None)) {
            let [line, column, instance] = place.map_or_else(Default::default, |place| {
                [
                    place.line.to_string(),
                    place.column.to_string(),
                    place.instance.map_or(String::new(), |id| id.to_string()),
                ]
            });
            let (severity, layer, count) = (word(finding.severity), word(finding.layer), finding.count.to_string());
            let cells = [
                severity,
                layer,
                finding.code.into(),
                count,
                line,
                column,
                instance,
                finding.message.clone(),
                finding.help.replace('\n', " "),
            ];
            row("finding", path, &cells, &Default::default())?;
        }
    }
    let links = report.package.iter().flat_map(|package| &package.links);
    let links: HashMap<(&str, &str), &Link> =
        links.map(|link| ((link.file.as_str(), link.node.as_str()), link)).collect();
    for file in report.files.iter().filter(|_| table != Table::Findings) {
        references(file, &links, &mut |cells| row("reference", &file.path, &Default::default(), &cells))?;
    }
    writer.flush()
}

/// A leading apostrophe makes a spreadsheet take the cell as text.
fn inert(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || cell.starts_with(['\t', '\r', '\n']);
    format!("{}{}", if is_formula { "'" } else { "" }, printable(cell))
}

fn is_file(node: &Node) -> bool {
    node.kind == NodeKind::File
        || node.kind == NodeKind::PlainDocument && (node.inferred_address.is_some() || !node.locations.is_empty())
}

/// The files at or below a node, each with the representation that holds it.
fn files_of<'g>(node: &'g Node, lookup: &Lookup<'g>) -> Vec<(Option<&'g Node>, &'g Node)> {
    match node.kind {
        NodeKind::Document | NodeKind::DocumentVersion => {
            lookup.children(node.id).flat_map(|child| files_of(child, lookup)).collect()
        }
        NodeKind::Representation => lookup.children(node.id).map(|file| (Some(node), file)).collect(),
        _ => is_file(node).then_some((None, node)).into_iter().collect(),
    }
}

/// One row for each reference, file and location.
fn references(
    file: &FileReport,
    links: &HashMap<(&str, &str), &Link>,
    row: &mut dyn FnMut([String; 15]) -> io::Result<()>,
) -> io::Result<()> {
    use NodeKind::*;
    let lookup = Lookup::new(&file.graph);
    let label = |node: Option<&Node>| node.map_or(String::new(), |node| node.label.clone());
    let label_of =
        |node: &Node, kinds: &[NodeKind]| label(lookup.lineage(node.id).find(|node| kinds.contains(&node.kind)));
    for edge in &file.graph.edges {
        let (item, target) = (lookup.node(edge.from), lookup.node(edge.to));
        if edge.kind != EdgeKind::Reference && (edge.kind, item.kind) != (EdgeKind::Constituent, PartView) {
            continue;
        }
        let files = files_of(target, &lookup);
        for (holder, leaf) in
            files.iter().map(|&(holder, leaf)| (holder, Some(leaf))).chain(files.is_empty().then_some((None, None)))
        {
            let located = leaf.unwrap_or(target);
            let given = located.locations.iter().map(|location| (location.address.clone(), ""));
            let mut addresses: Vec<_> =
                given.chain(located.inferred_address.clone().map(|address| (address, "yes"))).collect();
            addresses.resize(addresses.len().max(1), Default::default());
            let link = leaf.and_then(|leaf| links.get(&(file.path.as_str(), leaf.id.to_string().as_str())).copied());
            for (address, inferred) in addresses {
                row([
                    label(lookup.lineage(item.id).last()),
                    label_of(item, &[PartVersion, DocumentVersion]),
                    if item.kind == Item { item.entity.to_string() } else { word(item.kind) },
                    edge.role_name().unwrap_or("").into(),
                    label_of(target, &[Document, PlainDocument]),
                    label_of(holder.unwrap_or(target), &[DocumentVersion]),
                    label_of(holder.unwrap_or(target), &[Representation]),
                    edge.portion
                        .as_ref()
                        .map_or(String::new(), |portion| format!("{}: {}", portion.element, portion.value)),
                    label(leaf),
                    located.medium.unwrap_or("").into(),
                    address,
                    inferred.into(),
                    link.map_or(String::new(), |link| word(link.status)),
                    link.and_then(|link| link.target.clone()).unwrap_or_default(),
                    edge.instance.to_string(),
                ])?;
            }
        }
    }
    Ok(())
}
