//! The last step: from impacts to decisions, on the receiver's terms if there is a profile.

use super::profile::Profile;
use crate::finding::{Decision, Finding, Regraded, codes};
use crate::report::{ProfileUse, Report, causes, reasons};

/// It first undoes an earlier grading, so a finished report can be graded again by another profile.
pub fn grade(report: &mut Report, profile: Option<&Profile>) {
    for file in &mut report.files {
        file.findings.retain(|finding| finding.code != codes::REQUIREMENT.name);
    }
    if let Some(profile) = profile {
        profile.requirements().check(&mut report.files, &report.structure);
    }
    for file in &mut report.files {
        file.findings.iter_mut().for_each(|finding| regrade(finding, profile));
        file.decision = Decision::of(file.findings.iter().map(|finding| finding.impact));
    }
    for found in report.package.iter_mut().flat_map(|package| &mut package.findings) {
        regrade(&mut found.finding, profile);
    }
    report.profile = profile.map(|profile| ProfileUse { name: profile.name().to_owned() });
    report.causes = causes::group(report);
    report.decision = Decision::of(report.causes.iter().map(|cause| cause.impact));
    report.reasons = reasons::list(report);
    report.headline = reasons::headline(&report.reasons);
}

fn regrade(finding: &mut Finding, profile: Option<&Profile>) {
    if let Some(earlier) = finding.regraded.take() {
        finding.impact = earlier.from;
    }
    if let Some(entry) = profile.and_then(|profile| profile.entry_for(finding)) {
        finding.regraded = Some(Regraded { from: finding.impact, reason: entry.reason.clone() });
        finding.impact = entry.impact;
    }
}
