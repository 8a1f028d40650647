//! `steplens diff`

use std::path::PathBuf;
use std::process::ExitCode;
use std::slice;

use clap::{Args, ValueEnum};

use super::delivery::Reading;
use super::{Outcome, inputs, output};
use crate::report::changes;

/// Compares two deliveries by meaning, and says what changed without a new version
#[derive(Args)]
#[command(after_help = "Exit status: 0 no change was found; 1 changes; 2 a wrong call, or a side that cannot be read")]
pub struct Arguments {
    /// The earlier delivery: a file, a folder or an archive, or - for standard input
    old: PathBuf,
    /// The newer delivery
    new: PathBuf,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A sentence for each change
    Text,
    /// The comparison
    Json,
    /// A row for each change
    Csv,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let old = inputs::gather(slice::from_ref(&arguments.old))?;
    let new = inputs::gather(slice::from_ref(&arguments.new))?;
    let comparison = crate::diff(&old, &new, &arguments.reading.options()?).map_err(|error| error.to_string())?;
    output::print(|output| match arguments.format {
        Format::Text => changes::write_text(&comparison, output),
        Format::Json => output::write_json(&comparison, output),
        Format::Csv => changes::write_csv(&comparison, output),
    })?;
    Ok(if comparison.changes.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
