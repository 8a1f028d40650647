//! Takes the files of one drop through the pipeline, one at a time, and then checks the package.

use foldhash::{HashMap, HashSet};

use crate::finding::{Finding, Layer, Severity, codes};
use crate::input::{self, Content, Entry, Input, Origin, Problem, Visitor};
use crate::options::{Options, Phase, Progress};
use crate::package::{self, Member, Needs, PackageFinding, Role};
use crate::report::{Coverage, FileReport, Report, Verdict};
use crate::schema::{Model, Offer};
use crate::text::wording::quoted;

/// The report, and what a viewer needs to look into its files.
#[cfg_attr(not(any(test, feature = "wasm")), expect(dead_code))]
pub struct Checked {
    pub report: Report,
    pub origins: HashMap<String, Origin>,
    pub offers: Vec<Offer>,
    /// The file that was checked last.
    pub open: Option<(String, Model)>,
}

pub fn check(inputs: &[Input], options: &Options<'_>) -> Checked {
    let has_stand_in = options.schemas.iter().filter(|schema| !schema.is_by_name_only).count() == 1;
    // Whether any file names the only schema shows at the end. Mostly all do, or none.
    let mut delivery = Delivery::walk(inputs, options, has_stand_in);
    if delivery.is_stand_in_named && delivery.is_stand_in_used {
        drop(delivery);
        delivery = Delivery::walk(inputs, options, false);
    }
    delivery.finish()
}

struct Delivery<'d> {
    options: &'d Options<'d>,
    offers: Vec<Offer>,
    progress: Progress,
    is_package: bool,
    is_stand_in_named: bool,
    is_stand_in_used: bool,
    files: Vec<FileReport>,
    members: Vec<Member>,
    paths: HashSet<String>,
    problems: Vec<PackageFinding>,
    origins: HashMap<String, Origin>,
    open: Option<(String, Model)>,
}

impl<'d> Delivery<'d> {
    fn walk(inputs: &[Input], options: &'d Options<'d>, has_stand_in: bool) -> Self {
        let offer = |schema: &crate::Schema| Offer {
            dictionary: schema.dictionary.clone(),
            serves_all: has_stand_in && !schema.is_by_name_only,
        };
        let mut delivery = Self {
            options,
            offers: options.schemas.iter().map(offer).collect(),
            progress: Progress {
                path: String::new(),
                files_done: 0,
                files_total: 0,
                phase: Phase::Reading,
                done: 0,
                total: 0,
            },
            is_package: false,
            is_stand_in_named: false,
            is_stand_in_used: false,
            files: Vec::new(),
            members: Vec::new(),
            paths: HashSet::default(),
            problems: Vec::new(),
            origins: HashMap::default(),
            open: None,
        };
        input::walk(inputs, &mut delivery);
        delivery
    }

    fn tell(&mut self, phase: Phase, done: usize, total: usize) {
        (self.progress.phase, self.progress.done, self.progress.total) = (phase, done, total);
        self.options.on_progress.iter().for_each(|listener| listener(&self.progress));
    }

    fn part21_file(&mut self, path: &str, bytes: Vec<u8>) -> Result<Option<Needs>, Problem> {
        let (options, offers) = (self.options, self.offers.clone());
        let (report, model) =
            crate::check_file(path, bytes, options, &offers, &mut |phase, done, total| self.tell(phase, done, total))?;
        if let Some(choice) =
            model.choice.as_ref().filter(|choice| choice.offer.is_some_and(|offer| offers[offer].serves_all))
        {
            self.is_stand_in_named |= choice.identifier.is_some();
            self.is_stand_in_used |= choice.identifier.is_none();
        }
        let needs = self.is_package.then(|| Needs::of(&model, &report.graph));
        self.files.push(report);
        self.open = (!self.is_package).then(|| (path.to_owned(), model));
        Ok(needs)
    }

    fn unreadable(&mut self, path: &str, problem: Problem) {
        self.files
            .push(FileReport::unreadable(path.to_owned(), Finding::once(problem.code, problem.wording.clone(), None)));
        if problem.code.layer == Layer::Package {
            self.problem(path, problem);
        }
    }

    fn finish(mut self) -> Checked {
        let is_all_seen = self.problems.iter().all(|problem| problem.finding.severity != Severity::Error);
        let is_whole = |member: &&Member| matches!(&member.role, Role::Part21(Some(needs)) if needs.is_whole);
        let whole: HashSet<&String> = self.members.iter().filter(is_whole).map(|member| &member.path).collect();
        for file in self.files.iter_mut().filter(|file| self.is_package && file.verdict != Verdict::Unreadable) {
            file.checks.package = Coverage::whole_if(is_all_seen && whole.contains(&file.path));
        }
        let package = self.is_package.then(|| package::check(self.members, self.problems));
        Checked {
            report: Report::new(self.files, package),
            origins: self.origins,
            offers: self.offers,
            open: self.open,
        }
    }
}

impl Visitor for Delivery<'_> {
    fn found_package(&mut self) {
        self.is_package = true;
    }

    fn starting(&mut self, path: &str, done: usize, total: usize) {
        (self.progress.path, self.progress.files_done, self.progress.files_total) = (path.to_owned(), done, total);
        self.tell(Phase::Reading, 0, 0);
    }

    fn reading(&mut self, done: u64, total: u64) {
        self.tell(Phase::Reading, done as usize, total as usize);
    }

    fn entry(&mut self, Entry { path, unpacked_path, size, origin, content }: Entry) {
        if !self.paths.insert(path.clone()) {
            let message = format!("The package has more than one {}. The first was used.", quoted(&path));
            return self
                .problem(&path, Problem::new(&codes::DUPLICATE_PATH, message, "Give each file a path of its own."));
        }
        let role = match content {
            Content::Part21(bytes) => {
                self.origins.insert(path.clone(), origin);
                Role::Part21(
                    self.part21_file(&path, bytes).map_err(|problem| self.unreadable(&path, problem)).ok().flatten(),
                )
            }
            Content::Unreadable(problem) => {
                self.unreadable(&path, problem);
                Role::Part21(None)
            }
            Content::Archive => Role::Archive,
            Content::Other => Role::Other,
        };
        self.members.push(Member { path, unpacked_path, size, role });
    }

    fn problem(&mut self, path: &str, problem: Problem) {
        let finding = Finding { layer: Layer::Package, ..Finding::once(problem.code, problem.wording, None) };
        self.problems.push(PackageFinding { finding, file: path.to_owned() });
    }
}
