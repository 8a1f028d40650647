//! Reads the assembly validation properties, and recomputes each centroid from the placements.

use foldhash::HashMap;

use super::placements::{End, Placement, placement, three_numbers};
use super::shapes::Shapes;
use super::units::LengthUnit;
use crate::finding::Id;
use crate::graph::frame::{Point, scaled, sum};
use crate::graph::validation::{AssemblyProperty, NOTIONAL_COORDINATE, Recomputed, Stated};
use crate::graph::{Graph, NodeNumber, Usage};
use crate::part21::{Key, KeyTable};
use crate::schema::{Attribute, Entity, Model, View};

pub fn read(model: &Model, shapes: &Shapes, graph: &Graph, numbers: &KeyTable) -> Vec<AssemblyProperty> {
    let views: HashMap<Key, Key> = model
        .all(Entity::property_definition)
        .filter(|property| is_named(property, "assembly validation property"))
        .filter_map(|property| Some((property.key, view_of(model, &property)?)))
        .collect();
    if views.is_empty() {
        return Vec::new();
    }
    let mut usages: HashMap<Id, Vec<Usage>> = HashMap::default();
    for usage in graph.direct_usages() {
        usages.entry(usage.assembly).or_default().push(usage);
    }
    let mut properties = Vec::new();
    for link in model.all(Entity::property_definition_representation) {
        let Some(&view) = link.target(Attribute::definition).and_then(|property| views.get(&property)) else {
            continue;
        };
        let Some(representation) = link.follow(Attribute::used_representation, Entity::representation) else {
            continue;
        };
        let Some(view) = numbers.get(view).map(NodeNumber) else { continue };
        for item in representation.targets(Attribute::items) {
            let Some(item) = model.view(item, Entity::representation_item).and_then(View::if_well_counted) else {
                continue;
            };
            let has_name = |name| is_named(&representation, name) || is_named(&item, name);
            if has_name("number of children")
                && let Some((attribute, number)) = number_in(&item)
            {
                properties.push(AssemblyProperty {
                    view,
                    spot: item.spot(attribute),
                    stated: Stated::NumberOfChildren(number),
                });
            } else if has_name("notional solids centroid")
                && let Some(point) = three_numbers(&item, Attribute::coordinates)
            {
                let usages = usages.get(&graph.node(view).id).map_or(&[][..], Vec::as_slice);
                let stated = Stated::Centroid { point, recomputed: recompute(model, shapes, usages, &representation) };
                properties.push(AssemblyProperty { view, spot: item.spot(Attribute::coordinates), stated });
            }
        }
    }
    properties
}

/// Older exporters write underscores for the spaces.
fn is_named(view: &View<'_>, name: &str) -> bool {
    view.text(Attribute::name)
        .is_some_and(|own| own.len() >= name.len() && own.trim().replace('_', " ").eq_ignore_ascii_case(name))
}

/// The count is a property of the product definition, and the centroid one of its shape.
fn view_of(model: &Model, property: &View<'_>) -> Option<Key> {
    let owner = match property.follow(Attribute::definition, Entity::product_definition_shape) {
        Some(shape) => shape.target(Attribute::definition)?,
        None => property.target(Attribute::definition)?,
    };
    model.is(owner, Entity::product_definition).then_some(owner)
}

fn number_in(item: &View<'_>) -> Option<(Attribute, f64)> {
    [Attribute::the_value, Attribute::value_component]
        .into_iter()
        .find_map(|attribute| Some((attribute, item.number(attribute)?)))
}

/// The ways in which an exporter may have measured the notional point.
#[derive(Clone, Copy)]
enum Reading {
    InComponentUnit,
    InAssemblyUnit,
    InMillimetres,
    /// It took all numbers to be in one unit.
    WithoutUnits,
}

fn recompute(
    model: &Model,
    shapes: &Shapes,
    usages: &[Usage],
    representation: &View<'_>,
) -> Result<Recomputed, &'static str> {
    if usages.iter().any(|usage| usage.quantity.is_some()) {
        return Err("a usage has a quantity, and so no single placement");
    }
    let placements = usages.iter().map(|usage| placement(model, shapes, usage)).collect::<Result<Vec<_>, _>>()?;
    let first = placements.first().ok_or("the assembly has no components")?;
    let context = representation.target(Attribute::context_of_items);
    let own_unit = context.map_or(LengthUnit::Unreadable, |context| LengthUnit::of_context(model, context));
    let unit = own_unit.millimetres().or(first.assembly.millimetres);

    let has_units = placements.iter().all(|it| it.component.millimetres.is_some() && it.assembly.millimetres.is_some());
    let is_in_usual_order = placements.iter().all(|placement| placement.is_in_usual_order);
    let doubt = if !is_in_usual_order {
        Some("a placement does not lead from the component's shape to the assembly's, so its direction is not clear")
    } else if !has_units {
        Some("a shape has no length unit")
    } else {
        None
    };
    let mut variants = vec![placements];
    if !is_in_usual_order {
        variants.push(variants[0].iter().copied().map(reversed_if_unusual).collect());
    }
    let unit_millimetres = unit.unwrap_or(1.0);
    let mut readings = Vec::new();
    for placements in &variants {
        for reading in
            [Reading::InComponentUnit, Reading::InAssemblyUnit, Reading::InMillimetres, Reading::WithoutUnits]
        {
            let points = placements.iter().map(|placement| notional_point(placement, reading, unit_millimetres));
            readings.push(scaled(points.fold([0.0; 3], sum), 1.0 / placements.len() as f64));
        }
    }
    let unit_name = match own_unit {
        LengthUnit::Stated { name, .. } => name,
        _ => "units".into(),
    };
    Ok(Recomputed { readings, unit_name, unit_millimetres, doubt })
}

fn reversed_if_unusual(placement: Placement) -> Placement {
    if placement.is_in_usual_order {
        placement
    } else {
        Placement { component: placement.assembly, assembly: placement.component, ..placement }
    }
}

/// Where the component's notional point is in the assembly, in a unit of so many millimetres.
fn notional_point(placement: &Placement, reading: Reading, unit: f64) -> Point {
    let scale_of = |end: End| match reading {
        Reading::WithoutUnits => 1.0,
        _ => end.millimetres.unwrap_or(unit) / unit,
    };
    let point_scale = match reading {
        Reading::InComponentUnit | Reading::WithoutUnits => scale_of(placement.component),
        Reading::InAssemblyUnit => scale_of(placement.assembly),
        Reading::InMillimetres => 1.0 / unit,
    };
    let component = placement.component.frame.with_origin_scaled(scale_of(placement.component));
    let assembly = placement.assembly.frame.with_origin_scaled(scale_of(placement.assembly));
    assembly.to_outer(component.to_local([NOTIONAL_COORDINATE * point_scale; 3]))
}
