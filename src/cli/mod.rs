//! The command line. This is all the I/O in the crate.

mod inputs;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use crate::text::wording::printable;
use crate::{Options, Phase, Progress, Report, Verdict};

/// Checks STEP (ISO 10303-21) files and deliveries.
#[derive(Parser)]
#[command(version)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Checks files, folders and archives, all together as one delivery
    #[command(
        after_help = "Exit status: 0 valid, or only warnings; 1 not valid or unreadable; 2 a wrong call, or a path that cannot be read"
    )]
    Check(Check),
}

#[derive(Args)]
struct Check {
    /// Files, folders and archives, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// An EXPRESS long form to check against, rules and all; may be repeated
    #[arg(long, value_name = "FILE.exp")]
    schema: Vec<PathBuf>,
    /// The encoding of the files, such as windows-1252 or shift_jis, in place of a guess
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FailOn {
    Error,
    Warning,
}

/// The body of the `steplens` program. It is public only so that the program can call it.
pub fn run_command_line() -> ExitCode {
    let Command::Check(call) = Call::parse().command;
    match run(&call) {
        Ok(Verdict::Valid) => ExitCode::SUCCESS,
        Ok(Verdict::Warnings) if call.fail_on == FailOn::Error => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(message) => {
            eprintln!("steplens: {}", printable(&message));
            ExitCode::from(2)
        }
    }
}

fn run(call: &Check) -> Result<Verdict, String> {
    let mut options = Options::default();
    if let Some(label) = &call.encoding {
        options = options.encoding(label).map_err(|error| error.to_string())?;
    }
    for path in &call.schema {
        options = options.schema(inputs::schema(path)?);
    }
    let inputs = inputs::gather(&call.paths)?;

    let bar = io::stderr().is_terminal().then(progress_bar);
    let report = crate::check(&inputs, &options.on_progress(|progress| bar.iter().for_each(|bar| show(bar, progress))));
    bar.iter().for_each(ProgressBar::finish_and_clear);
    match print(&report, call.format) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the report: {error}")),
        _ => Ok(report.verdict),
    }
}

fn progress_bar() -> ProgressBar {
    let style =
        ProgressStyle::with_template("{prefix} [{bar:24}] {wide_msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(1).with_style(style.progress_chars("=> "))
}

fn show(bar: &ProgressBar, progress: &Progress) {
    let phase = match progress.phase {
        Phase::Reading => "reading ",
        Phase::Rules => "rules   ",
        _ => "checking",
    };
    bar.update(|state| {
        state.set_len(progress.total.max(1) as u64);
        state.set_pos(progress.done as u64);
    });
    bar.set_prefix(format!("file {} of {}, {phase}", progress.files_done + 1, progress.files_total));
    bar.set_message(printable(&progress.path));
}

fn print(report: &Report, format: Format) -> io::Result<()> {
    let is_styled = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match format {
        Format::Text if is_styled => report.write_text(anstream::stdout().lock(), true)?,
        Format::Text => report.write_text(&mut out, false)?,
        Format::Csv => report.write_csv(&mut out)?,
        Format::Json => {
            serde_json::to_writer(&mut out, report)?;
            writeln!(out)?;
        }
    }
    out.flush()
}
