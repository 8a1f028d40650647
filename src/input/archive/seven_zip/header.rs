//! Parses the header of a 7z archive. Every count is checked against the limits before memory is used for it.

use super::damaged_list;
use crate::input::Problem;
use crate::input::archive::ListBudget;
use crate::input::problem::Limit;

const END: u8 = 0;
const HEADER: u8 = 1;
const ARCHIVE_PROPERTIES: u8 = 2;
const MAIN_STREAMS_INFO: u8 = 4;
const FILES_INFO: u8 = 5;
const PACK_INFO: u8 = 6;
const UNPACK_INFO: u8 = 7;
const SUBSTREAMS_INFO: u8 = 8;
const SIZE: u8 = 9;
const CRC: u8 = 10;
const FOLDER: u8 = 11;
const CODERS_UNPACK_SIZE: u8 = 12;
const NUM_UNPACK_STREAM: u8 = 13;
const EMPTY_STREAM: u8 = 14;
const EMPTY_FILE: u8 = 15;
const NAME: u8 = 17;
const ATTRIBUTES: u8 = 21;
const ENCODED_HEADER: u8 = 23;

/// The most that 7-Zip writes is a BCJ2 filter with four inputs, each with a method and encryption.
const MOST_CODERS: u64 = 8;
const MOST_INPUTS: u64 = 4;

/// Where the header is, as the first bytes of the archive say.
pub struct Start {
    pub offset: u64,
    pub length: u64,
    pub crc: u32,
}

pub enum Header {
    Plain {
        blocks: Vec<Block>,
        files: Vec<File>,
    },
    /// The real header is the content of the first block.
    Packed(Vec<Block>),
}

/// Files that are compressed together. The format calls it a folder.
#[derive(Default)]
pub struct Block {
    pub start: u64,
    pub packed_size: u64,
    pub coders: Vec<Coder>,
    pub crc: Option<u32>,
    pub streams: Vec<Stream>,
    bindings: Vec<Binding>,
    /// How many packed streams it reads.
    packed_count: usize,
}

pub struct Coder {
    pub method: Vec<u8>,
    pub properties: Vec<u8>,
    pub output_size: u64,
}

/// One coder's output is another's input.
struct Binding {
    input: u64,
    output: u64,
}

/// The data of one file.
pub struct Stream {
    pub size: u64,
    pub crc: Option<u32>,
}

#[derive(Clone)]
pub struct File {
    pub name: String,
    pub has_data: bool,
    pub is_folder: bool,
    pub is_link: bool,
}

impl Block {
    /// The size of the one output that no coder reads.
    pub fn size(&self) -> u64 {
        let is_last = |number: u64| self.bindings.iter().all(|binding| binding.output != number);
        self.coders.iter().zip(0..).find(|&(_, number)| is_last(number)).map_or(0, |(coder, _)| coder.output_size)
    }

    /// The coders in the order of unpacking. `None` unless each has just one input.
    pub fn chain(&self) -> Option<Vec<&Coder>> {
        if self.packed_count != 1 {
            return None;
        }
        let first = (0..).find(|&number| self.bindings.iter().all(|binding| binding.input != number));
        let next = |number: &u64| Some(self.bindings.iter().find(|binding| binding.output == *number)?.input);
        std::iter::successors(first, next)
            .take(self.coders.len())
            .map(|number| self.coders.get(number as usize))
            .collect()
    }
}

impl Start {
    pub fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let mut parser = Parser { rest: bytes };
        let _signature_and_version = parser.bytes(8)?;
        let own_crc = parser.u32()?;
        if own_crc != crc32fast::hash(parser.rest) {
            return Err(damaged_list());
        }
        Ok(Self { offset: parser.u64()?, length: parser.u64()?, crc: parser.u32()? })
    }
}

impl Header {
    pub fn parse(bytes: &[u8], budget: &mut ListBudget) -> Result<Self, Problem> {
        let mut parser = Parser { rest: bytes };
        if bytes.is_empty() {
            return Ok(Self::Plain { blocks: Vec::new(), files: Vec::new() });
        }
        if parser.accept(ENCODED_HEADER) {
            return Ok(Self::Packed(parser.streams_info(budget)?));
        }
        parser.expect(HEADER)?;
        if parser.accept(ARCHIVE_PROPERTIES) {
            while !parser.accept(END) {
                parser.byte()?;
                parser.sized_bytes()?;
            }
        }
        let blocks = if parser.accept(MAIN_STREAMS_INFO) { parser.streams_info(budget)? } else { Vec::new() };
        let files = if parser.accept(FILES_INFO) { parser.files_info(budget)? } else { Vec::new() };
        parser.expect(END)?;
        Ok(Self::Plain { blocks, files })
    }
}

struct Parser<'h> {
    rest: &'h [u8],
}

impl<'h> Parser<'h> {
    fn bytes(&mut self, length: usize) -> Result<&'h [u8], Problem> {
        self.rest.split_off(..length).ok_or_else(damaged_list)
    }

    fn sized_bytes(&mut self) -> Result<&'h [u8], Problem> {
        let length = self.number()?;
        self.bytes(length.try_into().map_err(|_| damaged_list())?)
    }

    fn byte(&mut self) -> Result<u8, Problem> {
        Ok(self.bytes(1)?[0])
    }

    fn accept(&mut self, id: u8) -> bool {
        self.rest.first() == Some(&id) && self.byte().is_ok()
    }

    fn expect(&mut self, id: u8) -> Result<(), Problem> {
        if self.accept(id) { Ok(()) } else { Err(damaged_list()) }
    }

    fn little_endian(&mut self, length: usize) -> Result<u64, Problem> {
        let mut bytes = [0; 8];
        bytes[..length].copy_from_slice(self.bytes(length)?);
        Ok(u64::from_le_bytes(bytes))
    }

    fn u32(&mut self) -> Result<u32, Problem> {
        Ok(self.little_endian(4)? as u32)
    }

    fn u64(&mut self) -> Result<u64, Problem> {
        self.little_endian(8)
    }

    /// The leading ones of the first byte count the bytes that follow. Its other bits are the highest of the number.
    fn number(&mut self) -> Result<u64, Problem> {
        let first = self.byte()?;
        let length = first.leading_ones();
        let high = u64::from(first) & (0xff >> length);
        Ok(self.little_endian(length as usize)? | high.checked_shl(8 * length).unwrap_or(0))
    }

    fn number_up_to(&mut self, most: u64) -> Result<usize, Problem> {
        let number = self.number()?;
        if number <= most { Ok(number as usize) } else { Err(damaged_list()) }
    }

    /// Reads a count. One above `most` is past the limit on the entries of archives.
    fn count(&mut self, most: u64) -> Result<usize, Problem> {
        let count = self.number()?;
        if count <= most { Ok(count as usize) } else { Err(Problem::past(Limit::ArchiveEntries)) }
    }

    fn bits(&mut self, count: usize) -> Result<Vec<bool>, Problem> {
        let bytes = self.bytes(count.div_ceil(8))?;
        Ok((0..count).map(|number| bytes[number / 8] & (0x80 >> (number % 8)) != 0).collect())
    }

    /// Which of `count` things have a value.
    fn defined(&mut self, count: usize) -> Result<Vec<bool>, Problem> {
        if self.byte()? == 0 { self.bits(count) } else { Ok(vec![true; count]) }
    }

    fn values(&mut self, defined: Vec<bool>) -> Result<Vec<Option<u32>>, Problem> {
        defined.into_iter().map(|is_defined| is_defined.then(|| self.u32()).transpose()).collect()
    }

    fn checksums(&mut self, count: usize) -> Result<Vec<Option<u32>>, Problem> {
        if !self.accept(CRC) {
            return Ok(vec![None; count]);
        }
        let defined = self.defined(count)?;
        self.values(defined)
    }

    /// The format allows a list to be stored elsewhere, but no program writes that.
    fn expect_not_external(&mut self) -> Result<(), Problem> {
        self.expect(0)
    }

    fn streams_info(&mut self, budget: &ListBudget) -> Result<Vec<Block>, Problem> {
        let mut start = 0;
        let mut packed_sizes = Vec::new();
        if self.accept(PACK_INFO) {
            start = self.number()?;
            let count = self.count(MOST_INPUTS * budget.entries)?;
            self.expect(SIZE)?;
            packed_sizes = (0..count).map(|_| self.number()).collect::<Result<_, _>>()?;
            self.checksums(count)?;
            self.expect(END)?;
        }
        let mut blocks = if self.accept(UNPACK_INFO) { self.unpack_info(budget)? } else { Vec::new() };
        let mut packed_sizes = packed_sizes.as_slice();
        for block in &mut blocks {
            let sizes = packed_sizes.split_off(..block.packed_count).ok_or_else(damaged_list)?;
            block.start = start;
            block.packed_size = sizes.iter().copied().fold(0, u64::saturating_add);
            start = start.saturating_add(block.packed_size);
        }
        if self.accept(SUBSTREAMS_INFO) {
            self.substreams_info(&mut blocks, budget)?;
        }
        self.expect(END)?;
        Ok(blocks)
    }

    fn unpack_info(&mut self, budget: &ListBudget) -> Result<Vec<Block>, Problem> {
        self.expect(FOLDER)?;
        let count = self.count(budget.entries)?;
        self.expect_not_external()?;
        let mut blocks: Vec<Block> = (0..count).map(|_| self.block()).collect::<Result<_, _>>()?;
        self.expect(CODERS_UNPACK_SIZE)?;
        for coder in blocks.iter_mut().flat_map(|block| &mut block.coders) {
            coder.output_size = self.number()?;
        }
        for (block, crc) in blocks.iter_mut().zip(self.checksums(count)?) {
            block.crc = crc;
            block.streams = vec![Stream { size: block.size(), crc }];
        }
        self.expect(END)?;
        Ok(blocks)
    }

    fn block(&mut self) -> Result<Block, Problem> {
        const METHOD_LENGTH: u8 = 0x0f;
        const HAS_STREAM_COUNTS: u8 = 0x10;
        const HAS_PROPERTIES: u8 = 0x20;
        let mut block = Block::default();
        let mut inputs = 0;
        for _ in 0..self.number_up_to(MOST_CODERS)? {
            let flags = self.byte()?;
            let method = self.bytes(usize::from(flags & METHOD_LENGTH))?.to_vec();
            if flags & HAS_STREAM_COUNTS != 0 {
                inputs += self.number_up_to(MOST_INPUTS)?;
                let _outputs = self.number_up_to(1)?;
            } else {
                inputs += 1;
            }
            let properties = if flags & HAS_PROPERTIES != 0 { self.sized_bytes()?.to_vec() } else { Vec::new() };
            block.coders.push(Coder { method, properties, output_size: 0 });
        }
        for _ in 1..block.coders.len() {
            block.bindings.push(Binding { input: self.number()?, output: self.number()? });
        }
        block.packed_count = inputs.checked_sub(block.bindings.len()).ok_or_else(damaged_list)?;
        if block.packed_count > 1 {
            for _ in 0..block.packed_count {
                self.number()?;
            }
        }
        Ok(block)
    }

    /// Divides each block into the data of its files.
    fn substreams_info(&mut self, blocks: &mut [Block], budget: &ListBudget) -> Result<(), Problem> {
        let mut counts = vec![1; blocks.len()];
        if self.accept(NUM_UNPACK_STREAM) {
            let mut entries_left = budget.entries;
            for count in &mut counts {
                *count = self.count(entries_left)?;
                entries_left -= *count as u64;
            }
        }
        self.accept(SIZE);
        for (block, count) in blocks.iter_mut().zip(counts).filter(|&(_, count)| count != 1) {
            let mut rest = block.size();
            block.streams.clear();
            for number in 1..=count {
                let size = if number < count { self.number()? } else { rest };
                rest = rest.checked_sub(size).ok_or_else(damaged_list)?;
                block.streams.push(Stream { size, crc: None });
            }
        }
        let streams = blocks.iter_mut().flat_map(|block| &mut block.streams);
        let without_crc: Vec<&mut Stream> = streams.filter(|stream| stream.crc.is_none()).collect();
        for (crc, stream) in self.checksums(without_crc.len())?.into_iter().zip(without_crc) {
            stream.crc = crc;
        }
        self.expect(END)
    }

    fn files_info(&mut self, budget: &mut ListBudget) -> Result<Vec<File>, Problem> {
        let count = self.number()?;
        budget.take_entries(count)?;
        let mut files =
            vec![File { name: String::new(), has_data: true, is_folder: false, is_link: false }; count as usize];
        let mut seen = Vec::new();
        while !self.accept(END) {
            let id = self.byte()?;
            let mut property = Parser { rest: self.sized_bytes()? };
            // Reading a property takes a step for each file, so a header must not repeat it without end.
            if !seen.contains(&id) {
                seen.push(id);
                property.file_property(id, &mut files)?;
            }
        }
        Ok(files)
    }

    fn file_property(&mut self, id: u8, files: &mut [File]) -> Result<(), Problem> {
        match id {
            EMPTY_STREAM => {
                for (is_empty, file) in self.bits(files.len())?.into_iter().zip(files) {
                    file.has_data = !is_empty;
                    file.is_folder = is_empty;
                }
            }
            EMPTY_FILE => {
                let empty: Vec<&mut File> = files.iter_mut().filter(|file| !file.has_data).collect();
                for (is_file, file) in self.bits(empty.len())?.into_iter().zip(empty) {
                    file.is_folder = !is_file;
                }
            }
            NAME => {
                self.expect_not_external()?;
                let units: Vec<u16> = self.rest.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
                for (name, file) in units.split(|&unit| unit == 0).zip(files) {
                    file.name = String::from_utf16_lossy(name);
                }
            }
            ATTRIBUTES => {
                let defined = self.defined(files.len())?;
                self.expect_not_external()?;
                for (attributes, file) in self.values(defined)?.into_iter().zip(files) {
                    file.is_link = attributes.is_some_and(is_unix_link);
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Unix programs put the file's mode into the upper half of the Windows attributes.
fn is_unix_link(attributes: u32) -> bool {
    const HAS_UNIX_MODE: u32 = 0x8000;
    attributes & HAS_UNIX_MODE != 0 && (attributes >> 16) & 0o170_000 == 0o120_000
}
