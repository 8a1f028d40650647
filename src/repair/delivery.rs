//! Goes through the files of a delivery: repairs those that can be repaired, and copies the others.

use std::io::{self, Read, Write};

use foldhash::HashMap;

use super::Repair;
use super::destination::{Content, Destination, Repacking, Zip};
use super::file::{Repaired, repair};
use super::types::{FileRepair, Fixed, LeftReason, RepairForm};
use crate::check::{self, CheckedFiles, Purpose, Reporter};
use crate::finding::{Severity, codes};
use crate::input::{Damage, Listener, Origin, Packing, Unpacker};
use crate::package::{PackageFinding, Role};
use crate::report::FileReport;
use crate::sorting::Order;
use crate::text::wording::quoted;
use crate::{Input, Options, limits};

/// How many changed lines the result lists.
#[derive(Clone, Copy)]
pub enum Listing {
    FirstLines,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    AllLines,
}

/// A delivery that has been checked. Each repaired file's report takes the place of its original's.
pub struct Delivery<'d> {
    options: &'d Options<'d>,
    checked: CheckedFiles,
    /// One for each of `checked.reports`.
    repairs: Vec<FileRepair>,
    unpacker: Unpacker,
    progress: Reporter<'d>,
    lines_per_file: usize,
    lines_left: usize,
}

/// A file of the delivery.
struct Item {
    path: String,
    origin: Origin,
    /// An index into `checked.members`.
    member: usize,
    /// An index into `checked.reports`.
    report: Option<usize>,
}

impl<'d> Delivery<'d> {
    pub fn check(inputs: &[Input], options: &'d Options<'d>, listing: Listing) -> Self {
        let mut checked = check::check_each(inputs, options, Purpose::Report);
        checked.open = None;
        let unchanged = |file: &FileReport| FileRepair {
            path: file.path.clone(),
            fixed: Vec::new(),
            lines: Vec::new(),
            has_more_lines: false,
            left: if is_fixable(file) { None } else { LeftReason::of(file).map(Into::into) },
        };
        let (lines_per_file, lines_left) = match listing {
            Listing::FirstLines => (limits::CHANGED_LINES_PER_FILE, limits::CHANGED_LINES),
            Listing::AllLines => (usize::MAX, usize::MAX),
        };
        let repairs = checked.reports.iter().map(unchanged).collect();
        let mut progress = Reporter::new(options);
        progress.found_files(checked.reports.iter().filter(|file| is_fixable(file)).count());
        Self { options, checked, repairs, unpacker: Unpacker::default(), progress, lines_per_file, lines_left }
    }

    pub fn form(&self) -> RepairForm {
        if self.checked.is_package { RepairForm::Zip } else { RepairForm::File }
    }

    /// For [`RepairForm::File`].
    pub fn write_file(self, output: &mut dyn Write) -> io::Result<Repair> {
        self.write_to(&mut OneFile(output))
    }

    pub fn write_zip(self, output: &mut dyn Write) -> io::Result<Repair> {
        let mut zip = Zip::new(output);
        let repair = self.write_to(&mut zip)?;
        zip.finish()?;
        Ok(repair)
    }

    pub fn write_to(mut self, destination: &mut dyn Destination) -> io::Result<Repair> {
        let items = self.items()?;
        self.write_items(&items, "", destination)?;
        Ok(self.finish())
    }

    pub fn preview(mut self) -> io::Result<Repair> {
        for item in self.items()? {
            self.repair(&item)?;
        }
        Ok(self.finish())
    }

    /// In the order of the listing, in which an archive follows its members. The members of an archive that is
    /// copied whole are left out.
    fn items(&mut self) -> io::Result<Vec<Item>> {
        let CheckedFiles { reports, members, origins, problems, .. } = &self.checked;
        let report_numbers: HashMap<&str, usize> = reports.iter().map(|file| file.path.as_str()).zip(0..).collect();
        let mut items: Vec<Item> = Vec::new();
        for (number, member) in members.iter().enumerate() {
            let Some(origin) = origins.get(&member.path).cloned() else { continue };
            let report = report_numbers.get(member.path.as_str()).copied();
            items.push(Item { path: member.path.clone(), origin, member: number, report });
        }
        items.order_by_key(|item| item.origin.position());

        let mut errors: Vec<&PackageFinding> =
            problems.iter().filter(|found| found.finding.severity == Severity::Error).collect();
        let mut kept: Vec<Item> = Vec::new();
        for item in items {
            let inside = kept.len() - count_inside(&kept, &item);
            if inside < kept.len() {
                let error_count = errors.len();
                errors.retain(|found| found.file != item.path && !is_inside(&found.file, &item.path));
                let fixable: Vec<usize> = kept[inside..]
                    .iter()
                    .filter_map(|item| item.report)
                    .filter(|&number| is_fixable(&reports[number]))
                    .collect();
                if errors.len() < error_count {
                    fixable.iter().for_each(|&number| self.repairs[number].left = Some(LeftReason::Archive.into()));
                }
                if errors.len() < error_count || fixable.is_empty() {
                    kept.truncate(inside);
                }
            }
            kept.push(item);
        }

        // A new archive would look whole, and so hide what is wrong with the old one. A single file that cannot be
        // unpacked is copied as it is, if that is possible.
        let is_hidden = |found: &&&PackageFinding| {
            found.finding.code == codes::DUPLICATE_PATH.name || !origins.contains_key(&found.file)
        };
        match errors.iter().find(is_hidden) {
            Some(found) => Err(cannot_copy(&found.file, &found.finding.message)),
            None if reports.is_empty() || kept.is_empty() => {
                Err(io::Error::other("There is no STEP file in what was given."))
            }
            None => Ok(kept),
        }
    }

    /// `prefix` is the start of their paths that the destination stands for.
    fn write_items(&mut self, items: &[Item], prefix: &str, destination: &mut dyn Destination) -> io::Result<()> {
        for group in groups(items) {
            let [members @ .., item] = group else { continue };
            let path = &item.path[prefix.len()..];
            if members.is_empty() {
                self.write_item(item, prefix, destination)?;
            } else if self.starts_with(&item.origin.packing().packed, ZIP_START)? {
                destination.add(path, &mut |output| {
                    let mut zip = Zip::new(output);
                    self.write_items(members, &format!("{}/", item.path), &mut zip)?;
                    zip.finish()
                })?;
            } else {
                // No other kind of archive can be written, so it becomes a folder of the same name.
                self.write_items(members, prefix, destination)?;
            }
        }
        Ok(())
    }

    fn write_item(&mut self, item: &Item, prefix: &str, destination: &mut dyn Destination) -> io::Result<()> {
        let packing = item.origin.packing();
        let Some(bytes) = self.repair(item)? else {
            let failed = |error: io::Error| cannot_copy(&item.path, &crate::input::Problem::from(error).to_string());
            let mut reader = self.unpacker.open(&packing.packed).map_err(|problem| failed(problem.into()))?;
            return destination.add(&item.path[prefix.len()..], &mut |output| {
                let mut buffer = vec![0; 1 << 16];
                while let count @ 1.. = reader.read(&mut buffer).map_err(failed)? {
                    output.write_all(&buffer[..count])?;
                }
                Ok(())
            });
        };
        let repacking = self.repacking(&packing)?;
        let is_unpacked = packing.layers > 0 && matches!(repacking, Repacking::None);
        let unpacked_path = self.checked.members[item.member].unpacked_paths.last().filter(|_| is_unpacked);
        let path = unpacked_path.filter(|path| !self.checked.origins.contains_key(*path)).unwrap_or(&item.path);
        destination.add(&path[prefix.len()..], &mut |output| repacking.write(&bytes, output))
    }

    fn repacking(&mut self, packing: &Packing) -> io::Result<Repacking> {
        Ok(match &packing.member {
            Some(member) if !self.checked.is_package || self.starts_with(&packing.packed, ZIP_START)? => {
                Repacking::Zip { member: member.clone() }
            }
            None if packing.layers > 0 && self.starts_with(&packing.packed, GZIP_START)? => Repacking::Gzip,
            _ => Repacking::None,
        })
    }

    fn starts_with(&mut self, origin: &Origin, start: [u8; 2]) -> io::Result<bool> {
        let mut found = [0; 2];
        self.unpacker.open(origin)?.read_exact(&mut found)?;
        Ok(found == start)
    }

    /// Gives the new content, or `None` if the file stays as it is.
    fn repair(&mut self, item: &Item) -> io::Result<Option<Vec<u8>>> {
        let Some(number) = item.report.filter(|&number| is_fixable(&self.checked.reports[number])) else {
            return Ok(None);
        };
        let Self { checked, progress, .. } = self;
        let before = &mut checked.reports[number];
        progress.start_file(&item.path);
        let bytes = self.unpacker.read(&item.origin, &mut |done, total| progress.read_bytes(done, total))?;
        let most_lines = self.lines_per_file.min(self.lines_left);
        let mut on_progress = |phase, done, total| progress.tell(phase, done, total);
        let result = repair(bytes, before, &checked.settings, most_lines, &mut on_progress)?;
        progress.finish_file();
        match result {
            Ok(Repaired { bytes, outcome, lines, has_more_lines }) => {
                self.lines_left -= lines.len();
                self.repairs[number] =
                    FileRepair { path: item.path.clone(), fixed: fixed_in(before), lines, has_more_lines, left: None };
                let package_coverage = before.checks.package;
                *before = outcome.report;
                before.checks.package = package_coverage;
                checked.members[item.member].role = Role::Step(outcome.needs);
                Ok(Some(bytes))
            }
            Err(left) => {
                self.repairs[number].left = Some(left);
                Ok(None)
            }
        }
    }

    fn finish(mut self) -> Repair {
        let mut omitted = Vec::new();
        for member in &self.checked.members {
            // The other paths are those of links, and of the numbered parts that a file was joined from.
            let is_part = |path: &str| path.rsplit_once('.').is_some_and(|(whole, _)| whole == member.path);
            omitted.extend(member.other_paths.iter().filter(|path| !is_part(path)).cloned());
            omitted.extend((member.damage == Some(Damage::BrokenLink)).then(|| member.path.clone()));
        }
        omitted.sort();
        for (file, repair) in self.checked.reports.iter_mut().zip(&self.repairs) {
            if repair.left.is_some() {
                file.findings.iter_mut().for_each(|finding| finding.fixable = 0);
            }
        }
        self.repairs.order_by(|one, other| one.path.cmp(&other.path));
        let form = self.form();
        Repair { form, files: self.repairs, omitted, report: check::check_together(self.checked, self.options).report }
    }
}

const ZIP_START: [u8; 2] = *b"PK";
const GZIP_START: [u8; 2] = [0x1f, 0x8b];

struct OneFile<'w>(&'w mut dyn Write);

impl Destination for OneFile<'_> {
    fn add(&mut self, _: &str, content: Content<'_>) -> io::Result<()> {
        content(self.0)
    }
}

fn is_fixable(file: &FileReport) -> bool {
    file.findings.iter().any(|finding| finding.fixable > 0)
}

fn fixed_in(file: &FileReport) -> Vec<Fixed> {
    let fixable = file.findings.iter().filter(|finding| finding.fixable > 0);
    fixable
        .map(|it| Fixed { code: it.code, subject: it.subject.clone(), message: it.message.clone(), count: it.fixable })
        .collect()
}

fn cannot_copy(path: &str, reason: &str) -> io::Error {
    io::Error::other(format!("No true copy can be made, because of {}. {reason}", quoted(path)))
}

fn is_inside(path: &str, archive: &str) -> bool {
    path.strip_prefix(archive).is_some_and(|rest| rest.starts_with('/'))
}

/// How many of the last items are members of the archive. Any other file has none.
fn count_inside(items: &[Item], archive: &Item) -> usize {
    items.iter().rev().take_while(|item| item.origin.is_within(&archive.origin)).count()
}

/// Each group is one file, or the members of an archive and then the archive itself.
fn groups(mut items: &[Item]) -> Vec<&[Item]> {
    let mut groups = Vec::new();
    while let [earlier @ .., last] = items {
        let (rest, group) = items.split_at(earlier.len() - count_inside(earlier, last));
        groups.push(group);
        items = rest;
    }
    groups.reverse();
    groups
}
