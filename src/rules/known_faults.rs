//! Rules of published long forms that are themselves at fault. They are evaluated as written, and
//! the finding says so.

use super::program::Rule;

/// The start of the schema's name, the rule's owner, a word that marks the faulty rule, and its fault.
const FAULTS: &[(&str, &str, &str, &str)] = &[
    (
        "automotive_design",
        "application_protocol_definition_required",
        "AUTOMOTIVE_DESIGN_LF",
        "it wants the protocol name 'AUTOMOTIVE_DESIGN_LF', where exporters write 'automotive_design'",
    ),
    (
        "automotive_design",
        "subtype_mandatory_founded_item",
        "VIEW_VOLUME",
        "presentation styles are founded items in this edition, and the rule does not list them",
    ),
    (
        "automotive_design",
        "annotation_occurrence",
        "ANNOTATION_REPRESENTATION_SELECT",
        "it asks for a type that this long form does not declare",
    ),
    (
        "automotive_design",
        "draughting_annotation_occurrence",
        "wr7 ",
        "it demands text of annotations that are not text",
    ),
    (
        "ap210_",
        "_mim_dot_application_protocol_definition_required",
        "ap242_managed",
        "it wants an AP210 file to give the protocol name of AP242",
    ),
    ("", "surface_style_rendering_with_properties", "XOR", "with one property, both sides of its XOR are TRUE"),
];

pub fn remark(schema: &str, rule: &Rule) -> Option<&'static str> {
    let is_it = |(start, owner, mark, _): &&(&str, &str, &str, &str)| {
        schema.starts_with(start)
            && rule.owner.trim_start_matches(schema.trim_end_matches("_mim_lf")) == *owner
            && rule.text.contains(mark)
    };
    FAULTS.iter().find(is_it).map(|(.., remark)| *remark)
}
