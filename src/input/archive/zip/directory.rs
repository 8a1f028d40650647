//! The list of members at the end of a ZIP archive.

use std::io;
use std::rc::Rc;

use memchr::memmem;
use rawzip::{ReaderAt, ZipLocator};

use super::{Record, best_name, number};
use crate::input::archive::ListBudget;
use crate::input::sources::read_range;
use crate::input::{Problem, Source};

const END_RECORD: &[u8; 4] = b"PK\x05\x06";
const END_RECORD_LENGTH: usize = 22;
/// The end record with the longest comment.
pub const LONGEST_ENDING: usize = END_RECORD_LENGTH + 0xffff;
const ZIP64_END_RECORD: &[u8; 4] = b"PK\x06\x06";
const ZIP64_LOCATOR: &[u8; 4] = b"PK\x06\x07";
/// An archive that was meant to be split may have these bytes before its first member.
const SPLIT_MARKER_LENGTH: u64 = 4;

/// What the last bytes of a file say about it.
#[derive(PartialEq)]
pub enum Ending {
    Whole,
    /// The last of the parts `.z01`, `.z02`, … `.zip`.
    LastPart,
}

/// `None` if the bytes do not hold the record that ends every ZIP archive.
pub fn ending(tail: &[u8]) -> Option<Ending> {
    let record = memmem::rfind_iter(tail, END_RECORD).find_map(|at| {
        let record = tail.get(at..at + END_RECORD_LENGTH)?;
        let comment_length = number(&record[20..]) as usize;
        (at + END_RECORD_LENGTH + comment_length <= tail.len()).then_some(record)
    })?;
    // ZIP64 may write 0xffff in every field.
    let disk = number(&record[4..6]);
    Some(if disk == 0 || disk == 0xffff { Ending::Whole } else { Ending::LastPart })
}

/// How many bytes were put before a ZIP64 archive without correcting its offsets. The library works that out
/// only for other archives. It is the distance between where the ZIP64 end record is and where it is said to be.
pub fn zip64_stub_length(source: &Rc<dyn Source>) -> Option<u64> {
    // In an archive that is cut off, the last record may be that of an archive stored inside it.
    if !has_stub(source).ok()? {
        return None;
    }
    let tail_start = source.size().saturating_sub(LONGEST_ENDING as u64);
    let tail = read_range(source, tail_start, LONGEST_ENDING as u64).ok()?;
    let locator = memmem::rfind(&tail, ZIP64_LOCATOR)?;
    let stated = number(tail.get(locator + 8..locator + 16)?);
    let actual = tail_start + memmem::rfind(&tail[..locator], ZIP64_END_RECORD)? as u64;
    actual.checked_sub(stated)
}

struct Reader<'s>(&'s dyn Source);

impl ReaderAt for Reader<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.0.read_at(offset, buffer)
    }
}

/// `None` if the directory is missing or damaged.
pub fn records(source: &Rc<dyn Source>, budget: &mut ListBudget) -> Result<Option<Vec<Record>>, Problem> {
    let mut buffer = vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let Ok(archive) = ZipLocator::new().locate_in_reader(Reader(&**source), &mut buffer, source.size()) else {
        return Ok(None);
    };
    let mut entries = archive.entries(&mut buffer);
    let mut first_header = u64::MAX;
    let mut records = Vec::new();
    let mut wayfinders = Vec::new();
    loop {
        let entry = match entries.next_entry() {
            Ok(Some(entry)) => entry,
            Ok(None) => break,
            Err(_) => return Ok(None),
        };
        let name = best_name(entry.file_path().as_ref(), entry.extra_fields());
        budget.take_entry(&name)?;
        first_header = first_header.min(entry.local_header_offset());
        wayfinders.push(entry.wayfinder());
        records.push(Record {
            name,
            method: entry.compression_method().as_u16(),
            flags: entry.flags().bits(),
            is_link: entry.mode().is_symlink(),
            crc: entry.crc32(),
            size: entry.uncompressed_size_hint(),
            packed_size: entry.compressed_size_hint(),
            start: None,
        });
    }
    for (record, wayfinder) in records.iter_mut().zip(wayfinders) {
        record.start = archive.get_entry(wayfinder).ok().map(|entry| entry.compressed_data_range().0);
    }
    // In an archive that is cut off, the last directory may be that of an archive stored inside it.
    let is_own = first_header <= SPLIT_MARKER_LENGTH || archive.end_offset() == source.size() || has_stub(source)?;
    let is_complete = records.len() as u64 >= archive.entries_hint();
    Ok((is_own && is_complete).then_some(records))
}

/// Whether something else, such as a program that unpacks it, comes before the archive.
fn has_stub(source: &Rc<dyn Source>) -> io::Result<bool> {
    Ok(read_range(source, 0, 2)? != b"PK")
}
