//! Lists the members of a ZIP archive (PKWARE APPNOTE 6.3), even one that has lost its directory.

use std::io;

use rawzip::{ReaderAt, ZipLocator};

use super::Source;
use crate::text::path::normalized;

const LOCAL_HEADER: &[u8; 4] = b"PK\x03\x04";
const DESCRIPTOR: &[u8; 4] = b"PK\x07\x08";
const ZIP64_FIELD: u16 = 1;
const UNICODE_PATH_FIELD: u16 = 0x7075;
const ENCRYPTED: u16 = 1;
const HAS_DESCRIPTOR: u16 = 8;

const CP437_UPPER_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

#[derive(Clone)]
pub struct Member {
    pub path: String,
    pub method: u16,
    pub is_encrypted: bool,
    pub crc: u32,
    /// As the archive claims it.
    pub size: u64,
    pub packed_size: u64,
    /// Where its packed bytes start; `None` if they are not all there.
    pub start: Option<u64>,
}

#[derive(Default)]
pub struct Listing {
    pub members: Vec<Member>,
    /// The directory is missing or corrupt, so the members were found by their own headers.
    pub is_salvaged: bool,
    /// Folders count too.
    pub entries: usize,
}

struct Reader<'s>(&'s dyn Source);

impl ReaderAt for Reader<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.0.read_at(offset, buffer)
    }
}

/// Stops once it has seen more than `most` entries.
pub fn list(source: &dyn Source, most: usize) -> Listing {
    let mut listing = from_directory(source, most).unwrap_or_else(|| from_local_headers(source, most));
    // Members that share bytes make a small archive unpack without end.
    listing.members.sort_by_key(|member| member.start);
    let mut free_from = 0;
    for member in &mut listing.members {
        let end =
            member.start.and_then(|start| start.checked_add(member.packed_size)).filter(|&end| end <= source.size());
        member.start = member.start.filter(|&start| start >= free_from && end.is_some());
        free_from = member.start.and(end).unwrap_or(free_from);
    }
    listing
}

fn from_directory(source: &dyn Source, most: usize) -> Option<Listing> {
    let mut buffer = vec![0; rawzip::MAX_CENTRAL_DIRECTORY_RECORD_SIZE];
    let archive = ZipLocator::new().locate_in_reader(Reader(source), &mut buffer, source.size()).ok()?;
    let mut entries = archive.entries(&mut buffer);
    let (mut listing, mut first_header, mut found) = (Listing::default(), u64::MAX, Vec::new());
    while listing.entries <= most
        && let Some(entry) = entries.next_entry().ok()?
    {
        listing.entries += 1;
        first_header = first_header.min(entry.local_header_offset());
        let unicode = entry.extra_fields().find(|(id, _)| id.as_u16() == UNICODE_PATH_FIELD).map(|(_, field)| field);
        let Some(path) = member_path(entry.file_path().as_ref(), unicode) else { continue };
        found.push(entry.wayfinder());
        listing.members.push(Member {
            path,
            method: entry.compression_method().as_u16(),
            is_encrypted: entry.flags().bits() & ENCRYPTED != 0,
            crc: entry.crc32(),
            size: entry.uncompressed_size_hint(),
            packed_size: entry.compressed_size_hint(),
            start: None,
        });
    }
    for (member, wayfinder) in listing.members.iter_mut().zip(found) {
        member.start = archive.get_entry(wayfinder).ok().map(|entry| entry.compressed_data_range().0);
    }
    // In an archive that is cut off, the last directory may be that of an archive stored inside it.
    let is_own = first_header <= 4 || archive.end_offset() == source.size();
    let is_complete = listing.entries > most || listing.entries as u64 >= archive.entries_hint();
    (is_own && is_complete).then_some(listing)
}

fn from_local_headers(source: &dyn Source, most: usize) -> Listing {
    let mut listing = Listing { is_salvaged: true, ..Listing::default() };
    let mut from = 0;
    while listing.entries <= most
        && let Some(offset) = find(source, from, LOCAL_HEADER, |_, _| true)
        && let Some((member, end)) = local_member(source, offset)
    {
        listing.entries += 1;
        listing.members.extend(member);
        from = end;
    }
    listing
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn read(source: &dyn Source, offset: u64, length: u64) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    Reader(source).read_exact_at(&mut bytes, offset).ok().map(|()| bytes)
}

/// The member whose local header is at `offset`, unless it is a folder, and where it ends.
fn local_member(source: &dyn Source, offset: u64) -> Option<(Option<Member>, u64)> {
    let header = read(source, offset, 30)?;
    let (flags, name_length, extra_length) =
        (number(&header[6..8]) as u16, number(&header[26..28]), number(&header[28..]));
    let tail = read(source, offset + 30, name_length + extra_length)?;
    let (name, extra) = tail.split_at(name_length as usize);
    let field = |wanted| {
        rawzip::extra_fields::ExtraFields::new(extra).find(|(id, _)| id.as_u16() == wanted).map(|(_, field)| field)
    };
    let start = offset + 30 + tail.len() as u64;

    let (mut crc, mut packed_size, mut size) =
        (number(&header[14..18]), number(&header[18..22]), number(&header[22..26]));
    if let Some(sizes) = field(ZIP64_FIELD).and_then(|field| field.get(..16)) {
        (size, packed_size) = (number(&sizes[..8]), number(&sizes[8..]));
    }
    if flags & HAS_DESCRIPTOR != 0 {
        // The sizes follow the data: the right descriptor gives its own distance from the start.
        let end = find(source, start, DESCRIPTOR, |at, found| number(&found[8..12]) == (at - start) & 0xffff_ffff);
        let descriptor = end.and_then(|end| read(source, end, 16)).unwrap_or(vec![0; 16]);
        (crc, size) = (number(&descriptor[4..8]), number(&descriptor[12..]));
        packed_size = end.map_or(u64::MAX, |end| end - start);
    }
    let member = member_path(name, field(UNICODE_PATH_FIELD)).map(|path| Member {
        path,
        method: number(&header[8..10]) as u16,
        is_encrypted: flags & ENCRYPTED != 0,
        crc: crc as u32,
        size,
        packed_size,
        start: Some(start),
    });
    Some((member, start.saturating_add(packed_size)))
}

/// The next `signature` whose 16 bytes `fits` accepts.
fn find(source: &dyn Source, mut from: u64, signature: &[u8; 4], fits: impl Fn(u64, &[u8]) -> bool) -> Option<u64> {
    let mut length = 256;
    while from.checked_add(16)? <= source.size() {
        let block = read(source, from, length.min(source.size() - from))?;
        let mut places = memchr::memmem::find_iter(&block, signature);
        if let Some(at) = places.find(|&at| block.get(at..at + 16).is_some_and(|found| fits(from + at as u64, found))) {
            return Some(from + at as u64);
        }
        from += block.len() as u64 - 15;
        length = (length * 4).min(1 << 20);
    }
    None
}

/// `None` for a folder. macOS writes UTF-8 without the flag that says so, hence the trial.
fn member_path(name: &[u8], unicode_field: Option<&[u8]>) -> Option<String> {
    let is_current = |field: &&[u8]| field.get(1..5) == Some(&crc32fast::hash(name).to_le_bytes());
    let name = unicode_field.filter(is_current).map_or(name, |field| &field[5..]);
    let from_cp437 = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(upper) => CP437_UPPER_HALF.chars().nth(upper as usize).unwrap_or('?'),
        None => char::from(byte),
    };
    let name = String::from_utf8(name.to_vec()).unwrap_or_else(|_| name.iter().map(from_cp437).collect());
    Some(normalized(&name)).filter(|path| !path.is_empty() && !name.ends_with(['/', '\\']))
}
