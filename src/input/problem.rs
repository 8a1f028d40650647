//! Why a file or an archive cannot be read.

use std::error::Error;
use std::{fmt, io};

use crate::finding::{Code, Wording, codes, say};
use crate::limits;
use crate::text::wording::grouped;

pub const UNPACK_HELP: &str = "Unpack it with another program, and check the folder.";

#[derive(Clone)]
pub struct Problem {
    pub code: &'static Code,
    pub wording: Wording,
}

/// The limits that reading a delivery can reach.
#[derive(Clone, Copy)]
pub enum Limit {
    FileBytes,
    FileBytesAsUtf8,
    UnpackedBytes,
    ArchiveEntries,
    ArchiveListBytes,
    ArchiveDepth,
    DictionaryBytes,
}

impl Problem {
    pub fn new(code: &'static Code, message: impl Into<String>, help: &str) -> Self {
        Self { code, wording: say(message, help) }
    }

    pub fn subject(self, subject: &str) -> Self {
        Self { wording: self.wording.subject(subject), ..self }
    }

    pub fn is(&self, code: &Code) -> bool {
        self.code.name == code.name
    }

    pub fn is_past_unpacked_bytes(&self) -> bool {
        self.is(&codes::LIMIT_EXCEEDED) && self.wording.subject == "unpacked-bytes"
    }

    pub(super) fn past(limit: Limit) -> Self {
        let (subject, start, number, unit) = match limit {
            Limit::FileBytes => ("file-bytes", "The file has", limits::FILE_BYTES, "bytes"),
            Limit::FileBytesAsUtf8 => ("file-bytes", "As UTF-8, the file has", limits::FILE_BYTES, "bytes"),
            Limit::UnpackedBytes => ("unpacked-bytes", "The delivery unpacks to", limits::UNPACKED_BYTES, "bytes"),
            Limit::ArchiveEntries => {
                ("archive-entries", "The archives of this delivery have", limits::ARCHIVE_ENTRIES as u64, "entries")
            }
            Limit::ArchiveListBytes => {
                ("archive-list-bytes", "The lists of files in the archives take", limits::ARCHIVE_LIST_BYTES, "bytes")
            }
            Limit::ArchiveDepth => ("archive-depth", "Archives are nested", limits::ARCHIVE_DEPTH as u64, "deep"),
            Limit::DictionaryBytes => {
                ("dictionary-bytes", "Unpacking the file needs a dictionary of", limits::DICTIONARY_BYTES, "bytes")
            }
        };
        let message = format!("{start} more than {} {unit}, which is steplens's limit.", grouped(number));
        let help = match limit {
            Limit::FileBytes | Limit::FileBytesAsUtf8 => "The file was not checked. Ask for the data in smaller files.",
            _ => "Some files were not checked. Unpack the archives with another program, and check the folder.",
        };
        Self::new(&codes::LIMIT_EXCEEDED, message, help).subject(subject)
    }

    pub(super) fn out_of_memory() -> Self {
        let help = "Close other programs or tabs, or use the command line on a machine with more memory.";
        Self::new(&codes::READ_FAILED, "There is not enough memory to hold this file.", help).subject("memory")
    }

    pub(super) fn read_failed(reason: &str) -> Self {
        let message = format!("The file could not be read: {}.", reason.trim_end_matches('.'));
        let help = "Check that the file is still there and that you have permission to read it. Then try again.";
        Self::new(&codes::READ_FAILED, message, help)
    }

    pub(super) fn corrupt(reason: &str) -> Self {
        let message = format!("The packed file is cut off or corrupt: {}.", reason.trim_end_matches('.'));
        Self::new(&codes::ARCHIVE_DAMAGED, message, "It was probably damaged in transfer. Get the archive again.")
            .subject("member")
    }

    /// The archive's own structure is damaged, so members may be missing from its list.
    pub(super) fn corrupt_archive(reason: &str) -> Self {
        let help = "Get the archive again. The files that could still be read were checked, but others may be missing.";
        Self::new(&codes::ARCHIVE_DAMAGED, format!("The archive is cut off or corrupt: {reason}."), help)
            .subject("archive")
    }

    pub(super) fn encrypted() -> Self {
        let help = "Unpack the archive with its password, and check the folder.";
        Self::new(&codes::ARCHIVE_ENCRYPTED, "The file is encrypted, so it could not be read.", help)
    }

    pub(super) fn unsupported_method(method: &str) -> Self {
        let message = format!("The file is packed with {method}, which steplens cannot unpack.");
        Self::new(&codes::ARCHIVE_UNSUPPORTED, message, UNPACK_HELP).subject("method")
    }

    /// The problem that travelled through readers inside this error, if there is one.
    fn within(error: &io::Error) -> Option<&Self> {
        error.get_ref()?.downcast_ref()
    }
}

impl From<Problem> for io::Error {
    fn from(problem: Problem) -> Self {
        Self::other(problem)
    }
}

/// A source's own errors are turned into problems where they arise. Any other error comes from a decoder.
impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        match (Self::within(&error), error.kind()) {
            (Some(problem), _) => problem.clone(),
            (None, io::ErrorKind::UnexpectedEof) => Self::corrupt("its data ends too early"),
            (None, io::ErrorKind::OutOfMemory) => Self::out_of_memory(),
            (None, _) => Self::corrupt("its data cannot be unpacked"),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.wording.message)
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {self}", self.code.name)
    }
}

impl Error for Problem {}
