//! The references and the files of one delivery, each under what it belongs to.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::delivery::Content;
use super::side::{Side, StepFile, absence, lasting_label};
use crate::finding::Id;
use crate::graph::{Edge, EdgeKind, Node, NodeKind, NodeNumber};
use crate::limits;
use crate::package::{Link, LinkStatus};
use crate::sorting::Order;
use crate::structure::Arrival;

/// What refers to a document, or holds a file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner<'d> {
    Part(usize),
    Document(&'d str),
    /// Other product data, such as an action. The label is empty for a file that nothing refers to.
    Item(&'d str),
}

pub struct Reference<'d> {
    /// Of the document or file.
    pub label: &'d str,
    pub version: Option<&'d str>,
    pub role: Option<String>,
    pub portion: Option<String>,
    /// It only says which file defines the part.
    pub is_model: bool,
    /// It is stated where the part is only named, so it does not depend on the part's own file.
    pub is_on_stub: bool,
}

impl Reference<'_> {
    pub fn statement(&self) -> (&str, Option<&str>, Option<&str>, Option<&str>) {
        (self.label, self.version, self.role.as_deref(), self.portion.as_deref())
    }
}

#[derive(Clone)]
pub struct File<'d> {
    pub label: &'d str,
    /// That of the document that holds it.
    pub version: Option<&'d str>,
    /// Where it is said to be.
    pub addresses: String,
    /// In the delivery if it was found, and otherwise the address.
    pub path: &'d str,
    /// `Ok(None)` for a STEP file, which is compared by meaning. An error says why the content is not in hand.
    pub content: Result<Option<Content>, String>,
    pub is_model: bool,
    /// The STEP file that states it, as an index into the side's files.
    pub stated_in: usize,
}

#[derive(Default)]
pub struct Documents<'d> {
    pub references: BTreeMap<Owner<'d>, Vec<Reference<'d>>>,
    pub files: BTreeMap<Owner<'d>, Vec<File<'d>>>,
    /// For each document's label, the parts that refer to it.
    pub users: HashMap<&'d str, Vec<usize>>,
}

impl<'d> Documents<'d> {
    pub fn collect(side: &Side<'d>) -> Self {
        let links = side.delivery.report.package.iter().flat_map(|package| &package.links);
        let links: HashMap<_, _> = links.map(|link| ((link.file.as_str(), link.node.as_str()), link)).collect();
        let mut documents = Self::default();
        for (number, step_file) in side.files.iter().enumerate() {
            let graph = &step_file.report.graph;
            let nodes = graph.nodes_of([NodeKind::File, NodeKind::PlainDocument]);
            let files = nodes.filter(|node| !graph.files_of(node.number).is_empty()).map(|node| {
                let link = links.get(&(step_file.report.path.as_str(), node.id.to_string().as_str())).copied();
                (node.number, file(side, number, node, link))
            });
            documents.add_step_file(side, step_file, files.collect());
        }
        // A parent and its child may both name the same drawing.
        for references in documents.references.values_mut() {
            references
                .order_by(|one, other| (one.statement(), !one.is_on_stub).cmp(&(other.statement(), !other.is_on_stub)));
            references.dedup_by(|one, other| one.statement() == other.statement());
        }
        for files in documents.files.values_mut() {
            let key = |file: &File<'d>| (file.label, file.version, file.path, file.addresses.clone());
            files.order_by_cached_key(key);
            files.dedup_by_key(|file| key(file));
        }
        documents
    }

    pub fn of_part(&self, part: usize) -> &[Reference<'d>] {
        self.references.get(&Owner::Part(part)).map_or(&[], Vec::as_slice)
    }

    fn add_step_file(&mut self, side: &Side<'d>, step_file: &StepFile<'d>, files: HashMap<NodeNumber, File<'d>>) {
        let graph = &step_file.report.graph;
        let assemblies: HashMap<Id, NodeNumber> =
            graph.edges_of([EdgeKind::Usage]).map(|edge| (edge.instance, edge.from)).collect();
        let is_model = |owner: Owner<'_>, file: &File<'_>| match owner {
            Owner::Part(part) => side.parts[part].part.model.as_ref().is_some_and(|model| model.path == file.path),
            _ => false,
        };
        let mut owners_of: HashMap<NodeNumber, Vec<Owner<'d>>> = HashMap::default();
        let mut referrers: HashMap<NodeNumber, Vec<Owner<'d>>> = HashMap::default();
        for edge in graph.document_assignments() {
            // A reference from an occurrence belongs to its assembly.
            let from = assemblies.get(&graph.node(edge.from).id).copied().unwrap_or(edge.from);
            let file = files.get(&edge.to);
            for &owner in owners_of.entry(from).or_insert_with(|| owners(step_file, from)).iter() {
                let label = file.map_or_else(|| lasting_label(graph.top(edge.to)), |file| file.label);
                let mut reference = reference(step_file, edge, label);
                reference.is_model = file.is_some_and(|file| is_model(owner, file));
                if let Owner::Part(part) = owner {
                    let facts = &side.parts[part];
                    reference.is_on_stub = facts.absent_model.is_some() || facts.part.file != step_file.report.path;
                    self.users.entry(label).or_default().push(part);
                }
                self.references.entry(owner).or_default().push(reference);
                referrers.entry(edge.to).or_default().push(owner);
            }
        }
        for (number, file) in files {
            let holders: Vec<&Node> = graph.holders(number).filter(|it| it.kind == NodeKind::Representation).collect();
            for holder in &holders {
                let file = File { version: document_version(step_file, holder.number), ..file.clone() };
                self.files.entry(Owner::Document(lasting_label(graph.top(holder.number)))).or_default().push(file);
            }
            if holders.is_empty() {
                for owner in referrers.remove(&number).unwrap_or_else(|| vec![Owner::Item("")]) {
                    self.files
                        .entry(owner)
                        .or_default()
                        .push(File { is_model: is_model(owner, &file), ..file.clone() });
                }
            }
        }
    }
}

/// A reference from a product or a version applies to each of its views.
fn owners<'d>(step_file: &StepFile<'d>, number: NodeNumber) -> Vec<Owner<'d>> {
    let graph = &step_file.report.graph;
    let node = graph.node(number);
    let below = graph.children(number).flat_map(|child| std::iter::once(child).chain(graph.children(child.number)));
    let views = std::iter::once(node).chain(below).filter_map(|node| step_file.part_of.get(&node.id));
    let parts: Vec<Owner<'d>> = views.take(limits::VIEWS_SHARING_DOCUMENTS).map(|&part| Owner::Part(part)).collect();
    match lasting_label(graph.top(number)) {
        _ if !parts.is_empty() => parts,
        "" => vec![Owner::Item(graph.entity_name(node))],
        label => vec![Owner::Item(label)],
    }
}

fn document_version<'d>(step_file: &StepFile<'d>, number: NodeNumber) -> Option<&'d str> {
    step_file.report.graph.version_id(number, NodeKind::DocumentVersion)
}

/// A file that belongs to no document may have a version of its own.
fn own_version(node: &Node) -> Option<&str> {
    let version = node.details().properties.iter().find(|property| property.name.eq_ignore_ascii_case("version"));
    version.map(|property| property.value.trim())
}

fn reference<'d>(step_file: &StepFile<'d>, edge: &'d Edge, label: &'d str) -> Reference<'d> {
    Reference {
        label,
        version: document_version(step_file, edge.to).or_else(|| own_version(step_file.report.graph.node(edge.to))),
        role: edge.role_name().map(|role| role.trim().to_lowercase()),
        portion: edge.portion().map(|portion| format!("{} {}", portion.element, portion.value)),
        is_model: false,
        is_on_stub: false,
    }
}

fn file<'d>(side: &Side<'d>, stated_in: usize, node: &'d Node, link: Option<&'d Link>) -> File<'d> {
    let graph = &side.files[stated_in].report.graph;
    let stated =
        graph.locations_of(node.number).map(|location| &location.address).chain(&node.details().inferred_address);
    let mut addresses: Vec<&str> = stated.map(|address| address.trim()).filter(|it| !it.is_empty()).collect();
    addresses.sort_unstable();
    addresses.dedup();
    let address = addresses.first().copied().unwrap_or(lasting_label(node));
    let path = link.map_or(address, |link| link.target.as_ref().unwrap_or(&link.wanted));
    let absent = |arrival| Err(absence(path, arrival, side.name));
    let content = match link.map(|link| link.status) {
        None => absent(Arrival::NotChecked),
        Some(LinkStatus::Missing) => absent(Arrival::Missing),
        Some(LinkStatus::Outside) => absent(Arrival::Outside),
        Some(LinkStatus::Ambiguous) => absent(Arrival::Ambiguous),
        Some(LinkStatus::Found) => match side.delivery.contents.get(path) {
            Some(&content) => Ok(Some(content)),
            None if side.file_number(path).is_some() => Ok(None),
            None => absent(Arrival::Damaged),
        },
    };
    let label = Some(lasting_label(node)).filter(|label| !label.is_empty()).unwrap_or(address);
    File { label, version: None, addresses: addresses.join(", "), path, content, is_model: false, stated_in }
}
