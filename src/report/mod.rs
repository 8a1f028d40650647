//! The report: the one answer of the page, `check()` and the command line. It holds no clock times,
//! so the same input gives the same bytes.

pub(crate) mod causes;
#[cfg(any(feature = "cli", feature = "wasm"))]
pub(crate) mod changes;
mod convert;
pub(crate) mod csv;
#[cfg(any(feature = "cli", feature = "wasm"))]
pub(crate) mod json;
#[cfg(any(feature = "cli", feature = "wasm"))]
pub(crate) mod parts;
pub(crate) mod reasons;
#[cfg(any(test, feature = "wasm"))]
pub(crate) mod reply;
#[cfg(feature = "cli")]
pub(crate) mod sarif;
#[cfg(feature = "cli")]
pub(crate) mod text;
pub(crate) mod types;

use crate::finding::{Code, Coverage, Decision, Finding, Severity, codes};
use crate::graph::Graph;
use crate::package::{PackageFinding, PackageReport};
use crate::structure::{StepFile, Structure};
pub use causes::{Cause, FindingIndex};
pub use reasons::Reason;
pub use types::{Checks, ProfileUse, SchemaUse, Verdict};

pub type Report = types::Report<Graph>;
pub type FileReport = types::FileReport<Graph>;

impl Verdict {
    pub(crate) fn of<'f>(findings: impl IntoIterator<Item = &'f Finding>) -> Self {
        match findings.into_iter().map(|finding| finding.severity).min() {
            Some(Severity::Error) => Self::Invalid,
            Some(Severity::Warning) => Self::Warnings,
            _ => Self::Valid,
        }
    }
}

impl FileReport {
    pub(crate) fn for_structure(&self) -> StepFile<'_> {
        StepFile {
            path: &self.path,
            graph: &self.graph,
            is_cut_off_or_unreadable: self.is_cut_off_or_unreadable(),
            is_whole: self.lost == 0 && self.checks.syntax == Coverage::Done || self.decision == Decision::Accept,
        }
    }

    pub(crate) fn is_cut_off_or_unreadable(&self) -> bool {
        self.verdict == Verdict::Unreadable || self.has_finding(&codes::CUT_OFF)
    }

    pub(crate) fn has_finding(&self, code: &Code) -> bool {
        self.findings.iter().any(|finding| finding.code == code.name)
    }

    pub(crate) fn unreadable(path: String, finding: Finding) -> Self {
        use Coverage::Skipped;
        Self {
            path,
            format: None,
            verdict: Verdict::Unreadable,
            decision: Decision::Reject,
            instances: 0,
            lost: 0,
            encoding: "utf-8".into(),
            header: None,
            schema: SchemaUse::default(),
            checks: Checks { syntax: Skipped, schema: Skipped, rules: Skipped, guide: Skipped, package: Skipped },
            findings: vec![finding],
            graph: Graph::default(),
            external_files: 0,
            length_units: Vec::new(),
        }
    }
}

impl Report {
    /// The report still has to be graded.
    pub(crate) fn new(files: Vec<FileReport>, package: Option<PackageReport>, structure: Structure) -> Self {
        let of_package = Verdict::of(package.iter().flat_map(|package| &package.findings).map(|found| &found.finding));
        let of_files = files.iter().map(|file| file.verdict).max().unwrap_or(Verdict::Unreadable);
        Self {
            format: 1,
            verdict: of_files.max(of_package),
            decision: Decision::Reject,
            headline: String::new(),
            reasons: Vec::new(),
            profile: None,
            causes: Vec::new(),
            files,
            package,
            structure,
        }
    }

    /// An archive's fault that makes a STEP file unreadable is both in that file's findings and in the
    /// package's. It is given once.
    pub(crate) fn finding_indexes(&self) -> impl Iterator<Item = FindingIndex> {
        let is_repeat = |found: &PackageFinding| {
            let file = self.files.binary_search_by(|file| file.path.cmp(&found.file)).map(|number| &self.files[number]);
            file.is_ok_and(|file| file.verdict == Verdict::Unreadable && file.findings.contains(&found.finding))
        };
        let of_files = self.files.iter().enumerate().flat_map(|(number, file)| {
            (0..file.findings.len()).map(move |finding| FindingIndex { file: Some(number), finding })
        });
        let of_package = self.package.iter().flat_map(|package| package.findings.iter().enumerate());
        let of_package = of_package.filter(move |(_, found)| !is_repeat(found));
        of_files.chain(of_package.map(|(finding, _)| FindingIndex { file: None, finding }))
    }

    /// A finding, with the path of its file.
    pub(crate) fn finding(&self, index: FindingIndex) -> (&str, &Finding) {
        match (index.file, &self.package) {
            (Some(file), _) => (&self.files[file].path, &self.files[file].findings[index.finding]),
            (None, package) => {
                let found = &package.as_ref().map_or(&[][..], |package| &package.findings)[index.finding];
                (&found.file, &found.finding)
            }
        }
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = (&str, &Finding)> {
        self.finding_indexes().map(|index| self.finding(index))
    }
}
