//! The entity and attribute names that steplens itself asks for, spelt as in EXPRESS.
//!
//! They are enums, not strings, so that a misspelling cannot silently match nothing: where a name is used it
//! does not compile, and here it fails the test below.

macro_rules! vocabulary {
    ($kind:ident: $($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[expect(non_camel_case_types)]
        pub enum $kind {
            $($name),*
        }

        impl $kind {
            #[cfg(test)]
            const ALL: &[Self] = &[$(Self::$name),*];

            pub const fn as_str(self) -> &'static str {
                [$(stringify!($name)),*][self as usize]
            }

            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

vocabulary! {
    Entity:
    address
    annotation_occurrence
    application_context
    application_context_element
    application_protocol_definition
    applied_document_reference
    applied_external_identification_assignment
    approval
    approval_assignment
    approval_date_time
    approval_person_organization
    approval_role
    approval_status
    assembly_component_usage
    axis2_placement_3d
    b_spline_curve
    b_spline_curve_with_knots
    b_spline_surface
    b_spline_surface_with_knots
    camera_image
    camera_model
    camera_usage
    cartesian_point
    cartesian_transformation_operator
    characterized_object
    colour
    composite_curve
    context_dependent_shape_representation
    conversion_based_unit
    coordinated_universal_time_offset
    curve_style
    curve_style_font
    curve_style_font_pattern
    curve_style_rendering
    date
    date_and_time
    date_and_time_assignment
    date_assignment
    date_role
    date_time_role
    descriptive_representation_item
    dimensional_exponents
    direction
    document
    document_file
    document_product_equivalence
    document_reference
    document_relationship
    document_representation_type
    document_type
    document_usage_constraint
    document_usage_constraint_assignment
    document_usage_role
    external_identification_assignment
    external_source
    fill_area_style
    fill_area_style_colour
    fill_area_style_hatching
    geometric_representation_item
    geometric_set
    global_uncertainty_assigned_context
    global_unit_assigned_context
    group
    identification_assignment
    identification_role
    invisibility
    item_defined_transformation
    language_assignment
    length_unit
    light_source
    local_time
    mapped_item
    measure_with_unit
    mechanical_design_geometric_presentation_representation
    multi_level_reference_designator
    named_unit
    object_role
    organization
    organization_assignment
    organization_role
    person
    person_and_organization
    person_and_organization_assignment
    person_and_organization_role
    placement
    planar_extent
    point
    point_style
    pre_defined_curve_font
    pre_defined_marker
    pre_defined_text_font
    presentation_layer_assignment
    presentation_representation
    presentation_set
    presentation_size
    presentation_style_assignment
    product
    product_category
    product_category_relationship
    product_definition
    product_definition_context
    product_definition_context_association
    product_definition_context_role
    product_definition_formation
    product_definition_formation_relationship
    product_definition_formation_with_specified_source
    product_definition_occurrence
    product_definition_relationship
    product_definition_shape
    product_definition_usage
    product_definition_with_associated_documents
    product_related_product_category
    property_definition
    property_definition_representation
    representation
    representation_context
    representation_item
    representation_map
    representation_relationship
    representation_relationship_with_transformation
    role_association
    security_classification
    security_classification_assignment
    security_classification_level
    shape_aspect
    shape_definition_representation
    shape_representation
    shape_representation_relationship
    shell_based_surface_model
    si_unit
    solid_model
    specified_higher_usage_occurrence
    styled_item
    surface_curve
    surface_rendering_properties
    surface_side_style
    surface_style_boundary
    surface_style_control_grid
    surface_style_fill_area
    surface_style_parameter_line
    surface_style_reflectance_ambient
    surface_style_rendering
    surface_style_segmentation_curve
    surface_style_silhouette
    surface_style_transparent
    surface_style_usage
    symbol_colour
    symbol_style
    tessellated_solid
    text_literal
    text_style
    text_style_for_defined_font
    topological_representation_item
    view_volume
}

vocabulary! {
    Attribute:
    assigned_approval
    assigned_class
    assigned_date
    assigned_date_and_time
    assigned_document
    assigned_document_usage
    assigned_id
    assigned_organization
    assigned_person_and_organization
    assigned_security_classification
    authorized_approval
    axis
    closed_curve
    context_of_items
    conversion_factor
    coordinates
    curve_form
    date_component
    date_time
    dated_approval
    day_component
    definition
    description
    dimensions
    direction_ratios
    documentation_ids
    first_name
    formation
    frame_of_reference
    hour_component
    hour_offset
    id
    item_with_role
    items
    kind
    knot_spec
    last_name
    level
    life_cycle_stage
    literal
    location
    make_or_buy
    mapped_representation
    mapping_origin
    mapping_source
    mapping_target
    master_representation
    minute_component
    minute_offset
    month_component
    name
    of_product
    of_shape
    person_organization
    prefix
    product_data_type
    product_definitional
    products
    purpose
    quantity
    ref_direction
    related_document
    related_product
    related_product_definition
    related_product_definition_formation
    relating_document
    relating_product_definition
    relating_product_definition_formation
    rep_1
    rep_2
    representation_relation
    represented_document
    represented_product_relation
    role
    second_component
    security_level
    self_intersect
    sense
    size_in_x
    size_in_y
    source
    source_id
    status
    styles
    subject_element
    subject_element_value
    surface_form
    the_organization
    the_person
    the_value
    time_component
    transform_item_1
    transform_item_2
    transformation_operator
    u_closed
    uncertainty
    unit_component
    units
    used_representation
    v_closed
    value_component
    week_component
    year_component
    zone
}

#[cfg(test)]
mod tests {
    use super::{Attribute, Entity};
    use crate::schema::builtin;

    #[test]
    fn every_name_is_in_a_built_in_schema() {
        let dictionaries = builtin::ALL.map(|builtin| builtin.dictionary());
        for entity in Entity::ALL {
            let is_known = dictionaries.iter().any(|dictionary| dictionary.entity_named(entity.as_str()).is_some());
            assert!(is_known, "no built-in schema has the entity {entity:?}");
        }
        for attribute in Attribute::ALL {
            let mut entities = dictionaries.iter().flat_map(|dictionary| &dictionary.entities);
            let is_known = entities.any(|entity| entity.attributes.iter().any(|own| own.name == attribute.as_str()));
            assert!(is_known, "no built-in schema has the attribute {attribute:?}");
        }
    }
}
