//! One cause for a terminal, in the manner of rustc.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use foldhash::HashSet;

use super::Detail;
use crate::finding::{Finding, Place, Severity, word};
use crate::report::{Cause, Report};
use crate::text::wording::{counted, grouped, listed, printable};

const PLACES_LISTED: usize = 5;
const FILES_LISTED: usize = 3;
const MESSAGES_LISTED: usize = 10;
const HELP_LINES: usize = 14;

/// The code, and the subject that a profile would name.
fn key(cause: &Cause) -> String {
    if cause.subject.is_empty() {
        cause.code.to_owned()
    } else {
        format!("{}, {}", cause.code, printable(&cause.subject))
    }
}

pub fn in_one_line(report: &Report, cause: &Cause) -> String {
    let (_, first) = report.finding(cause.findings[0]);
    let mut remarks = Vec::new();
    if cause.count > cause.files {
        remarks.push(format!("{} times", grouped(cause.count as u64)));
    }
    if cause.files > 1 {
        remarks.push(format!("in {}", counted(cause.files, "file")));
    }
    let remarks = if remarks.is_empty() { String::new() } else { format!(" ({})", remarks.join(" ")) };
    let profile = regrading(first).map(|note| format!(" {note}")).unwrap_or_default();
    printable(&format!("{}[{}]: {}{remarks}{profile}", word(cause.severity), cause.code, first.message))
}

pub fn in_full(report: &Report, cause: &Cause, renderer: &Renderer, detail: Detail) -> String {
    let (path, finding) = report.finding(cause.findings[0]);
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let path = printable(path);
    let mut group = Group::with_title(level.primary_title(printable(&finding.message)).id(finding.code));
    let excerpt = finding.places.first().and_then(|place| Some((place, place.excerpt.as_ref()?)));
    if let Some((place, excerpt)) = excerpt {
        let [before, spot, after] = [&excerpt.before, &excerpt.spot, &excerpt.after].map(|text| printable(text));
        let mark = AnnotationKind::Primary.span(before.len()..before.len() + spot.len());
        let snippet = Snippet::source(before + &spot + &after).path(path.clone()).line_start(place.line as usize);
        group = group.element(snippet.annotation(mark));
    } else if !path.is_empty() {
        group = group.element(Origin::path(path.clone()));
    }
    let mut notes: Vec<String> = [other_places(finding), regrading(finding)].into_iter().flatten().collect();
    notes.extend(other_findings(report, cause, detail));
    if detail == Detail::Full {
        notes.push(format!("in a profile: {}", key(cause)));
    }
    for note in notes {
        group = group.element(Level::NOTE.message(printable(&note)));
    }
    let text = renderer.render(&[group.element(Level::HELP.message(help(finding)))]);
    let Some((place, excerpt)) = excerpt else { return text };
    // The renderer counts the column within the excerpt, which may be cut from a long line.
    let rendered_position = format!("{path}:{}:{}", place.line, excerpt.before.chars().count() + 1);
    text.replacen(&rendered_position, &format!("{path}:{}:{}", place.line, place.column), 1)
}

fn help(finding: &Finding) -> String {
    let mut lines: Vec<String> = finding.help.lines().take(HELP_LINES).map(printable).collect();
    if finding.help.lines().nth(HELP_LINES).is_some() {
        lines.push("…".into());
    }
    lines.join("\n")
}

fn regrading(finding: &Finding) -> Option<String> {
    let regraded = finding.regraded.as_ref()?;
    let change = format!("The profile makes this '{}' instead of '{}'.", word(finding.impact), word(regraded.from));
    Some(format!("{change} {}", regraded.reason).trim_end().to_owned())
}

fn other_places(finding: &Finding) -> Option<String> {
    let line =
        |place: &Place| format!("{}{}", place.line, place.instance.map(|id| format!(" ({id})")).unwrap_or_default());
    let mut lines: Vec<String> = finding.places.iter().skip(1).take(PLACES_LISTED).map(line).collect();
    if lines.is_empty() {
        return None;
    }
    let unlisted = finding.count.saturating_sub(1 + lines.len());
    if unlisted > 0 {
        lines.push(format!("{} more", grouped(unlisted as u64)));
    }
    Some(format!(
        "{} times in this file; also at line {}",
        grouped(finding.count as u64),
        listed(&lines, "and", lines.len())
    ))
}

/// Findings that say the same as the first are counted by their files. One that says something else, such as
/// another missing file, gets a line.
fn other_findings(report: &Report, cause: &Cause, detail: Detail) -> Vec<String> {
    let (first_path, first) = report.finding(cause.findings[0]);
    let mut same_in: Vec<&str> = Vec::new();
    let mut paths_seen: HashSet<&str> = [first_path].into_iter().collect();
    let mut different: Vec<String> = Vec::new();
    for (path, finding) in cause.findings[1..].iter().map(|&index| report.finding(index)) {
        if finding.message != first.message {
            let line = finding.places.first().map(|place| format!(":{}", place.line)).unwrap_or_default();
            different.push(format!("also {path}{line}: {}", finding.message));
        } else if paths_seen.insert(path) {
            same_in.push(path);
        }
    }
    let mut notes = Vec::new();
    if !same_in.is_empty() {
        let most = if detail == Detail::Full { same_in.len() } else { FILES_LISTED };
        notes.push(format!("the same in {}: {}", counted(same_in.len(), "other file"), listed(&same_in, "and", most)));
    }
    if detail == Detail::Brief && different.len() > MESSAGES_LISTED {
        let unlisted = grouped((different.len() - MESSAGES_LISTED) as u64);
        different.truncate(MESSAGES_LISTED);
        different.push(format!(
            "and {unlisted} more like these, in {} in all (--verbose lists them)",
            counted(cause.files, "file")
        ));
    }
    notes.extend(different);
    notes
}
