//! `steplens check`

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::Renderer;
use clap::{Args, ValueEnum};

use super::delivery::{self, Reading};
use super::{Outcome, inputs, output};
use crate::finding::Decision;
use crate::report::text::{self, Detail};
use crate::report::{Report, Verdict, csv, json, sarif};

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
    /// A TOML file with your own terms for accepting a delivery
    #[arg(long, value_name = "FILE.toml")]
    profile: Option<PathBuf>,
    /// What makes the exit status 1 [default: error, or reject with a profile]
    #[arg(long, value_enum)]
    fail_on: Option<FailOn>,
    /// Shows harmless findings in full, and lists every file
    #[arg(short, long)]
    verbose: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    /// SARIF 2.1.0, for code review tools
    Sarif,
}

#[derive(Clone, Copy, ValueEnum)]
enum FailOn {
    /// The verdict is not valid, or unreadable
    Error,
    /// Also a verdict with warnings
    Warning,
    /// The decision is to send the delivery back
    Reject,
    /// Also the decision to check it first
    Review,
}

impl FailOn {
    fn fails(self, report: &Report) -> bool {
        match self {
            Self::Error => report.verdict >= Verdict::Invalid,
            Self::Warning => report.verdict >= Verdict::Warnings,
            Self::Reject => report.decision >= Decision::Reject,
            Self::Review => report.decision >= Decision::Review,
        }
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut options = arguments.reading.options()?;
    if let Some(path) = &arguments.profile {
        options = options.profile(inputs::profile(path)?);
    }
    // The program ends after this, and freeing a large graph piece by piece would take a tenth of the time.
    let report = ManuallyDrop::new(delivery::check(&arguments.paths, options)?);
    let renderer = if output::is_styled() { Renderer::styled() } else { Renderer::plain() };
    let detail = if arguments.verbose { Detail::Full } else { Detail::Brief };
    output::print(|output| match arguments.format {
        Format::Text => text::write(&report, output, &renderer, detail),
        Format::Json => json::write(&report, output).and_then(|()| writeln!(output)),
        Format::Csv => csv::write(&report, csv::Table::Both, output),
        Format::Sarif => {
            let root = root_of(&arguments.paths, &report);
            output::write_json(
                &sarif::log(&report, &|path| root.join(path).to_string_lossy().replace('\\', "/")),
                output,
            )
        }
    })?;
    let default = if arguments.profile.is_some() { FailOn::Reject } else { FailOn::Error };
    Ok(if arguments.fail_on.unwrap_or(default).fails(&report) { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// What the report's paths are relative to, seen from the working folder if it is inside that.
/// A code review tool needs paths from the root of its repository.
fn root_of(paths: &[PathBuf], report: &Report) -> PathBuf {
    let is_one_archive = paths.len() == 1 && report.package.is_some();
    let folder_of = |path: &PathBuf| {
        let path = path.canonicalize().ok()?;
        if path.is_dir() || is_one_archive { Some(path) } else { path.parent().map(Path::to_path_buf) }
    };
    let folders: Vec<PathBuf> = paths.iter().filter_map(folder_of).collect();
    let root = inputs::common_folder(folders.iter().map(PathBuf::as_path));
    let working = std::env::current_dir().and_then(|folder| folder.canonicalize()).unwrap_or_default();
    root.strip_prefix(working).map(Path::to_path_buf).unwrap_or_default()
}
