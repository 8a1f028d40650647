//! Guesses the encoding of text that is not UTF-8, for one file or for the files of a delivery together.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, ISO_8859_2, KOI8_U, SHIFT_JIS, UTF_8, WINDOWS_874, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258,
};
use foldhash::HashSet;

use super::{Listing, Unpacker, sniff};
use crate::text::path::{comparable, file_name};

const SAMPLE_BYTES: usize = 1 << 16;
/// ASCII bytes that are kept before the first other byte of a string. The detector judges by neighbours.
const CONTEXT_BYTES: usize = 20;
/// With this many bytes beyond ASCII, a file's own text decides. A delivery may hold files from several countries.
const ENOUGH_EVIDENCE: usize = 100;

/// The commonest first.
pub const LEGACY_ENCODINGS: [&Encoding; 17] = [
    WINDOWS_1252,
    GBK,
    SHIFT_JIS,
    WINDOWS_1251,
    WINDOWS_1250,
    EUC_KR,
    BIG5,
    WINDOWS_1254,
    WINDOWS_1253,
    WINDOWS_1257,
    WINDOWS_1255,
    WINDOWS_1256,
    WINDOWS_1258,
    WINDOWS_874,
    EUC_JP,
    ISO_8859_2,
    KOI8_U,
];

pub fn is_utf8(bytes: &[u8]) -> bool {
    Encoding::utf8_valid_up_to(bytes) == bytes.len()
}

/// The strings of a Part 21 text that hold other bytes than ASCII.
#[derive(Default)]
struct Sample {
    strings: Vec<Vec<u8>>,
    length: usize,
}

impl Sample {
    fn read(mut text: impl BufRead) -> io::Result<Self> {
        let mut sample = Self::default();
        let mut string = Vec::new();
        while sample.length < SAMPLE_BYTES
            && text.by_ref().take(SAMPLE_BYTES as u64).read_until(b'\'', &mut string)? > 0
        {
            if !string.is_ascii() {
                // An exporter that wraps lines may put a line end inside a character.
                string.retain(|&byte| byte >= b' ' && byte != b'\'');
                sample.length += string.len();
                sample.strings.push(string.clone());
            }
            string.clear();
        }
        Ok(sample)
    }

    fn is_valid_in(&self, encoding: &'static Encoding) -> bool {
        self.strings.iter().all(|string| !encoding.decode_without_bom_handling(string).1)
    }

    fn bytes_beyond_ascii(&self) -> usize {
        self.strings.iter().flatten().filter(|byte| !byte.is_ascii()).count()
    }

    fn guess(&self) -> &'static Encoding {
        let mut text = Vec::new();
        for string in &self.strings {
            let first = string.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
            text.extend(&string[first.saturating_sub(CONTEXT_BYTES)..]);
            text.push(b' ');
        }
        if has_only_a_few_western_signs(&text) {
            return WINDOWS_1252;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&text, false);
        detector.guess(None, Utf8Detection::Deny)
    }

    /// How many of the strings end in one of these names, if they are read in this encoding.
    fn count_names(&self, encoding: &'static Encoding, names: &HashSet<String>) -> usize {
        let decoded = self.strings.iter().map(|string| encoding.decode_without_bom_handling(string).0);
        decoded.filter(|string| names.contains(&comparable(file_name(string)))).count()
    }
}

/// One `µ` or `è` in English text is too little for the detector, which then favours rarer code pages.
fn has_only_a_few_western_signs(text: &[u8]) -> bool {
    let mut signs: Vec<u8> = text.iter().copied().filter(|byte| !byte.is_ascii()).collect();
    signs.sort_unstable();
    signs.dedup();
    signs.len() <= 3
        && signs.iter().all(|&byte| "°±²µ×ØøÄÖÜäöüßÉéèêàçñáíóúåæ".contains(char::from(byte)))
        && text.windows(2).all(|pair| pair.iter().any(u8::is_ascii))
}

/// What the files of a delivery suggest together.
#[derive(Clone, Copy)]
pub struct SharedEncoding {
    encoding: &'static Encoding,
    /// In this encoding, the files ask for names that are in the delivery.
    is_confirmed: bool,
}

/// The encoding of one file.
pub(super) fn guess(bytes: &[u8], shared: Option<SharedEncoding>) -> &'static Encoding {
    let sample = Sample::read(bytes).unwrap_or_default();
    let own = sample.guess();
    let Some(shared) = shared.filter(|shared| sample.is_valid_in(shared.encoding)) else { return own };
    // Code pages of one script differ in a few letters, which the detector cannot judge as surely as a name does.
    let is_close = shared.is_confirmed && is_latin(own) && is_latin(shared.encoding);
    let has_enough = sample.bytes_beyond_ascii() >= ENOUGH_EVIDENCE && !is_close;
    // A bought-in part from Western Europe may have one `ä`, which is also a valid letter in other scripts.
    let is_western = !is_latin(shared.encoding) && has_only_a_few_western_signs(&sample.strings.join(&b' '));
    if has_enough || is_western && !shared.is_confirmed { own } else { shared.encoding }
}

fn is_latin(encoding: &'static Encoding) -> bool {
    [WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258, ISO_8859_2].contains(&encoding)
}

/// Reads the Part 21 files of a delivery as streams, until it has enough text that is not UTF-8.
pub fn shared_encoding(listing: &Listing) -> Option<SharedEncoding> {
    let mut unpacker = Unpacker::default();
    let mut all = Sample::default();
    for (_, entry) in listing.step_files() {
        let Ok(reader) = unpacker.open(&entry.origin) else { continue };
        let mut text = BufReader::with_capacity(1 << 16, reader);
        let states_encoding = |head: &[u8]| {
            Encoding::for_bom(head).is_some() || sniff::bare_utf16(head).is_some() || sniff::xml_edition(head).is_some()
        };
        if text.fill_buf().is_ok_and(states_encoding) {
            continue;
        }
        if let Ok(sample) = Sample::read(text)
            && !sample.is_valid_in(UTF_8)
        {
            all.length += sample.length;
            all.strings.extend(sample.strings);
        }
        if all.length >= 4 * SAMPLE_BYTES {
            break;
        }
    }
    if all.strings.is_empty() {
        return None;
    }

    let paths = listing.entries.iter().map(|entry| entry.path.to_string());
    let names: HashSet<String> =
        paths.map(|path| comparable(file_name(&path))).filter(|name| !name.is_ascii()).collect();
    let mut encoding = all.guess();
    let mut most_names = all.count_names(encoding, &names);
    for candidate in LEGACY_ENCODINGS {
        let count = all.count_names(candidate, &names);
        if count > most_names {
            most_names = count;
            encoding = candidate;
        }
    }
    Some(SharedEncoding { encoding, is_confirmed: most_names > 0 })
}
