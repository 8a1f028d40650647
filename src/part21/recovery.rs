//! After a record fails to parse: where reading resumes, and what most likely went wrong.

use std::ops::Range;

use super::grammar::{self, Expected, Marker};
use super::scan::{self, skip_blanks};
use crate::finding::{Code, Id, Wording, codes, say};
use crate::limits;
use crate::text::wording::{clipped, grouped};

/// How far back from a fault its cause is looked for.
const LOOK_BACK: usize = 100_000;

pub fn is_line_start(text: &[u8], offset: usize) -> bool {
    offset == 0 || matches!(text[offset - 1], b'\n' | b'\r')
}

/// The character of the merge conflict marker at `offset`.
pub fn conflict_marker(text: &[u8], offset: usize) -> Option<u8> {
    let seven = text[offset..].first_chunk::<7>()?;
    (b"<=>|".contains(&seven[0]) && *seven == [seven[0]; 7] && is_line_start(text, offset)).then_some(seven[0])
}

/// Whether `#12=` and the start of a record are here. Comments are not followed, as they may be long.
fn starts_instance(input: &[u8]) -> bool {
    let [b'#' | b'@', digits @ ..] = input else { return false };
    let Some(scan::Name { rest, .. }) = scan::name(digits) else { return false };
    let [b'=', rest @ ..] = skip_blanks(rest) else { return false };
    match skip_blanks(rest) {
        [b'(' | b'&' | b'<' | b'/', ..] => true,
        other => grammar::starts_simple_record(other),
    }
}

fn starts_marker(input: &[u8]) -> bool {
    input.first().is_some_and(u8::is_ascii_alphabetic)
        && (scan::literal(input, b"ENDSCOPE").is_some()
            || grammar::marker(input).is_ok_and(|(rest, marker)| match skip_blanks(rest) {
                [b'(', ..] => marker == Marker::Data,
                rest => rest.starts_with(b";"),
            }))
}

pub fn starts_header_record(input: &[u8]) -> bool {
    ["FILE_", "SECTION_", "SCHEMA_", "!"].iter().any(|start| scan::literal(input, start.as_bytes()).is_some())
        && grammar::starts_simple_record(input)
}

/// Whether the next record, or the section's end, starts here.
pub fn starts_statement(input: &[u8], section: Option<Marker>) -> bool {
    starts_instance(input)
        || starts_marker(input)
        || match section {
            Some(Marker::Header) | None => starts_header_record(input),
            Some(Marker::Anchor) => input.starts_with(b"<"),
            _ => false,
        }
}

/// The offset of the first statement at or after `from`. The text before `fault` was parsed as part of the failed
/// record, but an unclosed string may have run over later records. So a statement that follows a `;` or a line end
/// is accepted there too.
pub fn resume(text: &[u8], from: usize, fault: usize, section: Option<Marker>) -> Option<usize> {
    let mut follows_semicolon = false;
    let mut follows_line_end = false;
    let mut offset = from;
    while offset < text.len() {
        let rest = &text[offset..];
        if !rest[0].is_ascii()
            && let Some(space) = scan::unicode_space(rest)
        {
            offset += space.len_utf8();
            continue;
        }
        if let Some(length) = comment_length(rest).filter(|_| !follows_semicolon) {
            offset += length;
            continue;
        }
        match rest[0] {
            b'\n' | b'\r' => follows_line_end = true,
            0..=b' ' => {}
            byte => {
                let is_start = if follows_semicolon {
                    // Accept any `#12=`, so that a damaged next record is counted separately.
                    let is_definition = byte == b'#'
                        && scan::name(&rest[1..]).is_some_and(|name| skip_blanks(name.rest).starts_with(b"="));
                    is_definition || scan::literal(rest, b"/*").is_some() || starts_statement(rest, section)
                } else if follows_line_end {
                    starts_statement(rest, section)
                } else {
                    offset >= fault && starts_instance(rest)
                };
                if is_start || conflict_marker(text, offset).is_some() {
                    return Some(offset);
                }
                follows_semicolon = byte == b';';
                follows_line_end = false;
            }
        }
        offset += 1;
    }
    None
}

/// The length of the comment that starts here. If another `/*` comes before the next `*/`, then this one
/// was probably inside a string, and the result is `None`.
fn comment_length(input: &[u8]) -> Option<usize> {
    let body = input.strip_prefix(b"/*")?;
    let is_end = |star: usize| body.get(star + 1) == Some(&b'/');
    let star = memchr::memchr_iter(b'*', body).find(|&star| is_end(star) || body[..star].ends_with(b"/"))?;
    is_end(star).then_some(star + 4)
}

/// The name that a record was meant to define, even as `# 12=` or `12=`.
pub fn intended_name(input: &[u8]) -> Option<Id> {
    grammar::occurrence_name(input).ok().map(|(_, name)| name).or_else(|| {
        let scan::Name { rest, number } = scan::name(skip_blanks(input.strip_prefix(b"#").unwrap_or(input)))?;
        number.filter(|_| skip_blanks(rest).starts_with(b"=")).map(Id)
    })
}

/// The instance names that seem to occur in text that did not parse.
pub fn names_in(text: &[u8]) -> impl Iterator<Item = Id> {
    memchr::memchr_iter(b'#', text).filter_map(|at| scan::name(&text[at + 1..])?.number.map(Id))
}

/// A record that failed to parse. The numbers are offsets in the text.
pub struct Failed<'t> {
    pub text: &'t [u8],
    pub start: usize,
    pub fault: usize,
    pub expected: Expected,
    /// The span of the last string that was read.
    pub last_string: Option<Range<usize>>,
    pub resume: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cause {
    CutOff,
    Conflict,
    UnclosedComment,
    UnclosedString,
    LoneApostrophe,
    CurlyQuote,
    DoubleQuotes,
    Unexpected(Expected),
}

impl Failed<'_> {
    /// The cause and where it lies.
    pub fn diagnose(&self) -> (Cause, usize) {
        let rest = &self.text[self.fault..];
        let is_limit = matches!(self.expected, Expected::LessNesting | Expected::FewerValues | Expected::FewerParts);
        let open_string = match self.expected {
            Expected::StringEnd => Some(self.fault),
            _ => self
                .last_string
                .as_ref()
                .map(|string| string.start)
                .filter(|_| self.resume.is_some_and(|at| at < self.fault)),
        };
        let is_unended = self.expected == Expected::StringEnd || memchr::memchr(b';', rest).is_none();
        if is_limit {
            (Cause::Unexpected(self.expected), self.fault)
        } else if self.resume.is_none() && is_unended {
            (Cause::CutOff, self.text.trim_ascii_end().len())
        } else if conflict_marker(self.text, self.fault).is_some() {
            (Cause::Conflict, self.fault)
        } else if scan::literal(rest, b"/*").is_some() {
            (Cause::UnclosedComment, self.fault)
        } else if let Some(quote) = self.curly_delimiter() {
            (Cause::CurlyQuote, quote)
        } else if let Some(start) = open_string {
            (Cause::UnclosedString, start)
        } else if let Some(Range { start, end }) = self.last_string
            && self.is_text_after(end)
        {
            // A string that ends in a comma has run into the opening apostrophe of the next.
            match self.text[start..end - 1].trim_ascii_end() {
                [.., b',' | b'('] => (Cause::UnclosedString, start),
                _ => (Cause::LoneApostrophe, end - 1),
            }
        } else if self.expected == Expected::Binary && !matches!(rest, [_, b'0'..=b'3', ..]) {
            (Cause::DoubleQuotes, self.fault)
        } else {
            (Cause::Unexpected(self.expected), self.fault)
        }
    }

    /// Whether more text, and no next value, follows the string that ends at `end`.
    fn is_text_after(&self, end: usize) -> bool {
        end <= self.fault
            && skip_blanks(&self.text[end..self.fault]).is_empty()
            && !matches!(self.text[self.fault..], [b'\'' | b'#' | b'$' | b';', ..])
    }

    /// A curly quote at a place where a string would start or end.
    fn curly_delimiter(&self) -> Option<usize> {
        let end = self.resume.unwrap_or(self.text.len()).min(self.fault + 3);
        let from = self.start.max(end.saturating_sub(LOOK_BACK));
        memchr::memchr_iter(0xe2, self.text.get(from..end)?).map(|at| from + at).find(|&at| {
            scan::curly_quote(&self.text[at..]).is_some_and(|length| {
                at == self.fault || matches!(skip_blanks(&self.text[at + length..]), [b',' | b')', ..])
            })
        })
    }
}

impl Cause {
    pub fn code(self) -> &'static Code {
        use Expected::*;
        match self {
            Self::CutOff => &codes::CUT_OFF,
            Self::Conflict => &codes::MERGE_CONFLICT,
            Self::UnclosedComment => &codes::UNCLOSED_COMMENT,
            Self::UnclosedString => &codes::UNCLOSED_STRING,
            Self::LoneApostrophe => &codes::LONE_APOSTROPHE,
            Self::CurlyQuote => &codes::TYPOGRAPHIC_QUOTES,
            Self::Unexpected(SmallerName | LessNesting | FewerValues | FewerParts) => &codes::LIMIT_EXCEEDED,
            Self::DoubleQuotes | Self::Unexpected(_) => &codes::UNEXPECTED_TOKEN,
        }
    }

    /// `found` is the input at the cause.
    pub fn wording(self, found: &[u8]) -> Wording {
        match self {
            Self::CutOff => cut_off("in the middle of a record"),
            Self::Conflict => merge_conflict(),
            Self::UnclosedComment => {
                say("A comment is never closed.", "End it with */. Reading continued at the next record.")
            }
            Self::UnclosedString => say(
                "A string is never closed, so its record was not read.",
                "End the string with an apostrophe. An apostrophe inside a string is written twice: 'it''s'.",
            ),
            Self::LoneApostrophe => say(
                "A single apostrophe inside a string ends it too early, so its record was not read.",
                "ISO 10303-21 requires that an apostrophe inside a string is written twice: 'it''s'.",
            ),
            Self::CurlyQuote => {
                say("A string starts or ends with a typographic (curly) quote, so its record was not read.", CURLY_HELP)
            }
            Self::DoubleQuotes => say(
                "Text is written in double quotes, so its record was not read.",
                "Write a string between apostrophes: 'text'. In a STEP file, double quotes are only for binary values.",
            )
            .subject("double-quotes"),
            Self::Unexpected(expected) => unexpected(expected, found),
        }
    }
}

pub const CURLY_HELP: &str = "Replace ‘ and ’ with the plain apostrophe ' around strings. \
    Word processors and web pages often change apostrophes into curly quotes.";

pub fn cut_off(place: &str) -> Wording {
    say(
        format!("The file is cut off: it ends {place}, before END-ISO-10303-21;."),
        "A download, copy or export probably stopped early (a truncated file). Get the file again. \
         References into the missing part were not checked.",
    )
}

pub fn merge_conflict() -> Wording {
    say(
        "The file contains merge conflict markers from version control.",
        "Keep one side of each conflict, and remove the <<<<<<<, ======= and >>>>>>> lines.",
    )
}

fn unexpected(expected: Expected, found: &[u8]) -> Wording {
    let past = |subject: &str, what: String| {
        say(format!("{what}, which is steplens's limit. The record was not read."), LIMIT_HELP).subject(subject)
    };
    let (wanted, help) = match expected {
        Expected::SmallerName => {
            return past("instance-name", format!("An instance name is larger than #{}", u64::MAX));
        }
        Expected::LessNesting => {
            return past("list-depth", format!("Lists are nested more than {} deep", limits::LIST_DEPTH));
        }
        Expected::FewerParts => {
            return past("complex-parts", format!("An instance combines more than {} entities", limits::COMPLEX_PARTS));
        }
        Expected::FewerValues => {
            return past(
                "record-values",
                format!("A record has more than {} values", grouped(limits::RECORD_VALUES as u64)),
            );
        }
        Expected::Symbol(b'.') => ("'.'".into(), "Write an enumeration item between full stops: .MILLI."),
        Expected::Symbol(b';') => {
            ("';'".into(), "End the record with ); and check that every bracket is closed exactly once.")
        }
        Expected::Symbol(symbol) => (format!("'{}'", symbol as char), RECORD_HELP),
        Expected::CommaOrBracket => ("',' or ')'".into(), "Put a comma between values, and close every bracket."),
        Expected::Keyword => ("an entity name".into(), RECORD_HELP),
        Expected::Record => ("a record or a section keyword".into(), RECORD_HELP),
        Expected::Name => ("an instance name".into(), "Write # and digits, with no space between them: #12."),
        Expected::Binary => ("a binary value".into(), "Write a digit from 0 to 3, then hexadecimal digits: \"0FF\"."),
        Expected::Resource => ("an address in angle brackets".into(), "Write it like <other.stp#anchor>."),
        Expected::Value | Expected::StringEnd => (
            "a value".into(),
            "Write a 'string', a number, an .ITEM., a #reference, a (list), a TYPE(value), or $ for none.",
        ),
    };
    let window = String::from_utf8_lossy(&found[..found.len().min(40)]);
    let token = window.split(|c: char| c.is_control() || " ,();=".contains(c)).next().filter(|token| !token.is_empty());
    let found = match (token, window.chars().next()) {
        (_, Some(space)) if scan::unicode_space(found).is_some() => format!("the space U+{:04X}", space as u32),
        (Some(token), _) => format!("\"{}\"", clipped(token)),
        (None, Some(first)) => format!("'{first}'"),
        (None, None) => "the end of the file".into(),
    };
    let outcome =
        if expected == Expected::Record { "Reading continued at the next record" } else { "The record was not read" };
    say(format!("Expected {wanted}, found {found}. {outcome}."), help)
}

const RECORD_HELP: &str = "Write each record as #12=ENTITY(values); and put any other text in /* a comment */.";
pub const LIMIT_HELP: &str =
    "The file may still follow ISO 10303-21, but this part could not be checked. See docs/limits.md.";
