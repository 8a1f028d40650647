//! Every file of a delivery, before any is checked.

use std::rc::Rc;

use foldhash::HashSet;

use super::names::{LegacyNames, Name, Path};
use super::{Damage, Origin, Problem, kinds};
use crate::text::path::{comparable, file_name, folder, normalized, relative};

#[derive(Default)]
pub struct Listing {
    /// In the order in which an [`Unpacker`](super::Unpacker) reads them fastest.
    pub entries: Vec<Entry>,
    /// The faults of archives, and of files that are not expected to be STEP files.
    pub faults: Vec<Fault>,
    pub extent: Extent,
    pub(super) legacy_names: Vec<Rc<LegacyNames>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Extent {
    /// One file, packed or not. The files that it refers to are not looked for.
    #[default]
    OneFile,
    /// An archive with one member. It is a whole delivery if that member needs other files, and otherwise one file.
    ArchiveOfOneFile,
    /// A folder, an archive or several files.
    Package,
}

pub struct Fault {
    pub path: Path,
    pub problem: Problem,
}

pub struct Entry {
    pub path: Path,
    /// If it was joined from parts, their paths.
    pub part_paths: Vec<String>,
    /// If it is an archive that stands for its only member, the name of that member.
    pub(super) only_member: Option<Name>,
    /// As its folder or archive lists it.
    pub size: u64,
    /// Of its content: a packed file's origin gives the unpacked bytes.
    pub origin: Origin,
    pub content: Content,
}

pub enum Content {
    Step,
    /// It should have been a STEP file.
    Unreadable(Problem),
    /// An archive whose members are listed too.
    Archive,
    /// An archive whose members could not be listed, or not all of them.
    ClosedArchive,
    Link(Link),
    Other(Option<Damage>),
}

pub struct Link {
    pub(super) target: Name,
    /// For a hard link, the path of its archive. A symbolic link starts from its own folder.
    pub(super) base: Option<Path>,
}

impl Link {
    /// The path in the delivery that the link at `path` points to. `None` if it points outside.
    pub fn target(&self, path: &str) -> Option<String> {
        let target = self.target.text();
        match &self.base {
            Some(archive) => relative(&archive.to_string(), &normalized(&target)),
            None => relative(folder(path), &target),
        }
    }
}

impl Entry {
    /// The paths that it would have if it were not packed on its own.
    pub fn unpacked_paths(&self) -> Vec<String> {
        let path = self.path.to_string();
        let by_extension = kinds::without_compression(&path).map(str::to_owned);
        let by_member = self.only_member.as_ref().map(|name| format!("{}{}", folder(&path), file_name(&name.text())));
        by_extension.into_iter().chain(by_member).collect()
    }
}

impl Listing {
    /// Each with its number among the entries.
    pub fn step_files(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.entries.iter().enumerate().filter(|(_, entry)| matches!(entry.content, Content::Step))
    }

    /// Settles the code page of each archive's names, by the paths that the delivery's files ask for.
    pub fn decode_names(&self, wanted_paths: impl Iterator<Item = String>) {
        if self.legacy_names.is_empty() {
            return;
        }
        let mut wanted = HashSet::default();
        for path in wanted_paths {
            wanted.extend(path.split('/').filter(|segment| !segment.is_ascii()).map(comparable));
        }
        for names in &self.legacy_names {
            names.choose_code_page(&wanted);
        }
    }

    /// Treats an archive with one member as a whole delivery, so that the member has its own path.
    pub fn open_only_archive(&mut self) {
        self.extent = Extent::Package;
        for entry in &mut self.entries {
            if let Some(name) = entry.only_member.take() {
                entry.path = Path::default().join(name);
                entry.size = entry.origin.listed_size();
                entry.origin.open_archive();
            }
        }
    }
}
