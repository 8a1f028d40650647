//! Token scanners that the grammar calls. Each takes the input at a token and returns what follows.
//!
//! Control characters are not part of the alphabet (ISO 10303-21:2016, 5.2), so a line end may fall
//! inside any token. Every scanner steps over them.

use std::borrow::Cow;

use memchr::memchr;

use crate::text::simd::{self, equal, within};

const ONES: u64 = 0x0101_0101_0101_0101;

const UPPER: u8 = 1;
const LOWER: u8 = 2;
const IGNORED: u8 = 4;

const WORD_CLASS: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b'A'..=b'Z' | b'0'..=b'9' | b'_' => UPPER,
            b'a'..=b'z' => LOWER,
            0..0x20 | 0x7f => IGNORED,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

const BLANK: u8 = 1;
const MAY_START_SEPARATOR: u8 = 2;

const SEPARATOR_CLASS: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            0..=b' ' | 0x7f => BLANK,
            // A comment, a print hint or a space that is not ASCII.
            b'/' | b'\\' | 0x80.. => MAY_START_SEPARATOR,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

#[inline(always)]
pub const fn is_ignored(byte: u8) -> bool {
    byte < 0x20 || byte == 0x7f
}

pub fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

#[inline(always)]
pub fn skip_ignored(mut input: &[u8]) -> &[u8] {
    while let [byte, rest @ ..] = input
        && is_ignored(*byte)
    {
        input = rest;
    }
    input
}

/// Spaces and line ends, but no comments.
#[inline(always)]
pub fn skip_blanks(mut input: &[u8]) -> &[u8] {
    while let [byte, rest @ ..] = input {
        if SEPARATOR_CLASS[*byte as usize] == BLANK {
            input = rest;
        } else if !byte.is_ascii()
            && let Some(space) = unicode_space(input)
        {
            input = &input[space.len_utf8()..];
        } else {
            break;
        }
    }
    input
}

/// The space or invisible character at the start of the input, if it is not ASCII. ISO 10303-21 does not allow
/// these between tokens, but their meaning is clear. `spaces` reports them.
#[cold]
pub fn unicode_space(input: &[u8]) -> Option<char> {
    let first = input[..input.len().min(3)].utf8_chunks().next()?.valid().chars().next()?;
    let is_invisible = matches!(first, '\u{200b}' | '\u{2060}' | '\u{feff}');
    (!first.is_ascii() && first.is_whitespace() || is_invisible).then_some(first)
}

/// What follows `expected`, given in upper case, if the input starts with it in either case.
pub fn literal<'t>(mut input: &'t [u8], expected: &[u8]) -> Option<&'t [u8]> {
    for wanted in expected {
        let (byte, rest) = skip_ignored(input).split_first()?;
        if byte.to_ascii_uppercase() != *wanted {
            return None;
        }
        input = rest;
    }
    Some(input)
}

/// Spaces, comments and print hints. It stops at a comment that never closes.
#[inline(always)]
pub fn separators(input: &[u8]) -> &[u8] {
    // Most tokens have no separator or one space before them.
    match input {
        [first, ..] if SEPARATOR_CLASS[*first as usize] == 0 => input,
        [b' ', second, ..] if SEPARATOR_CLASS[*second as usize] == 0 => &input[1..],
        _ => several_separators(input),
    }
}

fn several_separators(input: &[u8]) -> &[u8] {
    match skip_blanks(input) {
        rest @ [b'/' | b'\\', ..] => comments_and_hints(rest),
        rest => rest,
    }
}

#[cold]
fn comments_and_hints(mut input: &[u8]) -> &[u8] {
    while let Some(rest) = comment(input).or_else(|| literal(input, b"\\N\\")).or_else(|| literal(input, b"\\F\\")) {
        input = skip_blanks(rest);
    }
    input
}

pub fn comment(input: &[u8]) -> Option<&[u8]> {
    let mut rest = literal(input, b"/*")?;
    loop {
        rest = &rest[memchr(b'*', rest)? + 1..];
        if let Some(after) = literal(rest, b"/") {
            return Some(after);
        }
    }
}

pub struct Word<'t> {
    pub rest: &'t [u8],
    pub has_lower_case: bool,
    pub has_line_end: bool,
}

#[inline(always)]
pub fn word(input: &[u8]) -> Word<'_> {
    let is_plain = |lanes| within(lanes, b'A', b'Z') | within(lanes, b'0', b'9') | equal(lanes, b'_');
    let mut plain = 0;
    while let Some([window @ .., _]) = input[plain..].first_chunk::<33>() {
        let length = simd::mask(window, is_plain).trailing_ones() as usize;
        plain += length;
        if WORD_CLASS[input[plain] as usize] == 0 {
            return Word { rest: &input[plain..], has_lower_case: false, has_line_end: false };
        }
        if length < window.len() {
            break;
        }
    }
    any_word(&input[plain..])
}

/// A word that may have lower case or line ends in it. Line ends after the word are not part of it.
fn any_word(input: &[u8]) -> Word<'_> {
    let mut length = 0;
    // The classes of all bytes so far, and of those up to the last letter or digit.
    let mut seen = 0;
    let mut seen_in_word = 0;
    for (at, &byte) in input.iter().enumerate() {
        let class = WORD_CLASS[byte as usize];
        seen |= class;
        match class {
            0 => break,
            IGNORED => {}
            _ => {
                length = at + 1;
                seen_in_word = seen;
            }
        }
    }
    Word {
        rest: &input[length..],
        has_lower_case: seen_in_word & LOWER != 0,
        has_line_end: seen_in_word & IGNORED != 0,
    }
}

/// A word as it is meant: in upper case, without line ends.
pub fn plain_word(written: &[u8]) -> Cow<'_, [u8]> {
    if written.iter().all(|&byte| WORD_CLASS[byte as usize] & (LOWER | IGNORED) == 0) {
        return Cow::Borrowed(written);
    }
    let mut plain = written.to_ascii_uppercase();
    plain.retain(|&byte| !is_ignored(byte));
    Cow::Owned(plain)
}

pub fn without_line_ends(written: &[u8]) -> Cow<'_, [u8]> {
    if !written.iter().any(|&byte| is_ignored(byte)) {
        return Cow::Borrowed(written);
    }
    Cow::Owned(written.iter().copied().filter(|&byte| !is_ignored(byte)).collect())
}

/// How many of the eight bytes are digits before the first other byte.
#[inline(always)]
pub fn leading_digits(eight: [u8; 8]) -> usize {
    let values = u64::from_le_bytes(eight) ^ (ONES * 0x30);
    // Sets the top bit of each byte that is not a digit. A carry can only change later bytes, which do not count.
    let above_nine = (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80);
    above_nine.trailing_zeros() as usize / 8
}

/// The number that the first `count` digits make. `count` is from 1 to 8.
#[inline(always)]
pub fn eight_digits(eight: [u8; 8], count: usize) -> u32 {
    // Adds up neighbouring digits, then pairs, then fours.
    let values = (u64::from_le_bytes(eight) ^ (ONES * 0x30)) << (64 - 8 * count);
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

fn digits(mut input: &[u8]) -> &[u8] {
    while let Some(eight) = input.first_chunk() {
        let count = leading_digits(*eight);
        input = &input[count..];
        if count < 8 {
            if !is_ignored(eight[count]) {
                return input;
            }
            input = &input[1..];
        }
    }
    while let [0..0x20 | 0x7f | b'0'..=b'9', rest @ ..] = input {
        input = rest;
    }
    input
}

fn unsigned(input: &[u8]) -> &[u8] {
    match input {
        [b'+' | b'-', rest @ ..] => skip_ignored(rest),
        _ => input,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum NumberForm {
    Integer,
    Real,
    /// A real as programming languages write it: `1E5`, `.5`, `1.e5`, `1.0D3`.
    LooseReal,
}

pub fn number(input: &[u8]) -> Option<(&[u8], NumberForm)> {
    let start = unsigned(input);
    let (mut rest, mut form) = match start {
        [b'0'..=b'9', ..] => match digits(start) {
            [b'.', fraction @ ..] => (digits(fraction), NumberForm::Real),
            rest => (rest, NumberForm::Integer),
        },
        [b'.', fraction @ ..] if skip_ignored(fraction).first()?.is_ascii_digit() => {
            (digits(fraction), NumberForm::LooseReal)
        }
        _ => return None,
    };
    if let [mark @ (b'E' | b'e' | b'D' | b'd'), exponent @ ..] = rest
        && let exponent @ [b'0'..=b'9', ..] = unsigned(skip_ignored(exponent))
    {
        if *mark != b'E' || form == NumberForm::Integer {
            form = NumberForm::LooseReal;
        }
        rest = digits(exponent);
    }
    Some((rest, form))
}

/// What C libraries print for a real that has no finite value.
pub fn not_a_number(input: &[u8]) -> Option<&[u8]> {
    let forms: [&[u8]; 7] = [b"NAN(IND)", b"NAN", b"INFINITY", b"INF", b"1.#IND", b"1.#INF", b"1.#QNAN"];
    let rest = forms.into_iter().find_map(|form| literal(unsigned(input), form))?;
    let rest = digits(literal(rest, b".").unwrap_or(rest));
    matches!(skip_blanks(rest), [b',' | b')', ..]).then_some(rest)
}

pub struct Name<'t> {
    pub rest: &'t [u8],
    /// `None` if it does not fit in 64 bits.
    pub number: Option<u64>,
}

/// The digits of an instance name.
#[inline(always)]
pub fn name(input: &[u8]) -> Option<Name<'_>> {
    if let Some(nine @ &[eight @ .., _]) = input.first_chunk::<9>()
        && let count @ 1.. = leading_digits(eight)
        && WORD_CLASS[nine[count] as usize] == 0
    {
        return Some(Name { rest: &input[count..], number: Some(u64::from(eight_digits(eight, count))) });
    }
    long_name(input)
}

/// A name that has been read before, by the offset of its `#` or `@`.
pub fn name_at(text: &[u8], offset: usize) -> u64 {
    name(&text[offset + 1..]).and_then(|name| name.number).unwrap_or(0)
}

fn long_name(input: &[u8]) -> Option<Name<'_>> {
    let [b'0'..=b'9', ..] = skip_ignored(input) else { return None };
    let rest = digits(input);
    let mut written = input[..input.len() - rest.len()].iter().filter(|byte| byte.is_ascii_digit());
    let number = written.try_fold(0u64, |number, digit| number.checked_mul(10)?.checked_add(u64::from(digit - b'0')));
    Some(Name { rest, number })
}

/// From just after the opening `"` to just after the closing one.
pub fn binary(input: &[u8]) -> Option<&[u8]> {
    let [b'0'..=b'3', ..] = skip_ignored(input) else { return None };
    let mut rest = input;
    loop {
        rest = match skip_ignored(rest) {
            [b'"', after @ ..] => return Some(after),
            [digit, after @ ..] if digit.is_ascii_hexdigit() => after,
            other => literal(other, b"\\N\\").or_else(|| literal(other, b"\\F\\"))?,
        };
    }
}

/// The length of the curly quote at the start of the input.
pub fn curly_quote(input: &[u8]) -> Option<usize> {
    matches!(input, [0xe2, 0x80, 0x98..=0x9f, ..]).then_some(3)
}

/// From just after an opening curly quote to just after the quote that ends the parameter.
#[cold]
pub fn curly_string(input: &[u8]) -> Option<&[u8]> {
    (0..input.len()).take_while(|&at| !matches!(input[at], b';' | b'\n' | b'\r')).find_map(|at| {
        let length = curly_quote(&input[at..]).or((input[at] == b'\'').then_some(1))?;
        let rest = &input[at + length..];
        matches!(skip_blanks(rest), [b',' | b')', ..]).then_some(rest)
    })
}
