//! Repairs one Part 21 file, and checks the result.

use std::io;

use super::apply::apply;
use super::changes::{CHANGES_PER_LINE, Changes};
use super::select::select;
use super::text_encoding::{TextEncoding, encode};
use super::types::{ChangedLine, Left, LeftReason};
use super::verify::objection;
use crate::check::{OnProgress, Outcome, Settings, check_part21, read_part21};
use crate::finding::Findings;
use crate::report::FileReport;

pub struct Repaired {
    pub bytes: Vec<u8>,
    pub outcome: Outcome,
    pub lines: Vec<ChangedLine>,
    pub has_more_lines: bool,
}

/// `before` is the report on these bytes.
pub fn repair(
    bytes: Vec<u8>,
    before: &FileReport,
    settings: &Settings,
    most_lines: usize,
    on_progress: OnProgress<'_>,
) -> io::Result<Result<Repaired, Left>> {
    let mut findings = Findings::with_edits();
    let (old, encoding) = {
        let (model, _) = read_part21(bytes, settings, &mut findings, None, on_progress)?;
        let encoding = select(&model, &mut findings);
        (model.text, encoding)
    };
    let edits = findings.fixes.edits.take().unwrap_or_default();
    // One line more is worked out, which shows whether there are more.
    let one_more = most_lines.saturating_add(1);
    let edited = apply(&old, edits, encoding, one_more.saturating_mul(CHANGES_PER_LINE))?;
    let code_of = |number: u32| findings.code_of(findings.fixes.fixable[number as usize]);
    let changes = Changes { old: &old, new: &edited.text, applied: &edited.applied, code_of: &code_of };
    let mut lines: Vec<ChangedLine> = changes.lines().take(one_more).collect();
    let has_more_lines = lines.len() > most_lines;
    lines.truncate(most_lines);
    drop((old, findings, edited.applied));

    let legacy_bytes = match encoding {
        TextEncoding::Legacy(encoding) => {
            let mut bytes = Vec::with_capacity(edited.text.len());
            encode(&edited.text, encoding, |piece| bytes.extend_from_slice(piece));
            Some(bytes)
        }
        TextEncoding::Utf8 | TextEncoding::Escaped => None,
    };
    // An encoding that was chosen for the old bytes says nothing about ASCII or UTF-8.
    let settings = Settings { encoding: settings.encoding.filter(|_| legacy_bytes.is_some()), ..settings.clone() };
    let to_check = legacy_bytes.clone().unwrap_or(edited.text);
    let (outcome, model) = match check_part21(&before.path, to_check, &settings, on_progress) {
        Ok(checked) => checked,
        Err(problem) => {
            return Ok(Err(refusal(&format!("it could not be read: {}", problem.to_string().trim_end_matches('.')))));
        }
    };
    if let Some(objection) = objection(before, &outcome.report) {
        return Ok(Err(refusal(&objection)));
    }
    // The text of a check is its UTF-8 input itself, so the file is not held twice.
    Ok(Ok(Repaired { bytes: legacy_bytes.unwrap_or(model.text), outcome, lines, has_more_lines }))
}

fn refusal(objection: &str) -> Left {
    let Left { reason, message } = LeftReason::Refused.into();
    Left { reason, message: format!("{message} After the repair, {objection}.") }
}
