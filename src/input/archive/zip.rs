//! Lists the members of a ZIP archive (PKWARE APPNOTE 6.3), even one that has lost its directory.

use std::io;
use std::rc::Rc;

use memchr::memmem;
use rawzip::extra_fields::ExtraFields;
use rawzip::{ReaderAt, ZipLocator};

use super::{Kind, Member, Members, Room};
use crate::input::codec::Codec;
use crate::input::origin::{Access, Storage};
use crate::input::sources::{Window, read_range};
use crate::input::{Origin, Problem, Source, Unpacker};
use crate::sorting::Order;

const LOCAL_HEADER: &[u8; 4] = b"PK\x03\x04";
const LOCAL_HEADER_LENGTH: u64 = 30;
const DESCRIPTOR: &[u8; 4] = b"PK\x07\x08";
const END_RECORD: &[u8; 4] = b"PK\x05\x06";
const END_RECORD_LENGTH: usize = 22;
/// The end record with the longest comment.
pub const LONGEST_ENDING: usize = END_RECORD_LENGTH + 0xffff;
const ZIP64_END_RECORD: &[u8; 4] = b"PK\x06\x06";
const ZIP64_LOCATOR: &[u8; 4] = b"PK\x06\x07";
const ZIP64_FIELD: u16 = 1;
const UNICODE_PATH_FIELD: u16 = 0x7075;
const ENCRYPTED: u16 = 1;
const HAS_DESCRIPTOR: u16 = 8;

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
        let mut storage = Storage {
            start: stub_length + self.start.unwrap_or(0),
            packed_size: self.packed_size,
            size: self.size,
            crc: Some(self.crc),
            ..Storage::default()
        };
        match self.codecs() {
            Ok(codecs) => storage.codecs = codecs,
            Err(problem) => storage.obstacle = Some(Box::new(problem)),
        }
        let kind = if self.is_link { Kind::SymbolicLinkInContent } else { Kind::File };
        Member { name: self.name, origin: archive.member(storage), kind }
    }
}

pub fn list(archive: &Origin, unpacker: &mut Unpacker, room: &mut Room) -> Result<Members, Problem> {
    let whole = unpacker.content(archive, Access::Random)?;
    let stub_length = zip64_stub_length(&whole).unwrap_or(0);
    let size = whole.size() - stub_length;
    let source: Rc<dyn Source> = Rc::new(Window::new(whole, stub_length, size));
    let mut damage = None;
    let mut records = match from_directory(&source, room)? {
        Some(records) => records,
        None => {
            damage = Some(Problem::corrupt_archive("its list of files is missing or damaged"));
            from_local_headers(&source, room)?
        }
    };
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

/// How many bytes were put before a ZIP64 archive without correcting its offsets. The library works that out
/// only for other archives. It is the distance between where the ZIP64 end record is and where it is said to be.
fn zip64_stub_length(source: &Rc<dyn Source>) -> Option<u64> {
    // In an archive that is cut off, the last record may be that of an archive stored inside it.
    if read_range(source, 0, 2).ok()? == b"PK" {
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
fn from_directory(source: &Rc<dyn Source>, room: &mut Room) -> Result<Option<Vec<Record>>, Problem> {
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
        room.take_entry(&name)?;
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
    let has_stub = read_range(source, 0, 2)? != b"PK";
    let is_own = first_header <= 4 || archive.end_offset() == source.size() || has_stub;
    let is_complete = records.len() as u64 >= archive.entries_hint();
    Ok((is_own && is_complete).then_some(records))
}

fn from_local_headers(source: &Rc<dyn Source>, room: &mut Room) -> Result<Vec<Record>, Problem> {
    let mut records = Vec::new();
    let mut from = 0;
    while let Some(offset) = find(source, from, LOCAL_HEADER, |_, _| true)
        && let Some(record) = local_record(source, offset)
    {
        room.take_entry(&record.name)?;
        from = record.end().unwrap_or(u64::MAX);
        records.push(record);
    }
    Ok(records)
}

/// In little-endian order.
fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn read_exactly(source: &Rc<dyn Source>, offset: u64, length: u64) -> Option<Vec<u8>> {
    read_range(source, offset, length).ok().filter(|bytes| bytes.len() as u64 == length)
}

fn field(mut fields: ExtraFields<'_>, wanted: u16) -> Option<&[u8]> {
    fields.find(|(id, _)| id.as_u16() == wanted).map(|(_, field)| field)
}

/// The member whose local header is at `offset`.
fn local_record(source: &Rc<dyn Source>, offset: u64) -> Option<Record> {
    let header = read_exactly(source, offset, LOCAL_HEADER_LENGTH)?;
    let name_length = number(&header[26..28]);
    let extra_length = number(&header[28..30]);
    let name_and_extra = read_exactly(source, offset + LOCAL_HEADER_LENGTH, name_length + extra_length)?;
    let (name, extra) = name_and_extra.split_at(name_length as usize);
    let start = offset + LOCAL_HEADER_LENGTH + name_length + extra_length;
    let mut record = Record {
        name: best_name(name, ExtraFields::new(extra)),
        method: number(&header[8..10]) as u16,
        flags: number(&header[6..8]) as u16,
        is_link: false,
        crc: number(&header[14..18]) as u32,
        packed_size: number(&header[18..22]),
        size: number(&header[22..26]),
        start: Some(start),
    };
    if let Some(sizes) = field(ExtraFields::new(extra), ZIP64_FIELD).and_then(|field| field.get(..16)) {
        record.size = number(&sizes[..8]);
        record.packed_size = number(&sizes[8..]);
    }
    if record.flags & HAS_DESCRIPTOR != 0 {
        // The sizes follow the data. The right descriptor is the one that gives its own distance from the start.
        let end = find(source, start, DESCRIPTOR, |at, found| number(&found[8..12]) == (at - start) & 0xffff_ffff);
        let Some(end) = end else { return Some(Record { start: None, ..record }) };
        let descriptor = read_exactly(source, end, 16)?;
        record.crc = number(&descriptor[4..8]) as u32;
        record.size = number(&descriptor[12..]);
        record.packed_size = end - start;
    }
    Some(record)
}

/// The next `signature` whose 16 bytes `fits` accepts.
fn find(source: &Rc<dyn Source>, mut from: u64, signature: &[u8; 4], fits: impl Fn(u64, &[u8]) -> bool) -> Option<u64> {
    let mut length = 256;
    while from.checked_add(16)? <= source.size() {
        let block = read_exactly(source, from, length.min(source.size() - from))?;
        let mut places = memmem::find_iter(&block, signature);
        if let Some(at) = places.find(|&at| block.get(at..at + 16).is_some_and(|found| fits(from + at as u64, found))) {
            return Some(from + at as u64);
        }
        from += block.len() as u64 - 15;
        length = (length * 4).min(1 << 20);
    }
    None
}

/// Info-ZIP's extra field has the name in UTF-8. Its checksum shows that the member was not renamed since.
fn best_name(name: &[u8], fields: ExtraFields<'_>) -> Vec<u8> {
    match field(fields, UNICODE_PATH_FIELD) {
        Some(field) if field.get(1..5) == Some(&crc32fast::hash(name).to_le_bytes()) => field[5..].to_vec(),
        _ => name.to_vec(),
    }
}
