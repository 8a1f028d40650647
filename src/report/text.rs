//! The report for a terminal, in the manner of rustc.

use std::io;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Coverage, FileReport, Finding, Layer, LinkStatus, PackageReport, Report, Severity, Verdict};
use crate::finding::word;
use crate::text::wording::{counted, grouped, listed, printable};

const LISTED_PLACES: usize = 5;
const HELP_LINES: usize = 14;

impl Report {
    /// Writes the findings with their source lines, then a summary. It uses ANSI colours if `is_styled`.
    pub fn write_text(&self, mut writer: impl io::Write, is_styled: bool) -> io::Result<()> {
        let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
        for (path, finding) in self.findings() {
            writeln!(writer, "{}\n", rendered(path, finding, &renderer))?;
        }
        for file in &self.files {
            writeln!(writer, "{}", printable(&file_line(file)))?;
        }
        if let Some(package) = &self.package {
            writeln!(writer, "{}", package_line(package))?;
            writeln!(writer, "{}", verdict_line(self.verdict, self.findings().map(|(_, finding)| finding)))?;
        }
        self.gaps().iter().try_for_each(|gap| writeln!(writer, "{gap}"))
    }

    /// What was not checked, so that no silence reads as a pass.
    fn gaps(&self) -> Vec<String> {
        let readable: Vec<&FileReport> = self.files.iter().filter(|file| file.verdict != Verdict::Unreadable).collect();
        let mut gaps = Vec::new();
        for layer in [Layer::Syntax, Layer::Schema, Layer::Rules, Layer::Guide, Layer::Package] {
            let (what, hint) = match layer {
                Layer::Syntax => ("syntax", ""),
                Layer::Schema => ("instances against their schema", ""),
                Layer::Rules => ("the schema's own rules", " (supply its long form with --schema FILE.exp)"),
                Layer::Guide => ("the Usage Guide's rules", ""),
                Layer::Package => ("whether the files referred to are there", " (check the folder or archive)"),
            };
            let coverage = |file: &FileReport| match layer {
                Layer::Syntax => file.checks.syntax,
                Layer::Schema => file.checks.schema,
                Layer::Rules => file.checks.rules,
                Layer::Guide => file.checks.guide,
                Layer::Package if file.external_files == 0 => Coverage::Done,
                Layer::Package => file.checks.package,
            };
            for (gap, heading, hint) in
                [(Coverage::Skipped, "Not checked", hint), (Coverage::Partial, "Checked in part", "")]
            {
                match readable.iter().filter(|file| coverage(file) == gap).count() {
                    0 => {}
                    all if all == readable.len() => gaps.push(format!("{heading}: {what}{hint}")),
                    some => gaps.push(format!("{heading} in {}: {what}{hint}", counted(some, "file"))),
                }
            }
        }
        gaps
    }
}

fn rendered(path: &str, finding: &Finding, renderer: &Renderer) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(printable(&finding.message)).id(finding.code));
    let (path, first) = (printable(path), finding.places.first());
    let mut origin_fix = None;
    if let Some((place, excerpt)) = first.and_then(|place| Some((place, place.excerpt.as_ref()?))) {
        let [before, spot, after] = [&excerpt.before, &excerpt.spot, &excerpt.after].map(|text| printable(text));
        // The renderer counts the column within the excerpt, which may be cut from a long line.
        origin_fix = Some(
            [before.chars().count() + 1, place.column as usize].map(|column| format!("{path}:{}:{column}", place.line)),
        );
        let mark = AnnotationKind::Primary.span(before.len()..before.len() + spot.len());
        group = group.element(
            Snippet::source(before + &spot + &after).path(path).line_start(place.line as usize).annotation(mark),
        );
    } else if !path.is_empty() {
        group = group.element(Origin::path(path));
    }
    if finding.count > 1 && finding.places.len() > 1 {
        let place = |place: &super::Place| {
            format!("{}{}", place.line, place.instance.map_or(String::new(), |id| format!(" ({id})")))
        };
        let mut others: Vec<String> = finding.places[1..].iter().take(LISTED_PLACES).map(place).collect();
        others.extend(
            (finding.count - 1 > others.len())
                .then(|| format!("{} more", grouped((finding.count - 1 - others.len()) as u64))),
        );
        let note = format!(
            "{} times in all; also at line {}",
            grouped(finding.count as u64),
            listed(&others, "and", LISTED_PLACES + 1)
        );
        group = group.element(Level::NOTE.message(note));
    }
    let mut help: Vec<String> = finding.help.lines().take(HELP_LINES + 1).map(printable).collect();
    help.iter_mut().skip(HELP_LINES).for_each(|line| *line = "…".into());
    let text = renderer.render(&[group.element(Level::HELP.message(help.join("\n")))]);
    match origin_fix {
        Some([counted, right]) => text.replacen(&counted, &right, 1),
        None => text,
    }
}

fn verdict_line<'f>(verdict: Verdict, findings: impl Iterator<Item = &'f Finding>) -> String {
    let severities: Vec<Severity> = findings.map(|finding| finding.severity).collect();
    let count =
        |severity| Some(severities.iter().filter(|&&other| other == severity).count()).filter(|&count| count > 0);
    let counts: Vec<String> = [Severity::Error, Severity::Warning, Severity::Note]
        .into_iter()
        .filter_map(|it| Some(counted(count(it)?, &word(it))))
        .collect();
    let verdict = match verdict {
        Verdict::Valid | Verdict::Warnings => "valid",
        Verdict::Invalid => "NOT VALID",
        Verdict::Unreadable => "UNREADABLE",
    };
    if counts.is_empty() { verdict.into() } else { format!("{verdict} with {}", listed(&counts, "and", 3)) }
}

fn file_line(file: &FileReport) -> String {
    if file.verdict == Verdict::Unreadable {
        return format!("{}: UNREADABLE", file.path);
    }
    let read = match (file.lost, file.checks.syntax) {
        (0, Coverage::Done) => "all read".into(),
        (0, _) => "not all read".into(),
        (lost, _) => format!("{} lost", counted(lost, "record")),
    };
    let lookup = crate::graph::Lookup::new(&file.graph);
    let references = file.graph.edges.iter().filter(|edge| lookup.assigns_document(edge)).count();
    format!(
        "{}: {} · {} · {}, {read} · {}",
        file.path,
        verdict_line(file.verdict, file.findings.iter()),
        file.schema.checked_as.as_deref().unwrap_or("no schema checked"),
        counted(file.instances, "instance"),
        counted(references, "document reference"),
    )
}

fn package_line(package: &PackageReport) -> String {
    let count = |status| (package.links.iter().filter(|link| link.status == status).count(), word(status));
    let counts = [LinkStatus::Found, LinkStatus::Missing, LinkStatus::Ambiguous, LinkStatus::Outside].map(count);
    let counts = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, status)| format!(", {} {status}", grouped(*count as u64)));
    format!(
        "Package: {} · {}{}",
        counted(package.contents.len(), "file"),
        counted(package.links.len(), "link"),
        counts.collect::<String>()
    )
}
