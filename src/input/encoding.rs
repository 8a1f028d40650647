//! Turns a file's bytes into UTF-8 text, within the buffer that holds them.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::guess::{SharedEncoding, guess, is_utf8};
use super::problem::Limit;
use super::{Problem, sniff};
use crate::finding::{Decoding, Edits, Findings, Grade, Spot, Wording, codes, say};
use crate::limits;
use crate::text::Characters;
use crate::text::simd::{self, within};

const CHUNK: usize = 1 << 16;

pub struct Decoded {
    /// Valid UTF-8. Making it a `String` would take one more pass.
    pub text: Vec<u8>,
    pub encoding: &'static Encoding,
    pub characters: Characters,
}

pub(super) struct Converted {
    pub text: Vec<u8>,
    pub encoding: &'static Encoding,
    /// Some bytes were not valid in the encoding.
    pub is_damaged: bool,
}

/// A byte order mark outranks `chosen`, as it does in a browser. UTF-16 is always recognized by its bytes.
/// `shared` helps where the encoding has to be guessed.
pub fn decode(
    mut bytes: Vec<u8>,
    chosen: Option<&'static Encoding>,
    shared: Option<SharedEncoding>,
    findings: &mut Findings,
) -> Result<Decoded, Problem> {
    let marked = remove_byte_order_marks(&mut bytes);
    let chosen = chosen.filter(|chosen| ![UTF_16LE, UTF_16BE].contains(chosen));
    let known = marked.or(sniff::bare_utf16(&bytes)).or(chosen);
    if marked == Some(UTF_8) {
        findings.add_with_fix(&codes::BYTE_ORDER_MARK, (), Spot::at(0), Some(&write_the_text), || {
            say(
                "The file starts with a byte order mark.",
                "Save it as UTF-8 without one. Some programs refuse such a file.",
            )
        });
    }
    let may_be_utf8 = known.is_none_or(|known| known == UTF_8);
    if may_be_utf8 && content(&bytes).chunks(CHUNK).all(is_plain) {
        return Ok(Decoded { text: bytes, encoding: UTF_8, characters: Characters::Ascii });
    }

    let Converted { text, encoding, is_damaged } = if may_be_utf8 && is_utf8(&bytes) {
        Converted { text: bytes, encoding: UTF_8, is_damaged: false }
    } else {
        let encoding = known.unwrap_or_else(|| if is_wrapped_utf8(&bytes) { UTF_8 } else { guess(&bytes, shared) });
        if encoding != UTF_8 {
            findings.fixes.decoding =
                Decoding::Converted { encoding, is_guess: known.is_none(), checksum: crc32fast::hash(&bytes) };
        }
        convert(bytes, encoding)?
    };
    let first_raw = simd::position(content(&text), |lanes| within(lanes, 0x80, 0xff));
    let first_affected = if encoding.is_ascii_compatible() { first_raw } else { Some(0) };
    if let Some(offset) = first_affected
        && encoding != UTF_8
    {
        findings.add_with_fix(&codes::NOT_UTF8, (), Spot::at(offset), known.and(Some(&write_the_text)), || {
            not_utf8(encoding, known)
        });
    }
    if is_damaged {
        report_undecodable(&text, encoding, findings);
    }
    report_control_characters(content(&text), findings);
    let characters = match first_raw {
        None => Characters::Ascii,
        Some(_) if encoding == UTF_8 && !is_damaged => Characters::BeyondAscii,
        Some(_) => Characters::Reported,
    };
    Ok(Decoded { text, encoding, characters })
}

/// The text is already decoded and has no byte order mark. An empty edit is enough to have it written.
fn write_the_text(edits: &mut Edits) {
    edits.insert(0, "");
}

/// An EXPRESS file has nothing beyond ASCII that matters, so no guess is needed.
pub fn decode_schema(bytes: &[u8]) -> String {
    sniff::bare_utf16(bytes).unwrap_or(UTF_8).decode(bytes).0.into_owned()
}

/// Gives the encoding that they stand for. A file that went through several programs may have several marks.
pub(super) fn remove_byte_order_marks(bytes: &mut Vec<u8>) -> Option<&'static Encoding> {
    let (encoding, length) = Encoding::for_bom(bytes)?;
    let count = bytes.chunks(length).take_while(|&chunk| chunk == &bytes[..length]).count();
    bytes.drain(..count * length);
    Some(encoding)
}

fn not_utf8(encoding: &'static Encoding, known: Option<&'static Encoding>) -> Wording {
    let message = format!("The file is neither ASCII nor UTF-8. It was read as {}", encoding.name());
    let help =
        r"Save it as ASCII, and write other characters like \X2\00E4\X0\. Otherwise programs may show them wrongly.";
    if known.is_some() {
        return say(format!("{message}."), help);
    }
    let hint = "If names look wrong, choose another encoding on the Header tab, or with --encoding.";
    say(format!("{message}, which is a guess."), format!("{help} {hint}"))
}

pub(super) fn report_undecodable(text: &[u8], encoding: &'static Encoding, findings: &mut Findings) {
    for offset in memchr::memmem::find_iter(text, "\u{fffd}") {
        findings.add(&codes::UNDECODABLE_BYTES, (), Spot::at(offset), || {
            say(
                format!("Some bytes are not valid in {}. They were read as U+FFFD.", encoding.name()),
                "Choose the encoding that the file was saved in, or get an undamaged copy.",
            )
        });
    }
}

/// Line ends, tabs and page breaks are allowed.
fn report_control_characters(text: &[u8], findings: &mut Findings) {
    let first = simd::position(text, |lanes| within(lanes, 0, 8) | within(lanes, 14, 0x1f) | simd::equal(lanes, 0x7f));
    let Some(offset) = first else { return };
    findings.add(&codes::CONTROL_CHARACTER, (), Spot::at(offset), || {
        say(
            format!("The file has control characters, which were ignored. The first is U+{:04X}.", text[offset]),
            r"Remove them. In a string, write one like \X\1B. Many zero bytes in a row mean that the file is damaged.",
        )
        // Zeros may stand where whole records were.
        .grade(if memchr::memmem::find(text, &[0; 4]).is_some() { Grade::Review } else { Grade::Harmless })
    });
}

/// Whether it is UTF-8 in which only line ends, or the end of the file, split characters.
fn is_wrapped_utf8(bytes: &[u8]) -> bool {
    let mut converter = Converter::new(UTF_8);
    bytes.chunks(CHUNK).all(|chunk| {
        converter.convert(chunk);
        !converter.is_damaged
    })
}

struct Converter {
    decoder: Decoder,
    output: String,
    is_damaged: bool,
}

impl Converter {
    fn new(encoding: &'static Encoding) -> Self {
        Self { decoder: encoding.new_decoder_without_bom_handling(), output: String::new(), is_damaged: false }
    }

    fn convert(&mut self, chunk: &[u8]) -> &[u8] {
        self.output.clear();
        let mut rest = chunk;
        // Line ends bypass the decoder: an exporter that wraps lines may put one inside a character.
        while let Some(end) =
            memchr::memchr2(b'\n', b'\r', rest).filter(|_| self.decoder.encoding().is_ascii_compatible())
        {
            self.feed(&rest[..end]);
            self.output.push(char::from(rest[end]));
            rest = &rest[end + 1..];
        }
        self.feed(rest);
        self.output.as_bytes()
    }

    fn feed(&mut self, mut bytes: &[u8]) {
        let mut buffer = [0; 512];
        while !bytes.is_empty() {
            let (_, read, written, had_errors) = self.decoder.decode_to_utf8(bytes, &mut buffer, false);
            self.output.push_str(str::from_utf8(&buffer[..written]).unwrap_or_default());
            self.is_damaged |= had_errors;
            bytes = &bytes[read..];
        }
    }
}

/// A first pass finds how far the output ever runs ahead of the input. With the input moved back by
/// that much, the second pass writes over what it has read, and the file is never held twice.
pub(super) fn convert(mut bytes: Vec<u8>, encoding: &'static Encoding) -> Result<Converted, Problem> {
    let lead = longest_lead(&bytes, encoding)?;
    let length = bytes.len();
    bytes.try_reserve_exact(lead).map_err(|_| Problem::out_of_memory())?;
    bytes.resize(length + lead, 0);
    bytes.copy_within(..length, lead);

    let mut converter = Converter::new(encoding);
    let mut written = 0;
    for start in (lead..bytes.len()).step_by(CHUNK) {
        let output = converter.convert(&bytes[start..bytes.len().min(start + CHUNK)]);
        bytes[written..written + output.len()].copy_from_slice(output);
        written += output.len();
    }
    bytes.truncate(written);
    Ok(Converted { text: bytes, encoding, is_damaged: converter.is_damaged })
}

fn longest_lead(bytes: &[u8], encoding: &'static Encoding) -> Result<usize, Problem> {
    let mut converter = Converter::new(encoding);
    let mut read = 0;
    let mut written = 0;
    let mut lead = 0;
    for chunk in bytes.chunks(CHUNK) {
        read += chunk.len() as u64;
        written += converter.convert(chunk).len() as u64;
        lead = lead.max(written.saturating_sub(read));
    }
    if written > limits::FILE_BYTES { Err(Problem::past(Limit::FileBytesAsUtf8)) } else { Ok(lead as usize) }
}

/// Padding and DOS's end-of-file mark follow the content and harm no reader.
fn content(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte > b' ').map_or(0, |last| last + 1)]
}

/// Whether it is all printable ASCII, line ends, tabs and page breaks.
#[inline(never)]
fn is_plain(chunk: &[u8]) -> bool {
    simd::all(chunk, |lanes| within(lanes, b' ', b'~') | within(lanes, 9, 13))
}
