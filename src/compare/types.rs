//! The result of a comparison.

use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Comparison {
    #[cfg_attr(test, ts(type = "1"))]
    pub format: u32,
    /// The result in a few sentences.
    pub headline: String,
    /// Those that came with no new version are first.
    pub changes: Vec<Change>,
    /// What may have changed or not. The deliveries are the same only if this is empty too.
    pub not_compared: Vec<NotCompared>,
    /// Parts that may have been compared with the wrong one.
    pub unsure: Vec<UnsureMatch>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Change {
    pub kind: ChangeKind,
    /// A part's id, a document's or file's label, or a file's path.
    pub subject: String,
    pub before: Option<String>,
    pub after: Option<String>,
    /// What changed has kept its version.
    pub unversioned: bool,
    /// The change as a sentence.
    pub message: String,
    /// The parts that changed, or whose document or file did. They are indexes into the newer structure's `parts`.
    pub parts: Vec<usize>,
    /// For a part that was added, removed, moved or is used another number of times: its assemblies, likewise.
    pub parents: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ChangeKind {
    PartAdded,
    PartRemoved,
    PartVersion,
    Quantity,
    Placement,
    Shape,
    ReferenceAdded,
    ReferenceRemoved,
    Role,
    Portion,
    DocumentVersion,
    FileContent,
    Location,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct NotCompared {
    pub aspect: Aspect,
    /// A part's id, a document's or file's label, or a file's path.
    pub subject: String,
    /// What was not compared and why, as a sentence.
    pub message: String,
    /// Indexes into the newer structure's `parts`.
    pub parts: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Aspect {
    /// What the faults of a STEP file hide.
    StepFile,
    Part,
    Quantity,
    Placement,
    Shape,
    Reference,
    FileContent,
    Location,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UnsureMatch {
    /// The part's id.
    pub subject: String,
    pub message: String,
    /// An index into the newer structure's `parts`.
    pub part: usize,
}
