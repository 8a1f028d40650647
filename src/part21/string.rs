//! Strings and their escapes (ISO 10303-21:2016, 6.4.3).

use std::borrow::Cow;
use std::ops::Range;

use super::scan::{is_ignored, literal, skip_ignored};
use crate::text::simd::{self, equal, within};

pub struct StringEnd<'t> {
    /// What follows the closing apostrophe.
    pub rest: &'t [u8],
    pub has_backslash: bool,
}

/// Finds the end of a string. `input` starts just after the opening apostrophe.
pub fn find_end(mut input: &[u8]) -> Option<StringEnd<'_>> {
    let mut has_backslash = false;
    loop {
        input = &input[memchr::memchr2(b'\'', b'\\', input)?..];
        if input[0] == b'\\' {
            // Escapes are taken whole, since `\S\` may be followed by a single apostrophe.
            has_backslash = true;
            input = escape(input).0;
        } else if let [b'\'', rest @ ..] = skip_ignored(&input[1..]) {
            input = rest;
        } else {
            return Some(StringEnd { rest: &input[1..], has_backslash });
        }
    }
}

enum Escape<'t> {
    Backslash,
    /// `\S\c`: the upper half of the current ISO 8859 part.
    Upper(u8),
    /// `\PA\` to `\PI\`
    Page(u8),
    /// `\X\HH`
    Byte(&'t [u8]),
    /// `\X2\` or `\X4\`. `width` is the number of digits for each character.
    Wide {
        width: usize,
        digits: &'t [u8],
    },
    /// `\N\` and `\F\`, which add no character.
    PrintHint,
    /// Starts like an `\X` escape, but is not a valid one.
    Broken,
    Lone,
}

/// Takes the escape at a backslash. A broken or lone one takes the backslash alone.
fn escape(input: &[u8]) -> (&[u8], Escape<'_>) {
    let after = &input[1..];
    let found = match skip_ignored(after) {
        [b'\\', rest @ ..] => Some((rest, Escape::Backslash)),
        [b'N' | b'F', rest @ ..] => literal(rest, b"\\").map(|rest| (rest, Escape::PrintHint)),
        [b'S', rest @ ..] => match literal(rest, b"\\").map(skip_ignored) {
            Some([low @ 0x20..=0x7e, rest @ ..]) => Some((rest, Escape::Upper(low + 0x80))),
            _ => None,
        },
        [b'P', rest @ ..] => match skip_ignored(rest) {
            [page @ b'A'..=b'I', rest @ ..] => literal(rest, b"\\").map(|rest| (rest, Escape::Page(page - b'A'))),
            _ => None,
        },
        [b'X', rest @ ..] => hexadecimal(rest).or_else(|| wide_start(rest).map(|_| (after, Escape::Broken))),
        _ => None,
    };
    found.unwrap_or((after, Escape::Lone))
}

/// The rest of a valid escape that starts with `\X`.
fn hexadecimal(input: &[u8]) -> Option<(&[u8], Escape<'_>)> {
    if let Some(rest) = literal(input, b"\\") {
        let HexDigits { digits, count } = hex_digits(rest, 2);
        return (count == 2).then_some((&rest[digits.len()..], Escape::Byte(digits)));
    }
    let (rest, width) = wide_start(input)?;
    let HexDigits { digits, count } = hex_digits(rest, usize::MAX);
    let rest = literal(&rest[digits.len()..], b"\\X0\\")?;
    (count > 0 && count % width == 0).then_some((rest, Escape::Wide { width, digits }))
}

/// What follows the `2\` or `4\` after `\X`, and the number of digits for each character.
fn wide_start(input: &[u8]) -> Option<(&[u8], usize)> {
    literal(input, b"2\\").map(|rest| (rest, 4)).or(literal(input, b"4\\").map(|rest| (rest, 8)))
}

struct HexDigits<'t> {
    /// As written, with any line ends between them.
    digits: &'t [u8],
    count: usize,
}

fn hex_digits(input: &[u8], most: usize) -> HexDigits<'_> {
    let mut length = 0;
    let mut count = 0;
    while count < most && input.get(length).is_some_and(|&byte| byte.is_ascii_hexdigit() || is_ignored(byte)) {
        count += usize::from(!is_ignored(input[length]));
        length += 1;
    }
    HexDigits { digits: &input[..length], count }
}

fn code_points(digits: &[u8], width: usize) -> Vec<u32> {
    let values: Vec<u32> = digits.iter().filter_map(|&digit| char::from(digit).to_digit(16)).collect();
    values.chunks(width).map(|group| group.iter().fold(0, |code, value| code << 4 | value)).collect()
}

fn in_page(page: u8, byte: u8) -> Option<char> {
    use encoding_rs::*;
    // From 0xA0 up, these two Windows code pages equal ISO 8859-1 and ISO 8859-9.
    let pages: [&Encoding; 9] = [
        WINDOWS_1252,
        ISO_8859_2,
        ISO_8859_3,
        ISO_8859_4,
        ISO_8859_5,
        ISO_8859_6,
        ISO_8859_7,
        ISO_8859_8,
        WINDOWS_1254,
    ];
    pages[page as usize].decode_without_bom_handling_and_without_replacement(&[byte])?.chars().next()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flaw {
    LoneBackslash,
    BrokenEscape,
    NoCharacter,
    SurrogatePair,
    LowerCaseDigits,
}

fn has_lone_backslash(mut rest: &[u8]) -> bool {
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        match escape(&rest[backslash..]) {
            (_, Escape::Lone) => return true,
            (after, _) => rest = after,
        }
    }
    false
}

impl Escape<'_> {
    /// In a Windows path, `\S\a` or `\N\` is more likely a folder than an escape.
    fn may_be_folder(&self) -> bool {
        match self {
            Self::Upper(_) | Self::Page(_) | Self::PrintHint => true,
            Self::Byte(digits) => !matches!(digits, [b'A'..=b'F', ..]),
            _ => false,
        }
    }
}

/// Decodes the text between the apostrophes, and tells `flawed` each flaw and the span of its escape.
pub fn decode(written: &[u8], mut flawed: impl FnMut(Flaw, Range<usize>)) -> Cow<'_, str> {
    let is_special = |lanes| equal(lanes, b'\\') | equal(lanes, b'\'') | within(lanes, 0, 0x1f) | equal(lanes, 0x7f);
    match str::from_utf8(written) {
        Ok(text) if !simd::any(written, is_special) => text.into(),
        _ => unescaped(written, &mut flawed).into(),
    }
}

fn unescaped(written: &[u8], flawed: &mut dyn FnMut(Flaw, Range<usize>)) -> String {
    let mut decoded = Vec::with_capacity(written.len());
    let is_path = has_lone_backslash(written);
    let mut rest = written;
    let mut page = 0;
    while let [byte, after @ ..] = rest {
        let offset = written.len() - rest.len();
        rest = match *byte {
            b'\\' => {
                let (after, escape) = match escape(rest) {
                    (_, escape) if is_path && escape.may_be_folder() => (after, Escape::Lone),
                    found => found,
                };
                decoded.extend(
                    characters(escape, &mut page, &mut |flaw| flawed(flaw, offset..written.len() - after.len()))
                        .bytes(),
                );
                after
            }
            b'\'' => {
                decoded.push(b'\'');
                literal(after, b"'").unwrap_or(after)
            }
            other => {
                if !is_ignored(other) {
                    decoded.push(other);
                }
                after
            }
        };
    }
    if is_path && starts_as_network_path(written) {
        decoded.insert(0, b'\\');
    }
    String::from_utf8(decoded).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

/// An exporter that does not double its backslashes means two of them at the start of `\\server\share`.
pub fn starts_as_network_path(written: &[u8]) -> bool {
    literal(written, b"\\\\").is_some_and(|rest| literal(rest, b"\\").is_none())
}

fn characters(escape: Escape<'_>, page: &mut u8, flawed: &mut dyn FnMut(Flaw)) -> String {
    if let Escape::Byte(digits) | Escape::Wide { digits, .. } = escape
        && digits.iter().any(u8::is_ascii_lowercase)
    {
        flawed(Flaw::LowerCaseDigits);
    }
    let characters: Vec<Option<char>> = match escape {
        Escape::Backslash => vec![Some('\\')],
        Escape::Lone | Escape::Broken => {
            flawed(if matches!(escape, Escape::Lone) { Flaw::LoneBackslash } else { Flaw::BrokenEscape });
            vec![Some('\\')]
        }
        Escape::PrintHint => Vec::new(),
        Escape::Page(chosen) => {
            *page = chosen;
            Vec::new()
        }
        Escape::Upper(byte) => vec![in_page(*page, byte)],
        Escape::Byte(digits) => code_points(digits, 2).into_iter().map(char::from_u32).collect(),
        Escape::Wide { width: 4, digits } => {
            let units = code_points(digits, 4).into_iter().map(|unit| unit as u16);
            let characters: Vec<_> = char::decode_utf16(units).map(Result::ok).collect();
            if characters.iter().flatten().any(|character| character.len_utf16() == 2) {
                flawed(Flaw::SurrogatePair);
            }
            characters
        }
        Escape::Wide { width, digits } => code_points(digits, width).into_iter().map(char::from_u32).collect(),
    };
    if characters.contains(&None) {
        flawed(Flaw::NoCharacter);
    }
    characters.into_iter().map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Characters as editions 1 and 2 write those beyond ASCII.
pub fn escaped(text: &str) -> String {
    let codes: Vec<u32> = text.chars().map(u32::from).collect();
    let mut escaped = String::new();
    for run in codes.chunk_by(|&one, &other| (one > 0xffff) == (other > 0xffff)) {
        let (start, width) = if run[0] > 0xffff { (r"\X4\", 8) } else { (r"\X2\", 4) };
        escaped.push_str(start);
        escaped.extend(run.iter().map(|code| format!("{code:0width$X}")));
        escaped.push_str(r"\X0\");
    }
    escaped
}

/// The spans of the text that are not ASCII.
pub fn raw_runs(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + encoding_rs::Encoding::ascii_valid_up_to(&text[end..]);
        end = start + text[start..].iter().take_while(|byte| !byte.is_ascii()).count();
        (start < end).then_some(start..end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(written: &str) -> (String, Vec<Flaw>) {
        let mut flaws = Vec::new();
        (decode(written.as_bytes(), |flaw, _| flaws.push(flaw)).into(), flaws)
    }

    #[test]
    fn every_escape_decodes() {
        for (written, meant) in [
            (r"a''b\\c", r"a'b\c"),
            (r"\S\D\X\C4\X2\00C4\X0\\X4\000000C4\X0\", "ÄÄÄÄ"),
            (r"\S\'\S\\", "§Ü"),
            (r"\PE\\S\0\PA\\S\0", "А°"),
            (r"\\X2\\", r"\X2\"),
            (r"a\N\b\F\c\X\0A", "abc\n"),
            ("\\X\r\n2\\00\nC4\\X\n0\\'\n'", "Ä'"),
            (r"\X2\00C4\X0\S\\", r"ÄS\"),
        ] {
            assert_eq!(read(written), (meant.to_owned(), vec![]), "{written}");
        }
    }

    #[test]
    fn flawed_text_stays_as_meant() {
        assert_eq!(read(r"\\host\X\dir").0, r"\\host\X\dir");
        for path in [r"C:\Data\N\a.pdf", r"C:\S\a\b.pdf", r"C:\PA\F\a.pdf", r"C:\Data\X\12.pdf"] {
            assert_eq!(read(path).0, path);
        }
        assert_eq!(read(r"C:\K\X\E4fig\X2\00FC\X0\").0, r"C:\Käfigü");
        assert_eq!(read(r"\X2\00C\X0\").1[0], Flaw::BrokenEscape);
        assert_eq!(read(r"\X4\00110000\X0\"), ("\u{fffd}".into(), vec![Flaw::NoCharacter]));
        assert_eq!(read(r"\X2\D83DDE00\X0\"), ("😀".into(), vec![Flaw::SurrogatePair]));
    }
}
