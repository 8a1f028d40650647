//! Reads the files of a delivery, and has each one checked.

use foldhash::{HashMap, HashSet};

use super::file::{Settings, check_file};
use super::options::{Options, Phase, Progress, Schema};
use crate::finding::{Finding, Layer, Severity, codes};
use crate::input::{self, Content, Entry, Input, Origin, Problem, Visitor};
use crate::package::{Member, Needs, PackageFinding, Role};
use crate::report::{Coverage, FileReport, Verdict};
use crate::schema::{Model, Offer};
use crate::text::wording::quoted;

pub struct CheckedFiles {
    pub is_package: bool,
    pub reports: Vec<FileReport>,
    pub members: Vec<Member>,
    /// The findings about archives.
    pub problems: Vec<PackageFinding>,
    pub origins: HashMap<String, Origin>,
    pub settings: Settings,
    /// A file that was given alone stays in memory for the viewer.
    pub open: Option<(String, Model)>,
}

pub fn check_each(inputs: &[Input], options: &Options<'_>) -> CheckedFiles {
    let has_stand_in = options.schemas.iter().filter(|schema| !schema.is_by_name_only).count() == 1;
    let mut delivery = Delivery::walk(inputs, options, has_stand_in);
    if delivery.is_stand_in_named && delivery.is_stand_in_used {
        drop(delivery);
        delivery = Delivery::walk(inputs, options, false);
    }
    delivery.finish()
}

struct Delivery<'d> {
    options: &'d Options<'d>,
    settings: Settings,
    progress: Progress,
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
        let offer = |schema: &Schema| Offer {
            dictionary: schema.dictionary.clone(),
            serves_all: has_stand_in && !schema.is_by_name_only,
        };
        let mut delivery = Self {
            options,
            settings: Settings {
                schemas: options.schemas.clone(),
                offers: options.schemas.iter().map(offer).collect(),
                encoding: options.encoding,
                skips_rules: options.skips_rules,
                is_package: false,
            },
            progress: Progress {
                path: String::new(),
                files_done: 0,
                files_total: 0,
                phase: Phase::Reading,
                done: 0,
                total: 0,
            },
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
        let settings = self.settings.clone();
        let (outcome, model) =
            check_file(path, bytes, &settings, &mut |phase, done, total| self.tell(phase, done, total))?;
        if let Some(choice) =
            model.choice.as_ref().filter(|choice| choice.offer.is_some_and(|offer| settings.offers[offer].serves_all))
        {
            self.is_stand_in_named |= choice.identifier.is_some();
            self.is_stand_in_used |= choice.identifier.is_none();
        }
        self.files.push(outcome.report);
        self.open = (!self.settings.is_package).then(|| (path.to_owned(), model));
        Ok(outcome.needs)
    }

    fn unreadable(&mut self, path: &str, problem: Problem) {
        self.files
            .push(FileReport::unreadable(path.to_owned(), Finding::once(problem.code, problem.wording.clone(), None)));
        if problem.code.layer == Layer::Package {
            self.problem(path, problem);
        }
    }

    fn finish(mut self) -> CheckedFiles {
        let is_all_seen = self.problems.iter().all(|problem| problem.finding.severity != Severity::Error);
        let is_whole = |member: &&Member| matches!(&member.role, Role::Part21(Some(needs)) if needs.is_whole);
        let whole: HashSet<&String> = self.members.iter().filter(is_whole).map(|member| &member.path).collect();
        for file in self.files.iter_mut().filter(|file| self.settings.is_package && file.verdict != Verdict::Unreadable)
        {
            file.checks.package = Coverage::whole_if(is_all_seen && whole.contains(&file.path));
        }
        CheckedFiles {
            is_package: self.settings.is_package,
            reports: self.files,
            members: self.members,
            problems: self.problems,
            origins: self.origins,
            settings: self.settings,
            open: self.open,
        }
    }
}

impl Visitor for Delivery<'_> {
    fn found_package(&mut self) {
        self.settings.is_package = true;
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
