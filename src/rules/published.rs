//! What we know about rules of published schemas: which are at fault themselves, and what the ones that
//! fail most often ask for.

use super::program::Rule;

pub enum Remark {
    /// The rule fails on correct files. The text says why.
    AtFault(&'static str),
    /// What the rule asks for, in plain words.
    Meaning(&'static str),
}

struct Entry {
    /// The start of the schema's name.
    schema: &'static str,
    /// The rule's `owner.label`. A `*` in front stands for any text.
    rule: &'static str,
    /// Text that the rule must contain, in any letter case. An edition in which the rule differs is then not matched.
    marker: &'static str,
    remark: Remark,
}

/// The first entry that matches is used.
const ENTRIES: &[Entry] = &[
    Entry {
        schema: "automotive_design",
        rule: "application_protocol_definition_required.wr1",
        marker: "'automotive_design_lf'",
        remark: Remark::AtFault(
            "It requires an APPLICATION_PROTOCOL_DEFINITION with the schema name 'AUTOMOTIVE_DESIGN_LF', but the \
             name of this schema is 'automotive_design'.",
        ),
    },
    Entry {
        schema: "automotive_design",
        rule: "subtype_mandatory_founded_item.wr1",
        marker: "view_volume",
        remark: Remark::AtFault(
            "It requires every FOUNDED_ITEM to be a curve segment, a surface patch or a view volume, but in this \
             edition of the schema the presentation styles are founded items too.",
        ),
    },
    Entry {
        schema: "automotive_design",
        rule: "annotation_occurrence.wr2",
        marker: "annotation_representation_select",
        remark: Remark::AtFault("It requires a type that this schema file does not declare."),
    },
    Entry {
        schema: "automotive_design",
        rule: "draughting_annotation_occurrence.wr7",
        marker: "text_literal",
        remark: Remark::AtFault("It requires text in the annotations that are not text annotations."),
    },
    Entry {
        schema: "ap210_",
        rule: "*_dot_application_protocol_definition_required.wr1",
        marker: "ap242_managed",
        remark: Remark::AtFault(
            "It requires an AP210 file to have an APPLICATION_PROTOCOL_DEFINITION with the schema name of AP242.",
        ),
    },
    Entry {
        schema: "",
        rule: "surface_style_rendering_with_properties.wr1",
        marker: "xor",
        remark: Remark::AtFault(
            "It is meant to forbid two properties of the same type, but it also fails for a style with only one \
             property.",
        ),
    },
    Entry {
        schema: "",
        rule: "*application_protocol_definition_required.wr1",
        marker: "application_interpreted_model_schema_name",
        remark: Remark::Meaning(
            "The file must say which standard it follows. It needs an APPLICATION_PROTOCOL_DEFINITION whose schema \
             name is exactly as quoted in the rule.",
        ),
    },
    Entry {
        schema: "",
        rule: "product_requires_id_owner.wr1",
        marker: "'id owner'",
        remark: Remark::Meaning(
            "Each part, tool and raw material must say who issued its id. Assign exactly one organization, or one \
             person and organization, to the PRODUCT in the role 'id owner'.",
        ),
    },
    Entry {
        schema: "",
        rule: "dependent_instantiable_measure_with_unit.wr1",
        marker: "usedin",
        remark: Remark::Meaning("A value with a unit must be used by another instance. Remove it if nothing needs it."),
    },
    Entry {
        schema: "",
        rule: "annotation_occurrence.wr1",
        marker: "geometric_representation_item",
        remark: Remark::Meaning(
            "An annotation must also be a geometric item. Write it as a complex instance that includes \
             GEOMETRIC_REPRESENTATION_ITEM.",
        ),
    },
    Entry {
        schema: "",
        rule: "representation_item.wr1",
        marker: "using_representations",
        remark: Remark::Meaning(
            "Each item, such as a point, a curve or a style, must belong to a representation, directly or through \
             other items. Add it to one, or remove it if nothing needs it.",
        ),
    },
    Entry {
        schema: "",
        rule: "restrict_product_category_for_product.wr1",
        marker: "'raw material'",
        remark: Remark::Meaning(
            "Each PRODUCT must say what kind of thing it is. List it in a PRODUCT_RELATED_PRODUCT_CATEGORY that has \
             one of the names quoted in the rule, such as 'part' or 'document'.",
        ),
    },
    Entry {
        schema: "",
        rule: "subtype_mandatory_shape_representation.wr1",
        marker: "axis2_placement_3d",
        remark: Remark::Meaning(
            "A shape that holds more than placements must say what kind of geometry it is. Write it as exactly one \
             of the subtypes listed in the rule, such as ADVANCED_BREP_SHAPE_REPRESENTATION.",
        ),
    },
    Entry {
        schema: "",
        rule: "draughting_model_items_constraint.wr1",
        marker: "draughting_annotation_occurrence",
        remark: Remark::Meaning(
            "Each annotation that is an item of a DRAUGHTING_MODEL must also be a DRAUGHTING_ANNOTATION_OCCURRENCE.",
        ),
    },
    Entry {
        schema: "",
        rule: "measure_with_unit.wr1",
        marker: "valid_units",
        remark: Remark::Meaning(
            "The unit must fit the kind of value. For example, a length needs a unit of length, and a volume needs \
             a unit of length to the power of 3.",
        ),
    },
    Entry {
        schema: "",
        rule: "tessellated_item.wr1",
        marker: "tessellated_shape_representation",
        remark: Remark::Meaning(
            "Tessellated geometry, such as triangles or polylines, may be used only in a \
             TESSELLATED_SHAPE_REPRESENTATION. Any other representation that leads to it, such as a \
             DRAUGHTING_MODEL, breaks the rule.",
        ),
    },
    Entry {
        schema: "",
        rule: "camera_model.wr1",
        marker: "mapping_origin",
        remark: Remark::Meaning(
            "A camera must be used to show something. It must be the origin of a REPRESENTATION_MAP, or the first \
             item of an ITEM_DEFINED_TRANSFORMATION.",
        ),
    },
    Entry {
        schema: "",
        rule: "founded_item.wr1",
        marker: "users",
        remark: Remark::Meaning(
            "A style, a curve segment or a similar item must be used by another item. Remove it if nothing needs \
             it.",
        ),
    },
];

pub fn remark(schema: &str, rule: &Rule) -> Option<&'static Remark> {
    let name = rule.name();
    let text = rule.text.to_lowercase();
    let matches = |entry: &&Entry| {
        let has_name = entry.rule.strip_prefix('*').map_or(name == entry.rule, |end| name.ends_with(end));
        has_name && schema.starts_with(entry.schema) && text.contains(entry.marker)
    };
    ENTRIES.iter().find(matches).map(|entry| &entry.remark)
}
