//! Lists the members of a 7z archive (7zFormat.txt of the LZMA SDK).
//!
//! The header is read here and not by a library. The libraries allocate whatever counts and dictionary sizes a
//! header claims, and cannot pause inside a solid block while a member is checked.

mod header;

use std::io::Read;

use super::{Kind, ListBudget, Member, Members, damaged_list};
use crate::input::codec::Codec;
use crate::input::origin::{Access, Storage};
use crate::input::sources::read_range;
use crate::input::{Origin, Problem, Unpacker};
use crate::sorting::Order;
use header::{Block, Coder, Header};

const START_HEADER_LENGTH: u64 = 32;
const AES: &[u8] = &[6, 0xf1, 7, 1];

pub fn list(archive: &Origin, unpacker: &mut Unpacker, budget: &mut ListBudget) -> Result<Members, Problem> {
    let bytes = header_bytes(archive, unpacker, budget)?;
    let mut header = Header::parse(&bytes, budget)?;
    if let Header::Packed(blocks) = &header {
        let storage = block_storage(blocks.first().ok_or_else(damaged_list)?);
        let size = storage.size;
        budget.take_list_bytes(size)?;
        let mut bytes = Vec::new();
        // One byte more is asked for, so that the checksum at the end is reached.
        unpacker.open(&archive.member(storage))?.take(size + 1).read_to_end(&mut bytes)?;
        header = Header::parse(&bytes, budget)?;
    }
    let Header::Plain { blocks, files } = header else { return Err(damaged_list()) };

    let mut contents = blocks.iter().flat_map(|block| contents(block, archive));
    let mut members = Vec::new();
    for file in files.into_iter().filter(|file| !file.is_folder) {
        let origin =
            if file.has_data { contents.next().ok_or_else(damaged_list)? } else { archive.member(Storage::default()) };
        let kind = if file.is_link { Kind::SymbolicLinkInContent } else { Kind::File };
        members.push(Member { name: file.name.into_bytes(), origin, kind });
    }
    // An empty file between two members would close their block, and the next member would unpack it again.
    members.order_by_key(|member| member.origin.listed_size() > 0);
    Ok(Members { members, damage: None })
}

fn header_bytes(archive: &Origin, unpacker: &mut Unpacker, budget: &mut ListBudget) -> Result<Vec<u8>, Problem> {
    let source = unpacker.content(archive, Access::Random)?;
    let start = header::Start::parse(&read_range(&source, 0, START_HEADER_LENGTH)?)?;
    let offset = start.offset.saturating_add(START_HEADER_LENGTH);
    if offset.saturating_add(start.length) > source.size() {
        return Err(damaged_list());
    }
    budget.take_list_bytes(start.length)?;
    let bytes = read_range(&source, offset, start.length)?;
    if crc32fast::hash(&bytes) == start.crc { Ok(bytes) } else { Err(damaged_list()) }
}

/// The files that lie one after another in a block.
fn contents(block: &Block, archive: &Origin) -> Vec<Origin> {
    // Each file has a checksum of its own. The block's would make one bad file look like a bad last file.
    let storage = Storage { crc: None, ..block_storage(block) };
    let obstacle = storage.obstacle.clone();
    let unpacked = archive.member(storage);
    let mut start = 0u64;
    let mut origins = Vec::new();
    for stream in &block.streams {
        origins.push(unpacked.member(Storage {
            start,
            packed_size: stream.size,
            size: stream.size,
            codecs: Vec::new(),
            crc: stream.crc,
            access: Access::InOrder,
            obstacle: obstacle.clone(),
        }));
        start = start.saturating_add(stream.size);
    }
    origins
}

fn block_storage(block: &Block) -> Storage {
    let storage = Storage {
        start: block.start.saturating_add(START_HEADER_LENGTH),
        packed_size: block.packed_size,
        size: block.size(),
        crc: block.crc,
        ..Storage::default()
    };
    storage.with_codecs(codecs(block))
}

fn codecs(block: &Block) -> Result<Vec<Codec>, Problem> {
    if block.coders.iter().any(|coder| coder.method == AES) {
        return Err(Problem::encrypted());
    }
    let chain = block.chain().ok_or_else(|| Problem::unsupported_method("BCJ2 or a similar filter"))?;
    let mut codecs = Vec::new();
    for coder in chain {
        codecs.extend(codec(coder)?);
    }
    // Only the output of the last codec is counted against the limit, so only the first may make data grow.
    if codecs.iter().skip(1).any(|codec| !matches!(codec, Codec::X86Branches | Codec::Delta { .. })) {
        return Err(Problem::unsupported_method("two methods at once"));
    }
    Ok(codecs)
}

/// `None` for data that is stored as it is. The numbers are those of Methods.txt in the LZMA SDK.
fn codec(coder: &Coder) -> Result<Option<Codec>, Problem> {
    let size = coder.output_size;
    Ok(Some(match (coder.method.as_slice(), coder.properties.as_slice()) {
        ([] | [0], _) => return Ok(None),
        ([3], &[distance]) => Codec::Delta { distance: usize::from(distance) + 1 },
        ([4] | [3, 3, 1, 3], _) => Codec::X86Branches,
        ([3, 1, 1], &[properties, a, b, c, d]) => {
            Codec::Lzma { properties, dictionary: u32::from_le_bytes([a, b, c, d]).into(), size }
        }
        ([0x21], &[bits @ 0..=40]) => Codec::Lzma2 { dictionary: u64::from(2 | bits & 1) << (bits / 2 + 11), size },
        ([4, 1, 8], _) => Codec::Deflate,
        ([4, 1, 9], _) => Codec::Deflate64,
        ([4, 0xf7, 0x11, 1], _) => Codec::Zstandard,
        ([3, 4, 1], _) => return Err(Problem::unsupported_method("PPMd")),
        ([4, 2, 2], _) => return Err(Problem::unsupported_method("BZIP2")),
        _ => return Err(Problem::unsupported_method("an unknown method")),
    }))
}
