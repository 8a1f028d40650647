//! A progress bar on standard error, where that is a terminal.

use std::io::{self, IsTerminal};

use indicatif::{ProgressBar, ProgressStyle};

use crate::text::wording::printable;
use crate::{Phase, Progress};

/// It is cleared when it is dropped.
pub struct Bar(Option<ProgressBar>);

impl Bar {
    pub fn new() -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let style = ProgressStyle::with_template("{prefix} [{bar:24}] {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(Some(ProgressBar::new(1).with_style(style.progress_chars("=> "))))
    }

    pub fn show(&self, progress: &Progress) {
        let Some(bar) = &self.0 else { return };
        let phase = match progress.phase {
            Phase::Reading => "reading ",
            Phase::Checking => "checking",
            Phase::Rules => "rules   ",
        };
        bar.update(|state| {
            state.set_len(progress.total.max(1) as u64);
            state.set_pos(progress.done as u64);
        });
        bar.set_prefix(format!("file {} of {}, {phase}", progress.files_done + 1, progress.files_total));
        bar.set_message(printable(&progress.path));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}
