//! What was given, and what it is: archives, compression and encodings. It knows nothing of records.

mod encoding;
mod gzip;
mod packed;
mod sniff;
mod walk;
mod zip;

use std::io;
use std::rc::Rc;

use crate::finding::{Code, Wording, codes, say};
use crate::text::path::normalized;
use crate::text::wording::grouped;
pub use encoding::{decode, decode_schema};
pub use packed::Origin;
pub use walk::{Content, Entry, Visitor, walk};

/// Bytes that can be read piece by piece, so that a file which is no Part 21 file is never read whole.
pub trait Source {
    fn size(&self) -> u64;

    /// Fills the start of `buffer` from `offset` and gives the number of bytes read: 0 only at the end.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize>;
}

impl Source for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut &self[offset.min(self.size()) as usize..], buffer)
    }
}

/// One file of a drop: a Part 21 file, an archive, or anything else that was delivered with them.
#[derive(Clone)]
pub struct Input {
    pub(crate) path: String,
    pub(crate) source: Rc<dyn Source>,
    pub(crate) is_in_folder: bool,
}

impl Input {
    /// `path` is relative to the root of the drop.
    pub fn new(path: &str, source: impl Source + 'static) -> Self {
        Self { path: normalized(path), source: Rc::new(source), is_in_folder: false }
    }

    /// Says that the file came in a folder. The drop is then a package, even if it holds no other file.
    pub fn in_folder(self) -> Self {
        Self { is_in_folder: true, ..self }
    }
}

/// Why a file or an archive cannot be read.
#[derive(Clone)]
pub struct Problem {
    pub code: &'static Code,
    pub wording: Wording,
}

impl Problem {
    pub fn new(code: &'static Code, message: impl Into<String>, help: &str) -> Self {
        Self { code, wording: say(message, help) }
    }

    fn past_limit(what: &str, limit: u64, unit: &str) -> Self {
        let message = format!("{what} more than {} {unit}, which is steplens's limit.", grouped(limit));
        Self::new(
            &codes::LIMIT_EXCEEDED,
            message,
            "What lies past the limit was not checked. Check the data in smaller parts.",
        )
    }

    fn out_of_memory() -> Self {
        let help = "Close other programs or tabs, or use the command line on a machine with more memory.";
        Self::new(&codes::READ_FAILED, "There is not enough memory to hold this file.", help)
    }
}
