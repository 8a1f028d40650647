//! Tells what a file is from its first bytes.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::codec::Codec;
use super::{Problem, archive};
use crate::finding::codes;
use crate::limits;
use crate::text::wording::{grouped, quoted};
use crate::xml::{self, Edition, Root};

/// How many bytes are enough to tell.
pub const HEAD: usize = 8192;
pub const LFS_POINTER: &str = "version https://git-lfs";

pub enum Format {
    /// Part 21 or AP242 XML.
    Step,
    /// Part 21 with its start missing or out of place. It counts only where a Part 21 file is expected.
    LikePart21,
    /// It shows that it is meant to be STEP, whatever its name, and nothing of it can be read.
    BrokenStep(Problem),
    Compressed(Codec),
    Archive(archive::Format),
    /// An archive that steplens cannot open, by name.
    ClosedArchive(&'static str),
    Other(Problem),
}

/// UTF-16 with no byte order mark shows in the zero halves of ASCII characters.
pub fn bare_utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [1..=0x7e, 0, 1..=0x7e, 0, 1..=0x7e, 0, ..] => Some(UTF_16LE),
        [0, 1..=0x7e, 0, 1..=0x7e, 0, 1..=0x7e, ..] => Some(UTF_16BE),
        _ => None,
    }
}

pub fn seems(what: &str, help: &str) -> Problem {
    Problem::new(
        &codes::NOT_PART21,
        format!("This is not a STEP file that steplens reads: it seems to be {what}."),
        help,
    )
}

pub const EXPORT_HELP: &str =
    "A STEP file is text that starts with 'ISO-10303-21;', or AP242 XML. Ask the sender to export the data as STEP.";

pub fn format(head: &[u8]) -> Format {
    let other = |what, help| Format::Other(seems(what, help));
    match head {
        _ if archive::is_tar_header(head) => Format::Archive(archive::Format::Tar),
        [0x1f, 0x8b, ..] => Format::Compressed(Codec::Gzip),
        [0x1f, 0x9d, ..] => Format::Compressed(Codec::Lzw),
        // The second is a frame to skip, which the parallel compressor pzstd writes first.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Format::Compressed(Codec::Zstandard),
        [b'P', b'K', 3, 4, ..]
        | [b'P', b'K', 5, 6, ..]
        | [b'P', b'K', 7, 8, ..]
        | [b'P', b'K', b'0', b'0', b'P', ..] => Format::Archive(archive::Format::Zip),
        [b'7', b'z', 0xbc, 0xaf, ..] => Format::Archive(archive::Format::SevenZip),
        [b'R', b'a', b'r', b'!', ..] => Format::ClosedArchive("a RAR archive"),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => Format::ClosedArchive("an XZ archive"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Format::ClosedArchive("a bzip2 archive"),
        [b'L', b'Z', b'I', b'P', 1, ..] => Format::ClosedArchive("an lzip archive"),
        [4, 0x22, 0x4d, 0x18, ..] => Format::ClosedArchive("an LZ4 archive"),
        [b'M', b'S', b'C', b'F', 0, ..] => Format::ClosedArchive("a Windows cabinet (CAB) archive"),
        [_, _, b'-', b'l', b'h', _, b'-', ..] => Format::ClosedArchive("an LZH archive"),
        [b'M', b'Z', _, 0 | 1, ..] => {
            other("a Windows program", "If it is a self-extracting archive, unpack it and check the folder.")
        }
        [b'%', b'P', b'D', b'F', ..] => other("a PDF document", EXPORT_HELP),
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] | [b'G', b'I', b'F', b'8', ..] => {
            other("an image", EXPORT_HELP)
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => other("a binary Office or native CAD file", EXPORT_HELP),
        [b'V', b'5', b'_', b'C', b'F', b'V', ..] => other("a native CATIA file", EXPORT_HELP),
        [b'{', b'\\', b'r', b't', b'f', ..] => other("a Rich Text (RTF) document", "Save it as plain text."),
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [b'I', 0, 0, 0, b'S', ..]
        | [0, 0, 0, b'I', 0, 0, 0, b'S', ..] => other("text in UTF-32", "Save it as UTF-8 or ASCII."),
        _ => text_format(head),
    }
}

pub fn as_text(head: &[u8]) -> Cow<'_, str> {
    // `decode` follows a byte order mark, whatever encoding it is called on.
    bare_utf16(head).unwrap_or(UTF_8).decode(head).0
}

/// Whether it is XML whose root element, which tells what it is, comes after these bytes.
pub fn ends_before_xml_root(head: &[u8]) -> bool {
    head.len() >= HEAD && matches!(xml::root(&as_text(head)), Root::NotReached)
}

/// `None` if the file is not AP242 XML.
pub fn xml_edition(bytes: &[u8]) -> Option<Edition> {
    let head = |length: usize| &bytes[..bytes.len().min(length)];
    let length = if ends_before_xml_root(head(HEAD)) { limits::XML_START_BYTES } else { HEAD };
    match xml::root(&as_text(head(length))) {
        Root::Ap242(edition) => Some(edition),
        _ => None,
    }
}

fn starts_part21(mut text: &str) -> bool {
    loop {
        text = text.trim_start_matches(|character| character <= ' ' || character == '\u{feff}');
        match text.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
            Some((_, rest)) => text = rest,
            None => break,
        }
    }
    let start =
        text.chars().filter(|&character| character > ' ').take(13).map(|character| character.to_ascii_uppercase());
    start.eq("ISO-10303-21;".chars())
}

fn text_format(head: &[u8]) -> Format {
    let text = &*as_text(head);
    let after_conflict_marker = text.strip_prefix("<<<<<<<").and_then(|rest| rest.split_once(['\n', '\r']));
    if starts_part21(after_conflict_marker.map_or(text, |(_, rest)| rest)) {
        return Format::Step;
    }
    let root = xml::root(text);
    if matches!(root, Root::Ap242(_)) {
        return Format::Step;
    }
    let other = |what: &str, help: &str| Format::Other(seems(what, help));
    let lower = text.trim_start().to_ascii_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| lower.contains(word));
    let is_markup = lower.starts_with('<') && after_conflict_marker.is_none();
    let is_binary = text.bytes().filter(|&byte| byte < 9).count() > text.len() / 100;
    let is_record = |line: &str| {
        let instance = line.strip_prefix('#').and_then(|line| line.split_once('='));
        ["iso-10303-21", "header;", "data;", "file_description"].iter().any(|start| line.starts_with(start))
            || instance.is_some_and(|(name, rest)| name.trim().parse::<u64>().is_ok() && rest.contains('('))
    };
    if lower.is_empty() {
        let help = "The export or the download produced nothing. Get the file again.";
        Format::Other(Problem::new(&codes::NOT_PART21, "The file is empty.", help).subject("empty"))
    } else if is_markup && has(&["<!doctype html", "<html", "<body", "<head>"]) {
        other("an HTML page", "A download probably saved a web, login or error page. Use the link to the raw file.")
    } else if let Root::OtherNamespace(namespace) = &root {
        let found =
            if namespace.is_empty() { "no namespace".into() } else { format!("the namespace {}", quoted(namespace)) };
        other(
            &format!("XML whose root element Uos has {found}"),
            "AP242 XML has a namespace of ISO/TS 10303-3001 or 10303-4442. Ask for that, or for a .stp file.",
        )
    } else if is_markup && matches!(root, Root::NotReached) && has(&["<uos", ":uos"]) {
        Format::BrokenStep(Problem::new(
            &codes::XML_MALFORMED,
            "The file is AP242 XML that is cut off or broken before the end of its first tag.",
            "Get the file again.",
        ))
    } else if is_markup && matches!(root, Root::NotReached) && head.len() >= limits::XML_START_BYTES {
        let limit = grouped(limits::XML_START_BYTES as u64);
        let what = format!("XML whose first tag does not end within {limit} bytes, which is steplens's limit");
        other(&what, "Remove the long comment or declaration at the start of the file.")
    } else if is_markup && matches!(root, Root::NotReached) {
        other("XML that is cut off or broken before the end of its first tag", "Get the file again.")
    } else if is_markup && has(&["10303", "<uos", ":uos"]) {
        other("STEP XML of ISO 10303-28", "steplens reads Part 21 and AP242 XML. Ask for a .stp or .stpx file.")
    } else if is_markup {
        other("an XML document", EXPORT_HELP)
    } else if lower.starts_with(LFS_POINTER) {
        other(
            "a Git LFS pointer",
            "Git keeps it in place of the real file. Run `git lfs pull`, or download the raw file.",
        )
    } else if is_binary {
        other("a binary file", EXPORT_HELP)
    } else if "iso-10303-21;".starts_with(lower.trim_end()) {
        Format::Other(Problem::new(
            &codes::CUT_OFF,
            "The file is cut off within its first line.",
            "Get the file again.",
        ))
    } else if lower.split(['\n', '\r']).map(str::trim).any(is_record) || lower.starts_with("/*") {
        Format::LikePart21
    } else if lower.starts_with("schema ") || lower.starts_with("(*") || has(&["end_entity"]) {
        other("an EXPRESS schema", "Give it as a schema file, together with a Part 21 file to check against it.")
    } else if text.lines().next().is_some_and(|line| line.len() == 80 && line.as_bytes()[72] == b'S') {
        other("an IGES file", EXPORT_HELP)
    } else if lower.starts_with("solid") && has(&["facet"]) {
        other("an STL mesh", EXPORT_HELP)
    } else {
        other("some other text", EXPORT_HELP)
    }
}
