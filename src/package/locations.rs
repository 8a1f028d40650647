//! Where each file of a graph is to be looked for.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::address::Address;
use crate::graph::address::{is_physical_mechanism, joined};
use crate::graph::{EdgeKind, Graph, Location, Medium, Node, NodeKind, NodeNumber};
use crate::limits;
use crate::text::has_only_spaces;
use crate::text::path::written_extension;

pub struct Addresses {
    /// There is at least one.
    pub all: Vec<Address>,
    /// Its representations have more or longer locations than the limits allow, and those are left out.
    pub is_cut_short: bool,
}

/// Its tables are built when they are first needed, which they are not for a file with a location of its own.
pub struct Locations<'g> {
    graph: &'g Graph,
    of_representations: OnceCell<HashMap<NodeNumber, Vec<&'g Location>>>,
    of_self_contained_parts: OnceCell<HashSet<NodeNumber>>,
}

fn is_given(location: &&Location) -> bool {
    !has_only_spaces(&location.address)
}

fn is_physical(node: &Node) -> bool {
    node.medium == Some(Medium::Physical)
}

impl<'g> Locations<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        Self { graph, of_representations: OnceCell::new(), of_self_contained_parts: OnceCell::new() }
    }

    pub fn addresses(&self, file: &Node) -> Addresses {
        let own = self.graph.locations_of(file.number).filter(is_given);
        let all: Vec<Address> = own.map(|it| Address::new(it.address.to_string(), it.mechanism.as_deref())).collect();
        let mut addresses = if all.is_empty() { self.inferred(file) } else { Addresses { all, is_cut_short: false } };
        if is_physical(file) || self.is_of_self_contained_part(file) {
            for address in &mut addresses.all {
                address.is_outside = true;
            }
        }
        addresses
    }

    /// A file with no location is looked for under its id, and at the locations of its representations.
    fn inferred(&self, file: &Node) -> Addresses {
        let name = file.inferred_address().unwrap_or_default();
        let mut all = vec![Address::new(name.to_owned(), None)];
        let mut is_cut_short = false;
        for holder in self.graph.holders(file.number).filter(|holder| holder.kind == NodeKind::Representation) {
            all[0].is_outside |= file.medium.is_none() && is_physical(holder);
            let locations = self.of_representation(holder.number);
            let room = limits::INHERITED_LOCATIONS + 1 - all.len();
            is_cut_short |= locations.len() > room;
            for location in locations.iter().take(room) {
                if location.address.len() > limits::INHERITED_LOCATION_BYTES {
                    is_cut_short = true;
                } else {
                    all.push(self.inherited(location, holder, name));
                }
            }
        }
        Addresses { all, is_cut_short }
    }

    /// The location of a representation is the folder of its files, or else its only file.
    fn inherited(&self, location: &Location, representation: &Node, name: &str) -> Address {
        let mechanism = location.mechanism.as_deref();
        let has_one_file = self.graph.children(representation.number).nth(1).is_none();
        let is_file =
            has_one_file && !written_extension(&location.address).is_empty() || is_physical_mechanism(mechanism);
        Address::new(if is_file { location.address.to_string() } else { joined(&location.address, name) }, mechanism)
    }

    fn of_representation(&self, number: NodeNumber) -> &[&'g Location] {
        let all = self.of_representations.get_or_init(|| {
            let nodes = self.graph.nodes_of([NodeKind::Representation]);
            nodes.map(|node| (node.number, self.graph.locations_of(node.number).filter(is_given).collect())).collect()
        });
        &all[&number]
    }

    /// Some AP203 exporters name the native model in 'cad_filename'. A part that is all here does not need it.
    fn is_of_self_contained_part(&self, file: &Node) -> bool {
        file.kind == NodeKind::PlainDocument
            && self
                .of_self_contained_parts
                .get_or_init(|| self.documents_of_self_contained_parts())
                .contains(&file.number)
    }

    /// The documents whose parts all have their own shape or components.
    fn documents_of_self_contained_parts(&self) -> HashSet<NodeNumber> {
        let assemblies: HashSet<NodeNumber> = self.graph.edges_of([EdgeKind::Usage]).map(|edge| edge.from).collect();
        let mut not_needed = HashSet::default();
        let mut needed = HashSet::default();
        for edge in self.graph.edges_of([EdgeKind::Constituent, EdgeKind::Reference]) {
            if assemblies.contains(&edge.from) || self.graph.node(edge.from).has_shape {
                not_needed.insert(edge.to);
            } else {
                needed.insert(edge.to);
            }
        }
        &not_needed - &needed
    }
}
