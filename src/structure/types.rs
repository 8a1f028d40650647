//! The structure as the report carries it.

use serde::Serialize;

use crate::finding::Id;
use crate::graph::Portion;

/// The whole delivery as one product. It is a graph, and is never unfolded into a tree.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Structure {
    /// Each view of a part once. A parent's stub and the part in the file that it refers to are one entry.
    pub parts: Vec<Part>,
    /// Sorted by parent.
    pub uses: Vec<PartUse>,
    /// The parts that no other part uses. The one with the most parts under it is first.
    pub roots: Vec<usize>,
    /// The roots that may belong under an assembly whose file did not arrive.
    pub orphans: Vec<usize>,
    /// The documents and files that parts refer to.
    pub documents: Vec<Document>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Part {
    /// The product's label. For a part in a file of its own, it is the one that the parent gives.
    pub id: String,
    /// Empty where none is stated.
    pub version: String,
    /// Empty where it says no more than the id.
    pub name: String,
    /// The STEP file that defines the part. If that did not arrive, the one that names it.
    pub file: String,
    /// The part's view in that file.
    pub node: Id,
    /// The total under all roots.
    #[serde(serialize_with = "crate::text::number::serialize")]
    pub quantity: f64,
    /// The file with its shape or its components, where it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<DeliveredFile>,
    /// The id in the model file, where it differs from the one that the parent asks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub found_id: Option<String>,
    /// The version in the model file, where it differs from the one that the parent asks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub found_version: Option<String>,
    /// All but the model file.
    pub documents: Vec<PartDocument>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PartUse {
    /// An index into `parts`.
    pub parent: usize,
    /// An index into `parts`.
    pub child: usize,
    /// The occurrences directly under the parent. A usage with a quantity counts that quantity.
    #[serde(serialize_with = "crate::text::number::serialize")]
    pub count: f64,
    /// The child contains the parent. Such a use adds to no total, and without these the graph has no cycle.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>"))]
    pub closes_cycle: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PartDocument {
    /// An index into the structure's `documents`.
    pub document: usize,
    pub role: Option<String>,
    pub portion: Option<Box<Portion>>,
}

/// What a reference points at: a document, a version or representation of one, or a file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Document {
    /// The label of the document or file.
    pub id: String,
    /// Empty where the reference names no version.
    pub version: String,
    /// Empty where it says no more than the id.
    pub name: String,
    /// The STEP file that states it.
    pub file: String,
    pub node: Id,
    /// The reference is to a file itself, not to a document that has files.
    #[serde(rename = "isFile")]
    pub is_file: bool,
    pub files: Vec<DeliveredFile>,
    /// The worst of its files, or null if it lists none.
    pub arrival: Option<Arrival>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DeliveredFile {
    /// Its path in the delivery if it was found, and otherwise the address that was asked for.
    pub path: String,
    pub arrival: Arrival,
}

/// Ordered best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Arrival {
    Arrived,
    /// A web address, an ISBN or a physical document.
    Outside,
    /// The STEP file was given alone.
    NotChecked,
    /// Several files fit equally well.
    Ambiguous,
    /// It was found, but it is empty, cut off or something else.
    Damaged,
    Missing,
}
