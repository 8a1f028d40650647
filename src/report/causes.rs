//! The findings of all files, grouped by cause.

use foldhash::{HashMap, HashSet};
use serde::Serialize;

use super::Report;
use crate::finding::{Finding, Impact, Severity};
use crate::sorting::Order;

/// The findings with one code, subject and impact, in all files.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Cause {
    pub code: &'static str,
    pub subject: String,
    pub impact: Impact,
    /// The worst of its findings.
    pub severity: Severity,
    /// How often it occurs in all files together.
    pub count: usize,
    /// In how many files it occurs.
    pub files: usize,
    pub findings: Vec<FindingIndex>,
}

/// Where in the report a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FindingIndex {
    /// An index into `files`, or null for a finding of the package.
    pub file: Option<usize>,
    /// An index into that file's or the package's `findings`.
    pub finding: usize,
}

/// Worst impact first, then worst severity, then in the order of the report.
pub fn group(report: &Report) -> Vec<Cause> {
    let mut causes: Vec<Cause> = Vec::new();
    let mut positions: HashMap<(&str, &str, Impact), usize> = HashMap::default();
    let mut files_seen: HashSet<(usize, &str)> = HashSet::default();
    for index in report.finding_indexes() {
        let (path, finding) = report.finding(index);
        let Finding { code, ref subject, impact, severity, count, .. } = *finding;
        let position = *positions.entry((code, subject, impact)).or_insert(causes.len());
        if position == causes.len() {
            causes.push(Cause {
                code,
                subject: subject.clone(),
                impact,
                severity,
                count: 0,
                files: 0,
                findings: Vec::new(),
            });
        }
        let cause = &mut causes[position];
        cause.severity = cause.severity.min(severity);
        cause.count += count;
        cause.files += usize::from(files_seen.insert((position, path)));
        cause.findings.push(index);
    }
    causes.order_by_key(|cause| (cause.impact, cause.severity));
    causes
}
