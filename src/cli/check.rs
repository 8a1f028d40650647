//! `steplens check`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::delivery::{self, Reading};
use super::{Outcome, output};
use crate::{Report, Verdict};

/// Checks files, folders and archives, all together as one delivery
#[derive(Args)]
#[command(
    after_help = "Exit status: 0 passed; 1 failed, as --fail-on defines it; 2 a wrong call, or a path that cannot be read"
)]
pub struct Arguments {
    /// Files, folders and archives, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    /// The mildest finding that makes the exit status 1
    #[arg(long, value_enum, default_value_t = FailOn::Error)]
    fail_on: FailOn,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

#[derive(Clone, Copy, ValueEnum)]
enum FailOn {
    Error,
    Warning,
}

impl FailOn {
    fn fails(self, report: &Report) -> bool {
        match self {
            Self::Error => report.verdict >= Verdict::Invalid,
            Self::Warning => report.verdict >= Verdict::Warnings,
        }
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let report = delivery::check(&arguments.paths, arguments.reading.options()?)?;
    output::print(|output| match arguments.format {
        Format::Text => report.write_text(output, output::is_styled()),
        Format::Json => output::write_json(&report, output),
        Format::Csv => report.write_csv(output),
    })?;
    Ok(if arguments.fail_on.fails(&report) { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
