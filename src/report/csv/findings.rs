//! The rows of a finding: one for each of its places.

use crate::finding::{Finding, Place, word};

pub const COLUMNS: [&str; 9] = ["severity", "layer", "code", "count", "line", "column", "instance", "message", "help"];

pub type Row = [String; COLUMNS.len()];

pub const GRADING_COLUMNS: [&str; 3] = ["impact", "subject", "reason"];

pub type Grading = [String; GRADING_COLUMNS.len()];

/// The reason is that of a profile's entry.
pub fn grading(finding: &Finding) -> Grading {
    let reason = finding.regraded.as_ref().map(|regraded| regraded.reason.clone()).unwrap_or_default();
    [word(finding.impact), finding.subject.clone(), reason]
}

pub fn rows(finding: &Finding) -> Vec<Row> {
    if finding.places.is_empty() {
        return vec![row(finding, None)];
    }
    finding.places.iter().map(|place| row(finding, Some(place))).collect()
}

fn row(finding: &Finding, place: Option<&Place>) -> Row {
    [
        word(finding.severity),
        word(finding.layer),
        finding.code.into(),
        finding.count.to_string(),
        place.map(|place| place.line.to_string()).unwrap_or_default(),
        place.map(|place| place.column.to_string()).unwrap_or_default(),
        place.and_then(|place| place.instance).map(|id| id.to_string()).unwrap_or_default(),
        finding.message.clone(),
        finding.help.replace('\n', " "),
    ]
}
