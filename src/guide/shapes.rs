//! Whether a file has a shape that an importer can use, and at a known scale.

use super::reporter::Report;
use super::rule::{Check, Part21File, Rule, code};
use crate::finding::Severity::Warning;
use crate::finding::{Coverage, Spot, Wording, say};
use crate::graph::part21::shapes::is_geometry;
use crate::graph::part21::units::{KnownUnit, LengthUnit, Quantity, size_of};
use crate::graph::{EdgeKind, NodeKind};
use crate::schema::{Attribute, Entity, Model};
use crate::text::number::plain;
use crate::text::wording::quoted;

const UNITS_SOURCE: &str = "ISO 10303-41 and ISO 10303-42, on units";
/// The starts of the names of AP203, AP214 and AP242. Files in other schemas need not have a shape.
const SCHEMAS_OF_SHAPES: [&str; 4] = ["config_control_design", "ap203_", "automotive_design", "ap242_"];

pub const RULES: &[Rule] = &[NOTHING_USABLE, UNIT_MISSING, UNIT_FACTOR];

const NOTHING_USABLE: Rule = Rule {
    code: code(
        "nothing-usable",
        Warning,
        "An AP203, AP214 or AP242 file has no instances. Or no part in it leads to geometry, and it has no components, documents or references either.",
    ),
    source: "ISO 10303-41, on how a part is linked to its shape",
    needs: Entity::shape_representation,
    covers: &[],
    check: Check::Part21(check_nothing_usable),
};

fn check_nothing_usable(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let model = file.model;
    let is_for_shapes = |name: &str| SCHEMAS_OF_SHAPES.iter().any(|start| name.starts_with(start));
    if !model.choice.as_ref().is_some_and(|choice| is_for_shapes(&choice.dictionary.name)) {
        return;
    }
    let graph = file.graph.graph;
    let is_usable = graph.nodes.iter().any(|node| node.has_shape || node.kind.is_document_data())
        || graph.edges.iter().any(|edge| edge.kind == EdgeKind::Usage)
        || !model.exchange.externals.is_empty();
    if is_usable || !report.is_sure_unless(may_hide_a_shape(model)) {
        return;
    }
    let part = file.graph.nodes(NodeKind::PartView).next().or_else(|| file.graph.nodes(NodeKind::Part).next());
    let part_label = part.map(|part| quoted(&file.graph.lookup.top(part.id).label));
    let part_key = part.and_then(|part| model.kept(part.id));
    let spot = match part_key.or_else(|| model.index().keys().next()) {
        Some(key) => model.spot(key),
        None => Spot::at(model.exchange.header.as_ref().map_or(0, |header| header.schemas_offset)),
    };
    report.fail_at(spot, (), || what_is_missing(file, part_label.as_deref()));
}

/// Whether a fault that is already reported may be why no part leads to geometry.
fn may_hide_a_shape(model: &Model) -> bool {
    let links = [
        (Entity::shape_definition_representation, Attribute::definition),
        (Entity::shape_definition_representation, Attribute::used_representation),
        (Entity::product_definition_shape, Attribute::definition),
        (Entity::representation_relationship, Attribute::rep_1),
        (Entity::representation_relationship, Attribute::rep_2),
        (Entity::shape_representation, Attribute::items),
    ];
    model.schema_coverage() != Coverage::Done
        || model.exchange.has_unread_tail
        || links.into_iter().any(|(entity, link)| model.has_faulty_link(entity, link))
}

fn what_is_missing(file: &Part21File<'_>, part: Option<&str>) -> Wording {
    const EXPORT_AGAIN: &str =
        "The export probably ran with nothing selected, or left out hidden bodies. Export it again.";
    let model = file.model;
    if model.exchange.kept_count() == 0 {
        return say("The file has no instances, so there is nothing in it to use.", EXPORT_AGAIN)
            .subject("no instances");
    }
    // Every placement has a point, so a point that is in no representation does not count.
    let mut forms = model.index().forms.iter().zip(&model.shapes).filter(|(form, _)| form.is_kept() && form.count > 0);
    let has_geometry = file.documents.shapes.representations.iter().any(|it| it.has_geometry)
        || forms.any(|(_, shape)| shape.is_readable() && is_geometry(shape) && !shape.is(Entity::point));
    match (part, has_geometry) {
        (None, false) => say("The file has no part and no geometry.", EXPORT_AGAIN).subject("no content"),
        (Some(part), false) => say(format!("The part {part} has no geometry."), EXPORT_AGAIN).subject("no geometry"),
        (None, true) => say(
            "The file has geometry, but no part. Most importers start from the part, and will show nothing.",
            "Export it as a part: PRODUCT and PRODUCT_DEFINITION, linked to the geometry by SHAPE_DEFINITION_REPRESENTATION.",
        )
        .subject("no part"),
        (Some(part), true) => say(
            format!("The file has geometry, but the part {part} has no link to it. Most importers will show nothing."),
            "Link the part's PRODUCT_DEFINITION_SHAPE to the shape with SHAPE_DEFINITION_REPRESENTATION.",
        )
        .subject("no link"),
    }
}

const UNIT_MISSING: Rule = Rule {
    code: code("unit-missing", Warning, "A shape with geometry has no length unit."),
    source: UNITS_SOURCE,
    needs: Entity::global_unit_assigned_context,
    covers: &[],
    check: Check::Part21(check_unit_missing),
};

fn check_unit_missing(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let shapes = &file.documents.shapes;
    for representation in shapes.in_use().filter(|it| it.has_geometry && matches!(shapes.unit(it), LengthUnit::Missing))
    {
        let Some(view) = file.model.view(representation.key, Entity::representation) else { continue };
        report.fail_at(view.spot(Attribute::context_of_items), (), || {
            say(
                "A shape has no length unit, so its size is not known. Importers will guess, and may guess differently.",
                "Make its context a GLOBAL_UNIT_ASSIGNED_CONTEXT that lists a LENGTH_UNIT, or ask which unit is meant.",
            )
        });
    }
}

const UNIT_FACTOR: Rule = Rule {
    code: code(
        "unit-factor",
        Warning,
        "A unit's name and its factor disagree, such as an inch that is not 25.4 mm or a degree that is not π/180. Rounding by up to 0.5% is allowed.",
    ),
    source: UNITS_SOURCE,
    needs: Entity::conversion_based_unit,
    covers: &[],
    check: Check::Part21(check_unit_factor),
};

fn check_unit_factor(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for unit in file.model.all(Entity::conversion_based_unit) {
        let Some(name) = unit.text(Attribute::name) else { continue };
        let Some(known) = KnownUnit::named(&name) else { continue };
        let Some(size) = size_of(file.model, &unit).filter(|&size| !known.agrees_with(size)) else { continue };
        report.fail_at(unit.spot(Attribute::conversion_factor), known.name, || {
            let in_words = |quantity, amount| match quantity {
                Quantity::Length => format!("{} mm", plain(amount)),
                Quantity::Angle => format!("{} rad", plain(amount)),
            };
            say(
                format!(
                    "The unit {} is defined as {}, but one {} is {}.",
                    quoted(&name),
                    in_words(size.quantity, size.amount),
                    known.name,
                    in_words(known.size.quantity, known.size.amount)
                ),
                "Some importers use the name and others the factor, so they show different sizes. Correct the wrong one.",
            )
            .subject(known.name)
        });
    }
}
