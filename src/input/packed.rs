//! Reads a file through the archives and compression around it, within the limits.

use std::io::{self, BufReader, Read};
use std::rc::Rc;

use flate2::read::DeflateDecoder;

use super::gzip::Gunzip;
use super::zip::Member;
use super::{Input, Problem, Source};
use crate::finding::codes;
use crate::limits;

const STORED: u16 = 0;
const DEFLATE: u16 = 8;
const DEFLATE64: u16 = 9;
const CHUNK: usize = 1 << 20;

#[derive(Clone)]
enum Step {
    Member(Member),
    Gzip,
}

/// The way from an input to a file inside it, so that the file can be read again.
#[derive(Clone)]
pub struct Origin {
    source: Rc<dyn Source>,
    steps: Vec<Step>,
}

impl Origin {
    #[cfg_attr(not(any(test, feature = "wasm")), allow(dead_code))]
    pub fn read(&self) -> Result<Vec<u8>, Problem> {
        let mut budget = Budget::default();
        let mut packed = Packed::over(Rc::clone(&self.source));
        for step in &self.steps {
            packed = match step {
                Step::Gzip => packed.gunzipped(),
                Step::Member(member) => packed.member(&packed.random_access(&mut budget)?, member),
            };
        }
        packed.read(&mut budget, &mut |_, _| {})
    }
}

/// What a drop has unpacked so far.
#[derive(Default)]
pub struct Budget {
    unpacked: u64,
}

impl Budget {
    pub fn is_spent(&self) -> bool {
        self.unpacked > limits::UNPACKED_BYTES
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Problem> {
        self.unpacked += bytes;
        if self.is_spent() {
            Err(Problem::past_limit("The drop unpacks to", limits::UNPACKED_BYTES, "bytes"))
        } else {
            Ok(())
        }
    }
}

#[derive(Clone)]
struct Window {
    source: Rc<dyn Source>,
    start: u64,
    size: u64,
}

impl Source for Window {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self.size.saturating_sub(offset).min(buffer.len() as u64) as usize {
            0 => Ok(0),
            length => self.source.read_at(self.start + offset, &mut buffer[..length]),
        }
    }
}

impl Read for Window {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.read_at(0, buffer)?;
        (self.start, self.size) = (self.start + count as u64, self.size - count as u64);
        Ok(count)
    }
}

struct Verified<R> {
    inner: R,
    hasher: crc32fast::Hasher,
    crc: u32,
}

impl<R: Read> Read for Verified<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.hasher.update(&buffer[..count]);
        if count == 0 && !buffer.is_empty() && self.hasher.clone().finalize() != self.crc {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "its checksum is wrong"));
        }
        Ok(count)
    }
}

/// A file as it lies in the nearest thing that can be read at any offset.
#[derive(Clone)]
pub struct Packed {
    window: Window,
    member: Option<Member>,
    gzip_layers: usize,
    pub origin: Origin,
}

impl Packed {
    pub fn given(input: &Input) -> Self {
        Self::over(Rc::clone(&input.source))
    }

    fn over(source: Rc<dyn Source>) -> Self {
        let window = Window { start: 0, size: source.size(), source: Rc::clone(&source) };
        Self { window, member: None, gzip_layers: 0, origin: Origin { source, steps: Vec::new() } }
    }

    /// `archive` is this file's content.
    pub fn member(&self, archive: &Rc<dyn Source>, member: &Member) -> Self {
        let window = Window { source: Rc::clone(archive), start: member.start.unwrap_or(0), size: member.packed_size };
        let mut origin = self.origin.clone();
        origin.steps.push(Step::Member(member.clone()));
        Self { window, member: Some(member.clone()), gzip_layers: 0, origin }
    }

    pub fn gunzipped(&self) -> Self {
        let mut inner = Self { gzip_layers: self.gzip_layers + 1, ..self.clone() };
        inner.origin.steps.push(Step::Gzip);
        inner
    }

    /// How many archives and gzip layers are around it.
    pub fn depth(&self) -> usize {
        self.origin.steps.len()
    }

    /// The size that a listing of its folder or archive shows.
    pub fn listed_size(&self) -> u64 {
        self.member.as_ref().map_or(self.window.size, |member| member.size)
    }

    fn is_compressed(&self) -> bool {
        self.gzip_layers > 0 || self.member.as_ref().is_some_and(|member| member.method != STORED)
    }

    fn open(&self) -> Result<Box<dyn Read>, Problem> {
        let window = self.window.clone();
        let mut reader: Box<dyn Read> = match &self.member {
            None => Box::new(window),
            Some(Member { start: None, .. }) => return Err(damaged("its data is not all in the archive")),
            Some(Member { is_encrypted: true, .. }) => {
                let help = "Unpack the archive with its password, and check the folder.";
                return Err(Problem::new(
                    &codes::ARCHIVE_ENCRYPTED,
                    "The file is encrypted, so it could not be read.",
                    help,
                ));
            }
            Some(member) => {
                let inner: Box<dyn Read> = match member.method {
                    STORED => Box::new(window),
                    DEFLATE => Box::new(DeflateDecoder::new(window)),
                    DEFLATE64 => Box::new(deflate64::Deflate64Decoder::with_buffer(BufReader::new(window))),
                    other => {
                        let method = rawzip::CompressionMethod::new(other).name().unwrap_or("an unknown method");
                        let message = format!("The file is packed with {method}, which steplens cannot unpack.");
                        let help = "Pack it with Deflate, or unpack the archive and check the folder.";
                        return Err(Problem::new(&codes::ARCHIVE_UNSUPPORTED, message, help));
                    }
                };
                Box::new(Verified { inner, hasher: crc32fast::Hasher::new(), crc: member.crc })
            }
        };
        for _ in 0..self.gzip_layers {
            reader = Box::new(Gunzip::new(reader));
        }
        Ok(reader)
    }

    fn failed(&self, error: &io::Error) -> Problem {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error.kind() {
            UnexpectedEof if self.depth() > 0 => damaged("its packed data ends early"),
            InvalidData | InvalidInput if self.depth() > 0 => damaged(&error.to_string()),
            _ => Problem::new(
                &codes::READ_FAILED,
                format!("The file could not be read: {}.", error.to_string().trim_end_matches('.')),
                "Check that it is still there and that you may read it, and try again.",
            ),
        }
    }

    pub fn head(&self, length: usize) -> Result<Vec<u8>, Problem> {
        let mut head = Vec::with_capacity(length);
        self.open()?.take(length as u64).read_to_end(&mut head).map_err(|error| self.failed(&error))?;
        Ok(head)
    }

    /// The whole content. `progress` hears of bytes read and bytes in all.
    pub fn read(&self, budget: &mut Budget, progress: &mut dyn FnMut(u64, u64)) -> Result<Vec<u8>, Problem> {
        if !self.is_compressed() {
            return self
                .read_up_to(self.window.size, progress)?
                .ok_or_else(|| self.failed(&io::Error::other("it grew")));
        }
        // A claimed size only saves a pass. Where it is absent or false, the content is measured first,
        // which takes no memory.
        if let Some(claimed) = self.claimed_size().filter(|&size| size <= limits::FILE_BYTES) {
            budget.spend(claimed)?;
            if let Some(bytes) = self.read_up_to(claimed, progress)? {
                return Ok(bytes);
            }
        }
        let mut content = self.open()?.take(limits::FILE_BYTES + 1);
        let mut size = 0;
        while let count @ 1.. =
            io::copy(&mut (&mut content).take(16 << 20), &mut io::sink()).map_err(|error| self.failed(&error))?
        {
            size += count;
            budget.spend(count)?;
        }
        self.read_up_to(size, progress)?.ok_or_else(|| self.failed(&io::Error::other("it grew")))
    }

    fn claimed_size(&self) -> Option<u64> {
        let claimed = match (&self.member, self.gzip_layers) {
            (Some(member), 0) => member.size,
            (None, 1) => {
                let mut trailer = [0; 4];
                self.window.read_at(self.window.size.checked_sub(4)?, &mut trailer).ok()?;
                u64::from(u32::from_le_bytes(trailer))
            }
            _ => return None,
        };
        // Part 21 text packs about tenfold. A bolder claim gets no memory on trust.
        Some(claimed).filter(|&claimed| claimed / 50 <= self.window.size)
    }

    /// `None` if there is more than `size`.
    fn read_up_to(&self, size: u64, progress: &mut dyn FnMut(u64, u64)) -> Result<Option<Vec<u8>>, Problem> {
        if size > limits::FILE_BYTES {
            return Err(Problem::past_limit("The file has", limits::FILE_BYTES, "bytes"));
        }
        let (mut reader, mut bytes, mut filled) = (self.open()?, Vec::new(), 0);
        // The spare room lets a few characters of a legacy code page grow in place.
        bytes.try_reserve_exact((size + size / 1024 + 1) as usize).map_err(|_| Problem::out_of_memory())?;
        while filled as u64 <= size {
            if filled == bytes.len() {
                bytes.resize((filled + CHUNK).min(size as usize + 1), 0);
                progress(filled as u64, size);
            }
            match reader.read(&mut bytes[filled..]).map_err(|error| self.failed(&error))? {
                0 => {
                    bytes.truncate(filled);
                    return Ok(Some(bytes));
                }
                count => filled += count,
            }
        }
        Ok(None)
    }

    /// The content as a source. Only a compressed one has to be held in memory.
    pub fn random_access(&self, budget: &mut Budget) -> Result<Rc<dyn Source>, Problem> {
        Ok(if self.is_compressed() {
            Rc::new(self.read(budget, &mut |_, _| {})?)
        } else {
            Rc::new(self.window.clone())
        })
    }
}

fn damaged(reason: &str) -> Problem {
    let message = format!("The packed file is cut off or corrupt: {reason}.");
    Problem::new(&codes::ARCHIVE_DAMAGED, message, "It was damaged on its way. Get the archive again.")
}
