//! The arguments that say what the delivery is and how to read it.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

use super::inputs;
use super::progress::Bar;
use crate::Options;
use crate::check::report_only;
use crate::report::Report;

#[derive(Args)]
pub struct Reading {
    /// A schema file (an EXPRESS long form) to check against, with its rules; may be repeated
    #[arg(long, value_name = "FILE.exp")]
    schema: Vec<PathBuf>,
    /// The encoding of the files, such as windows-1252 or shift_jis; by default it is detected
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// How many files are checked at the same time [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Reading {
    pub fn options(&self) -> Result<Options<'static>, String> {
        let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let mut options = Options::default().jobs(self.jobs.unwrap_or(cores));
        if let Some(label) = &self.encoding {
            options = options.encoding(label).map_err(|error| error.to_string())?;
        }
        for path in &self.schema {
            options = options.schema(inputs::schema(path)?);
        }
        let bar = Bar::new();
        Ok(options.on_progress(move |progress| bar.show(progress)))
    }
}

/// It takes the options, so that their progress bar is gone before anything is printed.
pub fn check(paths: &[PathBuf], options: Options<'_>) -> Result<Report, String> {
    Ok(report_only(&inputs::gather(paths)?, &options))
}
