//! Reads what a comparison needs. An XML file places components, and holds no shapes.

use super::placements::placement;
use super::units::Units;
use crate::graph::geometry::{Gaps, Geometry, Placement};
use crate::graph::part21::units::KnownUnit;
use crate::graph::{Graph, GraphSource};
use crate::xml::Tree;

pub fn read(tree: &Tree, graph: &Graph, units: &Units) -> Geometry {
    // A placement names no unit, so with several in the file it cannot be read.
    let millimetres = match units.names.as_slice() {
        [] => Some(1.0),
        [name] => KnownUnit::named(name).map(|unit| unit.size.amount),
        _ => None,
    };
    let placements = graph.edges.iter().filter(|edge| edge.is_direct_usage()).filter_map(|usage| {
        let element = tree.element(usage.instance)?;
        let placement = match element.members("Placement").next() {
            Some(_) => Placement::At(placement(element).ok()?.with_origin_scaled(millimetres?)),
            None => Placement::Unstated,
        };
        Some((usage.instance, placement))
    });
    let placements = placements.collect();
    let gaps = if GraphSource::is_incomplete(tree) { Gaps::ALL } else { Gaps::default() };
    Geometry { placements, gaps, ..Geometry::default() }
}
