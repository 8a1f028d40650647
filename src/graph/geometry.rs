//! What only a comparison needs to know of a file. The types know no file format.

use foldhash::HashMap;

use super::frame::{Frame, Point};
use crate::finding::Id;

/// Equal content has equal digests.
pub type Digest = u128;

#[derive(Default)]
pub struct Geometry {
    /// For each view of a part. A format that holds no shapes has no entries.
    pub shapes: HashMap<Id, ShapeDigest>,
    /// In a file where no part leads to geometry: the geometry that importers show in its place.
    pub loose_shape: Option<ShapeDigest>,
    /// For each usage, by its instance. One whose placement cannot be read has no entry.
    pub placements: HashMap<Id, Placement>,
    pub gaps: Gaps,
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum ShapeDigest {
    /// There is no geometry.
    Empty,
    Of(Digest),
    /// A faulty record hides some of it.
    Unreadable,
}

#[derive(Clone, Copy)]
pub enum Placement {
    /// The component's coordinate system in the assembly, in millimetres.
    At(Frame),
    /// A kind of transformation that is compared as it is written.
    Written(Digest),
    Unstated,
}

/// The kinds of statement that a fault in the file may hide.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Gaps {
    /// Parts, their versions and their usages.
    pub parts: bool,
    /// The links from parts to their geometry.
    pub shapes: bool,
    pub documents: bool,
}

impl Gaps {
    pub const ALL: Self = Self { parts: true, shapes: true, documents: true };

    pub fn and(self, other: Self) -> Self {
        Self {
            parts: self.parts || other.parts,
            shapes: self.shapes || other.shapes,
            documents: self.documents || other.documents,
        }
    }
}

impl Placement {
    /// The component is moved so that a frame of its own lies on one of the assembly. Both are in millimetres.
    pub fn between(component: Frame, assembly: Frame) -> Self {
        let origin = assembly.to_outer(component.to_local([0.0; 3]));
        let turned =
            |axis: Point| assembly.with_origin_scaled(0.0).to_outer(component.with_origin_scaled(0.0).to_local(axis));
        Self::At(Frame { origin, axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(turned) })
    }
}
