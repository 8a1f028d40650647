//! Reads what a comparison needs. An XML file places components, and holds no shapes.

use super::nodes::kind_of;
use super::placements::placement;
use super::units::Units;
use crate::graph::geometry::{Gaps, Geometry, Placement};
use crate::graph::part21::units::KnownUnit;
use crate::graph::{EdgeKind, Graph, GraphSource};
use crate::xml::Tree;

pub fn read(tree: &Tree, graph: &Graph, units: &Units) -> Geometry {
    // A placement names no unit, so with several in the file it cannot be read.
    let millimetres = match units.names.as_slice() {
        [] => Some(1.0),
        [name] => KnownUnit::named(name).map(|unit| unit.size.amount),
        _ => None,
    };
    let placements = graph.direct_usages().filter_map(|usage| {
        let element = tree.element(usage.instance)?;
        let placement = match element.members("Placement").next() {
            Some(_) => Placement::At(placement(element).ok()?.with_origin_scaled(millimetres?)),
            None => Placement::Unstated,
        };
        Some((usage.instance, placement))
    });
    let placements = placements.collect();
    Geometry { placements, gaps: gaps(tree, graph), ..Geometry::default() }
}

/// A statement whose reference leads nowhere gives no edge, which must not look like a removal.
fn gaps(tree: &Tree, graph: &Graph) -> Gaps {
    let mut gaps = Gaps::default();
    let mut usages = 0;
    for element in tree.elements() {
        let is_broken = || element.resolved().is_none();
        match element.name() {
            "DocumentAssignment" if !element.is_reference() => {
                let is_role_lost = element.members("Role").any(|class| class.resolved().is_none());
                gaps.documents |= is_role_lost || element.follow("AssignedDocument").and_then(kind_of).is_none();
            }
            "DigitalFile" | "Hardcopy" | "ExternalFile" | "DefiningGeometry" | "GeometricModel" => {
                gaps.documents |= is_broken();
            }
            _ => usages += usize::from(element.is_usage()),
        }
    }
    gaps.parts = usages > graph.edges_of([EdgeKind::Usage]).count();
    if GraphSource::is_incomplete(tree) { Gaps::ALL } else { gaps }
}
