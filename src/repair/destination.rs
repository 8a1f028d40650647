//! Where the files of a repaired delivery go, and under which names.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};
use foldhash::HashSet;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::text::path::normalized;
use crate::text::wording::quoted;

/// Writes the content of one file.
pub type Content<'c> = &'c mut dyn FnMut(&mut dyn Write) -> io::Result<()>;

pub trait Destination {
    /// Adds a file. An implementation must write it under [`safe_path`] only, and must not replace an earlier file.
    fn add(&mut self, path: &str, content: Content<'_>) -> io::Result<()>;
}

/// A relative path that stays inside its folder on every system, whatever the sender wrote.
pub fn safe_path(path: &str) -> String {
    let safe_segment = |segment: &str| {
        // Windows reads `C:` as a drive, and drops the spaces and dots at the end of a name such as `.. `.
        let is_drive = matches!(segment.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
        let segment =
            segment.replace(|character| character == '\0' || character == ':' && (is_drive || cfg!(windows)), "_");
        if segment.trim_end_matches(['.', ' ']).is_empty() { format!("_{segment}") } else { segment }
    };
    normalized(path).split('/').map(safe_segment).collect::<Vec<_>>().join("/")
}

pub struct Zip<'w> {
    archive: ZipArchiveWriter<&'w mut dyn Write>,
    paths: HashSet<String>,
}

impl<'w> Zip<'w> {
    pub fn new(output: &'w mut dyn Write) -> Self {
        Self { archive: ZipArchiveWriter::new(output), paths: HashSet::default() }
    }

    pub fn finish(self) -> io::Result<()> {
        self.archive.finish().map(drop).map_err(io::Error::other)
    }
}

impl Destination for Zip<'_> {
    fn add(&mut self, path: &str, content: Content<'_>) -> io::Result<()> {
        let path = safe_path(path);
        if !self.paths.insert(path.clone()) {
            return Err(io::Error::other(format!("Two files would have the path {}.", quoted(&path))));
        }
        let builder = self.archive.new_file(path.as_str()).compression_method(CompressionMethod::DEFLATE);
        let (mut entry, config) = builder.start().map_err(io::Error::other)?;
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
        content(&mut writer)?;
        let (encoder, descriptor) = writer.finish().map_err(io::Error::other)?;
        encoder.finish()?;
        entry.finish(descriptor).map(drop).map_err(io::Error::other)
    }
}

/// How a repaired file is packed again.
pub enum Repacking {
    None,
    Gzip,
    Zip { member: String },
}

impl Repacking {
    pub fn write(&self, bytes: &[u8], output: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::None => output.write_all(bytes),
            Self::Gzip => {
                let mut encoder = GzEncoder::new(output, Compression::fast());
                encoder.write_all(bytes)?;
                encoder.finish().map(drop)
            }
            Self::Zip { member } => {
                let mut zip = Zip::new(output);
                zip.add(member, &mut |writer| writer.write_all(bytes))?;
                zip.finish()
            }
        }
    }
}
