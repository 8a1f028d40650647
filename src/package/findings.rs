//! Words what is wrong with a package.

use foldhash::HashMap;

use super::resolve::Outcome;
use super::{LinkStatus, Member, Need, PackageFinding, Role};
use crate::finding::{Code, Finding, Severity, Wording, codes, say};
use crate::graph::cycles;
use crate::limits;
use crate::text::path::file_name;
use crate::text::wording::{counted, listed, nearest, quoted};

/// Comparisons of names, in all, in search of near matches.
const NEAR_MATCH_BUDGET: usize = 200_000;

pub struct PackageFindings<'p> {
    members: &'p [Member],
    findings: Vec<PackageFinding>,
    /// The finding for each code, referring file and address.
    by_cause: HashMap<(&'static str, &'p str, &'p str), usize>,
    /// The files that nothing refers to, by name. A missing file may be one of them, misnamed.
    spare_by_name: HashMap<&'p str, &'p str>,
    spare_by_stem: HashMap<String, &'p str>,
    near_match_budget: usize,
}

fn stem(path: &str) -> String {
    let name = file_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase()
}

impl<'p> PackageFindings<'p> {
    pub fn new(members: &'p [Member], spare: Vec<&'p str>, findings: Vec<PackageFinding>) -> Self {
        Self {
            members,
            findings,
            by_cause: HashMap::default(),
            spare_by_name: spare.iter().rev().map(|path| (file_name(path), *path)).collect(),
            spare_by_stem: spare.iter().rev().map(|path| (stem(path), *path)).collect(),
            near_match_budget: NEAR_MATCH_BUDGET,
        }
    }

    fn add(&mut self, code: &Code, member: &'p Member, need: &Need, cause: &'p str, wording: Wording) {
        let mut new = Finding::once(code, wording, Some(need.place.clone()));
        let number = *self.by_cause.entry((code.name, &member.path, cause)).or_insert(self.findings.len());
        let Some(PackageFinding { finding, .. }) = self.findings.get_mut(number) else {
            return self.findings.push(PackageFinding { finding: new, file: member.path.clone() });
        };
        if new.severity < finding.severity {
            (finding.severity, finding.message, finding.help) = (new.severity, new.message, new.help);
        }
        finding.count += 1;
        new.places[0].excerpt.take_if(|_| finding.places.len() >= limits::EXCERPTS);
        finding.places.extend(new.places.into_iter().take(limits::PLACES - finding.places.len()));
    }

    pub fn link(&mut self, member: &'p Member, need: &'p Need, outcome: &Outcome<'p>) {
        let (members, wanted) = (self.members, || quoted(outcome.address));
        match (outcome.status, outcome.matches) {
            (LinkStatus::Missing, _) => {
                let wording = self.missing(member, need, outcome.address);
                self.add(&codes::FILE_MISSING, member, need, outcome.address, wording);
            }
            (LinkStatus::Ambiguous, matches) => {
                let paths: Vec<String> = matches.iter().take(4).map(|&other| quoted(&members[other].path)).collect();
                let message = format!(
                    "{} fits {} equally well, such as {}.",
                    wanted(),
                    counted(matches.len(), "file"),
                    listed(&paths, "and", 4)
                );
                let help =
                    "Give the folder in the file's location, relative to the referring file, or deliver just one.";
                self.add(&codes::FILE_AMBIGUOUS, member, need, outcome.address, say(message, help));
            }
            (LinkStatus::Found, &[target]) => {
                let target = &members[target];
                if outcome.differs_in_case {
                    let message =
                        format!("{} was found as {}, in another letter case.", wanted(), quoted(&target.path));
                    let help = "Spell the two alike. Windows and macOS find the file as it is, Linux does not.";
                    self.add(&codes::FILE_LETTER_CASE, member, need, outcome.address, say(message, help));
                }
                // A fragment of digits is an instance name, not an anchor.
                let anchor = need.anchor.as_ref().filter(|anchor| !anchor.bytes().all(|byte| byte.is_ascii_digit()));
                if let Some(anchor) = anchor
                    .filter(|&anchor| target.needs().is_some_and(|it| it.is_whole && !it.anchors.contains(anchor)))
                {
                    let message = format!("{} has no anchor {}.", quoted(&target.path), quoted(anchor));
                    self.add(
                        &codes::ANCHOR_MISSING,
                        member,
                        need,
                        outcome.address,
                        say(message, "Add it to that file's ANCHOR section, or correct the name."),
                    );
                }
            }
            _ => {}
        }
    }

    fn missing(&mut self, member: &Member, need: &Need, address: &str) -> Wording {
        let (users, others) = (&need.users, need.users.count - need.users.named.len());
        let named: Vec<String> =
            users.named.iter().cloned().chain((others > 0).then(|| counted(others, "other"))).collect();
        let needed = if named.is_empty() {
            "No part refers to it".into()
        } else {
            format!("It is needed by {}", listed(&named, "and", 4))
        };
        let what = if address.is_empty() {
            "A file with no name or location".into()
        } else {
            format!("The file {}", quoted(address))
        };
        if need.is_in_doubt {
            let message = format!("{what} was not found, but a faulty record may say where it is. {needed}.");
            return say(message, "Mend this file's other faults, and check again.").severity(Severity::Warning);
        }
        let help = match self.near_match(address).filter(|&near| near != member.path) {
            Some(near) => {
                format!("The package has {}. If that is meant, rename it or correct the reference.", quoted(near))
            }
            None => "Ask the sender for it, and put it where the reference says.".into(),
        };
        let is_informative = users.count > 0 && users.informative == users.count;
        say(format!("{what} is missing. {needed}."), help).severity(if is_informative {
            Severity::Warning
        } else {
            Severity::Error
        })
    }

    fn near_match(&mut self, address: &str) -> Option<&'p str> {
        self.spare_by_stem.get(&stem(address)).copied().or_else(|| {
            self.near_match_budget = self.near_match_budget.checked_sub(self.spare_by_name.len())?;
            let name = file_name(address);
            // A shared extension makes short names look closer than they are.
            let is_close = |near: &&str| 2 * strsim::osa_distance(&stem(near), &stem(name)) < stem(name).len();
            Some(self.spare_by_name[nearest(name, self.spare_by_name.keys().copied()).filter(is_close)?])
        })
    }

    /// `joins` are the links that were found, by the numbers of their members.
    pub fn cycles(&mut self, joins: &[(usize, usize, &'p Need)]) {
        let members = self.members;
        for cycle in cycles::find(&joins.iter().map(|&(from, to, _)| (from, to)).collect::<Vec<_>>()) {
            let (from, to, need) = joins[cycle.edge];
            let mut paths: Vec<String> = cycle.members.iter().map(|&member| quoted(&members[member].path)).collect();
            paths.extend((cycle.length > paths.len()).then(|| "…".to_owned()));
            let message = format!("Files refer to one another in a circle: {} → {}.", paths.join(" → "), paths[0]);
            let help = "Remove one of the references. A reader that follows them may never finish.";
            self.add(&codes::FILE_CYCLE, &members[from], need, &members[to].path, say(message, help));
        }
    }

    pub fn contents(&mut self, unreferenced: &[String]) {
        if !self.members.iter().any(|member| matches!(member.role, Role::Part21(_))) {
            let message = format!("There is no Part 21 (STEP) file among {}.", counted(self.members.len(), "file"));
            let finding = Finding::once(
                &codes::NO_PART21_FILE,
                say(message, "Check that this is the right folder or archive."),
                None,
            );
            self.findings.push(PackageFinding { finding, file: String::new() });
        } else if let Some(first) = unreferenced.first() {
            let names: Vec<String> = unreferenced.iter().map(|path| quoted(path)).collect();
            let wording = say(
                format!("No Part 21 file refers to {}.", listed(&names, "or", 3)),
                "That does no harm, unless a reference was meant.",
            );
            let finding = Finding { count: names.len(), ..Finding::once(&codes::FILE_UNREFERENCED, wording, None) };
            self.findings.push(PackageFinding { finding, file: first.clone() });
        }
    }

    pub fn finish(mut self) -> Vec<PackageFinding> {
        self.findings.sort_by_key(|found| found.finding.severity);
        self.findings
    }
}
