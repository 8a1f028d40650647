//! The reasons for the decision, each in a few words.

use foldhash::HashSet;
use serde::Serialize;

use super::{Cause, Report};
use crate::finding::{Code, Finding, Impact, Layer, codes};
use crate::guide;
use crate::text::wording::grouped;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Reason {
    /// Never 'harmless'.
    pub impact: Impact,
    /// A clause such as '2 files are missing'.
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Counting {
    /// The files that the findings are in.
    Files,
    /// The findings, of which each is about one file that is referred to.
    Findings,
    /// The different subjects.
    Subjects,
    Occurrences,
}

/// `{}` stands for the number.
#[derive(Clone, Copy, PartialEq)]
struct Phrase {
    counting: Counting,
    one: &'static str,
    several: &'static str,
}

fn phrase(finding: &Finding) -> Phrase {
    use Counting::{Files, Findings, Occurrences, Subjects};
    use codes::*;
    let is = |codes: &[Code]| codes.iter().any(|code| code.name == finding.code);
    let (counting, one, several) = if finding
        .regraded
        .as_ref()
        .is_some_and(|regraded| regraded.from == Impact::Harmless)
    {
        (Occurrences, "1 fault is not allowed by the profile", "{} faults are not allowed by the profile")
    } else if is(&[FILE_MISSING]) && finding.impact != Impact::Blocks {
        (Findings, "1 file that may not be needed is missing", "{} files that may not be needed are missing")
    } else if is(&[FILE_MISSING]) {
        (Findings, "1 file is missing", "{} files are missing")
    } else if is(&[FILE_DAMAGED]) {
        (Findings, "1 file is damaged", "{} files are damaged")
    } else if is(&[CUT_OFF]) {
        (Files, "1 file is cut off", "{} files are cut off")
    } else if is(&[NOT_PART21, READ_FAILED, ARCHIVE_DAMAGED, ARCHIVE_ENCRYPTED, ARCHIVE_UNSUPPORTED]) {
        (Files, "1 file cannot be read", "{} files cannot be read")
    } else if is(&[XML_MALFORMED]) {
        (Files, "1 file is not well-formed XML", "{} files are not well-formed XML")
    } else if is(&[NO_PART21_FILE]) {
        (Files, "there is no STEP file", "there is no STEP file")
    } else if is(&[LIMIT_EXCEEDED]) {
        (Files, "1 file is past a limit of steplens", "{} files are past a limit of steplens")
    } else if is(&[FILE_WRONG_PART]) {
        (Findings, "1 file holds another part", "{} files hold other parts")
    } else if is(&[FILE_WRONG_VERSION]) {
        (Findings, "1 part arrived in another version", "{} parts arrived in another version")
    } else if is(&[FILE_ELSEWHERE, FILE_LETTER_CASE]) {
        (Findings, "1 file is not exactly where it should be", "{} files are not exactly where they should be")
    } else if is(&[FILE_AMBIGUOUS, DUPLICATE_PATH]) {
        (Findings, "1 name fits several files", "{} names each fit several files")
    } else if is(&[FILE_OUTSIDE]) {
        (Occurrences, "1 mandatory document is kept elsewhere", "{} mandatory documents are kept elsewhere")
    } else if is(&[FILES_NOT_CHECKED]) {
        (Files, "the files that it refers to were not given", "the files that it refers to were not given")
    } else if is(&[REQUIREMENT]) {
        (Subjects, "1 requirement of the profile is not met", "{} requirements of the profile are not met")
    } else if is(&[SCHEMA_NOT_CHECKED, RULE_NOT_EVALUATED]) {
        (
            Files,
            "1 file could not be fully checked against its schema",
            "{} files could not be fully checked against their schema",
        )
    } else if is(&[NOT_UTF8, XML_ENCODING]) {
        (Files, "the ids or names in 1 file may be read wrongly", "the ids or names in {} files may be read wrongly")
    } else if is(&[guide::ASSEMBLY_CYCLE]) {
        (Occurrences, "1 assembly contains itself", "{} assemblies contain themselves")
    } else if is(&[guide::VALIDATION_CODE]) {
        (Findings, "1 assembly differs from what the sender states", "{} assemblies differ from what the sender states")
    } else if is(&guide::SHAPE_CODES) {
        (Files, "1 file lacks a shape or a link to it", "{} files lack a shape or a link to it")
    } else if is(&guide::UNIT_CODES) {
        (Files, "the scale of 1 file is not sure", "the scale of {} files is not sure")
    } else {
        match finding.layer {
            Layer::Syntax => (
                Files,
                "1 file has data that is lost or cannot be read",
                "{} files have data that is lost or cannot be read",
            ),
            Layer::Schema => (Occurrences, "1 value or record is wrong", "{} values or records are wrong"),
            Layer::Rules => (Subjects, "1 rule of the schema is broken", "{} rules of the schema are broken"),
            Layer::Guide => {
                (Occurrences, "1 statement about documents is doubtful", "{} statements about documents are doubtful")
            }
            Layer::Package => {
                (Findings, "1 reference between files is faulty", "{} references between files are faulty")
            }
        }
    };
    Phrase { counting, one, several }
}

/// Worst first. Causes that read the same are counted together.
pub fn list(report: &Report) -> Vec<Reason> {
    let mut groups: Vec<(Impact, Phrase, Vec<&Cause>)> = Vec::new();
    for cause in report.causes.iter().filter(|cause| cause.impact != Impact::Harmless) {
        let phrase = phrase(report.finding(cause.findings[0]).1);
        match groups.iter_mut().find(|(impact, known, _)| (*impact, *known) == (cause.impact, phrase)) {
            Some((_, _, causes)) => causes.push(cause),
            None => groups.push((cause.impact, phrase, vec![cause])),
        }
    }
    let reason = |(impact, phrase, causes): (Impact, Phrase, Vec<&Cause>)| {
        let text = match count(report, phrase.counting, &causes) {
            1 => phrase.one.to_owned(),
            count => phrase.several.replace("{}", &grouped(count as u64)),
        };
        Reason { impact, text }
    };
    groups.into_iter().map(reason).collect()
}

fn count(report: &Report, counting: Counting, causes: &[&Cause]) -> usize {
    let indexes = causes.iter().flat_map(|cause| &cause.findings);
    match counting {
        Counting::Files => indexes.map(|&index| report.finding(index).0).collect::<HashSet<_>>().len(),
        Counting::Findings => indexes.count(),
        Counting::Subjects => causes.len(),
        Counting::Occurrences => causes.iter().map(|cause| cause.count).sum(),
    }
}

/// The two main reasons.
pub fn headline(reasons: &[Reason]) -> String {
    match reasons {
        [] => "nothing that was checked is missing or lost".into(),
        [first, second, ..] if first.impact == second.impact => format!("{} and {}", first.text, second.text),
        [first, ..] => first.text.clone(),
    }
}
