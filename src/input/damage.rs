//! Whether a file that is not a STEP file arrived whole. A format that we do not know is never called cut off.

use std::io::Read;

use memchr::memmem;
use serde::Serialize;

use super::origin::{Access, Origin};
use super::sources::read_range;
use super::unpacker::OnBytesRead;
use super::{Problem, Unpacker, archive, kinds, sniff};
use crate::text::path::extension;
use crate::xml::{self, Root};

/// How much of a file's end is looked at.
const TAIL: usize = archive::LONGEST_ENDING;
const CHUNK: u64 = 1 << 18;

/// Why a file that arrived cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Damage {
    Empty,
    /// Every byte is zero.
    Zeros,
    /// It is the few lines that Git LFS keeps in place of a file.
    LfsPointer,
    /// It is a web page or a server's error message under another extension.
    WebPage,
    CutOff,
    /// It cannot be unpacked, or it fails its archive's checksum.
    Corrupt,
    /// It is a symbolic link to something that is not in the delivery.
    BrokenLink,
    /// It should be a STEP file. Its own report says why it cannot be read.
    Unreadable,
}

/// The formats whose end shows that nothing is missing.
#[derive(Clone, Copy)]
enum MarkedEnd {
    Pdf,
    Png,
    Jpeg,
    Zip,
}

impl MarkedEnd {
    fn of(head: &[u8]) -> Option<Self> {
        // Web servers sometimes put a byte order mark or a line end before a PDF, and its readers allow that.
        let text = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head).trim_ascii_start();
        match head {
            _ if text.starts_with(b"%PDF-") => Some(Self::Pdf),
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            [b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            _ => None,
        }
    }

    fn is_in(self, head: &[u8], tail: &[u8]) -> bool {
        let after_last = |mark: &[u8]| memmem::rfind(tail, mark).map(|at| &tail[at + mark.len()..]);
        match self {
            // A PDF that was linearized or added to has earlier end marks, and objects after them.
            Self::Pdf => after_last(b"%%EOF").is_some_and(|rest| !contains(rest, b" obj")),
            Self::Png => contains(tail, b"IEND\xae\x42\x60\x82"),
            // A thumbnail has an end mark of its own, before the start of the picture's data.
            Self::Jpeg => {
                let has_scan = |rest| contains(rest, b"\xff\xda\x00\x0c") || contains(rest, b"\xff\xda\x00\x08");
                after_last(b"\xff\xd9").is_some_and(|rest| !has_scan(rest)) || has_video(head, tail)
            }
            Self::Zip => archive::ending(tail).is_some(),
        }
    }
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    memmem::find(bytes, part).is_some()
}

/// Phones put a video or other data after the end of a JPEG picture.
fn has_video(head: &[u8], tail: &[u8]) -> bool {
    contains(head, b"MotionPhoto")
        || contains(head, b"MicroVideo")
        || contains(tail, b"moov")
        || tail.ends_with(b"SEFT")
}

pub(super) fn is_zeros(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

/// The damage that the first bytes show.
pub(super) fn in_head(path: &str, head: &[u8]) -> Option<Damage> {
    let text = sniff::as_text(head).trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']).to_ascii_lowercase();
    let is_binary_format = kinds::is_binary_format(path);
    let is_whole_file = head.len() < sniff::HEAD;
    if head.is_empty() || is_binary_format && is_whole_file && text.is_empty() {
        Some(Damage::Empty)
    } else if text.starts_with(sniff::LFS_POINTER) {
        Some(Damage::LfsPointer)
    } else if is_web_page(&text) && !may_be_web_page(path, &text) || is_binary_format && is_server_message(&text) {
        Some(Damage::WebPage)
    } else if is_whole_file && is_xml_without_root(&text) {
        Some(Damage::CutOff)
    } else {
        None
    }
}

/// Whether the first element is one of HTML. `text` is in lower case.
fn is_web_page(mut text: &str) -> bool {
    while let Some((_, rest)) = text
        .strip_prefix("<?xml")
        .and_then(|declaration| declaration.split_once("?>"))
        .or_else(|| text.strip_prefix("<!--")?.split_once("-->"))
    {
        text = rest.trim_start();
    }
    let name = text.strip_prefix('<').and_then(|tag| tag.split([' ', '>', '\t', '\r', '\n']).next());
    text.starts_with("<!doctype html") || matches!(name, Some("html" | "head" | "body" | "meta" | "script"))
}

/// Markup, JSON or an HTTP error such as `404: Not Found`, which is how servers refuse a download.
fn is_server_message(text: &str) -> bool {
    let is_plain_text = !text.contains(['\0', '\u{fffd}']) && !text.contains("%pdf-");
    is_plain_text
        && match text.as_bytes() {
            [b'<', ..] => true,
            [b'{', ..] => text[1..].trim_start().starts_with('"'),
            [b'4' | b'5', b'0'..=b'9', b'0'..=b'9', b' ' | b':', ..] => true,
            _ => false,
        }
}

fn is_xml_without_root(text: &str) -> bool {
    text.starts_with("<?xml") && matches!(xml::root(text), Root::NotReached)
}

fn may_be_web_page(path: &str, text: &str) -> bool {
    match extension(kinds::without_compression(path).unwrap_or(path)).as_str() {
        "" | "html" | "htm" | "xhtml" | "xht" | "shtml" | "mht" | "mhtml" | "hta" | "md" | "php" | "asp" | "aspx"
        | "jsp" | "cfm" | "cgi" => true,
        "xml" => text.starts_with("<?xml"),
        // PDM systems export lists as HTML under these names, and Office opens them.
        "xls" | "doc" => {
            text.contains("schemas-microsoft-com:office") || text.contains("<table") && !text.contains("<form")
        }
        _ => false,
    }
}

/// A packed file is read to its end, so that its checksum is tested. Of any other, only what is needed is read.
pub(super) fn find(
    path: &str,
    head: &[u8],
    origin: &Origin,
    unpacker: &mut Unpacker,
    on_progress: OnBytesRead<'_>,
) -> Result<Option<Damage>, Problem> {
    let marked_end = MarkedEnd::of(head);
    let is_packed = !origin.is_seekable() || origin.crc().is_some();
    let mut tail = Vec::new();
    if is_packed || is_zeros(head) {
        let mut reader = unpacker.open(origin)?;
        let mut is_all_zeros = true;
        let mut done = 0;
        while is_packed || is_all_zeros {
            tail.drain(..tail.len().saturating_sub(TAIL));
            let count = reader.by_ref().take(CHUNK).read_to_end(&mut tail)?;
            if count == 0 {
                break;
            }
            is_all_zeros = is_all_zeros && is_zeros(&tail);
            done += count as u64;
            on_progress(done, origin.listed_size().max(done));
        }
        if is_all_zeros && done > 0 {
            return Ok(Some(Damage::Zeros));
        }
    } else if marked_end.is_some() {
        let content = unpacker.content(origin, Access::Random)?;
        tail = read_range(&content, content.size().saturating_sub(TAIL as u64), TAIL as u64)?;
    }
    if marked_end.is_some_and(|end| !end.is_in(head, &tail)) {
        return Ok(Some(Damage::CutOff));
    }
    Ok(in_head(path, head))
}
