//! The edits for the faults that `audit` and `header` report. Each changes as few bytes as it can.

use std::ops::Range;

use super::parameter::LONGEST_STRING;
use super::record::{Record, Value};
use super::scan::{self, is_ignored};
use super::string::{self, Flaw};
use super::token::Kind;
use crate::finding::Edits;

/// Strings up to this length stay within the limit, even if every character becomes an escape.
const SURELY_SHORT: usize = LONGEST_STRING / 16;

/// `1E5`, `.5`, `1.e5` and `1.0D3`.
pub fn loose_real(text: &[u8], offset: usize, edits: &mut Edits) {
    let Some((rest, _)) = scan::number(&text[offset..]) else { return };
    let written = &text[offset..text.len() - rest.len()];
    let point = written.iter().position(|&byte| byte == b'.');
    if let Some(point) = point.filter(|&point| !written[..point].iter().any(u8::is_ascii_digit)) {
        edits.insert(offset + point, "0");
    }
    if let Some(mark) = written.iter().position(u8::is_ascii_alphabetic) {
        edits.replace(offset + mark..offset + mark + 1, if point.is_some() { "E" } else { ".E" });
    }
}

/// A keyword, an enumeration item or a binary.
pub fn lower_case(text: &[u8], offset: usize, edits: &mut Edits) {
    let after_first = &text[offset + 1..];
    let rest = match text[offset] {
        b'"' => scan::binary(after_first).unwrap_or(after_first),
        _ => scan::word(after_first).rest,
    };
    edits.upper_case(text, offset..text.len() - rest.len());
}

/// Sorts the entities. What stands between them stays in its place.
pub fn complex_order(record: &Record<'_>, edits: &mut Edits) {
    let mut scratch = Record::new(record.text);
    let mut span_at = |offset: usize| {
        let rest = scratch.simple_record(&record.text[offset..]).map_or(&[][..], |(rest, ())| rest);
        offset..record.text.len() - rest.len()
    };
    let spans: Vec<Range<usize>> = record.parts.iter().map(|part| span_at(part.offset)).collect();
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by_key(|&number| record.keyword(&record.parts[number]));
    for (place, number) in order.into_iter().enumerate().filter(|(place, number)| place != number) {
        edits.move_to(spans[place].clone(), spans[number].clone());
    }
}

/// The text between a string's quotes.
#[derive(Clone, Copy)]
pub struct Body<'t> {
    pub written: &'t [u8],
    pub offset: usize,
}

impl<'t> Body<'t> {
    pub fn of(value: Value<'t>) -> Option<Self> {
        let quote_length = if value.kind() == Kind::CurlyString { 3 } else { 1 };
        Some(Self { written: value.string_body()?, offset: value.offset() + quote_length })
    }

    /// Whether the edits keep its value and its length within the limit. A backslash before an apostrophe may be
    /// the end of a folder's name or the escape `\S\'`, and the string's end depends on which. `\x0\` may be
    /// a folder too, or the end of an escape in lower case.
    pub fn can_be_fixed(self, escapes_raw_text: bool) -> bool {
        let has_doubtful_apostrophe = memchr::memchr_iter(b'\'', self.written)
            .any(|at| self.written[..at].iter().rfind(|&&byte| !is_ignored(byte)) == Some(&b'\\'));
        let may_be_escape = memchr::memmem::find(self.written, br"\x0\").is_some();
        let stays_short = || {
            let mut edits = Edits::default();
            self.flaw(Flaw::LoneBackslash, &mut edits);
            self.flaw(Flaw::SurrogatePair, &mut edits);
            if escapes_raw_text {
                self.raw_text(&mut edits);
            }
            self.written.len() + 2 + edits.growth() <= LONGEST_STRING
        };
        !has_doubtful_apostrophe && !may_be_escape && (self.written.len() <= SURELY_SHORT || stays_short())
    }

    pub fn raw_text(self, edits: &mut Edits) {
        for run in string::raw_runs(self.written) {
            let escaped = string::escaped(&String::from_utf8_lossy(&self.written[run.clone()]));
            edits.replace(self.offset + run.start..self.offset + run.end, escaped);
        }
    }

    /// Fixes every place in the string that has this flaw.
    pub fn flaw(self, wanted: Flaw, edits: &mut Edits) {
        if wanted == Flaw::LoneBackslash && string::starts_as_network_path(self.written) {
            edits.insert(self.offset, r"\\");
        }
        string::decode(self.written, |flaw, escape| {
            let written = &self.written[escape.clone()];
            let span = self.offset + escape.start..self.offset + escape.end;
            match flaw {
                _ if flaw != wanted => {}
                Flaw::LoneBackslash => edits.insert(span.start, r"\"),
                // It leaves out the backslash, so that a fix of the whole escape comes first and replaces this one.
                Flaw::LowerCaseDigits => edits.replace(span.start + 1..span.end, written[1..].to_ascii_uppercase()),
                Flaw::SurrogatePair => {
                    let mut escaped = string::escaped(&string::decode(written, |_, _| {})).into_bytes();
                    escaped.extend(written.iter().filter(|&&byte| is_ignored(byte)));
                    edits.replace(span, escaped);
                }
                Flaw::BrokenEscape | Flaw::NoCharacter => {}
            }
        });
    }
}

/// Between curly quotes, an apostrophe may have been written only once.
pub fn curly_quotes(value: Value<'_>, edits: &mut Edits) {
    let Some(Body { written, offset }) = Body::of(value) else { return };
    edits.replace(value.offset()..offset, "'");
    let mut rest = written;
    while let Some(at) = memchr::memchr(b'\'', rest) {
        rest = &rest[at + 1..];
        match scan::literal(rest, b"'") {
            Some(after_pair) => rest = after_pair,
            None => edits.insert(offset + written.len() - rest.len() - 1, "'"),
        }
    }
    edits.replace(offset + written.len()..value.span().end, "'");
}

/// A time stamp with the year first, but with spaces or without leading zeros, in the form of ISO 8601.
/// The caller still has to check the result.
pub fn time_stamp(stamp: &str) -> Option<String> {
    let (date, rest) = stamp.trim().split_once([' ', 'T'])?;
    let rest = rest.trim_start_matches([' ', 'T']);
    let (time, zone) = rest.split_at(rest.find(['+', '-', 'Z']).unwrap_or(rest.len()));
    let padded = |text: &str, separator: &str| {
        let pad = |number: &str| if number.len() == 1 { format!("0{number}") } else { number.to_owned() };
        text.trim().split(separator).map(pad).collect::<Vec<_>>().join(separator)
    };
    let zone = match zone.split_at_checked(1) {
        Some((sign, digits)) if digits.len() == 4 && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{sign}{}:{}", &digits[..2], &digits[2..])
        }
        Some((sign, hours)) => format!("{sign}{}", padded(hours, ":")),
        None => String::new(),
    };
    Some(format!("{}T{}{zone}", padded(date, "-"), padded(time, ":")))
}
