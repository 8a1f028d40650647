//! Whether a file has a shape that an importer can use, and at a known scale.

use super::reporter::Report;
use super::rule::{Check, Part21File, Rule, code};
use crate::finding::Grade::{Blocks, Harmless, Review};
use crate::finding::Severity::{Note, Warning};
use crate::finding::{Code, Coverage, Spot, Wording, say};
use crate::graph::part21::shapes::is_geometry;
use crate::graph::part21::units::{KnownUnit, LengthUnit, Quantity, size_of};
use crate::graph::{Field, Node, NodeKind};
use crate::schema::{Attribute, Entity, Model};
use crate::text::number::plain;
use crate::text::wording::quoted;

const UNITS_SOURCE: &str = "ISO 10303-41 and ISO 10303-42, on units";
/// The starts of the names of AP203, AP214 and AP242. Files in other schemas need not have a shape.
const SCHEMAS_OF_SHAPES: [&str; 4] = ["config_control_design", "ap203_", "automotive_design", "ap242_"];

pub const RULES: &[Rule] = &[NOTHING_USABLE, LINK_MISSING, UNIT_MISSING, UNIT_FACTOR];

// For a profile's requirements, and for the reasons of a decision.
pub const UNIT_MISSING_CODE: Code = UNIT_MISSING.code;
pub const UNIT_CODES: [Code; 2] = [UNIT_MISSING.code, UNIT_FACTOR.code];
pub const SHAPE_CODES: [Code; 2] = [NOTHING_USABLE.code, LINK_MISSING.code];

pub const NOTHING_USABLE: Rule = Rule {
    code: code(
        "nothing-usable",
        Warning,
        &[Review, Blocks],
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
    if is_usable(file) || !report.is_sure_unless(may_hide_a_shape(model)) {
        return;
    }
    let part = file.graph.nodes(NodeKind::PartView).next().or_else(|| file.graph.nodes(NodeKind::Part).next());
    let part_label = part.map(|part| quoted(&file.graph.all.top(part.number).label));
    let part_key = part.and_then(|part| model.kept(part.id));
    let spot = match part_key.or_else(|| model.index().keys().next()) {
        Some(key) => model.spot(key),
        None => Spot::at(model.exchange.header.as_ref().map_or(0, |header| header.schemas_offset)),
    };
    report.fail_at(spot, (), || what_is_missing(file, part_label.as_deref()));
}

fn is_usable(file: &Part21File<'_>) -> bool {
    file.graph.has_shape_or_document()
        || file.graph.usages().next().is_some()
        || !file.model.exchange.externals.is_empty()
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
            .subject("no instances")
            .grade(Blocks);
    }
    // Every placement has a point, so a point that is in no representation does not count.
    let mut forms = model.index().forms.iter().zip(&model.shapes).filter(|(form, _)| form.is_kept() && form.count > 0);
    let has_geometry = file.documents.shapes.representations.iter().any(|it| it.has_geometry)
        || forms.any(|(_, shape)| shape.is_readable() && is_geometry(shape) && !shape.is(Entity::point));
    match (part, has_geometry) {
        (None, false) => say("The file has no part and no geometry.", EXPORT_AGAIN).subject("no content").grade(Blocks),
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

const LINK_MISSING: Rule = Rule {
    code: code(
        "link-missing",
        Note,
        &[Review],
        "A solid or a surface belongs to no part, or a component has no shape while other geometry belongs to no part. Or a component has no placement while a placement belongs to no component.",
    ),
    source: "CAx-IF, on the structure of assemblies",
    needs: Entity::shape_representation,
    covers: &[],
    check: Check::Part21(check_link_missing),
};

fn check_link_missing(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    if is_usable(file) && !may_hide_a_shape(file.model) {
        check_loose_shape(file, report);
        check_loose_placement(file, report);
    }
}

fn check_loose_shape(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    const BODIES: [Entity; 3] = [Entity::solid_model, Entity::shell_based_surface_model, Entity::tessellated_solid];
    const HELP: &str = "A SHAPE_DEFINITION_REPRESENTATION or SHAPE_REPRESENTATION_RELATIONSHIP is probably missing. Export the file again.";
    let Part21File { model, graph, documents } = *file;
    let body = documents.shapes.loose(model, &BODIES);
    // Loose curves and points are often only annotations. They count beside a component that has nothing, and where
    // they are all that the file has to show.
    let has_usages = graph.direct_usages().next().is_some();
    let is_only_geometry = !has_usages && !graph.nodes(NodeKind::PartView).any(|view| view.has_shape);
    let do_curves_count = has_usages || is_only_geometry;
    let curves = || if do_curves_count { documents.shapes.loose(model, &[Entity::geometric_set]) } else { None };
    let Some(loose) = body.or_else(curves) else { return };
    let loose = model.name(loose);
    let mut with_content = graph.nodes_with_documents();
    with_content.extend(graph.direct_usages().map(|usage| usage.from));
    let is_empty = |view: &&Node| !view.has_shape && !with_content.contains(&view.number);
    let empty: Vec<&Node> = graph.nodes(NodeKind::PartView).filter(is_empty).collect();
    for view in &empty {
        report.fail(view.id, Field::Whole, "shape", || {
            let part = quoted(&graph.all.top(view.number).label);
            let message = format!(
                "The part {part} has no shape, and the shape {loose} belongs to no part. Importers will not show it."
            );
            say(message, HELP).subject("shape")
        });
    }
    if empty.is_empty() && (body.is_some() || is_only_geometry) {
        report.fail(loose, Field::Whole, "shape", || {
            say(format!("The shape {loose} belongs to no part. Importers may not show it."), HELP).subject("shape")
        });
    }
}

fn check_loose_placement(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let shapes = &file.documents.shapes;
    if let Some(loose) = shapes.loose_placement.map(|key| file.model.name(key)) {
        let is_placed = |usage| file.model.kept(usage).is_some_and(|key| shapes.placements.contains_key(&key));
        for usage in file.graph.direct_usages().filter(|usage| !is_placed(usage.instance)) {
            report.fail(usage.instance, Field::Whole, "placement", || {
                let part = quoted(&file.graph.all.top(usage.to).label);
                say(
                    format!(
                        "The component {part} has no placement, and the placement {loose} belongs to no component."
                    ),
                    "A CONTEXT_DEPENDENT_SHAPE_REPRESENTATION is probably missing. Export the assembly again.",
                )
                .subject("placement")
            });
        }
    }
}

const UNIT_MISSING: Rule = Rule {
    code: code(
        "unit-missing",
        Warning,
        &[Review, Harmless],
        "A shape with geometry has no length unit. It is a note for an AP242 XML file that places components and states no unit.",
    ),
    source: UNITS_SOURCE,
    needs: Entity::global_unit_assigned_context,
    covers: &[],
    check: Check::Part21(check_unit_missing),
};

fn check_unit_missing(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    // Other schemas, such as AP210, have templates that take their unit from where they are used.
    if file.model.choice.is_none() {
        return;
    }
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
        &[Review],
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
