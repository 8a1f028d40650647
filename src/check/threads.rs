//! Checks files on other threads while the caller's thread reads the next ones.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};

use rayon::{Scope, ThreadPoolBuilder};

use super::file::{Outcome, Settings, check_file};
use super::files::Run;
use crate::input::Problem;

/// Files are checked together only while they have no more bytes than this. A larger file is checked alone.
/// So memory follows the largest file, however many threads there are.
const BYTES_AT_ONCE: usize = 256 << 20;
/// The depth limits assume the stack that a main thread has on Linux and macOS.
const STACK_BYTES: usize = 8 << 20;

/// The files are still read in order on this thread, so the outcomes are the same for any number of threads.
pub fn check_each(run: &mut Run<'_>, jobs: Option<NonZeroUsize>) {
    let count = jobs.map_or(1, NonZeroUsize::get).min(run.listing.step_files().count());
    let start_threads = || ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES).build().ok();
    let Some(threads) = (count > 1).then(start_threads).flatten() else { return run.on_this_thread() };
    threads.in_place_scope(|scope| {
        let mut pool = Pool::new(scope, count);
        for (number, entry) in run.listing.step_files() {
            pool.wait_while(run, Pool::is_full);
            let Some(bytes) = run.read(number, entry) else { continue };
            let job = Job { number, path: entry.path.to_string(), bytes, settings: run.settings.clone() };
            pool.wait_while(run, |pool| !pool.has_room_for(&job));
            pool.start(job);
        }
        pool.wait_while(run, |_| true);
    });
}

/// A file that has been read.
struct Job {
    /// Of its entry in the listing.
    number: usize,
    path: String,
    bytes: Vec<u8>,
    settings: Settings,
}

struct Finished {
    number: usize,
    outcome: Result<Outcome, Problem>,
    size: usize,
}

struct Pool<'p, 's> {
    scope: &'p Scope<'s>,
    most_jobs: usize,
    jobs: usize,
    bytes: usize,
    sender: Sender<std::thread::Result<Finished>>,
    receiver: Receiver<std::thread::Result<Finished>>,
}

impl<'p, 's> Pool<'p, 's> {
    fn new(scope: &'p Scope<'s>, threads: usize) -> Self {
        let (sender, receiver) = channel();
        // With some files waiting, a thread that finishes need not wait for the reader.
        Self { scope, most_jobs: 4 * threads, jobs: 0, bytes: 0, sender, receiver }
    }

    fn has_room_for(&self, job: &Job) -> bool {
        self.jobs < self.most_jobs && self.bytes + job.bytes.len() <= BYTES_AT_ONCE
    }

    /// Whether reading one more file would hold a second large one in memory.
    fn is_full(&self) -> bool {
        self.bytes > BYTES_AT_ONCE
    }

    fn start(&mut self, Job { number, path, bytes, settings }: Job) {
        let size = bytes.len();
        self.jobs += 1;
        self.bytes += size;
        let sender = self.sender.clone();
        let check = move || {
            let outcome = check_file(&path, bytes, &settings, &mut |_, _, _| {});
            Finished { number, outcome: outcome.map(|(outcome, _)| outcome), size }
        };
        // A panic is passed on, or the caller's thread would wait for this file for ever.
        self.scope.spawn(move |_| drop(sender.send(catch_unwind(AssertUnwindSafe(check)))));
    }

    /// Hands finished files to `run` while the condition holds and some file is being checked.
    fn wait_while(&mut self, run: &mut Run<'_>, must_wait: impl Fn(&Self) -> bool) {
        while self.jobs > 0
            && must_wait(self)
            && let Ok(result) = self.receiver.recv()
        {
            let Finished { number, outcome, size } = result.unwrap_or_else(|panic| resume_unwind(panic));
            self.jobs -= 1;
            self.bytes -= size;
            run.finish(number, outcome);
        }
    }
}
