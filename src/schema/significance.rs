//! How much an entity or an attribute matters to a receiver, as far as the dictionary alone can tell.

use super::{Attribute, Entity, Shape, Slot, Type, TypeId};
use crate::express::ast::Simple;

#[derive(Clone, Copy, PartialEq)]
pub enum Significance {
    /// Colours, styles, layers and views. They change how the data looks.
    Appearance,
    /// People, dates, approvals, categories and contexts.
    Bookkeeping,
    /// Geometry, product structure, PMI, documents, properties, and whatever is not known.
    Content,
}

/// Each stands for its subtypes too.
const APPEARANCE: &[Entity] = &[
    Entity::styled_item,
    Entity::presentation_style_assignment,
    Entity::presentation_layer_assignment,
    Entity::invisibility,
    Entity::colour,
    Entity::curve_style,
    Entity::curve_style_font,
    Entity::curve_style_font_pattern,
    Entity::curve_style_rendering,
    Entity::pre_defined_curve_font,
    Entity::pre_defined_text_font,
    Entity::pre_defined_marker,
    Entity::point_style,
    Entity::text_style,
    Entity::text_style_for_defined_font,
    Entity::symbol_style,
    Entity::symbol_colour,
    Entity::fill_area_style,
    Entity::fill_area_style_colour,
    Entity::fill_area_style_hatching,
    Entity::surface_side_style,
    Entity::surface_style_usage,
    Entity::surface_style_fill_area,
    Entity::surface_style_boundary,
    Entity::surface_style_control_grid,
    Entity::surface_style_parameter_line,
    Entity::surface_style_segmentation_curve,
    Entity::surface_style_silhouette,
    Entity::surface_style_rendering,
    Entity::surface_style_transparent,
    Entity::surface_style_reflectance_ambient,
    Entity::surface_rendering_properties,
    Entity::mechanical_design_geometric_presentation_representation,
    Entity::presentation_representation,
    Entity::presentation_size,
    Entity::presentation_set,
    Entity::camera_model,
    Entity::camera_image,
    Entity::camera_usage,
    Entity::view_volume,
    Entity::light_source,
];

const BOOKKEEPING: &[Entity] = &[
    Entity::application_context,
    Entity::application_context_element,
    Entity::application_protocol_definition,
    Entity::product_category,
    Entity::product_category_relationship,
    Entity::product_definition_context_association,
    Entity::product_definition_context_role,
    Entity::address,
    Entity::person,
    Entity::organization,
    Entity::person_and_organization,
    Entity::person_and_organization_role,
    Entity::person_and_organization_assignment,
    Entity::organization_role,
    Entity::organization_assignment,
    Entity::date,
    Entity::date_role,
    Entity::date_assignment,
    Entity::date_and_time,
    Entity::date_time_role,
    Entity::date_and_time_assignment,
    Entity::local_time,
    Entity::coordinated_universal_time_offset,
    Entity::approval,
    Entity::approval_status,
    Entity::approval_role,
    Entity::approval_assignment,
    Entity::approval_date_time,
    Entity::approval_person_organization,
    Entity::security_classification,
    Entity::security_classification_level,
    Entity::security_classification_assignment,
    Entity::dimensional_exponents,
];

/// Text is mostly a name or a description for people. These texts identify something, or give it its meaning.
const MEANINGFUL_TEXTS: &[(Entity, Attribute)] = &[
    (Entity::product, Attribute::id),
    (Entity::product_definition_formation, Attribute::id),
    (Entity::document_file, Attribute::id),
    (Entity::identification_assignment, Attribute::assigned_id),
    (Entity::object_role, Attribute::name),
    (Entity::document_usage_role, Attribute::name),
    (Entity::document_representation_type, Attribute::name),
    (Entity::document_usage_constraint, Attribute::subject_element),
    (Entity::document_usage_constraint, Attribute::subject_element_value),
    (Entity::descriptive_representation_item, Attribute::description),
    (Entity::conversion_based_unit, Attribute::name),
    (Entity::text_literal, Attribute::literal),
];

/// These only repeat what other values say, or are hints that a reader may ignore (ISO 10303-41 and ISO 10303-42).
const HINTS: &[(Entity, Attribute)] = &[
    (Entity::named_unit, Attribute::dimensions),
    (Entity::b_spline_curve, Attribute::curve_form),
    (Entity::b_spline_curve, Attribute::closed_curve),
    (Entity::b_spline_curve, Attribute::self_intersect),
    (Entity::b_spline_curve_with_knots, Attribute::knot_spec),
    (Entity::b_spline_surface, Attribute::surface_form),
    (Entity::b_spline_surface, Attribute::u_closed),
    (Entity::b_spline_surface, Attribute::v_closed),
    (Entity::b_spline_surface, Attribute::self_intersect),
    (Entity::b_spline_surface_with_knots, Attribute::knot_spec),
    (Entity::composite_curve, Attribute::self_intersect),
    (Entity::surface_curve, Attribute::master_representation),
    (Entity::global_uncertainty_assigned_context, Attribute::uncertainty),
    (Entity::product_definition_formation_with_specified_source, Attribute::make_or_buy),
    (Entity::shape_aspect, Attribute::product_definitional),
    (Entity::styled_item, Attribute::styles),
];

impl Significance {
    pub fn of(shape: &Shape) -> Self {
        let is_any = |entities: &[Entity]| entities.iter().any(|&entity| shape.is(entity));
        // An annotation is written as a styled item, but it is PMI.
        if is_any(APPEARANCE) && !shape.is(Entity::annotation_occurrence) {
            Self::Appearance
        } else if is_any(BOOKKEEPING) {
            Self::Bookkeeping
        } else {
            Self::Content
        }
    }
}

/// Whether the instance says less, or something else, without the value in this slot.
pub fn matters(shape: &Shape, slot: usize) -> bool {
    let attribute = shape.attribute_in(slot);
    let is_among =
        |pairs: &[(Entity, Attribute)]| pairs.iter().any(|&(entity, own)| Some(own) == attribute && shape.is(entity));
    let slot = &shape.layout.slots[slot];
    let element = element_type(shape, slot);
    match shape.dictionary.underlying(element) {
        _ if is_among(HINTS) => false,
        Type::Simple { simple: Simple::String, .. } => is_among(MEANINGFUL_TEXTS),
        Type::Entity => !is_bookkeeping(shape, element),
        _ => true,
    }
}

/// The slot's type without the lists around it.
fn element_type(shape: &Shape, slot: &Slot) -> TypeId {
    let element = |&type_: &TypeId| match shape.dictionary.underlying(type_) {
        Type::Aggregate { element, .. } => Some(*element),
        _ => None,
    };
    std::iter::successors(Some(slot.type_), element).take(crate::limits::LIST_DEPTH).last().unwrap_or(slot.type_)
}

fn is_bookkeeping(shape: &Shape, type_: TypeId) -> bool {
    let dictionary = &shape.dictionary;
    let entity = dictionary.aliases(type_).last().unwrap_or(type_);
    let mut known = dictionary.lineage(entity).iter().filter_map(|&entity| Entity::named(dictionary.name(entity)?));
    known.any(|entity| BOOKKEEPING.contains(&entity))
}
