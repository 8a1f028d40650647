//! Turns a file's bytes into UTF-8 text, within the buffer that holds them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Problem, sniff};
use crate::finding::{Findings, Spot, codes, say};
use crate::limits;
use crate::text::simd::{self, within};

const CHUNK: usize = 1 << 16;
const DETECTION_SAMPLE: usize = 1 << 16;

pub struct Decoded {
    /// Valid UTF-8. Making it a `String` would take one more pass.
    pub text: Vec<u8>,
    pub encoding: &'static Encoding,
    /// It holds characters beyond ASCII, and no finding says so yet.
    pub has_raw_text: bool,
}

/// A byte order mark outranks `chosen`, as it does in a browser. UTF-16 is always told by the bytes.
pub fn decode(
    mut bytes: Vec<u8>,
    chosen: Option<&'static Encoding>,
    findings: &mut Findings,
) -> Result<Decoded, Problem> {
    let marked = Encoding::for_bom(&bytes);
    while let Some((_, length)) = Encoding::for_bom(&bytes).filter(|&mark| Some(mark) == marked) {
        bytes.drain(..length);
    }
    let known = marked.map(|(encoding, _)| encoding).or(sniff::bare_utf16(&bytes));
    let known = known.or(chosen.filter(|chosen| ![UTF_16LE, UTF_16BE].contains(chosen)));
    let is_plain = known.is_none_or(|known| known == UTF_8) && content(&bytes).chunks(CHUNK).all(is_plain);
    let (text, encoding, is_damaged) = match known {
        _ if is_plain => (bytes, UTF_8, false),
        None => utf8(bytes, true)?,
        Some(encoding) if encoding == UTF_8 => utf8(bytes, false)?,
        Some(encoding) => transcode(bytes, encoding)?,
    };
    let (first_raw, first_control) = if is_plain { (None, None) } else { survey(content(&text)) };

    if encoding == UTF_8 && marked.is_some() {
        findings.add(&codes::BYTE_ORDER_MARK, (), Spot::at(0), || {
            say(
                "The file starts with a byte order mark.",
                "Save it as UTF-8 without one. Some readers refuse the file.",
            )
        });
    } else if let Some(offset) = if encoding.is_ascii_compatible() { first_raw } else { Some(0) }
        && encoding != UTF_8
    {
        let name = encoding.name();
        let (how, hint) = match known {
            Some(_) => ("", ""),
            None => (
                ", which is a guess",
                " If names look wrong, choose another encoding: on the Header tab, or with --encoding.",
            ),
        };
        findings.add(&codes::NOT_UTF8, (), Spot::at(offset), || {
            say(
                format!("The file is neither ASCII nor UTF-8. It was read as {name}{how}."),
                format!(r"Save it as ASCII, with other characters written like \X2\00E4\X0\. Readers may garble them otherwise.{hint}"),
            )
        });
    }
    for offset in memchr::memmem::find_iter(if is_damaged { &text } else { &[] }, "\u{fffd}") {
        findings.add(&codes::UNDECODABLE_BYTES, (), Spot::at(offset), || {
            say(
                format!("Some bytes are no characters in {}. They were read as U+FFFD.", encoding.name()),
                "Choose the encoding that the file was saved in, or get an undamaged copy.",
            )
        });
    }
    if let Some(offset) = first_control {
        findings.add(&codes::CONTROL_CHARACTER, (), Spot::at(offset), || {
            say(
                format!("The file holds control characters; the first is U+{:04X}. They were dropped.", text[offset]),
                r"Remove them, or write one in a string like \X\1B. A run of zero bytes means that the file is damaged.",
            )
        });
    }
    Ok(Decoded { text, encoding, has_raw_text: first_raw.is_some() && encoding == UTF_8 && !is_damaged })
}

/// An EXPRESS file has nothing beyond ASCII that matters, so no guess is needed.
pub fn decode_schema(bytes: &[u8]) -> String {
    sniff::bare_utf16(bytes).unwrap_or(UTF_8).decode(bytes).0.into_owned()
}

type Transcoded = (Vec<u8>, &'static Encoding, bool);

fn utf8(bytes: Vec<u8>, may_guess: bool) -> Result<Transcoded, Problem> {
    if Encoding::utf8_valid_up_to(&bytes) == bytes.len() {
        return Ok((bytes, UTF_8, false));
    }
    // It is still UTF-8 if only line ends, or the end of the file, split its characters.
    let mut converter = Converter::new(UTF_8);
    let is_utf8 = !may_guess
        || bytes.chunks(CHUNK).all(|chunk| {
            converter.convert(chunk);
            !converter.is_damaged
        });
    let encoding = if is_utf8 { UTF_8 } else { guess(&bytes) };
    transcode(bytes, encoding)
}

/// Guesses from the strings that hold other bytes than ASCII.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut sample = Vec::new();
    for piece in bytes.split(|&byte| byte == b'\'').filter(|piece| !piece.is_ascii()) {
        let start = piece.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(20);
        sample.extend(piece[start..].iter().filter(|&&byte| byte >= b' ').take(DETECTION_SAMPLE));
        sample.push(b' ');
        if sample.len() > DETECTION_SAMPLE {
            break;
        }
    }
    if has_only_a_few_western_signs(&sample) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// One `µ` or `è` in English text is too little for the detector, which then favours rarer code pages.
fn has_only_a_few_western_signs(sample: &[u8]) -> bool {
    let mut signs: Vec<u8> = sample.iter().copied().filter(|byte| !byte.is_ascii()).collect();
    signs.sort_unstable();
    signs.dedup();
    signs.len() <= 3
        && signs.iter().all(|&byte| "°±²µ×ØøÄÖÜäöüßÉéèêàçñáíóúåæ".contains(char::from(byte)))
        && sample.windows(2).all(|pair| pair.iter().any(u8::is_ascii))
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
fn transcode(mut bytes: Vec<u8>, encoding: &'static Encoding) -> Result<Transcoded, Problem> {
    let mut converter = Converter::new(encoding);
    let (mut read, mut written, mut lead) = (0u64, 0u64, 0);
    for chunk in bytes.chunks(CHUNK) {
        (read, written) = (read + chunk.len() as u64, written + converter.convert(chunk).len() as u64);
        lead = lead.max(written.saturating_sub(read));
    }
    if written > limits::FILE_BYTES {
        return Err(Problem::past_limit("As UTF-8 the file has", limits::FILE_BYTES, "bytes"));
    }
    let (length, lead) = (bytes.len(), lead as usize);
    bytes.try_reserve_exact(lead).map_err(|_| Problem::out_of_memory())?;
    bytes.resize(length + lead, 0);
    bytes.copy_within(..length, lead);

    let (mut converter, mut written) = (Converter::new(encoding), 0);
    for start in (lead..bytes.len()).step_by(CHUNK) {
        let output = converter.convert(&bytes[start..bytes.len().min(start + CHUNK)]);
        bytes[written..written + output.len()].copy_from_slice(output);
        written += output.len();
    }
    bytes.truncate(written);
    Ok((bytes, encoding, converter.is_damaged))
}

/// Padding and DOS's end-of-file mark follow the content and harm no reader.
fn content(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte > b' ').map_or(0, |last| last + 1)]
}

/// The first byte beyond ASCII, and the first control character that is no line end, tab or page break.
fn survey(text: &[u8]) -> (Option<usize>, Option<usize>) {
    (
        simd::position(text, |lanes| within(lanes, 0x80, 0xff)),
        simd::position(text, |lanes| within(lanes, 0, 8) | within(lanes, 14, 0x1f) | simd::equal(lanes, 0x7f)),
    )
}

/// Whether it is all printable ASCII, line ends, tabs and page breaks.
#[inline(never)]
fn is_plain(chunk: &[u8]) -> bool {
    simd::all(chunk, |lanes| within(lanes, b' ', b'~') | within(lanes, 9, 13))
}
