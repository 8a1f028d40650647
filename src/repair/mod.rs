//! Repair: a copy of a delivery in which each fault that has one sure reading is fixed.
//!
//! The checks attach their edits where they raise a finding. `select` decides which of them may be used, `apply`
//! makes the new text, and `verify` checks it. `file` does this for one file, and `delivery` for all of them.

mod apply;
mod changes;
mod delivery;
mod destination;
mod file;
mod select;
mod text_encoding;
pub mod types;
mod verify;

use std::io::{self, Write};

pub(crate) use delivery::{Delivery, Listing};
#[cfg(feature = "cli")]
pub(crate) use destination::{Content, Destination, safe_path};
pub(crate) use select::select;
use types::RepairForm;

use crate::graph::Graph;
use crate::{Input, Options};

pub type Repair = types::Repair<Graph>;

/// Writes a copy of a delivery in which each error and warning that has one sure reading is fixed.
///
/// The inputs and options are those of [`check`](crate::check()). One file gives one file, even if nothing changed.
/// A folder, an archive or several files give a ZIP archive with the same paths, in which all other files are
/// unchanged. [`Repair::form`](crate::Repair::form) says which it is. The output is written from start to end, one
/// file at a time, so memory follows the largest STEP file. No file system is used.
///
/// Each repaired file is checked before it is written. If its graph differs or it has a new finding, the file is
/// copied unchanged, and [`FileRepair::left`](crate::FileRepair::left) says so.
///
/// # Errors
///
/// If `output` fails, or if no true copy can be made: an archive is damaged or encrypted, or has different files with
/// the same path. The message names the cause. Discard what was written until then.
///
/// ```
/// use steplens::{Input, Options};
///
/// let text = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');\n\
///     FILE_NAME('','2026-01-31T12:00:00',(''),(''),'','','');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;DATA;\n\
///     #1=CARTESIAN_POINT($,(1E5,0,0.));\n\
///     ENDSEC;END-ISO-10303-21;";
/// let mut output = Vec::new();
/// let repair = steplens::fix(&[Input::new("a.stp", text.as_bytes().to_vec())], &Options::default(), &mut output)?;
/// assert_eq!(repair.files[0].lines[0].after, "#1=CARTESIAN_POINT('',(1.E5,0.,0.));");
/// assert_eq!(output.len(), text.len() + 3);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn fix(inputs: &[Input], options: &Options<'_>, output: impl Write) -> io::Result<crate::Repair> {
    write_copy(inputs, options, output).map(Repair::converted)
}

pub fn write_copy(inputs: &[Input], options: &Options<'_>, mut output: impl Write) -> io::Result<Repair> {
    let delivery = Delivery::check(inputs, options, Listing::FirstLines);
    let repair = match delivery.form() {
        RepairForm::File => delivery.write_file(&mut output)?,
        RepairForm::Zip => delivery.write_zip(&mut output)?,
    };
    output.flush()?;
    Ok(repair)
}

/// Says what [`fix`] would do, and writes nothing. It is faster, because no file is copied or packed.
///
/// # Errors
///
/// As for [`fix`], except that files which need no repair are not read again.
pub fn preview_fix(inputs: &[Input], options: &Options<'_>) -> io::Result<crate::Repair> {
    Delivery::check(inputs, options, Listing::FirstLines).preview().map(Repair::converted)
}
