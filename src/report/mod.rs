//! The report: the one answer of the page, `check()` and the command line. It holds no clock times,
//! so the same input gives the same bytes.

pub(crate) mod causes;
#[cfg(any(feature = "cli", feature = "wasm"))]
pub(crate) mod changes;
pub(crate) mod csv;
#[cfg(any(feature = "cli", feature = "wasm"))]
pub(crate) mod parts;
pub(crate) mod reasons;
#[cfg(any(test, feature = "wasm"))]
pub(crate) mod reply;
#[cfg(feature = "cli")]
pub(crate) mod sarif;
#[cfg(feature = "cli")]
pub(crate) mod text;

use serde::Serialize;

use crate::finding::codes;
pub use crate::finding::{Coverage, Decision, Finding, Id, Impact, Layer, Place, Regraded, Severity};
pub use crate::graph::{Edge, EdgeKind, FileFormat, Graph, Location, Node, NodeKind, Portion, Property, PropertyKind};
pub use crate::input::Damage;
pub use crate::package::{Link, LinkRole, LinkStatus, PackageFile, PackageFinding, PackageReport};
pub use crate::part21::Header;
pub use crate::structure::{Arrival, DeliveredFile, Document, Part, PartDocument, PartUse, Structure};
pub use crate::text::excerpt::Excerpt;
pub use causes::{Cause, FindingIndex};
pub use reasons::Reason;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Report {
    #[cfg_attr(test, ts(type = "1"))]
    pub format: u32,
    /// The worst of the files and the package findings.
    pub verdict: Verdict,
    /// Whether the receiver can use the delivery. It follows from the worst impact.
    pub decision: Decision,
    /// The main reason for the decision, such as '1 file is missing'.
    pub headline: String,
    /// All reasons for the decision, worst first.
    pub reasons: Vec<Reason>,
    /// Null if no profile was used.
    pub profile: Option<ProfileUse>,
    /// The findings of all files, grouped by cause. The worst impact is first.
    pub causes: Vec<Cause>,
    /// Each STEP file (Part 21 or AP242 XML), and each input that should have been one, sorted by path.
    pub files: Vec<FileReport>,
    /// Null when a single file was given.
    pub package: Option<PackageReport>,
    pub structure: Structure,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProfileUse {
    pub name: String,
}

/// Ordered best first. Notes do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Valid,
    Warnings,
    Invalid,
    Unreadable,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FileReport {
    /// Relative to the dropped folder or archive, with '/'.
    pub path: String,
    /// Null if the file could not be read.
    pub format: Option<FileFormat>,
    pub verdict: Verdict,
    /// From its own findings. Those of the package count only for the whole report.
    pub decision: Decision,
    /// Entity instances kept. In XML, the elements that were read.
    pub instances: usize,
    /// Records that could not be kept.
    pub lost: usize,
    /// The WHATWG label of the encoding used.
    pub encoding: String,
    pub header: Option<Header>,
    pub schema: SchemaUse,
    pub checks: Checks,
    pub findings: Vec<Finding>,
    pub graph: Graph,
    /// How many other files it refers to.
    pub external_files: usize,
    /// The units that its shapes use, sorted: 'mm', 'cm', 'm', 'inch' and so on.
    pub length_units: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SchemaUse {
    /// As FILE_SCHEMA gives them. In XML, the namespace of the root element.
    pub declared: Vec<String>,
    /// The title of the built-in dictionary, or the name of the supplied schema.
    pub checked_as: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Checks {
    pub syntax: Coverage,
    pub schema: Coverage,
    pub rules: Coverage,
    pub guide: Coverage,
    pub package: Coverage,
}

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
    pub(crate) fn for_structure(&self) -> crate::structure::StepFile<'_> {
        crate::structure::StepFile {
            path: &self.path,
            graph: &self.graph,
            is_cut_off_or_unreadable: self.is_cut_off_or_unreadable(),
            is_whole: self.lost == 0 && self.checks.syntax == Coverage::Done,
        }
    }

    pub(crate) fn is_cut_off_or_unreadable(&self) -> bool {
        self.verdict == Verdict::Unreadable || self.findings.iter().any(|finding| finding.code == codes::CUT_OFF.name)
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

    /// An archive's fault that makes a Part 21 file unreadable is both in that file's findings and in the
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
