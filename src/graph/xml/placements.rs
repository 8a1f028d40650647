//! Where a usage puts its component in the assembly.

use crate::graph::frame::{Frame, difference, scaled};
use crate::xml::Element;

const UNREADABLE: &str = "a placement cannot be read";
const IDENTITY: Frame = Frame { origin: [0.0; 3], axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] };

/// The component's own coordinate system, in that of the assembly. An error says why there is none.
pub fn placement(usage: Element<'_>) -> Result<Frame, &'static str> {
    let mut placements = usage.members("Placement").map(Element::resolved);
    let placement = placements.next().ok_or("a component has no placement")?.ok_or(UNREADABLE)?;
    if placement.is("GeometricRepresentationRelationshipWithSameCoordinateSpace") {
        return Ok(IDENTITY);
    }
    let frame = match placement.follow("Origin") {
        Some(origin) => between(origin, placement.follow("Target").ok_or(UNREADABLE)?),
        None => transformation(placement.follow("Transformation").unwrap_or(placement)),
    };
    frame.ok_or(UNREADABLE)
}

/// Each three numbers of the matrix are one axis.
fn transformation(element: Element<'_>) -> Option<Frame> {
    let matrix: [f64; 9] = element.child("RotationMatrix")?.numbers()?;
    let scale = element.child("Scale").map_or(Some(1.0), Element::number)?;
    Some(Frame {
        origin: element.child("TranslationVector")?.numbers()?,
        axes: [0, 3, 6].map(|at| scaled([matrix[at], matrix[at + 1], matrix[at + 2]], scale)),
    })
}

/// The component is moved so that the axis placement `origin` lies on `target`.
fn between(origin: Element<'_>, target: Element<'_>) -> Option<Frame> {
    let from = axis_placement(origin)?;
    let to = axis_placement(target)?;
    let moved = |point| to.to_outer(from.to_local(point));
    let origin = moved(IDENTITY.origin);
    Some(Frame { origin, axes: IDENTITY.axes.map(|axis| difference(moved(axis), origin)) })
}

fn axis_placement(element: Element<'_>) -> Option<Frame> {
    // The outer `None` is for a value that is given but cannot be read.
    let point = |name| element.child(name).map_or(Some(None), |child| child.numbers().map(Some));
    Frame::new(point("Position")?.unwrap_or(IDENTITY.origin), point("Axis")?, point("RefDirection")?)
}
