//! `steplens fix`

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::delivery::Reading;
use super::{Outcome, inputs, new_output, output};
use crate::repair::{Delivery, Listing, Repair};
use crate::report::text;
use crate::{LeftReason, RepairForm, Verdict};

/// Writes a copy in which each fault that has one sure reading is fixed
#[derive(Args)]
#[command(
    after_help = "Exit status: 0 the copy is valid; 1 the copy was written, but errors are left or a repair was \
    refused; 2 nothing was written"
)]
pub struct Arguments {
    /// Files, folders and archives, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Where the copy goes; it must not exist. One file gives a file. More give a ZIP archive if OUT ends in .zip,
    /// and otherwise a folder
    #[arg(short, long, value_name = "OUT", required_unless_present = "dry_run")]
    output: Option<PathBuf>,
    /// Prints the lines that would change, and writes nothing
    #[arg(long)]
    dry_run: bool,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    /// What was changed, and the report on the copy
    Json,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let target = arguments.output.as_deref().filter(|_| !arguments.dry_run);
    // The program ends after this, so the report need not be freed.
    let repair = ManuallyDrop::new(repair(arguments, target)?);
    output::print(|output| match arguments.format {
        Format::Text => text::write_repair(&repair, target.map(Path::to_string_lossy).as_deref(), output),
        Format::Json => output::write_json(&*repair, output),
    })?;
    let is_refused = repair.files.iter().flat_map(|file| &file.left).any(|left| left.reason == LeftReason::Refused);
    Ok(if is_refused || repair.report.verdict >= Verdict::Invalid { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// The progress bar is gone when it returns.
fn repair(arguments: &Arguments, target: Option<&Path>) -> Result<Repair, String> {
    let failed = |error: io::Error| format!("nothing was written. {error}");
    target.map(new_output::check_is_free).transpose().map_err(failed)?;
    let inputs = inputs::gather(&arguments.paths)?;
    let options = arguments.reading.options()?;
    let Some(target) = target else {
        return Delivery::check(&inputs, &options, Listing::AllLines).preview().map_err(failed);
    };
    let delivery = Delivery::check(&inputs, &options, Listing::FirstLines);
    let is_zip = target.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"));
    let written = match delivery.form() {
        RepairForm::File => new_output::file(target, |output: &mut dyn Write| delivery.write_file(output)),
        RepairForm::Zip if is_zip => new_output::file(target, |output| delivery.write_zip(output)),
        RepairForm::Zip => new_output::folder(target, |folder| delivery.write_to(folder)),
    };
    written.map_err(failed)
}
