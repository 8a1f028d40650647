//! Gives each node the locations that are assigned to it.

use super::nodes::Nodes;
use crate::graph::address::address;
use crate::graph::{Location, Node};
use crate::schema::{Attribute, Entity, Model, View};
use crate::text::{Text, has_only_spaces};

pub fn attach(model: &Model, nodes: &mut Nodes<'_>) {
    for assignment in model.all(Entity::applied_external_identification_assignment) {
        let location = location(&assignment);
        for item in assignment.targets(Attribute::items) {
            let Some(details) = nodes.get_mut(item).map(Node::details_mut) else { continue };
            if details.locations.last().is_some_and(|last| last.instance == location.instance) {
                continue;
            }
            if !model.budget.spend_on_entry(text_bytes(&location)) {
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
