//! What a sender states about an assembly so that a receiver can verify it: the CAx-IF's assembly validation properties.

use super::NodeNumber;
use super::frame::Point;
use crate::finding::Spot;

/// Each component counts as a solid whose centroid is at this value on all three of its own axes.
pub const NOTIONAL_COORDINATE: f64 = 10.0;

pub struct AssemblyProperty {
    pub view: NodeNumber,
    /// Where the value stands.
    pub spot: Spot,
    pub stated: Stated,
}

pub enum Stated {
    NumberOfChildren(f64),
    Centroid {
        point: Point,
        /// An error says why it cannot be recomputed.
        recomputed: Result<Recomputed, &'static str>,
    },
}

/// The centroid that the placements give, in the unit of the stated one.
pub struct Recomputed {
    /// The likeliest first. The practice leaves open in which unit the notional point is, so there may be several.
    pub readings: Vec<Point>,
    pub unit_name: String,
    pub unit_millimetres: f64,
    /// Why a difference would prove nothing.
    pub doubt: Option<&'static str>,
}
