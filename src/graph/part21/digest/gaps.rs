//! The kinds of statement that the faults of a file may hide. A fault in geometry is not among them: it hides only
//! the shapes that lead to it.

use crate::graph::geometry::Gaps;
use crate::schema::{Attribute, Entity, Model, Shape};

const NONE: Gaps = Gaps { parts: false, shapes: false, documents: false };
const PARTS: Gaps = Gaps { parts: true, ..NONE };
const SHAPES: Gaps = Gaps { shapes: true, ..NONE };
const DOCUMENTS: Gaps = Gaps { documents: true, ..NONE };

/// Each entity, its links, and what is hidden if it is faulty.
const STATEMENTS: &[(Entity, &[Attribute], Gaps)] = &[
    (Entity::product, &[], Gaps::ALL),
    (Entity::product_definition_formation, &[Attribute::of_product], Gaps::ALL),
    (Entity::product_definition, &[Attribute::formation, Attribute::documentation_ids], Gaps::ALL),
    (
        Entity::assembly_component_usage,
        &[Attribute::relating_product_definition, Attribute::related_product_definition, Attribute::quantity],
        PARTS,
    ),
    (Entity::product_definition_shape, &[Attribute::definition], SHAPES),
    (Entity::shape_definition_representation, &[Attribute::definition, Attribute::used_representation], SHAPES),
    (Entity::shape_representation, &[], SHAPES),
    (Entity::shape_representation_relationship, &[Attribute::rep_1, Attribute::rep_2], SHAPES),
    (Entity::context_dependent_shape_representation, &[Attribute::representation_relation], SHAPES),
    (Entity::document, &[], DOCUMENTS),
    (Entity::document_reference, &[Attribute::assigned_document, Attribute::items], DOCUMENTS),
    (Entity::document_product_equivalence, &[Attribute::relating_document, Attribute::related_product], DOCUMENTS),
    (Entity::document_usage_constraint, &[Attribute::source], DOCUMENTS),
    (
        Entity::document_usage_constraint_assignment,
        &[Attribute::assigned_document_usage, Attribute::role, Attribute::items],
        DOCUMENTS,
    ),
    (Entity::document_usage_role, &[], DOCUMENTS),
    (Entity::role_association, &[Attribute::role, Attribute::item_with_role], DOCUMENTS),
    (Entity::object_role, &[], DOCUMENTS),
    (Entity::external_identification_assignment, &[Attribute::source, Attribute::items], DOCUMENTS),
    (Entity::external_source, &[], DOCUMENTS),
];

fn hidden_by(shape: &Shape) -> Gaps {
    STATEMENTS.iter().filter(|(entity, ..)| shape.is(*entity)).fold(NONE, |gaps, &(.., more)| gaps.and(more))
}

pub fn find(model: &Model) -> Gaps {
    if model.exchange.is_cut_off || model.budget.is_spent() {
        return Gaps::ALL;
    }
    let of_lost = model.exchange.lost.iter().map(|lost| {
        let shape = &model.shapes[lost.form.0 as usize];
        // An open string may have run on over the next records.
        let text = &model.text[lost.span.start as usize..lost.span.end as usize];
        let is_one_record = memchr::memchr_iter(b'=', text).nth(1).is_none();
        if shape.is_readable() && is_one_record { hidden_by(shape) } else { Gaps::ALL }
    });
    let statements = model.matching(|shape| hidden_by(shape) != NONE);
    let of_miscounted =
        statements.into_iter().filter(|&key| model.is_miscounted(key)).map(|key| hidden_by(model.shape(key)));
    let of_links = STATEMENTS
        .iter()
        .filter(|(entity, links, _)| links.iter().any(|&link| model.has_faulty_link(*entity, link)))
        .map(|&(.., gaps)| gaps);
    of_lost.chain(of_miscounted).chain(of_links).fold(NONE, Gaps::and)
}
