//! The XSD is not applied. This checks the few things in it without which the graph would be silently wrong.

use super::references::ReferenceAttribute;
use super::targets::Target;
use super::{Element, Tree};
use crate::finding::{Findings, Grade, Spot, codes, say};
use crate::text::wording::{clipped, quoted};

pub fn check(tree: &Tree, findings: &mut Findings) {
    findings.add(&codes::XSD_NOT_APPLIED, (), tree.root().map_or(Spot::at(0), Element::spot), || {
        say(
            "The file was not validated against its XML schema (XSD). Its uids and references were checked.",
            "This says nothing against the file. To check the order and the types of all elements, use an XML \
             validator with the XSD of this edition.",
        )
    });
    for element in tree.elements().filter(|element| element.is_closed() && !element.is_reference()) {
        let parent = element.parent().map_or("", Element::name);
        match (parent, element.name()) {
            ("", _) => {
                require(element, "Header", Grade::Harmless, findings);
                require(element, "DataContainer", Grade::Blocks, findings);
            }
            ("DataContainer", "Part") => {
                require(element, "Id", Grade::Review, findings);
                require(element, "Versions", Grade::Review, findings);
            }
            ("DataContainer", "Document") | ("Versions", "PartVersion" | "DocumentVersion") => {
                require(element, "Id", Grade::Review, findings);
            }
            (_, "DocumentAssignment") => require(element, "AssignedDocument", Grade::Blocks, findings),
            _ if element.is_usage() => require(element, "Related", Grade::Blocks, findings),
            (_, "CartesianTransformation") => {
                require(element, "RotationMatrix", Grade::Review, findings);
                require(element, "TranslationVector", Grade::Review, findings);
            }
            // A transformation in a plane is allowed too.
            (_, "RotationMatrix") if element.numbers::<9>().is_none() && element.numbers::<4>().is_none() => {
                report_value(element, "nine numbers", findings);
            }
            (_, "TranslationVector") if element.numbers::<3>().is_none() && element.numbers::<2>().is_none() => {
                report_value(element, "three numbers", findings);
            }
            ("Quantity", "ValueComponent") if element.number().is_none() => report_value(element, "a number", findings),
            _ => check_has_uid_ref(element, findings),
        }
    }
}

fn require(element: Element<'_>, child: &'static str, grade: Grade, findings: &mut Findings) {
    if element.children().any(|found| found.name() == child) {
        return;
    }
    findings.add(&codes::XML_REQUIRED, (element.name(), child), element.spot(), || {
        let name = clipped(element.name());
        say(format!("{name} has no {child}."), format!("Add <{child}> to it. The XML schema requires one."))
            .subject(format!("{name}.{child}"))
            .grade(grade)
    });
}

/// A reference that lacks its attribute looks like an empty element.
fn check_has_uid_ref(element: Element<'_>, findings: &mut Findings) {
    let is_in_place = element.has_uid() || element.children().next().is_some();
    if is_in_place || !Target::of(element, ReferenceAttribute::Uid).is_needed {
        return;
    }
    let name = element.name();
    findings.add(&codes::XML_REQUIRED, name, element.spot(), || {
        say(format!("{name} has no uidRef, so it refers to nothing."), format!(r#"Write <{name} uidRef="…"/>."#))
            .subject(format!("{name}.uidRef"))
    });
}

fn report_value(element: Element<'_>, expected: &str, findings: &mut Findings) {
    // Then the value was not looked at.
    if element.tree.budget.is_spent() {
        return;
    }
    let name = element.name();
    findings.add(&codes::XML_VALUE, name, element.spot(), || {
        say(
            format!("{name}: expected {expected}, found {}.", quoted(element.text().unwrap_or_default().trim())),
            "Write numbers with a decimal point, and with spaces between them.",
        )
        .subject(name)
    });
}
