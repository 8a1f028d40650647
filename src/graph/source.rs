//! What only the file can say about its graph: where each statement stands, and what a fault may hide.

use serde::Serialize;

use crate::finding::{Id, Place, Spot};

/// How a STEP file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FileFormat {
    /// ISO 10303-21.
    Part21,
    /// AP242 XML.
    Xml,
}

/// A part of a statement that a finding can point at.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Whole,
    /// Of a version or a file.
    Id,
    /// Of a relationship.
    Name,
    /// The dependent end of a relationship.
    Related,
    /// What a reference or a location is assigned to.
    Items,
    /// What a reference assigns.
    Document,
    LocationName,
    LocationPath,
}

/// Something that a file can state about a node.
#[derive(Clone, Copy)]
pub enum Statement {
    Location,
    Medium,
    Version,
    /// One of an assembly's components.
    Usage,
}

pub trait GraphSource {
    fn format(&self) -> FileFormat;

    /// Where a field of a node or statement stands, or else where the whole of it does.
    fn spot(&self, id: Id, field: Field) -> Spot;

    fn place(&self, spot: Spot) -> Place;

    /// False if the field has a fault that is already reported, so that what was read from it means nothing.
    fn is_readable(&self, id: Id, field: Field) -> bool;

    /// Whether `is_readable` holds for the whole of each node and statement, as in most files.
    fn are_all_readable(&self) -> bool;

    /// Whether a faulty record may have been meant to make this statement about the node.
    fn may_have_lost(&self, node: Id, statement: Statement) -> bool;

    /// Whether the file is cut off or was not read to its end, so that any statement may be missing.
    fn is_incomplete(&self) -> bool;
}
