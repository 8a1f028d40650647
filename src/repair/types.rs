//! What a repair says about its work.

use serde::Serialize;

use crate::finding::codes;
use crate::graph::types::Graph;
use crate::graph::{self, FileFormat};
use crate::report::FileReport;
use crate::report::types::Report;

/// What [`fix`](crate::fix) changed, and what is left.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(G = Graph), bound = "G: ts_rs::TS<OptionInnerType = G>"))]
#[non_exhaustive]
pub struct Repair<G = Graph> {
    pub form: RepairForm,
    /// One for each of `report.files`, in the same order.
    pub files: Vec<FileRepair>,
    /// The paths of the links in archives. They are not written, because a link could lead out of the output.
    pub omitted: Vec<String>,
    /// What is left: the report on the delivery after the repair, under the paths that it had before.
    pub report: Report<G>,
}

impl Repair<graph::Graph> {
    pub(super) fn converted(self) -> Repair {
        Repair { form: self.form, files: self.files, omitted: self.omitted, report: self.report.converted() }
    }
}

/// What the output is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum RepairForm {
    /// The one file that was given. If it was packed with gzip or in an archive, it is packed with gzip or ZIP again.
    File,
    /// A ZIP archive of the whole delivery.
    Zip,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FileRepair {
    pub path: String,
    /// Empty if the file is unchanged.
    pub fixed: Vec<Fixed>,
    /// The first 100 changed lines of a file, and at most 10,000 for a delivery.
    pub lines: Vec<ChangedLine>,
    /// Whether more lines changed than are listed.
    pub has_more_lines: bool,
    /// Why the whole file is unchanged. Null if it was repaired, or if it just has nothing that can be fixed.
    pub left: Option<Left>,
}

/// A finding that was fixed, at some or all of its places.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fixed {
    pub code: &'static str,
    pub subject: String,
    pub message: String,
    /// How many occurrences were fixed.
    pub count: usize,
}

/// A line before and after. Of a long line, only the piece around the change is given, and a cut side ends in '…'.
/// The text is the file's own, so it may hold control characters, and line ends if a change spans lines.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ChangedLine {
    /// From 1, in the file before the repair.
    pub line: u32,
    /// Of the findings that were fixed here.
    pub codes: Vec<&'static str>,
    pub before: String,
    pub after: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Left {
    pub reason: LeftReason,
    /// The reason and what to do, in whole sentences.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LeftReason {
    Unreadable,
    Xml,
    CutOff,
    Signed,
    MergeConflict,
    /// The encoding is a guess, or some bytes are not valid in it.
    Encoding,
    /// It lies in a damaged archive within the delivery.
    Archive,
    /// The repaired file did not pass its check.
    Refused,
}

impl LeftReason {
    /// Why no byte of a file may change. `has` says whether it has a finding with a code.
    pub(super) fn of_findings(has: impl Fn(&str) -> bool) -> Option<Self> {
        let reasons = [
            (codes::CUT_OFF, Self::CutOff),
            (codes::SIGNATURE_UNVERIFIED, Self::Signed),
            (codes::MERGE_CONFLICT, Self::MergeConflict),
            (codes::UNDECODABLE_BYTES, Self::Encoding),
        ];
        reasons.into_iter().find(|(code, _)| has(code.name)).map(|(_, reason)| reason)
    }

    /// For a file in which no finding can be fixed.
    pub(super) fn of(file: &FileReport) -> Option<Self> {
        let has = |code: &str| file.findings.iter().any(|finding| finding.code == code);
        if file.verdict == crate::Verdict::Unreadable {
            Some(Self::Unreadable)
        } else if file.format == Some(FileFormat::Xml) {
            (file.verdict != crate::Verdict::Valid).then_some(Self::Xml)
        } else {
            Self::of_findings(has).or(has(codes::NOT_UTF8.name).then_some(Self::Encoding))
        }
    }
}

impl From<LeftReason> for Left {
    fn from(reason: LeftReason) -> Self {
        let message = match reason {
            LeftReason::Unreadable => "It cannot be read as a STEP file.",
            LeftReason::Xml => "It is an XML file. Only Part 21 files are repaired.",
            LeftReason::CutOff => "It is cut off, and a repair would hide that. Get the file again.",
            LeftReason::Signed => "It is signed, and any change would break the signature.",
            LeftReason::MergeConflict => "It contains a merge conflict. Keep one side first.",
            LeftReason::Encoding => {
                "Its text cannot be converted safely: the encoding is a guess or does not fit, or the text is in a \
                 record with another fault. If you know the encoding, choose it."
            }
            LeftReason::Archive => "It is in an archive that cannot be read in full. Get the archive again.",
            LeftReason::Refused => "The repair was refused, because the result did not pass its check.",
        };
        Self { reason, message: message.into() }
    }
}
