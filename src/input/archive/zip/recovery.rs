//! Finds the members of a ZIP archive that has lost its directory, by the header before each one.

use std::rc::Rc;

use memchr::memmem;
use rawzip::extra_fields::ExtraFields;

use super::{Record, best_name, field, number};
use crate::input::archive::ListBudget;
use crate::input::sources::read_range;
use crate::input::{Problem, Source};

const LOCAL_HEADER: &[u8; 4] = b"PK\x03\x04";
const LOCAL_HEADER_LENGTH: u64 = 30;
const DESCRIPTOR: &[u8; 4] = b"PK\x07\x08";
const DESCRIPTOR_LENGTH: usize = 16;
const ZIP64_FIELD: u16 = 1;
const HAS_DESCRIPTOR: u16 = 8;

pub fn records(source: &Rc<dyn Source>, budget: &mut ListBudget) -> Result<Vec<Record>, Problem> {
    let mut records = Vec::new();
    let mut from = 0;
    while let Some(offset) = find(source, from, LOCAL_HEADER, |_, _| true)
        && let Some(record) = local_record(source, offset)
    {
        budget.take_entry(&record.name)?;
        from = record.end().unwrap_or(u64::MAX);
        records.push(record);
    }
    Ok(records)
}

fn read_exactly(source: &Rc<dyn Source>, offset: u64, length: u64) -> Option<Vec<u8>> {
    read_range(source, offset, length).ok().filter(|bytes| bytes.len() as u64 == length)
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
    let zip64_field = field(ExtraFields::new(extra), ZIP64_FIELD);
    if let Some(sizes) = zip64_field.and_then(|field| field.get(..16)) {
        record.size = number(&sizes[..8]);
        record.packed_size = number(&sizes[8..]);
    }
    if record.flags & HAS_DESCRIPTOR != 0 {
        // The sizes follow the data. The right descriptor is the one that gives its own distance from the start.
        let end = find(source, start, DESCRIPTOR, |at, found| number(&found[8..12]) == (at - start) & 0xffff_ffff);
        let Some(end) = end else { return Some(Record { start: None, ..record }) };
        // After the signature and the checksum come the packed size and the size (APPNOTE 4.3.9).
        let size_length = if zip64_field.is_some() { 8 } else { 4 };
        let Some(descriptor) = read_exactly(source, end, 8 + 2 * size_length) else {
            return Some(Record { start: None, ..record });
        };
        record.crc = number(&descriptor[4..8]) as u32;
        record.size = number(&descriptor[8 + size_length as usize..]);
        record.packed_size = end - start;
    }
    Some(record)
}

/// The next `signature` that `fits` accepts. It is given the offset, and as many bytes as a descriptor has.
fn find(source: &Rc<dyn Source>, mut from: u64, signature: &[u8; 4], fits: impl Fn(u64, &[u8]) -> bool) -> Option<u64> {
    let mut length = 256;
    while from.checked_add(DESCRIPTOR_LENGTH as u64)? <= source.size() {
        let block = read_exactly(source, from, length.min(source.size() - from))?;
        let mut places = memmem::find_iter(&block, signature);
        if let Some(at) =
            places.find(|&at| block.get(at..at + DESCRIPTOR_LENGTH).is_some_and(|found| fits(from + at as u64, found)))
        {
            return Some(from + at as u64);
        }
        from += (block.len() - DESCRIPTOR_LENGTH + 1) as u64;
        length = (length * 4).min(1 << 20);
    }
    None
}
