//! The assembly validation properties, which lie inside the assembly's view.

use foldhash::HashMap;

use super::placements::placement;
use super::units::{LengthUnit, Units};
use crate::finding::Id;
use crate::graph::frame::{Frame, scaled, sum};
use crate::graph::validation::{AssemblyProperty, NOTIONAL_COORDINATE, Recomputed, Stated};
use crate::graph::{Graph, NodeKind, NodeNumber, Usage};
use crate::text::Text;
use crate::xml::{Element, Tree};

pub fn read(tree: &Tree, graph: &Graph, units: &Units) -> Vec<AssemblyProperty> {
    let mut usages: HashMap<Id, Vec<Usage>> = HashMap::default();
    for usage in graph.direct_usages() {
        usages.entry(usage.assembly).or_default().push(usage);
    }
    let mut properties = Vec::new();
    for node in graph.nodes_of([NodeKind::PartView]) {
        let Some(view) = tree.element(node.id) else { continue };
        let values = view.all("PropertyValueAssignment").flat_map(|it| it.members("AssignedPropertyValues"));
        properties.extend(values.filter_map(|value| number_of_children(value.resolved()?, node.number)));
        let usages = usages.get(&node.id).map_or(&[][..], Vec::as_slice);
        let mut shape_properties = view.all("ShapeDependentProperty");
        properties.extend(shape_properties.find_map(|property| centroid(tree, property, node.number, usages, units)));
    }
    properties
}

fn is_named(name: Option<Text>, wanted: &str) -> bool {
    name.is_some_and(|name| name.replace('_', " ").eq_ignore_ascii_case(wanted))
}

fn number_of_children(value: Element<'_>, view: NodeNumber) -> Option<AssemblyProperty> {
    const NAME: &str = "number of children";
    let is_count = is_named(value.child("Name").and_then(|name| name.words(None)), NAME)
        || is_named(value.child("Definition").and_then(Element::class), NAME);
    let number = value.child("ValueComponent").filter(|_| is_count)?;
    Some(AssemblyProperty { view, spot: number.spot(), stated: Stated::NumberOfChildren(number.number()?) })
}

fn centroid(
    tree: &Tree,
    property: Element<'_>,
    view: NodeNumber,
    usages: &[Usage],
    units: &Units,
) -> Option<AssemblyProperty> {
    if !is_named(property.identifier(), "notional solids centroid") {
        return None;
    }
    let coordinates = property.follow("CentrePoint")?.child("Coordinates")?;
    let unit = property.follow("DefinedIn").and_then(LengthUnit::of_space).or_else(|| units.default.clone());
    let stated = Stated::Centroid { point: coordinates.numbers()?, recomputed: recompute(tree, usages, unit, units) };
    Some(AssemblyProperty { view, spot: coordinates.spot(), stated })
}

fn recompute(
    tree: &Tree,
    usages: &[Usage],
    unit: Option<LengthUnit>,
    units: &Units,
) -> Result<Recomputed, &'static str> {
    if usages.is_empty() {
        return Err("the assembly has no components");
    }
    if usages.iter().any(|usage| usage.quantity.is_some()) {
        return Err("a usage has a quantity, and so no single placement");
    }
    let elements = usages.iter().filter_map(|usage| tree.element(usage.instance));
    let frames = elements.map(placement).collect::<Result<Vec<Frame>, _>>()?;
    let unit_millimetres = unit.as_ref().and_then(|unit| unit.millimetres).unwrap_or(1.0);
    let mean = |coordinate: f64| {
        let points = frames.iter().map(|frame| frame.to_outer([coordinate; 3]));
        scaled(points.fold([0.0; 3], sum), 1.0 / frames.len() as f64)
    };
    Ok(Recomputed {
        // The notional point may be in the file's unit or in millimetres.
        readings: vec![mean(NOTIONAL_COORDINATE), mean(NOTIONAL_COORDINATE / unit_millimetres)],
        unit_name: unit.map_or("units".into(), |unit| unit.name),
        unit_millimetres,
        doubt: (units.names.len() > 1).then_some("the file has several length units, and a placement names none"),
    })
}
