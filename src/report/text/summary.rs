//! The lines after the findings: what the delivery holds, the decision and the verdict.

use super::Detail;
use crate::finding::{Coverage, Decision, Impact, Severity, word};
use crate::graph::FileFormat;
use crate::package::{LinkStatus, PackageReport};
use crate::report::{FileReport, Report, Verdict};
use crate::text::wording::{counted, grouped, listed, printable};

/// A larger delivery lists only the files that need attention, and only this many of them.
const FILES_LISTED: usize = 10;

pub fn contents(report: &Report, detail: Detail) -> Vec<String> {
    let mut files: Vec<&FileReport> = report.files.iter().collect();
    if detail == Detail::Brief && files.len() > FILES_LISTED {
        files.retain(|file| file.decision != Decision::Accept);
        files.sort_by_key(|file| std::cmp::Reverse(file.decision));
        files.truncate(FILES_LISTED);
    }
    let mut lines: Vec<String> = files.iter().map(|file| printable(&file_line(file))).collect();
    if files.len() < report.files.len() {
        let noun = if files.is_empty() { "STEP file" } else { "more STEP file" };
        lines.push(format!("{} (--verbose lists each)", counted(report.files.len() - files.len(), noun)));
    }
    lines.extend(report.package.iter().map(|package| delivery_line(package, report.structure.parts.len())));
    lines
}

fn file_line(file: &FileReport) -> String {
    if file.verdict == Verdict::Unreadable {
        return format!("{}: cannot be read", file.path);
    }
    let read = match (file.lost, file.checks.syntax) {
        (0, Coverage::Done) => "all read".into(),
        (0, _) => "not all read".into(),
        (lost, _) => format!("{} lost", counted(lost, "record")),
    };
    let references = file.graph.document_assignments().count();
    let mut facts = vec![file.schema.checked_as.clone().unwrap_or_else(|| "no schema checked".into())];
    if !file.length_units.is_empty() {
        facts.push(listed(&file.length_units, "and", 3));
    }
    facts.push(format!(
        "{}, {read}",
        counted(file.instances, if file.format == Some(FileFormat::Xml) { "element" } else { "instance" })
    ));
    facts.push(counted(references, "document reference"));
    format!("{}: {}", file.path, facts.join(" · "))
}

fn delivery_line(package: &PackageReport, parts: usize) -> String {
    let mut links = vec![format!("{} to files", counted(package.links.len(), "link"))];
    for (status, words) in [
        (LinkStatus::Found, "found"),
        (LinkStatus::Missing, "missing"),
        (LinkStatus::Ambiguous, "ambiguous"),
        (LinkStatus::Outside, "kept elsewhere"),
    ] {
        let count = package.links.iter().filter(|link| link.status == status).count();
        if count > 0 {
            links.push(format!("{} {words}", grouped(count as u64)));
        }
    }
    format!("Delivery: {} · {} · {}", counted(package.contents.len(), "file"), counted(parts, "part"), links.join(", "))
}

/// The decision with its reasons, then the verdict.
pub fn conclusion(report: &Report) -> Vec<String> {
    let decision = match report.decision {
        Decision::Accept => "READY TO USE",
        Decision::Review => "CHECK FIRST",
        Decision::Reject => "SEND BACK",
    };
    let profile = report
        .profile
        .as_ref()
        .map(|profile| format!(" (by the profile '{}')", printable(&profile.name)))
        .unwrap_or_default();
    let mut lines = Vec::new();
    if report.reasons.len() <= 1 {
        lines.push(format!("{decision}{profile}: {}.", report.headline));
    } else {
        lines.push(format!("{decision}{profile}:"));
        for reason in &report.reasons {
            let is_lesser = report.decision == Decision::Reject && reason.impact == Impact::Review;
            lines.push(format!("  - {}{}", if is_lesser { "also check: " } else { "" }, reason.text));
        }
    }
    lines.push(verdict_line(report));
    lines
}

fn verdict_line(report: &Report) -> String {
    let mut counts = Vec::new();
    for severity in [Severity::Error, Severity::Warning, Severity::Note] {
        let count = report.causes.iter().filter(|cause| cause.severity == severity).count();
        if count > 0 {
            counts.push(counted(count, &word(severity)));
        }
    }
    let verdict = match report.verdict {
        Verdict::Valid | Verdict::Warnings => "valid",
        Verdict::Invalid => "not valid",
        Verdict::Unreadable => "unreadable",
    };
    let counts = if counts.is_empty() { String::new() } else { format!(", with {}", listed(&counts, "and", 3)) };
    format!("Verdict by the standards: {verdict}{counts}.")
}
