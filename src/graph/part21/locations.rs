//! Gives each node the locations that are assigned to it.

use super::statements::distinct;
use crate::graph::address::address;
use crate::graph::{Location, NodeList, NodeNumber};
use crate::part21::{Key, KeyTable};
use crate::schema::{Attribute, Entity, View};
use crate::text::{Text, has_only_spaces};

/// Each location with what it is assigned to, in the file order of the assignments.
#[derive(Default)]
pub struct Locations(Vec<(Key, Location)>);

impl Locations {
    pub fn add(&mut self, assignment: &View<'_>) {
        let location = location(assignment);
        let cost = text_bytes(&location);
        let items = distinct(assignment.targets(Attribute::items).collect());
        let copies = std::iter::repeat_n(location, items.len());
        self.0.extend(items.into_iter().zip(copies).take_while(|_| assignment.model.budget.spend_on_entry(cost)));
    }

    /// Those of an instance that is not a node are left out.
    pub fn attach(self, list: &mut NodeList, numbers: &KeyTable) {
        let of_node = |(item, location)| Some((NodeNumber(numbers.get(item)?), location));
        list.locations = self.0.into_iter().filter_map(of_node).collect();
        list.locations.sort_by_cached_key(|&(node, _)| node);
        for (node, _) in list.locations.iter().filter(|(_, location)| !has_only_spaces(&location.address)) {
            let node = &mut list.nodes[node.index()];
            if node.inferred_address().is_some() {
                node.details_mut().inferred_address = None;
            }
        }
    }
}

fn text_bytes(location: &Location) -> usize {
    let optional = [&location.path, &location.mechanism, &location.context].into_iter().flatten();
    optional.chain([&location.name, &location.address]).map(Text::len).sum()
}

fn location(assignment: &View<'_>) -> Location {
    let name = assignment.text(Attribute::assigned_id).unwrap_or_default();
    let source = assignment.follow(Attribute::source, Entity::external_source);
    let path = source.and_then(|source| source.text(Attribute::source_id));
    let role = assignment.follow(Attribute::role, Entity::identification_role);
    let mechanism = role.as_ref().and_then(|role| role.text(Attribute::name));
    let context = role.as_ref().and_then(|role| role.text(Attribute::description));
    let address = address(&name, path.as_deref().unwrap_or(""), mechanism.as_deref());
    Location { instance: assignment.name(), name, path, mechanism, context, address }
}
