//! Puts the listing and the outcomes of a delivery together: a report for each STEP file, and a member for each path.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::file::Outcome;
use super::files::Outcomes;
use super::links::{self, SymbolicLink};
use crate::finding::{Coverage, Finding, Grade, Layer, Severity, codes, say};
use crate::input::{Content, Damage, Entry, Extent, Listing, Origin, Problem, Unpacker};
use crate::package::{Member, PackageFinding, Role};
use crate::report::FileReport;
use crate::sorting::Order;
use crate::text::wording::{grouped, quoted};

#[derive(Default)]
pub struct Collected {
    pub reports: Vec<FileReport>,
    pub members: Vec<Member>,
    /// The findings about archives.
    pub problems: Vec<PackageFinding>,
    pub origins: HashMap<String, Origin>,
}

pub fn collect(listing: Listing, mut outcomes: Outcomes) -> Collected {
    let mut collected = Collected::default();
    for fault in listing.faults {
        collected.add_problem(fault.path.to_string(), fault.problem);
    }
    let mut symbolic_links = Vec::new();
    let mut repeats = Vec::new();
    for (number, entry) in listing.entries.into_iter().enumerate() {
        let path = entry.path.to_string();
        if collected.origins.contains_key(&path) {
            // TAR writes a file that was named twice as a link to itself.
            if !matches!(&entry.content, Content::Link(link) if link.target(&path).as_ref() == Some(&path)) {
                repeats.push((path, entry.origin));
            }
            continue;
        }
        collected.origins.insert(path.clone(), entry.origin.clone());
        match &entry.content {
            Content::Link(link) => symbolic_links.push(SymbolicLink { target: link.target(&path), path }),
            _ => collected.add_file(path, entry, outcomes.remove(&number)),
        }
    }
    collected.report_repeated_paths(repeats);
    for link in &symbolic_links {
        collected.origins.remove(&link.path);
    }
    links::follow(symbolic_links, &mut collected.members);
    if listing.extent == Extent::Package {
        collected.set_package_coverage();
    }
    collected
}

impl Collected {
    fn add_problem(&mut self, path: String, problem: Problem) {
        let finding = Finding { layer: Layer::Package, ..Finding::once(problem.code, problem.wording, None) };
        self.problems.push(PackageFinding { finding, file: path });
    }

    fn add_file(&mut self, path: String, entry: Entry, outcome: Option<Result<Outcome, Problem>>) {
        let unpacked_paths = entry.unpacked_paths();
        let mut member = Member {
            path,
            unpacked_paths,
            other_paths: entry.part_paths,
            size: entry.size,
            role: Role::Other,
            damage: None,
        };
        match (entry.content, outcome) {
            (_, Some(Ok(outcome))) => {
                self.reports.push(FileReport { path: member.path.clone(), ..outcome.report });
                member.role = Role::Step(outcome.needs);
            }
            (_, Some(Err(problem))) | (Content::Unreadable(problem), None) => {
                let finding = Finding::once(problem.code, problem.wording.clone(), None);
                self.reports.push(FileReport::unreadable(member.path.clone(), finding));
                if problem.code.layer == Layer::Package {
                    self.add_problem(member.path.clone(), problem);
                }
                member.role = Role::Step(None);
                member.damage = Some(Damage::Unreadable);
            }
            (Content::Archive, None) => member.role = Role::Archive,
            (Content::ClosedArchive, None) => member.role = Role::ClosedArchive,
            (Content::Other(damage), None) => member.damage = damage,
            (Content::Step | Content::Link(_), None) => {}
        }
        self.members.push(member);
    }

    /// `repeats` are the files whose path an earlier file has, each with that path.
    fn report_repeated_paths(&mut self, repeats: Vec<(String, Origin)>) {
        let mut all = repeats.clone();
        let mut counts: BTreeMap<String, u64> = BTreeMap::new();
        for (path, _) in repeats {
            *counts.entry(path).or_insert(1) += 1;
        }
        all.extend(counts.keys().map(|path| (path.clone(), self.origins[path].clone())));
        all.order_by_key(|(_, origin)| origin.position());

        let mut unpacker = Unpacker::default();
        let mut fingerprints: HashMap<String, Vec<_>> = HashMap::default();
        for (path, origin) in all {
            fingerprints.entry(path).or_default().push(unpacker.fingerprint(&origin).ok());
        }
        for (path, count) in counts {
            let fingerprints = &fingerprints[&path];
            let start = format!("The delivery has {} files with the path {}", grouped(count), quoted(&path));
            let wording = if fingerprints.iter().all(|it| it.is_some() && *it == fingerprints[0]) {
                say(format!("{start}. They have the same content."), "Deliver each file once.").subject("same-content")
            } else {
                let help = "Which one you get depends on the program that unpacks them. Ask the sender which is right.";
                say(format!("{start}, and they differ. The first was used."), help)
                    .subject("different-content")
                    .severity(Severity::Error)
                    .grade(Grade::Blocks)
            };
            self.add_problem(path, Problem { code: &codes::DUPLICATE_PATH, wording });
        }
    }

    /// The references of a file are checked in full if all of them were read, and every archive was.
    fn set_package_coverage(&mut self) {
        let is_all_seen = self.problems.iter().all(|problem| problem.finding.severity != Severity::Error);
        let step_files = self.members.iter().filter(|member| matches!(member.role, Role::Step(_)));
        for (report, member) in self.reports.iter_mut().zip(step_files) {
            if let Some(needs) = member.needs() {
                report.checks.package = Coverage::whole_if(is_all_seen && needs.is_whole);
            }
        }
    }
}
