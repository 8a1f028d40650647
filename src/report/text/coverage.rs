//! What was not checked, so that silence does not read as a pass.

use crate::finding::Coverage;
use crate::graph::FileFormat;
use crate::report::{FileReport, Report, Verdict};
use crate::text::wording::counted;

struct LayerText {
    what: &'static str,
    /// How to have it checked.
    hint: &'static str,
    coverage: fn(&FileReport) -> Coverage,
}

const LAYERS: [LayerText; 5] = [
    LayerText { what: "the syntax", hint: "", coverage: |file| file.checks.syntax },
    LayerText { what: "the instances against their schema", hint: "", coverage: |file| file.checks.schema },
    LayerText {
        what: "the schema's own rules",
        hint: " (give its schema file with --schema FILE.exp)",
        // No schema file applies to XML, and its own note says what was not checked.
        coverage: |file| if file.format == Some(FileFormat::Xml) { Coverage::Done } else { file.checks.rules },
    },
    LayerText { what: "the rules on documents, assemblies and shapes", hint: "", coverage: |file| file.checks.guide },
    LayerText {
        what: "whether the files that are referred to arrived",
        hint: " (check the folder or archive)",
        coverage: |file| if file.external_files == 0 { Coverage::Done } else { file.checks.package },
    },
];

pub fn gaps(report: &Report) -> Vec<String> {
    let readable: Vec<&FileReport> = report.files.iter().filter(|file| file.verdict != Verdict::Unreadable).collect();
    let mut gaps = Vec::new();
    for LayerText { what, hint, coverage } in LAYERS {
        for (gap, heading, hint) in
            [(Coverage::Skipped, "Not checked", hint), (Coverage::Partial, "Only partly checked", "")]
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
