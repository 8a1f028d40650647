//! Lists the members of an archive. Each format has its own file, and all give the same kind of list.

mod seven_zip;
mod tar;
mod zip;

use super::problem::Limit;
use super::{Origin, Problem, Unpacker};
use crate::limits;
pub use tar::is_header as is_tar_header;
pub use zip::{Ending, LONGEST_ENDING, ending};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Zip,
    Tar,
    SevenZip,
}

pub struct Member {
    /// In UTF-8, or in a code page that the archive does not name.
    pub name: Vec<u8>,
    pub origin: Origin,
    pub kind: Kind,
}

pub enum Kind {
    File,
    /// Its content is a path, relative to its own folder.
    SymbolicLinkInContent,
    /// To a path that is relative to its own folder.
    SymbolicLink(Vec<u8>),
    /// To a path that is relative to the root of the archive.
    HardLink(Vec<u8>),
}

pub struct Members {
    /// Without folders. Those that have data are in the order of their data.
    pub members: Vec<Member>,
    /// Why some members may be missing from the list.
    pub damage: Option<Problem>,
}

/// How many more entries and bytes of names the archives of a delivery may list.
pub struct ListBudget {
    entries: u64,
    list_bytes: u64,
}

impl Default for ListBudget {
    fn default() -> Self {
        Self { entries: limits::ARCHIVE_ENTRIES as u64, list_bytes: limits::ARCHIVE_LIST_BYTES }
    }
}

impl ListBudget {
    /// Folders count too.
    fn take_entries(&mut self, count: u64) -> Result<(), Problem> {
        take(&mut self.entries, count, Limit::ArchiveEntries)
    }

    pub fn take_list_bytes(&mut self, count: u64) -> Result<(), Problem> {
        take(&mut self.list_bytes, count, Limit::ArchiveListBytes)
    }

    fn take_entry(&mut self, name: &[u8]) -> Result<(), Problem> {
        self.take_entries(1)?;
        self.take_list_bytes(name.len() as u64)
    }
}

fn take(left: &mut u64, count: u64, limit: Limit) -> Result<(), Problem> {
    let is_enough = count <= *left;
    *left = left.saturating_sub(count);
    if is_enough { Ok(()) } else { Err(Problem::past(limit)) }
}

fn damaged_list() -> Problem {
    Problem::corrupt_archive("its list of files is missing or damaged")
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Zip => "ZIP",
            Self::Tar => "TAR",
            Self::SevenZip => "7z",
        }
    }

    pub fn list(self, archive: &Origin, unpacker: &mut Unpacker, budget: &mut ListBudget) -> Result<Members, Problem> {
        match self {
            Self::Zip => zip::list(archive, unpacker, budget),
            Self::Tar => tar::list(archive, unpacker, budget),
            Self::SevenZip => seven_zip::list(archive, unpacker, budget),
        }
    }
}
