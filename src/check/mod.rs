//! The pipeline. Each file is checked alone and gives an outcome; all that looks across files sees only outcomes.

mod error;
mod file;
mod files;
pub mod grading;
mod links;
mod members;
mod options;
mod part21;
mod profile;
mod progress;
mod stand_in;
#[cfg(feature = "cli")]
mod threads;
mod xml;

use foldhash::HashMap;

use crate::graph::geometry::Geometry;
use crate::input::{Input, Origin};
use crate::report::{FileReport, Report};
use crate::sorting::Order;
use crate::{package, structure};
pub use error::Error;
#[cfg(any(test, feature = "wasm"))]
pub use file::parse_file;
pub use file::{OnProgress, Outcome, ParsedFile, Purpose, Settings};
pub use files::{CheckedFiles, check_each};
pub use options::{Options, Phase, Progress, Schema};
pub use part21::{check as check_part21, read as read_part21};
pub use profile::Profile;
#[cfg(feature = "wasm")]
pub use profile::write::NewEntry;
pub use progress::Reporter;

/// The report, and what a viewer needs to look into its files.
#[cfg_attr(not(any(test, feature = "wasm")), expect(dead_code))]
pub struct Checked {
    pub report: Report,
    pub origins: HashMap<String, Origin>,
    pub settings: Settings,
    /// The file that is still in memory, with its path.
    pub open: Option<(String, ParsedFile)>,
    /// By path. They are read only for a comparison.
    pub geometries: HashMap<String, Geometry>,
}

#[cfg(any(test, feature = "wasm"))]
pub fn check_for_viewer(inputs: &[Input], options: &Options<'_>) -> Checked {
    check_together(files::check_each(inputs, options, Purpose::Report), options)
}

/// No viewer will ask for the file's text, so its memory is free for the steps that follow.
pub fn check_without_viewer(inputs: &[Input], options: &Options<'_>, purpose: Purpose) -> Checked {
    let mut files = files::check_each(inputs, options, purpose);
    files.open = None;
    check_together(files, options)
}

pub fn report_only(inputs: &[Input], options: &Options<'_>) -> Report {
    check_without_viewer(inputs, options, Purpose::Report).report
}

pub fn check_together(files: files::CheckedFiles, options: &Options<'_>) -> Checked {
    let mut package = files.is_package.then(|| package::check(files.members, files.problems));
    let mut reports = files.reports;
    reports.order_by(|one, other| one.path.cmp(&other.path));
    let step_files: Vec<_> = reports.iter().map(FileReport::for_structure).collect();
    let (structure, between_files) =
        structure::build(&step_files, package.as_ref().map(|package| package.links.as_slice()));
    if let Some(package) = &mut package {
        package.findings.extend(between_files);
        package.findings.order_by_key(|found| found.finding.severity);
    }
    let mut report = Report::new(reports, package, structure);
    grading::grade(&mut report, options.profile.as_ref());
    Checked { report, origins: files.origins, settings: files.settings, open: files.open, geometries: files.geometries }
}
