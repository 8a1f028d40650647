//! Rules of published long forms that are themselves at fault. They are evaluated as written, and
//! the finding says so.

use super::program::Rule;

/// The rule's owner, words in its text that mark the faulty edition, and what is wrong with it.
const FAULTS: &[(&str, &str, &str)] = &[(
    "application_protocol_definition_required",
    "AUTOMOTIVE_DESIGN_LF",
    "it wants the protocol name 'AUTOMOTIVE_DESIGN_LF', where the standard and every exporter write 'automotive_design'",
)];

pub fn remark(rule: &Rule) -> Option<&'static str> {
    FAULTS.iter().find(|(owner, mark, _)| *owner == rule.owner && rule.text.contains(mark)).map(|(.., remark)| *remark)
}
