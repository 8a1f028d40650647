//! Gives each node the locations that are assigned to it.

use super::nodes::Nodes;
use crate::graph::address::address;
use crate::graph::{Location, Node};
use crate::part21::Key;
use crate::schema::{Attribute, Entity, View};
use crate::text::{Text, has_only_spaces};

/// The assignments that wait until all nodes are made, in file order.
#[derive(Default)]
pub struct Locations {
    waiting: Vec<Key>,
}

impl Locations {
    /// An assignment is read at once if its items have their nodes, since its records are then in the processor's
    /// cache. Once one has to wait, the later ones wait too, so that each node has its locations in file order.
    pub fn add(&mut self, assignment: &View<'_>, nodes: &mut Nodes<'_>) {
        if self.waiting.is_empty() && assignment.targets(Attribute::items).all(|item| nodes.get(item).is_some()) {
            attach(assignment, nodes);
        } else {
            self.waiting.push(assignment.key);
        }
    }

    pub fn attach_waiting(self, nodes: &mut Nodes<'_>) {
        for assignment in nodes.model.views(self.waiting, Entity::applied_external_identification_assignment) {
            attach(&assignment, nodes);
        }
    }
}

fn attach(assignment: &View<'_>, nodes: &mut Nodes<'_>) {
    let location = location(assignment);
    for item in assignment.targets(Attribute::items) {
        let Some(details) = nodes.get_mut(item).map(Node::details_mut) else { continue };
        if details.locations.last().is_some_and(|last| last.instance == location.instance) {
            continue;
        }
        if !assignment.model.budget.spend_on_entry(text_bytes(&location)) {
            return;
        }
        if details.locations.is_empty() {
            // Nearly every file has one location, and `push` alone would make room for four.
            details.locations.reserve_exact(1);
        }
        details.locations.push(location.clone());
        if !has_only_spaces(&location.address) {
            details.inferred_address = None;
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
