//! Where a usage puts its component in the assembly.

use super::shapes::Shapes;
use crate::graph::Usage;
use crate::graph::frame::{Frame, Point};
use crate::schema::{Attribute, Entity, Model, View};

/// One end of a placement.
#[derive(Clone, Copy)]
pub struct End {
    pub frame: Frame,
    /// The unit of the frame's origin.
    pub millimetres: Option<f64>,
}

/// The component is moved so that its frame lies on the assembly's.
#[derive(Clone, Copy)]
pub struct Placement {
    pub component: End,
    pub assembly: End,
    /// The file names the component's shape first, as the practice asks. Otherwise readers disagree on what is meant.
    pub is_in_usual_order: bool,
}

const UNREADABLE: &str = "a placement cannot be read";

/// An error says why there is no placement that can be followed.
pub fn placement(model: &Model, shapes: &Shapes, usage: &Usage) -> Result<Placement, &'static str> {
    let relationships = model.kept(usage.instance).and_then(|usage| shapes.placements.get(&usage));
    let &[relationship] = relationships.map_or(&[][..], Vec::as_slice) else {
        return Err("a component is not placed by exactly one CONTEXT_DEPENDENT_SHAPE_REPRESENTATION");
    };
    let relationship = model.view(relationship, Entity::representation_relationship_with_transformation);
    let relationship = relationship.and_then(View::if_well_counted).ok_or(UNREADABLE)?;
    let transformation = relationship
        .follow(Attribute::transformation_operator, Entity::item_defined_transformation)
        .ok_or("a component is not placed by an ITEM_DEFINED_TRANSFORMATION")?;
    let representation = |attribute| relationship.target(attribute).and_then(|key| shapes.representation(key));
    let first = representation(Attribute::rep_1).ok_or(UNREADABLE)?;
    let second = representation(Attribute::rep_2).ok_or(UNREADABLE)?;
    let end = |item, representation| {
        let frame = transformation.follow(item, Entity::axis2_placement_3d).and_then(|it| frame(&it));
        frame.map(|frame| End { frame, millimetres: shapes.unit(representation).millimetres() }).ok_or(UNREADABLE)
    };
    let belongs_to =
        |representation, view| model.kept(view).is_some_and(|view| shapes.belongs_to(representation, view));
    Ok(Placement {
        component: end(Attribute::transform_item_1, first)?,
        assembly: end(Attribute::transform_item_2, second)?,
        is_in_usual_order: belongs_to(first, usage.component) && belongs_to(second, usage.assembly),
    })
}

pub fn frame(placement: &View<'_>) -> Option<Frame> {
    let origin =
        three_numbers(&placement.follow(Attribute::location, Entity::cartesian_point)?, Attribute::coordinates)?;
    // The outer `None` is for a direction that is given but cannot be read.
    let direction = |attribute| match placement.names(attribute).next() {
        None => Some(None),
        Some(_) => {
            three_numbers(&placement.follow(attribute, Entity::direction)?, Attribute::direction_ratios).map(Some)
        }
    };
    Frame::new(origin, direction(Attribute::axis)?, direction(Attribute::ref_direction)?)
}

pub fn three_numbers(view: &View<'_>, attribute: Attribute) -> Option<Point> {
    let numbers: Option<Vec<f64>> = view.value(attribute)?.items().map(|item| item.real()).collect();
    numbers?.try_into().ok()
}
