//! Gives each node the locations that are assigned to it.

use super::keys::distinct;
use crate::graph::address::address;
use crate::graph::{Location, LocationLink, NodeList, NodeNumber};
use crate::part21::{Key, KeyTable};
use crate::schema::{Attribute, Budget, Entity, View};
use crate::text::{Text, has_only_spaces};

/// Each list is in the file order of the assignments.
#[derive(Default)]
pub struct Locations {
    all: Vec<Location>,
    /// Each instance that a location is assigned to, with the location's position in `all`.
    items: Vec<(Key, u32)>,
}

impl Locations {
    pub fn add(&mut self, assignment: &View<'_>) {
        let position = self.all.len() as u32;
        let items = distinct(assignment.targets(Attribute::items).collect());
        self.items.extend(items.into_iter().map(|item| (item, position)));
        self.all.push(location(assignment));
    }

    /// An instance that is not a node gets none.
    pub fn attach(self, list: &mut NodeList, numbers: &KeyTable, budget: &Budget) {
        for (item, position) in self.items {
            let Some(number) = numbers.get(item).map(NodeNumber) else { continue };
            let location = &self.all[position as usize];
            if !budget.spend_on_entry(text_bytes(location)) {
                break;
            }
            list.location_links.push(LocationLink { node: number, position });
            let node = &mut list.nodes[number.index()];
            if node.inferred_address().is_some() && !has_only_spaces(&location.address) {
                node.details_mut().inferred_address = None;
            }
        }
        list.locations = self.all;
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
