//! What one STEP file needs from others. It is worked out while the file is in memory, and kept afterwards.

use std::cell::LazyCell;

use foldhash::HashSet;

use super::address::Address;
use super::locations::{Addresses, Locations};
use super::users::{MandatoryTargets, References, Users};
use crate::finding::{Findings, Place, Spot, codes, say};
use crate::graph::{Field, Graph, GraphSource, Node, NodeKind, Statement};
use crate::text::path::{comparable, file_name};
use crate::text::wording::{counted, listed, quoted};

pub struct Needs {
    pub wanted: Vec<Need>,
    pub anchors: HashSet<String>,
    /// Nothing of the file was lost, so it needs no more than this.
    pub is_whole: bool,
}

pub struct Need {
    pub(super) node: String,
    pub(super) place: Place,
    pub(super) addresses: Addresses,
    pub(super) anchor: Option<String>,
    pub(super) users: Users,
    /// AP203's 'cad_filename' often names the file that it stands in.
    pub(super) may_be_itself: bool,
    /// A faulty record may give the file another address, or make it a physical document.
    pub(super) is_in_doubt: bool,
}

/// The nodes that stand for files.
pub fn needed_files(graph: &Graph) -> impl Iterator<Item = &Node> {
    let documents = graph.nodes_of([NodeKind::File, NodeKind::PlainDocument]);
    documents.filter(|node| node.kind == NodeKind::File || node.document_type() == Some("cad_filename"))
}

fn is_in_doubt(node: &Node, graph: &Graph, source: &dyn GraphSource) -> bool {
    !graph.has_location(node.number) && source.may_have_lost(node.id, Statement::Location)
        || node.medium.is_none() && source.may_have_lost(node.id, Statement::Medium)
}

/// The address of the file in a URI, without the anchor.
fn address_in(uri: &str) -> Address {
    Address::from_uri(uri.split('#').next().unwrap_or(uri))
}

/// Whether a file with these addresses would be missing if the file at `own_path` came alone.
fn must_be_delivered(addresses: &[Address], may_be_itself: bool, own_path: &str) -> bool {
    let is_own_name = |path: &String| comparable(file_name(path)) == comparable(file_name(own_path));
    !addresses.iter().any(|address| address.is_outside || may_be_itself && address.paths().iter().any(is_own_name))
}

impl Needs {
    /// Every path that a needed file may have.
    pub fn paths(&self) -> impl Iterator<Item = String> {
        self.wanted.iter().flat_map(|need| &need.addresses.all).flat_map(Address::paths)
    }

    /// Whether the file at `own_path` needs others to be delivered with it.
    pub fn has_files_to_deliver(&self, own_path: &str) -> bool {
        self.wanted.iter().any(|need| must_be_delivered(&need.addresses.all, need.may_be_itself, own_path))
    }
}

impl Need {
    /// One for each file that the graph has a node for.
    pub fn all_in<'g>(graph: &'g Graph, source: &dyn GraphSource) -> Vec<Self> {
        let locations = Locations::new(graph);
        let references = LazyCell::new(|| References::new(graph));
        let need = |node: &'g Node| Self {
            node: node.id.to_string(),
            place: source.place(source.spot(node.id, Field::Whole)),
            addresses: locations.addresses(node),
            anchor: None,
            users: references.users_of(node),
            may_be_itself: node.kind == NodeKind::PlainDocument,
            is_in_doubt: is_in_doubt(node, graph, source),
        };
        needed_files(graph).map(need).collect()
    }

    /// For an entry of a REFERENCE section, which has this name there.
    pub fn for_uri(name: String, uri: &str, place: Place) -> Self {
        Self {
            node: name,
            place,
            addresses: Addresses { all: vec![address_in(uri)], is_cut_short: false },
            anchor: uri.split_once('#').map(|(_, anchor)| anchor.to_owned()),
            users: Users::one("the REFERENCE section".into()),
            may_be_itself: true,
            is_in_doubt: false,
        }
    }
}

/// For a file that was given alone: notes the files that would have to be delivered with it. `uris` are the
/// entries of its REFERENCE section. This is cheaper than its needs, since it asks who uses a file only if that is
/// kept outside.
pub fn note_files_not_checked<'u>(
    own_path: &str,
    graph: &Graph,
    source: &dyn GraphSource,
    uris: impl Iterator<Item = (&'u str, Spot)>,
    findings: &mut Findings,
) {
    const NAMED: usize = 3;
    let mut names = Vec::new();
    let mut spots = Vec::new();
    let locations = Locations::new(graph);
    let references = LazyCell::new(|| References::new(graph));
    let mandatory_targets = LazyCell::new(|| MandatoryTargets::new(graph));
    for node in needed_files(graph) {
        let mut addresses = locations.addresses(node).all;
        if must_be_delivered(&addresses, node.kind == NodeKind::PlainDocument, own_path) {
            names.push(addresses.swap_remove(0).written);
            spots.push(source.spot(node.id, Field::Whole));
        } else if addresses.iter().all(|address| address.is_outside) && mandatory_targets.is_mandatory(node) {
            let address = &addresses[0].written;
            let spot = source.spot(node.id, Field::Whole);
            findings.add(&codes::FILE_OUTSIDE, address, spot, || references.users_of(node).outside(address));
        }
    }
    for (uri, spot) in uris {
        let address = address_in(uri);
        if must_be_delivered(std::slice::from_ref(&address), true, own_path) {
            names.push(address.written);
            spots.push(spot);
        }
    }

    let mut seen = HashSet::default();
    let different: Vec<&String> = names.iter().filter(|&name| seen.insert(name)).collect();
    let mut named: Vec<String> = different.iter().take(NAMED).map(|name| quoted(name)).collect();
    if different.len() > NAMED {
        named.push(counted(different.len() - NAMED, "other file"));
    }
    for spot in spots {
        findings.add(&codes::FILES_NOT_CHECKED, (), spot, || {
            say(
                format!("The file was given alone, so steplens did not look for {}.", listed(&named, "and", NAMED + 1)),
                "To check that the delivery is complete, give the whole folder or archive.",
            )
        });
    }
}
