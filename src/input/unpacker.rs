//! Reads a file through the archives and compression around it, within the limits.

use std::io::{self, Read};
use std::rc::Rc;

use super::codec::Codec;
use super::origin::{Access, Origin, Way};
use super::problem::Limit;
use super::sources::{Stream, Window, read_range};
use super::{Problem, Source};
use crate::limits;

const CHUNK: usize = 1 << 20;
/// Part 21 text packs about tenfold. A header that claims much more is not trusted with memory.
const PLAUSIBLE_RATIO: u64 = 50;

/// Is told how many bytes are read, and how many there are.
pub type OnBytesRead<'p> = &'p mut dyn FnMut(u64, u64);

/// It keeps the archives around the latest file open, and no others. So if files are read in the order of
/// the listing, each archive is unpacked once, and memory follows the largest file.
#[derive(Default)]
pub struct Unpacker {
    open_archives: Vec<OpenArchive>,
}

struct OpenArchive {
    origin: Origin,
    content: Rc<dyn Source>,
}

/// A file as it lies in the nearest source.
struct Packed {
    window: Window,
    /// The files whose codecs and checksums lead from the window to the content, the outermost first.
    layers: Vec<Origin>,
}

impl Packed {
    fn plain(source: Rc<dyn Source>) -> Self {
        Self { window: Window::whole(source), layers: Vec::new() }
    }

    fn reader(&self) -> Result<Box<dyn Read>, Problem> {
        let mut reader: Box<dyn Read> = Box::new(self.window.clone());
        for origin in &self.layers {
            for codec in origin.codecs() {
                reader = codec.decoder(reader, origin)?;
            }
            reader = Box::new(Verified { reader, origin: origin.clone(), length: 0, hasher: crc32fast::Hasher::new() });
        }
        Ok(reader)
    }
}

impl Unpacker {
    /// The content as a stream. If it is damaged, the stream gives an error at its end or sooner.
    pub fn open(&mut self, origin: &Origin) -> Result<Box<dyn Read>, Problem> {
        self.locate(origin)?.reader()
    }

    /// The first `length` bytes, or all if there are fewer.
    pub(super) fn head(&mut self, origin: &Origin, length: usize) -> Result<Vec<u8>, Problem> {
        let mut head = Vec::with_capacity(length);
        self.open(origin)?.take(length as u64).read_to_end(&mut head)?;
        Ok(head)
    }

    /// The whole content.
    pub fn read(&mut self, origin: &Origin, on_progress: OnBytesRead<'_>) -> Result<Vec<u8>, Problem> {
        // A claimed size only saves a pass. Where it is absent or false, the content is measured first,
        // which takes no memory.
        if let Some(size) = origin.sure_size().or_else(|| self.claimed_size(origin))
            && let Some(bytes) = self.read_at_most(origin, size, on_progress)?
        {
            return Ok(bytes);
        }
        let size = io::copy(&mut self.open(origin)?.take(limits::FILE_BYTES + 1), &mut io::sink())?;
        self.read_at_most(origin, size, on_progress)?
            .ok_or_else(|| Problem::read_failed("it changed while it was read"))
    }

    /// The CRC-32 and the length of the content, to tell two files apart.
    pub fn fingerprint(&mut self, origin: &Origin) -> Result<(u32, u64), Problem> {
        let mut reader = self.open(origin)?;
        let mut hasher = crc32fast::Hasher::new();
        let mut buffer = vec![0; 1 << 14];
        let mut length = 0;
        while let count @ 1.. = reader.read(&mut buffer)? {
            hasher.update(&buffer[..count]);
            length += count as u64;
        }
        Ok((hasher.finalize(), length))
    }

    /// The content as a source. It is kept until a file outside it is read.
    pub(super) fn content(&mut self, origin: &Origin, access: Access) -> Result<Rc<dyn Source>, Problem> {
        if let Some(content) = self.open_content(origin) {
            return Ok(content);
        }
        let packed = self.locate(origin)?;
        let content: Rc<dyn Source> = match access {
            _ if origin.is_seekable() => return Ok(Rc::new(packed.window)),
            Access::Random => Rc::new(self.read(origin, &mut |_, _| {})?),
            Access::InOrder => Rc::new(Stream::new(Box::new(move || packed.reader()))?),
        };
        self.open_archives.push(OpenArchive { origin: origin.clone(), content: Rc::clone(&content) });
        Ok(content)
    }

    fn open_content(&self, origin: &Origin) -> Option<Rc<dyn Source>> {
        self.open_archives.iter().find(|open| open.origin.is(origin)).map(|open| Rc::clone(&open.content))
    }

    fn locate(&mut self, origin: &Origin) -> Result<Packed, Problem> {
        // Archives inside `origin` stay too: an outer archive is located on the way to each of their members.
        self.open_archives.retain(|open| origin.is_within(&open.origin) || open.origin.is_within(origin));
        if let Some(content) = self.open_content(origin) {
            return Ok(Packed::plain(content));
        }
        match origin.way() {
            Way::Given(source) => Ok(Packed::plain(Rc::clone(source))),
            Way::Compressed { packed, .. } => {
                // A compressed file is read more than once, which must not start its archive's decoder again.
                let mut found = if packed.is_in_stream() {
                    Packed::plain(self.content(packed, Access::Random)?)
                } else {
                    self.locate(packed)?
                };
                found.layers.push(origin.clone());
                Ok(found)
            }
            Way::Member { archive, storage } => {
                if let Some(problem) = &storage.obstacle {
                    return Err(Problem::clone(problem));
                }
                let window = Window::new(self.content(archive, storage.access)?, storage.start, storage.packed_size);
                Ok(Packed { window, layers: vec![origin.clone()] })
            }
        }
    }

    fn claimed_size(&mut self, origin: &Origin) -> Option<u64> {
        let packed_size = self.locate(origin).ok()?.window.size();
        let claimed = match origin.way() {
            Way::Member { storage, .. } => storage.size,
            Way::Compressed { packed, codec: Codec::Gzip } if packed.codecs().is_empty() => {
                let content = self.content(packed, Access::Random).ok()?;
                let trailer = read_range(&content, packed_size.checked_sub(4)?, 4).ok()?;
                u64::from(u32::from_le_bytes(trailer.try_into().ok()?))
            }
            _ => return None,
        };
        (claimed <= limits::FILE_BYTES && claimed / PLAUSIBLE_RATIO <= packed_size).then_some(claimed)
    }

    /// `None` if there are more than `size` bytes.
    fn read_at_most(
        &mut self,
        origin: &Origin,
        size: u64,
        on_progress: OnBytesRead<'_>,
    ) -> Result<Option<Vec<u8>>, Problem> {
        if size > limits::FILE_BYTES {
            return Err(Problem::past(Limit::FileBytes));
        }
        let mut reader = self.open(origin)?;
        let mut bytes = Vec::new();
        // The spare room lets a few characters of a legacy code page grow in place.
        bytes.try_reserve_exact((size + size / 1024 + 1) as usize).map_err(|_| Problem::out_of_memory())?;
        let mut filled = 0;
        while filled as u64 <= size {
            if filled == bytes.len() {
                bytes.resize((filled + CHUNK).min(size as usize + 1), 0);
                on_progress(filled as u64, size);
            }
            let count = reader.read(&mut bytes[filled..])?;
            if count == 0 {
                bytes.truncate(filled);
                return Ok(Some(bytes));
            }
            filled += count;
        }
        Ok(None)
    }
}

/// Counts a file's content against the limit, and checks its length and checksum at its end.
struct Verified {
    reader: Box<dyn Read>,
    origin: Origin,
    length: u64,
    hasher: crc32fast::Hasher,
}

impl Verified {
    fn check_end(&self) -> Result<(), Problem> {
        if self.origin.sure_size().is_some_and(|size| self.length < size) {
            return Err(Problem::corrupt("its data ends too early"));
        }
        if self.origin.crc().is_some_and(|crc| crc != self.hasher.clone().finalize()) {
            return Err(Problem::corrupt("its checksum is wrong"));
        }
        self.origin.set_measured_size(self.length);
        Ok(())
    }
}

impl Read for Verified {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.length += count as u64;
        if self.origin.crc().is_some() {
            self.hasher.update(&buffer[..count]);
        }
        if !self.origin.codecs().is_empty() {
            self.origin.count_unpacked(self.length)?;
        }
        if count == 0 && !buffer.is_empty() {
            self.check_end()?;
        }
        Ok(count)
    }
}
