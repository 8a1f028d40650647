//! Reports no-break spaces and similar characters between tokens. The scanners skip them like any other space.

use super::{scan, string};
use crate::finding::{Edits, Findings, Id, Spot, codes, say};
use crate::text::Characters;
use crate::text::simd::{self, within};

/// How far to look ahead for a byte that is not ASCII. The parser then finds this text in the processor's cache.
const LOOK_AHEAD: usize = 16 << 10;

pub struct SpaceCheck {
    /// Where the current statement starts, with the separators before it.
    start: usize,
    /// The text from `start` up to here is ASCII.
    ascii_until: usize,
}

impl SpaceCheck {
    pub fn new(characters: Characters) -> Self {
        Self { start: 0, ascii_until: if characters == Characters::Ascii { usize::MAX } else { 0 } }
    }

    /// Leaves out text that was not parsed, because it is not known where its strings are.
    pub fn skip_to(&mut self, offset: usize) {
        self.start = offset;
    }

    /// Checks the statement that ends at `end`.
    #[inline(always)]
    pub fn check_to(&mut self, text: &[u8], end: usize, instance: Option<Id>, findings: &mut Findings) {
        if end > self.ascii_until {
            report(&text[..end], self.start, instance, findings);
            let ahead = &text[end..text.len().min(end + LOOK_AHEAD)];
            self.ascii_until = end + simd::position(ahead, |lanes| within(lanes, 0x80, 0xff)).unwrap_or(ahead.len());
        }
        self.start = end;
    }
}

#[cold]
fn report(text: &[u8], start: usize, instance: Option<Id>, findings: &mut Findings) {
    let mut rest = &text[start..];
    if rest.is_ascii() {
        return;
    }
    while let [byte, after @ ..] = rest {
        if !byte.is_ascii()
            && let Some(space) = scan::unicode_space(rest)
        {
            let offset = text.len() - rest.len();
            let spot = Spot::new(offset, instance);
            let fix = |edits: &mut Edits| edits.replace(offset..offset + space.len_utf8(), " ");
            findings.add_with_fix(&codes::NON_ASCII_SPACE, space, spot, Some(&fix), || {
                let code = format!("U+{:04X}", space as u32);
                let what = if space == '\u{a0}' { "a no-break space" } else { "a special space character" };
                say(
                    format!("There is {what} ({code}) outside a string. It was read as a normal space."),
                    "Replace it with a normal space. It usually comes from text that was copied from a web page or a \
                     word processor, and most programs cannot read it.",
                )
                .subject(code)
            });
        }
        rest = after_free_text(rest).unwrap_or(after);
    }
}

/// What follows the string, comment or address at the start of the input. These may contain any character.
fn after_free_text(input: &[u8]) -> Option<&[u8]> {
    match input {
        [b'\'', body @ ..] => string::find_end(body).map(|end| end.rest),
        [b'/', ..] => scan::comment(input),
        [b'<', ..] => memchr::memchr(b'>', input).map(|end| &input[end..]),
        _ => scan::curly_string(&input[scan::curly_quote(input)?..]),
    }
}
