//! Gives each node the locations that are assigned to it.

use super::nodes::Nodes;
use crate::graph::Location;
use crate::graph::address::address;
use crate::schema::Model;

#[inline(never)]
pub fn attach(model: &Model, nodes: &mut Nodes<'_>) {
    for assignment in model.all("applied_external_identification_assignment") {
        let name = assignment.text("assigned_id").unwrap_or_default();
        let path = assignment.follow("source", "external_source").and_then(|source| source.text("source_id"));
        let role = assignment.follow("role", "identification_role");
        let [mechanism, context] = ["name", "description"].map(|attribute| role.as_ref()?.text(attribute));
        let address = address(&name, path.as_deref().unwrap_or(""), mechanism.as_deref());
        let location = Location { instance: assignment.name(), name, path, mechanism, context, address };
        for item in assignment.targets("items") {
            let Some(node) = nodes.get_mut(item) else { continue };
            if node.locations.last().is_none_or(|last| last.instance != location.instance) {
                node.locations.reserve_exact(usize::from(node.locations.is_empty()));
                node.locations.push(location.clone());
            }
        }
    }
    for node in
        nodes.iter_mut().filter(|node| node.locations.iter().any(|location| !location.address.trim().is_empty()))
    {
        node.inferred_address = None;
    }
}
