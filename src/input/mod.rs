//! What was given, and what it is: archives, compression, encodings, and whether a file is whole.
//! It knows nothing of records.
//!
//! [`list`] names every file of a delivery and gives each an [`Origin`]. An [`Unpacker`] reads a file by its origin.

mod archive;
mod codec;
mod damage;
mod encoding;
mod guess;
mod kinds;
mod listing;
mod names;
mod origin;
mod problem;
mod sniff;
mod sources;
mod split;
mod unpacker;
mod walk;
mod xml_encoding;

use std::io;
use std::rc::Rc;

use crate::text::path::normalized;
pub use damage::Damage;
pub use encoding::{decode, decode_schema};
pub use guess::{SharedEncoding, is_utf8, shared_encoding};
pub use listing::{Content, Entry, Extent, Listing};
pub use origin::{Origin, Packing};
pub use problem::Problem;
pub use sniff::xml_edition;
pub use unpacker::Unpacker;
pub use walk::{Listener, list};
pub use xml_encoding::decode_xml;

/// Bytes that can be read piece by piece, so that a file which is not a Part 21 file is never held in memory.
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

/// One file of a delivery: a Part 21 file, an archive, or anything else that was delivered with them.
#[derive(Clone)]
pub struct Input {
    pub(crate) path: String,
    pub(crate) source: Rc<dyn Source>,
    pub(crate) is_in_folder: bool,
    /// It was added to a delivery that had been checked, and takes the place of any file with its path.
    pub(crate) is_late: bool,
}

impl Input {
    /// `path` is relative to the root of the delivery.
    pub fn new(path: &str, source: impl Source + 'static) -> Self {
        Self { path: normalized(path), source: Rc::new(source), is_in_folder: false, is_late: false }
    }

    /// Says that the file came in a folder. Its references are then looked for, even if the folder holds no other file.
    pub fn in_folder(self) -> Self {
        Self { is_in_folder: true, ..self }
    }
}
