//! Lists every file of a delivery, through its archives. Of a STEP file only the start is read.

use std::rc::Rc;

use foldhash::HashSet;

use super::archive::{self, Ending, Kind, ListBudget, Member, Members};
use super::listing::{Content, Entry, Extent, Fault, Link, Listing};
use super::names::{LegacyNames, Name, Path};
use super::origin::{Access, Budget, Origin};
use super::problem::{Limit, UNPACK_HELP};
use super::sniff::{self, Format};
use super::sources::read_range;
use super::split::{GivenFile, join_parts};
use super::{Damage, Input, Problem, Unpacker, damage, kinds};
use crate::finding::{Grade, Severity, codes};
use crate::limits;
use crate::text::path::{extension, file_name, normalized};
use crate::text::wording::quoted;

const LONGEST_LINK: usize = 4096;
const ZIP_PART: &str = "one part of a split ZIP archive";

/// Hears how the listing proceeds.
pub trait Listener {
    /// There are `count` more files to go through.
    fn found_files(&mut self, count: usize);
    fn start_file(&mut self, path: &str);
    fn read_bytes(&mut self, done: u64, total: u64);
    /// A file needs no more work. That is not so for a STEP file, which is still to be checked.
    fn finish_file(&mut self);
}

pub fn list(inputs: &[Input], listener: &mut dyn Listener) -> Listing {
    let (late, mut inputs): (Vec<&Input>, Vec<&Input>) = inputs.iter().partition(|input| input.is_late);
    if !matches!(inputs[..], [only] if !only.is_in_folder) {
        inputs.retain(|input| !kinds::is_ignored(&input.path));
    }
    let given = join_parts(&inputs);
    let is_lone = matches!(given.as_slice(), [only] if !only.input.is_in_folder);
    let mut walk = Walk {
        listener,
        listing: Listing { extent: if is_lone { Extent::OneFile } else { Extent::Package }, ..Listing::default() },
        unpacker: Unpacker::default(),
        budget: Budget::default(),
        list_budget: ListBudget::default(),
        step_files: 0,
    };
    walk.listener.found_files(given.len() + late.len());
    for GivenFile { input, part_paths } in given {
        let path = Path::default().join(Name::Text(input.path.as_str().into()));
        let origin = Origin::given(input.source, &walk.budget);
        walk.start(File { is_lone, part_paths, ..File::new(path, origin, 0) });
    }
    if !late.is_empty() {
        walk.add_late_files(&late);
    }
    walk.listing
}

struct File {
    path: Path,
    /// The path as text. Only its ASCII characters are sure, until the code page of its archive is settled.
    name: String,
    only_member: Option<Name>,
    size: u64,
    origin: Origin,
    /// How many archives and compressions are around it.
    depth: usize,
    /// It is all that was given.
    is_lone: bool,
    /// Empty unless it came in parts.
    part_paths: Vec<String>,
}

impl File {
    fn new(path: Path, origin: Origin, depth: usize) -> Self {
        let name = path.to_string();
        let size = origin.listed_size();
        Self { path, name, only_member: None, size, origin, depth, is_lone: false, part_paths: Vec::new() }
    }

    /// The same file, with one more layer of packing taken off.
    fn unpacked(self, origin: Origin) -> Self {
        Self { origin, depth: self.depth + 1, ..self }
    }

    fn should_be_part21(&self) -> bool {
        self.is_lone || kinds::is_part21(&self.name) || self.only_member.is_some()
    }

    /// The last part of a split archive is not marked, so a missing one shows only as damage.
    fn with_hint_on_parts(&self, mut problem: Problem) -> Problem {
        if !self.part_paths.is_empty() && problem.is(&codes::ARCHIVE_DAMAGED) {
            let next_part = quoted(&format!("{}.{:03}", file_name(&self.name), self.part_paths.len() + 1));
            problem.wording.help =
                format!("It came in parts, and {next_part} may be missing. Give all the parts together.");
        }
        problem
    }
}

struct Walk<'w> {
    listener: &'w mut dyn Listener,
    listing: Listing,
    unpacker: Unpacker,
    budget: Budget,
    list_budget: ListBudget,
    step_files: usize,
}

impl Walk<'_> {
    fn start(&mut self, file: File) {
        self.listener.start_file(&file.name);
        self.visit(file);
    }

    fn add_late_files(&mut self, late: &[&Input]) {
        if self.listing.extent == Extent::ArchiveOfOneFile {
            self.listing.open_only_archive();
        }
        self.listing.extent = Extent::Package;
        let late_paths: HashSet<&str> = late.iter().map(|input| input.path.as_str()).collect();
        let is_kept = |path: &Path| !late_paths.contains(path.to_string().as_str());
        self.listing.entries.retain(|entry| is_kept(&entry.path));
        self.listing.faults.retain(|fault| is_kept(&fault.path));
        for (position, entry) in self.listing.entries.iter().enumerate() {
            entry.origin.set_position(position);
        }
        for input in late {
            let path = Path::default().join(Name::Text(input.path.as_str().into()));
            self.start(File::new(path, Origin::given(Rc::clone(&input.source), &self.budget), 0));
        }
    }

    fn add(&mut self, file: File, content: Content) {
        if matches!(content, Content::Step | Content::Unreadable(_)) {
            self.step_files += 1;
        }
        if !matches!(content, Content::Step) {
            self.listener.finish_file();
        }
        let File { path, part_paths, only_member, size, origin, .. } = file;
        origin.set_position(self.listing.entries.len());
        self.listing.entries.push(Entry { path, part_paths, only_member, size, origin, content });
    }

    fn add_fault(&mut self, file: &File, problem: Problem) {
        self.listing.faults.push(Fault { path: file.path.clone(), problem: file.with_hint_on_parts(problem) });
    }

    /// Adds a file that cannot be read. If it need not be a STEP file, it is listed as `content`.
    fn add_unreadable(&mut self, file: File, problem: Problem, content: Content) {
        if file.should_be_part21() {
            let problem = file.with_hint_on_parts(problem);
            self.add(file, Content::Unreadable(problem));
        } else if problem.is(&codes::ARCHIVE_DAMAGED) && matches!(content, Content::Other(_)) {
            self.add(file, Content::Other(Some(Damage::Corrupt)));
        } else {
            self.add_fault(&file, problem);
            self.add(file, content);
        }
    }

    fn add_failed(&mut self, file: File, problem: Problem) {
        let content = if kinds::is_archive(&file.name) { Content::ClosedArchive } else { Content::Other(None) };
        self.add_unreadable(file, problem, content);
    }

    /// `what` names the format, with its article.
    fn add_closed_archive(&mut self, file: File, what: &str) {
        let problem = if file.should_be_part21() {
            sniff::seems(what, &format!("steplens cannot open it. {UNPACK_HELP}")).subject("archive")
        } else {
            let message = format!("{} is {what}, which steplens cannot open.", quoted(&file.name));
            let Problem { code, wording } = Problem::new(&codes::ARCHIVE_UNSUPPORTED, message, UNPACK_HELP);
            Problem { code, wording: wording.subject("format").severity(Severity::Note).grade(Grade::Review) }
        };
        self.add_unreadable(file, problem, Content::ClosedArchive);
    }

    fn visit(&mut self, file: File) {
        // One finding has said that the limit is reached. Later members are known by name only.
        if self.budget.is_spent() && file.depth > 0 && !file.is_lone {
            return self.add(file, Content::Other(None));
        }
        let (head, format) = match self.sniff(&file.origin) {
            Ok(sniffed) => sniffed,
            Err(problem) => return self.add_failed(file, problem),
        };
        if !matches!(format, Format::Step) && kinds::is_zip_part(&file.name) {
            return self.add_closed_archive(file, ZIP_PART);
        }
        match format {
            _ if file.depth == 0 && kinds::numbered_part(&file.name).is_some() && !matches!(format, Format::Step) => {
                self.add_closed_archive(file, "one part of a split archive");
            }
            Format::Step => self.add(file, Content::Step),
            Format::BrokenStep(problem) => self.add(file, Content::Unreadable(problem)),
            Format::LikePart21 if file.should_be_part21() => self.add(file, Content::Step),
            Format::LikePart21 => self.other(file, &head),
            Format::Compressed(_) | Format::Archive(_) if file.depth >= limits::ARCHIVE_DEPTH => {
                self.add_unreadable(file, Problem::past(Limit::ArchiveDepth), Content::ClosedArchive);
            }
            Format::Compressed(codec) => {
                let origin = file.origin.unpacked_with(codec);
                self.visit(file.unpacked(origin));
            }
            Format::Archive(archive::Format::Zip) if kinds::is_zip_document(&file.name) => {
                let problem = sniff::seems(&format!("a .{} document", extension(&file.name)), sniff::EXPORT_HELP);
                self.not_part21(file, &head, problem);
            }
            Format::Archive(format) => self.archive(file, format, &head),
            Format::ClosedArchive(what) => self.add_closed_archive(file, what),
            Format::Other(problem) => self.unknown(file, &head, problem),
        }
    }

    /// A file's first bytes, and its format.
    fn sniff(&mut self, origin: &Origin) -> Result<(Vec<u8>, Format), Problem> {
        let head = self.unpacker.head(origin, sniff::HEAD)?;
        let format = if sniff::ends_before_xml_root(&head) {
            sniff::format(&self.unpacker.head(origin, limits::XML_START_BYTES)?)
        } else {
            sniff::format(&head)
        };
        Ok((head, format))
    }

    /// A file whose first bytes are those of neither STEP nor an archive.
    fn unknown(&mut self, file: File, head: &[u8], problem: Problem) {
        let is_named_as_archive = kinds::is_archive(&file.name) || kinds::is_closed_archive(&file.name);
        // To see the end of a compressed file, all of it must be unpacked. That needs a better reason.
        let may_have_stub = is_named_as_archive
            || extension(&file.name) == "exe"
            || file.should_be_part21() && file.origin.is_seekable();
        if may_have_stub && file.depth < limits::ARCHIVE_DEPTH && !kinds::is_zip_document(&file.name) {
            match self.zip_ending(&file.origin) {
                Some(Ending::Whole) => return self.archive(file, archive::Format::Zip, head),
                Some(Ending::LastPart) if is_named_as_archive => return self.add_closed_archive(file, ZIP_PART),
                _ => {}
            }
        }
        if is_named_as_archive && damage::in_head(&file.name, head).is_none() && !damage::is_zeros(head) {
            return self.add_closed_archive(file, "an archive of an unknown format");
        }
        self.not_part21(file, head, problem);
    }

    fn zip_ending(&mut self, origin: &Origin) -> Option<Ending> {
        let content = self.unpacker.content(origin, Access::Random).ok()?;
        let length = archive::LONGEST_ENDING as u64;
        archive::ending(&read_range(&content, content.size().saturating_sub(length), length).ok()?)
    }

    fn not_part21(&mut self, file: File, head: &[u8], problem: Problem) {
        if file.should_be_part21() { self.add(file, Content::Unreadable(problem)) } else { self.other(file, head) }
    }

    fn other(&mut self, file: File, head: &[u8]) {
        let mut on_bytes_read = |done, total| self.listener.read_bytes(done, total);
        match damage::find(&file.name, head, &file.origin, &mut self.unpacker, &mut on_bytes_read) {
            Ok(damage) => self.add(file, Content::Other(damage)),
            Err(problem) => self.add_failed(file, problem),
        }
    }

    fn archive(&mut self, file: File, format: archive::Format, head: &[u8]) {
        if format == archive::Format::Zip && kinds::is_archive(&file.name) && self.is_last_zip_part(&file) {
            return self.add_closed_archive(file, ZIP_PART);
        }
        let Members { mut members, damage } = match self.members(&file, format) {
            Ok(members) => members,
            Err(problem) => return self.add_unreadable(file, problem, Content::ClosedArchive),
        };
        let legacy_names = Rc::new(LegacyNames::among(members.iter().map(|member| member.name.as_slice())));
        if !legacy_names.is_empty() {
            self.listing.legacy_names.push(Rc::clone(&legacy_names));
        }
        members.retain(|member| {
            let path = normalized(&Name::new(&member.name, &legacy_names).text());
            !path.is_empty() && !kinds::is_ignored(&path)
        });

        if let [only] = members.as_slice()
            && self.is_part21(only)
            && (damage.is_none() || self.unpacker.open(&only.origin).is_err())
        {
            if file.is_lone && !kinds::is_part21(&file.name) {
                self.listing.extent = Extent::ArchiveOfOneFile;
            }
            only.origin.set_only_member(Name::new(&only.name, &legacy_names));
            let only_member = Some(Name::new(&only.name, &legacy_names));
            return self.visit(File { only_member, ..file.unpacked(only.origin.clone()) });
        }
        // Many programs save their own documents as archives.
        let is_expected = file.should_be_part21() || kinds::is_archive(&file.name);
        if !is_expected && !members.iter().any(|member| self.is_part21(member)) {
            return self.other(file, head);
        }

        self.listing.extent = Extent::Package;
        let content = if damage.is_some() { Content::ClosedArchive } else { Content::Archive };
        if let Some(problem) = damage {
            self.add_fault(&file, problem);
        }
        let part21_files_before = self.step_files;
        let root = if file.is_lone { Path::default() } else { file.path.clone() };
        self.listener.found_files(members.len());
        for member in members {
            self.member(member, &root, file.depth + 1, &legacy_names);
        }
        if self.step_files == part21_files_before && file.should_be_part21() {
            let what = format!("a {} archive with no STEP file that can be read", format.name());
            self.add(file, Content::Unreadable(sniff::seems(&what, sniff::EXPORT_HELP)));
        } else if file.is_lone {
            self.listener.finish_file();
        } else {
            self.add(file, content);
        }
    }

    /// The last part may start with a member, and so look like an archive of its own.
    fn is_last_zip_part(&mut self, file: &File) -> bool {
        file.origin.is_seekable() && self.zip_ending(&file.origin) == Some(Ending::LastPart)
    }

    fn members(&mut self, file: &File, format: archive::Format) -> Result<Members, Problem> {
        let listed = format.list(&file.origin, &mut self.unpacker, &mut self.list_budget)?;
        // The archive's path is repeated in the path of each member.
        self.list_budget.take_list_bytes(file.name.len() as u64 * listed.members.len() as u64)?;
        Ok(listed)
    }

    fn is_part21(&mut self, member: &Member) -> bool {
        matches!(member.kind, Kind::File)
            && (kinds::is_part21(&String::from_utf8_lossy(&member.name))
                || matches!(self.sniff(&member.origin), Ok((_, Format::Step))))
    }

    fn member(&mut self, member: Member, root: &Path, depth: usize, legacy_names: &Rc<LegacyNames>) {
        let file = File::new(root.join(Name::new(&member.name, legacy_names)), member.origin, depth);
        let link = |target: &[u8], base| Content::Link(Link { target: Name::new(target, legacy_names), base });
        match member.kind {
            Kind::File => self.start(file),
            Kind::HardLink(target) => self.add(file, link(&target, Some(root.clone()))),
            Kind::SymbolicLink(target) => self.add(file, link(&target, None)),
            Kind::SymbolicLinkInContent => match self.unpacker.head(&file.origin, LONGEST_LINK) {
                Ok(target) => self.add(file, link(&target, None)),
                Err(problem) => self.add_failed(file, problem),
            },
        }
    }
}
