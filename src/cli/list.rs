//! `steplens list`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::delivery::{self, Reading};
use super::{Outcome, output};
use crate::finding::codes;
use crate::report::parts;
use crate::text::wording::{listed, printable, quoted};

/// Lists the parts of a delivery as a tree, with their quantities, files and documents
#[derive(Args)]
#[command(after_help = "Exit status: 0 listed; 1 a STEP file could not be read whole, so the list may be short; \
    2 a wrong call, or a path that cannot be read")]
pub struct Arguments {
    /// Files, folders and archives, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A tree
    Text,
    /// A bill of materials, with each part's documents
    Csv,
    /// The report's structure
    Json,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let options = crate::Options { skips_rules: true, ..arguments.reading.options()? };
    let report = delivery::check(&arguments.paths, options)?;
    output::print(|output| match arguments.format {
        Format::Text => parts::write_text(&report.structure, output),
        Format::Csv => parts::write_csv(&report.structure, output),
        Format::Json => output::write_json(&report.structure, output),
    })?;
    for file in report.files.iter().filter(|file| file.has_finding(&codes::UNDECODABLE_BYTES)) {
        let path = printable(&quoted(&file.path));
        eprintln!("steplens: {path} is not valid {}, so some names may be wrong. Try --encoding.", file.encoding);
    }
    let damaged = report.files.iter().filter(|file| file.lost > 0 || file.is_cut_off_or_unreadable());
    let damaged: Vec<String> = damaged.map(|file| quoted(&file.path)).collect();
    if report.files.is_empty() {
        eprintln!("steplens: there is no STEP file in what was given.");
    } else if damaged.is_empty() {
        return Ok(ExitCode::SUCCESS);
    } else {
        let names = printable(&listed(&damaged, "and", 3));
        eprintln!(
            "steplens: {names} could not be read whole, so the list may be short. Run `steplens check` to see why."
        );
    }
    Ok(ExitCode::FAILURE)
}
