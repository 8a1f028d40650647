//! Tells the caller's listener how far a check is.

use super::options::{Options, Phase, Progress};
use crate::input::Listener;

pub struct Reporter<'r> {
    options: &'r Options<'r>,
    progress: Progress,
}

impl<'r> Reporter<'r> {
    pub fn new(options: &'r Options<'r>) -> Self {
        let progress =
            Progress { path: String::new(), files_done: 0, files_total: 0, phase: Phase::Reading, done: 0, total: 0 };
        Self { options, progress }
    }

    pub fn tell(&mut self, phase: Phase, done: usize, total: usize) {
        self.progress.phase = phase;
        self.progress.done = done;
        self.progress.total = total;
        if let Some(listener) = &self.options.on_progress {
            listener(&self.progress);
        }
    }
}

impl Listener for Reporter<'_> {
    fn found_files(&mut self, count: usize) {
        self.progress.files_total += count;
    }

    fn start_file(&mut self, path: &str) {
        path.clone_into(&mut self.progress.path);
        self.tell(Phase::Reading, 0, 0);
    }

    fn read_bytes(&mut self, done: u64, total: u64) {
        // WebAssembly counts up to 4 GiB. For a larger file, the share that is done is kept right.
        let scale = total / usize::MAX as u64 + 1;
        self.tell(Phase::Reading, (done / scale) as usize, (total / scale) as usize);
    }

    fn finish_file(&mut self) {
        self.progress.files_done += 1;
    }
}
