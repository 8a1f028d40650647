//! Lists the members of a TAR archive: V7, ustar, GNU or pax.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

use tar::{Archive, Entry, EntryType, Header};

use super::{Kind, ListBudget, Member, Members};
use crate::finding::codes;
use crate::input::origin::{Access, Storage};
use crate::input::problem::Limit;
use crate::input::sources::{Window, read_range};
use crate::input::{Origin, Problem, Unpacker};

const BLOCK: u64 = 512;

/// Old archives have no signature, so a header is known by its checksum.
pub fn is_header(head: &[u8]) -> bool {
    let Some(block) = head.get(..BLOCK as usize) else { return false };
    let mut header = Header::from_byte_slice(block).clone();
    let Ok(stated) = header.cksum() else { return false };
    header.set_cksum();
    header.cksum().is_ok_and(|computed| computed == stated)
}

/// The library reads long names and pax records whole, whatever size they claim. This reader stops it.
struct Limited {
    window: Window,
    bytes_left: Rc<Cell<u64>>,
}

impl Read for Limited {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.window.read(buffer)?;
        let left = self.bytes_left.get().checked_sub(count as u64);
        self.bytes_left.set(left.ok_or_else(|| Problem::past(Limit::ArchiveListBytes))?);
        Ok(count)
    }
}

impl Seek for Limited {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.window.seek(target)
    }
}

pub fn list(archive: &Origin, unpacker: &mut Unpacker, budget: &mut ListBudget) -> Result<Members, Problem> {
    let mut members = Vec::new();
    let damage = match read_entries(archive, unpacker, budget, &mut members) {
        Ok(()) => None,
        Err(problem) if problem.is(&codes::ARCHIVE_DAMAGED) => {
            Some(Problem::corrupt_archive("it could not be read to its end, or its checksum is wrong"))
        }
        Err(problem) => return Err(problem),
    };
    Ok(Members { members, damage })
}

fn read_entries(
    archive: &Origin,
    unpacker: &mut Unpacker,
    budget: &mut ListBudget,
    members: &mut Vec<Member>,
) -> Result<(), Problem> {
    let source = unpacker.content(archive, Access::InOrder)?;
    let bytes_left = Rc::new(Cell::new(budget.list_bytes + BLOCK));
    let mut reader =
        Archive::new(Limited { window: Window::whole(Rc::clone(&source)), bytes_left: bytes_left.clone() });
    let mut end = 0;
    for entry in reader.entries_with_seek()? {
        let mut entry = entry?;
        budget.take_entry(&entry.path_bytes())?;
        budget.take_list_bytes(entry.link_name_bytes().map_or(0, |target| target.len() as u64))?;
        bytes_left.set(budget.list_bytes + BLOCK);
        let stored_size = if is_sparse(&mut entry) { entry.header().entry_size()? } else { entry.size() };
        end = entry.raw_file_position().saturating_add(stored_size.div_ceil(BLOCK).saturating_mul(BLOCK));
        members.extend(member(&mut entry, archive));
    }
    // An archive that is cut off between two members shows it only by the lack of the closing zero block.
    if read_range(&source, end, BLOCK)?.len() as u64 != BLOCK {
        return Err(Problem::corrupt("its end is missing"));
    }
    if !archive.is_seekable() {
        // The checksum of the compression around it comes last.
        io::copy(&mut Window::new(source, end, u64::MAX), &mut io::sink())?;
    }
    Ok(())
}

fn is_sparse(entry: &mut Entry<'_, Limited>) -> bool {
    let entry_type = entry.header().entry_type();
    if !entry_type.is_file() {
        return entry_type.is_gnu_sparse();
    }
    let Ok(Some(records)) = entry.pax_extensions() else { return false };
    records.flatten().any(|record| record.key_bytes().starts_with(b"GNU.sparse."))
}

/// `None` for a folder, a device or the like.
fn member(entry: &mut Entry<'_, Limited>, archive: &Origin) -> Option<Member> {
    let name = entry.path_bytes().into_owned();
    let target = entry.link_name_bytes().unwrap_or_default().into_owned();
    let kind = match entry.header().entry_type() {
        EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse if !name.ends_with(b"/") => Kind::File,
        EntryType::Symlink => Kind::SymbolicLink(target),
        EntryType::Link => Kind::HardLink(target),
        _ => return None,
    };
    let storage = Storage {
        start: entry.raw_file_position(),
        packed_size: entry.size(),
        size: entry.size(),
        access: Access::InOrder,
        obstacle: is_sparse(entry).then(|| Box::new(Problem::unsupported_method("TAR's method for sparse files"))),
        ..Storage::default()
    };
    Some(Member { name, origin: archive.member(storage), kind })
}
