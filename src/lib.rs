//! Checks ISO 10303-21 (STEP) files and deliveries, and reads which documents belong to which part.
//!
//! ```
//! use steplens::{Input, Options, Verdict};
//!
//! let page = Input::new("valve.stp", b"<!DOCTYPE html>".to_vec());
//! let report = steplens::check(&[page], &Options::default());
//! assert_eq!(report.verdict, Verdict::Unreadable);
//! ```
//!
//! Some types of the report have a type parameter, because steplens keeps graphs in a smaller form while it works.
//! For a caller, the parameter always has its default.

mod check;
#[cfg(feature = "cli")]
mod cli;
mod compare;
mod express;
mod finding;
#[cfg(test)]
mod generated;
mod graph;
mod guide;
mod input;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod limits;
mod package;
mod part21;
mod repair;
mod report;
mod rules;
mod schema;
mod sorting;
mod structure;
mod text;
#[cfg(any(test, feature = "wasm"))]
mod viewer;
#[cfg(feature = "wasm")]
mod wasm;
mod xml;

pub use check::{Error, Options, Phase, Profile, Progress, Schema};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use compare::{Aspect, Change, ChangeKind, Comparison, NotCompared, UnsureMatch};
pub use finding::{Coverage, Decision, Finding, Id, Impact, Layer, Place, Regraded, Severity};
pub use graph::FileFormat;
pub use graph::types::{Edge, EdgeKind, Graph, Location, Node, NodeKind, Portion, Property, PropertyKind};
pub use input::{Damage, Input, Source};
pub use package::{Link, LinkRole, LinkStatus, PackageFile, PackageFinding, PackageReport};
pub use part21::Header;
pub use repair::types::{ChangedLine, FileRepair, Fixed, Left, LeftReason, Repair, RepairForm};
pub use repair::{fix, preview_fix};
pub use report::types::{Checks, FileReport, ProfileUse, Report, SchemaUse, Verdict};
pub use report::{Cause, FindingIndex, Reason};
pub use structure::{Arrival, DeliveredFile, Document, Part, PartDocument, PartUse, Structure};
pub use text::excerpt::Excerpt;

/// Checks one delivery: a file, or the files of a folder, or several files and archives together.
pub fn check(inputs: &[Input], options: &Options<'_>) -> Report {
    check::report_only(inputs, options).converted()
}

/// Compares two deliveries by meaning. It is an error if one of them has no STEP file that can be read.
pub fn diff(old: &[Input], new: &[Input], options: &Options<'_>) -> Result<Comparison, Error> {
    compare::compare(&compare::Delivery::read(old, options), &compare::Delivery::read(new, options))
}
