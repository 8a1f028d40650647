//! Sources that are made from other sources.

use std::cell::{OnceCell, RefCell};
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

use super::{Problem, Source};

/// A source that the caller gave. Its errors are marked, so that they are not taken for damage in an archive.
pub struct Given(pub Rc<dyn Source>);

impl Source for Given {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read_at(offset, buffer).map_err(|error| Problem::read_failed(&error.to_string()).into())
    }
}

/// A source that keeps its first error, for a reader that cannot tell one from damaged data.
pub struct Watched {
    source: Rc<dyn Source>,
    failure: OnceCell<Problem>,
}

impl Watched {
    pub fn new(source: Rc<dyn Source>) -> Self {
        Self { source, failure: OnceCell::new() }
    }

    pub fn failure(&self) -> Option<Problem> {
        self.failure.get().cloned()
    }
}

impl Source for Watched {
    fn size(&self) -> u64 {
        self.source.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read_at(offset, buffer).map_err(|error| self.failure.get_or_init(|| error.into()).clone().into())
    }
}

/// A range of a source. It is also a reader, with a position of its own.
#[derive(Clone)]
pub struct Window {
    source: Rc<dyn Source>,
    start: u64,
    size: u64,
    position: u64,
}

impl Window {
    pub fn new(source: Rc<dyn Source>, start: u64, size: u64) -> Self {
        Self { source, start, size, position: 0 }
    }

    pub fn whole(source: Rc<dyn Source>) -> Self {
        let size = source.size();
        Self::new(source, 0, size)
    }
}

impl Source for Window {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.size.saturating_sub(offset).min(buffer.len() as u64) as usize;
        let offset = self.start.saturating_add(offset);
        if length == 0 || offset >= self.source.size() {
            return Ok(0);
        }
        self.source.read_at(offset, &mut buffer[..length])
    }
}

impl Read for Window {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.read_at(self.position, buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Window {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
            SeekFrom::End(distance) => self.size.checked_add_signed(distance),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// Up to `length` bytes from `offset`. There are fewer only at the end of the source.
pub fn read_range(source: &Rc<dyn Source>, offset: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length.min(1 << 20) as usize);
    Window::new(Rc::clone(source), offset, length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub type Opener = Box<dyn Fn() -> Result<Box<dyn Read>, Problem>>;

/// A decoder's output as a source, in constant memory. Reading forwards or a little backwards is cheap.
/// Going further back starts the decoder again. The size is not known, and is given as the largest number.
pub struct Stream {
    open: Opener,
    cursor: RefCell<Cursor>,
}

struct Cursor {
    reader: Box<dyn Read>,
    /// The latest output, and its offset.
    recent: Vec<u8>,
    start: u64,
    /// Why nothing can be read after `recent`.
    failure: Option<Problem>,
}

impl Cursor {
    const STEP: u64 = 1 << 16;
    /// Enough to look at the start of a member, and then read the member from its start.
    const KEPT: usize = 1 << 18;

    fn new(reader: Box<dyn Read>) -> Self {
        Self { reader, recent: Vec::new(), start: 0, failure: None }
    }

    fn end(&self) -> u64 {
        self.start + self.recent.len() as u64
    }

    /// Gives false at the end of the output.
    fn advance(&mut self) -> Result<bool, Problem> {
        if let Some(problem) = &self.failure {
            return Err(problem.clone());
        }
        if self.recent.len() > 8 * Self::KEPT {
            let dropped = self.recent.len() - Self::KEPT;
            self.recent.drain(..dropped);
            self.start += dropped as u64;
        }
        // What was unpacked before a failure is still good, so the failure waits until more is asked for.
        match self.reader.by_ref().take(Self::STEP).read_to_end(&mut self.recent) {
            Ok(count) => return Ok(count > 0),
            Err(error) => self.failure = Some(error.into()),
        }
        Ok(true)
    }
}

impl Stream {
    pub fn new(open: Opener) -> Result<Self, Problem> {
        Ok(Self { cursor: RefCell::new(Cursor::new(open()?)), open })
    }
}

impl Source for Stream {
    fn size(&self) -> u64 {
        u64::MAX
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let cursor = &mut *self.cursor.borrow_mut();
        if offset < cursor.start {
            *cursor = Cursor::new((self.open)()?);
        }
        while offset >= cursor.end() {
            if !cursor.advance()? {
                return Ok(0);
            }
        }
        cursor.recent.read_at(offset - cursor.start, buffer)
    }
}
