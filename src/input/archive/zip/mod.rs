//! Lists the members of a ZIP archive (PKWARE APPNOTE 6.3), even one that has lost its directory.

mod directory;
mod recovery;

use std::rc::Rc;

use rawzip::extra_fields::ExtraFields;

use super::{Kind, ListBudget, Member, Members, damaged_list};
use crate::input::codec::Codec;
use crate::input::origin::{Access, Storage};
use crate::input::sources::{Watched, Window};
use crate::input::{Origin, Problem, Source, Unpacker};
use crate::sorting::Order;
pub use directory::{Ending, LONGEST_ENDING, ending};

const UNICODE_PATH_FIELD: u16 = 0x7075;
const ENCRYPTED: u16 = 1;

struct Record {
    name: Vec<u8>,
    method: u16,
    flags: u16,
    is_link: bool,
    crc: u32,
    size: u64,
    packed_size: u64,
    /// Where its packed bytes start; `None` if they are not all there.
    start: Option<u64>,
}

impl Record {
    /// In a double-byte code page, the last byte of a file's name may look like a backslash.
    fn is_folder(&self) -> bool {
        self.name.ends_with(b"/") || self.name.ends_with(b"\\") && self.size == 0
    }

    fn end(&self) -> Option<u64> {
        self.start?.checked_add(self.packed_size)
    }

    fn codecs(&self) -> Result<Vec<Codec>, Problem> {
        if self.start.is_none() {
            return Err(Problem::corrupt("some of its data is missing from the archive"));
        }
        if self.flags & ENCRYPTED != 0 {
            return Err(Problem::encrypted());
        }
        match self.method {
            0 => Ok(Vec::new()),
            8 => Ok(vec![Codec::Deflate]),
            9 => Ok(vec![Codec::Deflate64]),
            93 => Ok(vec![Codec::Zstandard]),
            other => {
                let name = rawzip::CompressionMethod::new(other).name();
                Err(Problem::unsupported_method(name.unwrap_or("an unknown method")))
            }
        }
    }

    fn into_member(self, archive: &Origin, stub_length: u64) -> Member {
        let storage = Storage {
            start: stub_length + self.start.unwrap_or(0),
            packed_size: self.packed_size,
            size: self.size,
            crc: Some(self.crc),
            ..Storage::default()
        };
        let storage = storage.with_codecs(self.codecs());
        let kind = if self.is_link { Kind::SymbolicLinkInContent } else { Kind::File };
        Member { name: self.name, origin: archive.member(storage), kind }
    }
}

pub fn list(archive: &Origin, unpacker: &mut Unpacker, budget: &mut ListBudget) -> Result<Members, Problem> {
    let watched = Rc::new(Watched::new(unpacker.content(archive, Access::Random)?));
    let whole: Rc<dyn Source> = watched.clone();
    let stub_length = directory::zip64_stub_length(&whole).unwrap_or(0);
    let size = whole.size() - stub_length;
    let source: Rc<dyn Source> = Rc::new(Window::new(whole, stub_length, size));
    let mut damage = None;
    let mut records = match directory::records(&source, budget)? {
        Some(records) => records,
        None => {
            damage = Some(damaged_list());
            recovery::records(&source, budget)?
        }
    };
    if let Some(failure) = watched.failure() {
        return Err(failure);
    }
    records.retain(|record| !record.is_folder());
    // Members that share bytes make a small archive unpack without end.
    records.order_by_key(|record| record.start);
    let mut free_from = 0;
    for record in &mut records {
        match record.end() {
            Some(end) if end <= source.size() && record.start >= Some(free_from) => free_from = end,
            _ => record.start = None,
        }
    }
    Ok(Members {
        members: records.into_iter().map(|record| record.into_member(archive, stub_length)).collect(),
        damage,
    })
}

/// In little-endian order.
fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn field(mut fields: ExtraFields<'_>, wanted: u16) -> Option<&[u8]> {
    fields.find(|(id, _)| id.as_u16() == wanted).map(|(_, field)| field)
}

/// Info-ZIP's extra field has the name in UTF-8. Its checksum shows that the member was not renamed since.
fn best_name(name: &[u8], fields: ExtraFields<'_>) -> Vec<u8> {
    match field(fields, UNICODE_PATH_FIELD) {
        Some(field) if field.get(1..5) == Some(&crc32fast::hash(name).to_le_bytes()) => field[5..].to_vec(),
        _ => name.to_vec(),
    }
}
