//! The pipeline. Each file is checked alone and gives an outcome; all that looks across files sees only outcomes.

mod file;
mod files;
mod links;
mod members;
mod options;
mod progress;
mod stand_in;

use foldhash::HashMap;

use crate::input::{Input, Origin};
use crate::package;
use crate::report::Report;
use crate::schema::Model;
pub use file::Settings;
#[cfg(any(test, feature = "wasm"))]
pub use file::read_part21;
pub use options::{Error, Options, Phase, Progress, Schema};

/// The report, and what a viewer needs to look into its files.
#[cfg_attr(not(any(test, feature = "wasm")), expect(dead_code))]
pub struct Checked {
    pub report: Report,
    pub origins: HashMap<String, Origin>,
    pub settings: Settings,
    /// The file that is still in memory, with its path.
    pub open: Option<(String, Model)>,
}

pub fn check_delivery(inputs: &[Input], options: &Options<'_>) -> Checked {
    let files = files::check_each(inputs, options);
    let package = files.is_package.then(|| package::check(files.members, files.problems));
    Checked {
        report: Report::new(files.reports, package),
        origins: files.origins,
        settings: files.settings,
        open: files.open,
    }
}
