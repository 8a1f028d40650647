//! What one Part 21 file needs from others. It is taken while the file is in memory, and outlives it.

use foldhash::{HashMap, HashSet};
use percent_encoding::percent_decode_str;

use crate::finding::{Id, Place};
use crate::graph::address::{is_physical_mechanism, joined, url_after_scheme};
use crate::graph::{EdgeKind, Field, Graph, GraphSource, Location, Lookup, Node, NodeKind, Statement};
use crate::text::path::extension;
use crate::text::wording::{clipped, quoted};

const NAMED_USERS: usize = 3;

pub struct Needs {
    pub wanted: Vec<Need>,
    pub anchors: HashSet<String>,
    /// Nothing of the file was lost, so it needs no more than this.
    pub is_whole: bool,
}

pub struct Need {
    pub node: String,
    pub place: Place,
    pub addresses: Vec<Address>,
    pub anchor: Option<String>,
    pub users: Users,
    /// AP203's 'cad_filename' often names the very file that it stands in.
    pub may_be_itself: bool,
    /// A faulty record may give the file another address, or make it a physical document.
    pub is_in_doubt: bool,
}

pub struct Address {
    pub written: String,
    /// With no match in the package, it is not missing.
    pub is_outside: bool,
    /// Its escapes, query and fragment are no part of a file's name.
    pub is_uri: bool,
}

/// Who needs a file.
#[derive(Clone, Default)]
pub struct Users {
    /// The first few, each with its role.
    pub named: Vec<String>,
    pub count: usize,
    pub informative: usize,
}

impl Users {
    fn add(&mut self, other: &Self) {
        self.named.extend(other.named.iter().take(NAMED_USERS - self.named.len()).cloned());
        (self.count, self.informative) = (self.count + other.count, self.informative + other.informative);
    }
}

pub fn is_need(node: &Node) -> bool {
    node.kind == NodeKind::File
        || node.kind == NodeKind::PlainDocument && node.document_type.as_deref() == Some("cad_filename")
}

fn is_in_doubt(node: &Node, source: &dyn GraphSource) -> bool {
    node.locations.is_empty() && source.may_have_lost(node.id, Statement::Location)
        || node.medium.is_none() && source.may_have_lost(node.id, Statement::Medium)
}

impl Need {
    /// One for each file that the graph has a node for.
    pub fn all_in(graph: &Graph, source: &dyn GraphSource) -> Vec<Self> {
        if !graph.nodes.iter().any(is_need) {
            return Vec::new();
        }
        let lookup = Lookup::new(graph);
        let referrers = referrers(graph, &lookup);
        let need = |node: &Node| Self {
            node: node.id.to_string(),
            place: source.place(source.spot(node.id, Field::Whole)),
            addresses: addresses(node, &lookup),
            anchor: None,
            users: users(node, &lookup, &referrers),
            may_be_itself: node.kind == NodeKind::PlainDocument,
            is_in_doubt: is_in_doubt(node, source),
        };
        graph.nodes.iter().filter(|node| is_need(node)).map(need).collect()
    }

    /// For an entry of a REFERENCE section, which has this name there.
    pub fn for_uri(name: String, uri: &str, place: Place) -> Self {
        let (file, anchor) = match uri.split_once('#') {
            Some((file, anchor)) => (file, Some(anchor.to_owned())),
            None => (uri, None),
        };
        Self {
            node: name,
            place,
            addresses: vec![Address { written: file.to_owned(), is_outside: is_absolute_uri(file), is_uri: true }],
            anchor,
            users: Users { named: vec!["the REFERENCE section".into()], count: 1, informative: 0 },
            may_be_itself: true,
            is_in_doubt: false,
        }
    }
}

impl Address {
    /// The paths, with '/', that it may mean. A name under a URL is often not escaped.
    pub fn paths(&self) -> impl Iterator<Item = String> {
        let written = self.written.trim();
        let decoded =
            self.is_uri.then(|| percent_decode_str(written.split(['?', '#']).next().unwrap_or("")).decode_utf8_lossy());
        decoded.into_iter().chain([written.into()]).map(|path| path.replace('\\', "/"))
    }
}

fn is_absolute_uri(address: &str) -> bool {
    url_after_scheme(address).is_some() || address.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("urn:"))
}

fn addresses(node: &Node, lookup: &Lookup<'_>) -> Vec<Address> {
    let address = |written: String, location: Option<&Location>| {
        let mechanism = location.and_then(|location| location.mechanism.as_deref());
        let starts_with_host = written.split_once('/').is_some_and(|(first, _)| first.trim_matches('.').contains('.'));
        let is_uri = is_absolute_uri(&written) || matches!(mechanism, Some("URL" | "FTP")) && starts_with_host;
        Address {
            is_outside: is_uri || is_physical_mechanism(mechanism) || node.medium == Some("physical"),
            is_uri,
            written,
        }
    };
    let is_given = |location: &&Location| !location.address.trim().is_empty();
    let mut addresses: Vec<_> =
        node.locations.iter().filter(is_given).map(|it| address(it.address.clone(), Some(it))).collect();
    if addresses.is_empty() {
        let name = node.inferred_address.clone().unwrap_or_default();
        addresses.push(address(name.clone(), None));
        // The location of a representation is the folder of its files, or its only file.
        for holder in lookup.holders(node.id).filter(|holder| holder.kind == NodeKind::Representation) {
            let is_only_file = lookup.children(holder.id).nth(1).is_none();
            for location in holder.locations.iter().filter(is_given) {
                let is_file = is_only_file && !extension(&location.address).is_empty()
                    || is_physical_mechanism(location.mechanism.as_deref());
                addresses.push(address(
                    if is_file { location.address.clone() } else { joined(&location.address, &name) },
                    Some(location),
                ));
            }
            addresses[0].is_outside |= node.medium.is_none() && holder.medium == Some("physical");
        }
    }
    addresses
}

fn title(id: Id, lookup: &Lookup<'_>) -> String {
    let top = lookup.lineage(id).last().unwrap_or(lookup.node(id));
    let noun = match top.kind {
        NodeKind::Part | NodeKind::PartVersion | NodeKind::PartView => "part".into(),
        NodeKind::Item => top.entity.replace('_', " "),
        _ => "document".into(),
    };
    format!("{noun} {}", quoted(&top.label))
}

/// For each node, the references that end at it.
fn referrers(graph: &Graph, lookup: &Lookup<'_>) -> HashMap<Id, Users> {
    let mut referrers: HashMap<Id, Users> = HashMap::default();
    for edge in graph.edges.iter().filter(|edge| edge.kind == EdgeKind::Reference) {
        let (users, role) = (referrers.entry(edge.to).or_default(), edge.role_name());
        if users.named.len() < NAMED_USERS {
            users.named.push(format!("{} ({})", title(edge.from, lookup), role.map_or("no role".into(), clipped)));
        }
        users.count += 1;
        users.informative += usize::from(role.is_some_and(|role| role.trim().eq_ignore_ascii_case("informative")));
    }
    referrers
}

/// Those who refer to the file, or to a representation, version or document that holds it.
fn users(node: &Node, lookup: &Lookup<'_>, referrers: &HashMap<Id, Users>) -> Users {
    let (mut users, mut seen) = (Users::default(), HashSet::default());
    let ends = [node].into_iter().chain(lookup.holders(node.id).flat_map(|holder| lookup.lineage(holder.id)));
    ends.filter(|end| seen.insert(end.id))
        .filter_map(|end| referrers.get(&end.id))
        .for_each(|others| users.add(others));
    for holder in lookup.holders(node.id) {
        if holder.kind == NodeKind::PartView || users.count == 0 {
            users.add(&Users { named: vec![title(holder.id, lookup)], count: 1, informative: 0 });
        }
    }
    users
}
