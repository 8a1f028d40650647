//! What to write where a record gives no value, if the schema leaves only one choice.

use super::fault::Strictness;
use crate::express::ast::Simple;
use crate::part21::USUAL_LEVEL;
use crate::schema::shape::Shape;
use crate::schema::{Attribute, Entity, Type, significance};

/// The name of one of these is a keyword that says what the instance is for. `''` would be another, wrong keyword.
const NAMED_BY_KEYWORD: &[Entity] = &[
    Entity::approval_status,
    Entity::date_role,
    Entity::date_time_role,
    Entity::descriptive_representation_item,
    Entity::document_product_equivalence,
    Entity::document_relationship,
    Entity::identification_role,
    Entity::measure_with_unit,
    Entity::organization_role,
    Entity::person_and_organization_role,
    Entity::product_category,
    Entity::product_definition_context,
    Entity::product_definition_formation_relationship,
    Entity::product_definition_relationship,
    Entity::security_classification_level,
];

/// How a slot says that it has no value. `None` if it needs one: a missing number, reference or id is lost data.
pub fn no_value(shape: &Shape, slot_number: usize, strictness: Strictness) -> Option<&'static str> {
    let slot = &shape.layout.slots[slot_number];
    let takes_empty_string = |type_| {
        matches!(shape.dictionary.underlying(type_), Type::Simple { simple: Simple::String, is_fixed: false, .. })
    };
    if slot.derived_by.is_some() {
        Some("*")
    } else if slot.is_optional {
        Some("$")
    } else if strictness == Strictness::Header {
        match attribute_name(shape, slot_number) {
            "name" | "preprocessor_version" | "originating_system" | "authorization" => Some("''"),
            "implementation_level" => Some(USUAL_LEVEL),
            _ => is_header_text_list(shape, slot_number, strictness).then_some("('')"),
        }
    } else {
        let is_text = takes_empty_string(slot.type_) && slot.other_types.iter().copied().all(takes_empty_string);
        (is_text && !significance::matters(shape, slot_number) && !is_keyword(shape, slot_number)).then_some("''")
    }
}

fn is_keyword(shape: &Shape, slot_number: usize) -> bool {
    match shape.attribute_in(slot_number) {
        // A usage is a relationship too, but its name is free text.
        Some(Attribute::name) => {
            NAMED_BY_KEYWORD.iter().any(|&entity| shape.is(entity)) && !shape.is(Entity::product_definition_usage)
        }
        // Any other kind of document is free text, but it is not known here whether an equivalence uses this one.
        Some(Attribute::product_data_type) => true,
        _ => false,
    }
}

/// Whether it is one of the header's lists of free text, in which `''` means that there is nothing to say.
pub fn is_header_text_list(shape: &Shape, slot_number: usize, strictness: Strictness) -> bool {
    strictness == Strictness::Header
        && matches!(attribute_name(shape, slot_number), "description" | "author" | "organization")
}

fn attribute_name(shape: &Shape, slot_number: usize) -> &str {
    &shape.dictionary.attribute(shape.layout.slots[slot_number].attribute).name
}
