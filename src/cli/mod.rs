//! The command line. This is all the I/O in the crate.

mod check;
mod delivery;
mod diff;
mod fix;
mod inputs;
mod list;
mod new_output;
mod output;
mod progress;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::text::wording::printable;

/// Checks STEP (ISO 10303-21) files and deliveries.
#[derive(Parser)]
#[command(name = "steplens", version)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    List(list::Arguments),
    Diff(diff::Arguments),
    Fix(fix::Arguments),
}

/// The exit status of a command that ran, or the reason why it could not.
type Outcome = Result<ExitCode, String>;

/// The body of the `steplens` program. It is public only so that the program can call it.
pub fn run_command_line() -> ExitCode {
    let outcome = match Call::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::List(arguments) => list::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Fix(arguments) => fix::run(&arguments),
    };
    outcome.unwrap_or_else(|reason| {
        eprintln!("steplens: {}", printable(&reason));
        ExitCode::from(2)
    })
}
