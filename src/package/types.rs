//! What the report says about the files of a delivery and the references between them.

use serde::Serialize;

use crate::finding::{Finding, Place, Severity};
use crate::input::Damage;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PackageReport {
    pub links: Vec<Link>,
    /// STEP files that no other file refers to.
    pub roots: Vec<String>,
    /// Other files that nothing refers to.
    pub unreferenced: Vec<String>,
    pub findings: Vec<PackageFinding>,
    /// Every file in the delivery, sorted by path.
    pub contents: Vec<PackageFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Link {
    /// The STEP file that refers to another.
    pub file: String,
    /// Its file node, or its name in the REFERENCE section.
    pub node: String,
    pub wanted: String,
    pub status: LinkStatus,
    pub target: Option<String>,
    /// Null if no reference to the file says 'mandatory', and not all say 'informative'.
    pub role: Option<LinkRole>,
    /// Why the target cannot be used. Null if it can, or if there is none.
    pub damage: Option<Damage>,
    /// That of the worst package finding about this link. Null if there is none.
    pub severity: Option<Severity>,
    /// Where the reference stands, for findings about the file that it leads to.
    #[serde(skip)]
    pub(crate) place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LinkRole {
    /// At least one reference to the file says so.
    Mandatory,
    /// Every reference to the file says so.
    Informative,
}

/// Ordered best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum LinkStatus {
    Found,
    Ambiguous,
    /// A web address, an ISBN, a physical document, or the native model of a part that has its own shape.
    Outside,
    Missing,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PackageFinding {
    #[serde(flatten)]
    pub finding: Finding,
    /// The file that its places are in, or that it is about.
    pub file: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PackageFile {
    pub path: String,
    #[cfg_attr(test, ts(type = "number"))]
    pub size: u64,
    /// Why it cannot be used. Null if no damage was seen.
    pub damage: Option<Damage>,
}
