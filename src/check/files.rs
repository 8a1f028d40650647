//! Lists the files of a delivery, then reads each STEP file and has it checked.

use foldhash::HashMap;

use super::file::{Outcome, ParsedFile, Purpose, Settings, check_file};
use super::members::{self, Collected};
use super::options::{Options, Phase};
use super::progress::Reporter;
use super::stand_in;
use crate::graph::geometry::Geometry;
use crate::input::{self, Entry, Extent, Input, Listener, Listing, Origin, Problem, Unpacker};
use crate::package::{Member, PackageFinding};
use crate::report::FileReport;

pub struct CheckedFiles {
    pub is_package: bool,
    pub reports: Vec<FileReport>,
    pub members: Vec<Member>,
    /// The findings about archives.
    pub problems: Vec<PackageFinding>,
    /// Of every file, by its path. An `Unpacker` reads them again, fastest when they are sorted by `Origin::position`.
    pub origins: HashMap<String, Origin>,
    pub settings: Settings,
    /// A file that was given alone stays in memory for the viewer.
    pub open: Option<(String, ParsedFile)>,
    pub geometries: HashMap<String, Geometry>,
}

/// By the number of the file's entry in the listing.
pub type Outcomes = HashMap<usize, Result<Outcome, Problem>>;

pub fn check_each(inputs: &[Input], options: &Options<'_>, purpose: Purpose) -> CheckedFiles {
    let mut progress = Reporter::new(options);
    let mut listing = input::list(inputs, &mut progress);
    let mut settings = Settings {
        schemas: options.schemas.clone(),
        offers: Vec::new(),
        encoding: options.encoding,
        shared_encoding: None,
        skips_rules: options.skips_rules || purpose == Purpose::Comparison,
        purpose,
        is_package: listing.extent != Extent::OneFile,
    };
    stand_in::offer_schemas(&listing, &mut settings);

    let mut run = Run {
        reader: Reader::new(&listing, &settings),
        listing: &listing,
        settings: &mut settings,
        progress,
        outcomes: Outcomes::default(),
        lone_model: None,
    };
    #[cfg(feature = "cli")]
    super::threads::check_each(&mut run, options.jobs);
    #[cfg(not(feature = "cli"))]
    run.on_this_thread();
    let Run { mut outcomes, lone_model, .. } = run;

    settle_paths(&mut listing, &outcomes);
    settings.is_package = listing.extent == Extent::Package;
    let geometries = take_geometries(&listing, &mut outcomes);
    let Collected { reports, members, problems, origins } = members::collect(listing, outcomes);
    let open = reports.first().map(|report| report.path.clone()).zip(lone_model);
    CheckedFiles { is_package: settings.is_package, reports, members, problems, origins, settings, open, geometries }
}

/// Of several files with one path, the first counts.
fn take_geometries(listing: &Listing, outcomes: &mut Outcomes) -> HashMap<String, Geometry> {
    let geometries = listing.entries.iter().enumerate().rev().filter_map(|(number, entry)| {
        let geometry = outcomes.get_mut(&number)?.as_mut().ok()?.geometry.take()?;
        Some((entry.path.to_string(), geometry))
    });
    geometries.collect()
}

/// One pass over the STEP files of a listing.
pub(super) struct Run<'r> {
    pub listing: &'r Listing,
    reader: Reader<'r>,
    pub settings: &'r mut Settings,
    progress: Reporter<'r>,
    outcomes: Outcomes,
    lone_model: Option<ParsedFile>,
}

impl Run<'_> {
    pub fn on_this_thread(&mut self) {
        for (number, entry) in self.listing.step_files() {
            let Some(bytes) = self.read(number, entry) else { continue };
            let mut on_progress = |phase, done, total| self.progress.tell(phase, done, total);
            let checked = check_file(&entry.path.to_string(), bytes, self.settings, &mut on_progress);
            let outcome = checked.map(|(outcome, model)| {
                self.lone_model = (self.listing.extent != Extent::Package).then_some(model);
                outcome
            });
            self.finish(number, outcome);
        }
    }

    /// `None` if there is nothing to check. If the file cannot be read, that is its outcome.
    pub fn read(&mut self, number: usize, entry: &Entry) -> Option<Vec<u8>> {
        self.progress.start_file(&entry.path.to_string());
        let bytes = self.reader.read(entry, self.settings, &mut self.progress)?;
        bytes.map_err(|problem| self.finish(number, Err(problem))).ok()
    }

    pub fn finish(&mut self, number: usize, outcome: Result<Outcome, Problem>) {
        self.outcomes.insert(number, outcome);
        self.progress.finish_file();
    }
}

/// Some paths depend on what the STEP files ask for, so they are sure only after those are checked.
fn settle_paths(listing: &mut Listing, outcomes: &Outcomes) {
    let needs = || outcomes.values().flatten().filter_map(|outcome| outcome.needs.as_ref());
    listing.decode_names(needs().flat_map(|needs| needs.paths()));
    if listing.extent == Extent::ArchiveOfOneFile {
        let own_path = listing.entries.iter().flat_map(Entry::unpacked_paths).last().unwrap_or_default();
        if needs().any(|needs| needs.has_files_to_deliver(&own_path)) {
            listing.open_only_archive();
        }
    }
}

/// Reads the STEP files of a listing, one at a time.
struct Reader<'r> {
    listing: &'r Listing,
    unpacker: Unpacker,
    /// The guess costs a pass over the files, so it waits for the first one that is not UTF-8.
    may_guess_encoding: bool,
    /// A finding already says that the delivery unpacks to too much.
    is_past_limit: bool,
}

impl<'r> Reader<'r> {
    fn new(listing: &'r Listing, settings: &Settings) -> Self {
        Self {
            listing,
            unpacker: Unpacker::default(),
            may_guess_encoding: settings.encoding.is_none() && listing.extent == Extent::Package,
            is_past_limit: listing.faults.iter().any(|fault| fault.problem.is_past_unpacked_bytes()),
        }
    }

    /// `None` for a file that lies past the limit, and so is known by name only.
    fn read(
        &mut self,
        entry: &Entry,
        settings: &mut Settings,
        progress: &mut Reporter<'_>,
    ) -> Option<Result<Vec<u8>, Problem>> {
        let mut on_bytes_read = |done, total| progress.tell(Phase::Reading, done as usize, total as usize);
        let bytes = self.unpacker.read(&entry.origin, &mut on_bytes_read);
        match &bytes {
            Ok(bytes) if self.may_guess_encoding && !input::is_utf8(bytes) => {
                self.may_guess_encoding = false;
                settings.shared_encoding = input::shared_encoding(self.listing);
            }
            Err(problem) if problem.is_past_unpacked_bytes() && self.is_past_limit => return None,
            Err(problem) if problem.is_past_unpacked_bytes() => self.is_past_limit = true,
            _ => {}
        }
        Some(bytes)
    }
}
