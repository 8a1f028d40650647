//! Empty parameters and constants. The parser finds them, but the schema is needed to describe or check them.

use super::fault::Strictness;
use super::fixes;
use crate::finding::{Findings, Fix, Grade, Id, Spot, codes, say};
use crate::part21::{self, Kind, Record, Value};
use crate::schema::dictionary::Dictionary;
use crate::schema::shape::Shape;
use crate::text::wording::clipped;

/// `shape` is `None` for a header entity that is not known.
pub fn empty_parameters(
    record: &Record<'_>,
    shape: Option<&Shape>,
    instance: Option<Id>,
    strictness: Strictness,
    findings: &mut Findings,
) {
    for (number, part) in record.parts.iter().enumerate() {
        for (position, parameter) in record.parameters(part).enumerate() {
            for empty in parameter.flattened().filter(|value| value.is_empty_parameter()) {
                let owner = shape.and_then(|shape| owner_name(shape, number, position, part.count));
                let owner = owner.unwrap_or_else(|| clipped(&String::from_utf8_lossy(&record.keyword(part))));
                let spot = Spot::new(empty.offset(), instance);
                // Within a list, or among too many values, it may be a lost value as well as an extra comma.
                let meant = shape.filter(|shape| shape.is_known && parameter.is_empty_parameter()).and_then(|shape| {
                    let slots = &shape.layout.parts[number];
                    (slots.len() == part.count).then(|| fixes::no_value(shape, slots.start + position, strictness))?
                });
                let fix: Fix<'_> = &|edits| edits.insert(empty.offset(), meant.unwrap_or_default());
                findings.add_with_fix(&codes::EMPTY_PARAMETER, &owner, spot, meant.and(Some(fix)), || {
                    part21::empty_parameter(&owner)
                });
            }
        }
    }
}

/// `ENTITY.attribute`, or only the entity if the part does not have one value for each attribute.
fn owner_name(shape: &Shape, part: usize, position: usize, value_count: usize) -> Option<String> {
    let entity = shape.layout.written[part]?;
    let slots = &shape.layout.slots[shape.layout.parts[part].clone()];
    Some(if slots.len() == value_count { shape.slot_name(&slots[position]) } else { shape.dictionary.keyword(entity) })
}

/// `#NAME` and `@NAME` must be constants of the schema.
pub fn constants(
    record: &Record<'_>,
    dictionary: &Dictionary,
    instance: Id,
    strictness: Strictness,
    findings: &mut Findings,
) {
    let title = &dictionary.title;
    for constant in record.values().filter(|value| value.kind() == Kind::Constant) {
        let spot = Spot::within(constant.offset(), instance);
        match &dictionary.constants {
            Some(declared) if declared.contains(&name(constant)) => {}
            Some(_) => strictness.report(findings, &codes::UNDEFINED_NAME, "constant", spot, &|| {
                say(
                    format!("{} is not a constant of {title}.", constant.shown(40)),
                    "Write the name of a constant that the schema declares, or write the value itself.",
                )
                .subject("constant")
                .grade(Grade::VALUE)
            }),
            None => strictness.report(findings, &codes::SCHEMA_NOT_CHECKED, "constant", spot, &|| {
                say(
                    format!(
                        "The constant {} was not checked, because the built-in {title} has no list of constants.",
                        constant.shown(40)
                    ),
                    "Supply the schema file (an EXPRESS long form) to check that the constant exists.",
                )
                .subject("constant")
            }),
        }
    }
}

/// In lower case, without the `#` or `@`.
fn name(constant: Value<'_>) -> String {
    constant.name()[1..].to_lowercase()
}
