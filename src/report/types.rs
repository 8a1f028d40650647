//! The fields of the report.

use serde::Serialize;

use super::{Cause, Reason};
use crate::finding::{Coverage, Decision, Finding};
use crate::graph::FileFormat;
use crate::graph::types::Graph;
use crate::package::PackageReport;
use crate::part21::Header;
use crate::structure::Structure;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(G = Graph), bound = "G: ts_rs::TS<OptionInnerType = G>"))]
#[non_exhaustive]
pub struct Report<G = Graph> {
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
    pub files: Vec<FileReport<G>>,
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
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(G = Graph), bound = "G: ts_rs::TS<OptionInnerType = G>"))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FileReport<G = Graph> {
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
    pub graph: G,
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
