//! The productions of ISO 10303-21:2016, table 3, in nom. They write tokens into a [`Record`].

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::combinator::{cut, opt, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{Err, IResult, Parser};

use super::record::{Part, Quirk, Record};
use super::scan::{self, separators};
use super::token::{Kind, Token};
use crate::finding::Id;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expected {
    Symbol(u8),
    CommaOrBracket,
    Keyword,
    Value,
    Name,
    StringEnd,
    Binary,
    Resource,
    Record,
    SmallerName,
    LessNesting,
    FewerValues,
    FewerParts,
}

#[derive(Clone, Copy, Debug)]
pub struct Fault {
    /// Bytes from the fault to the end of the file.
    pub remaining: u32,
    pub expected: Expected,
}

impl Fault {
    #[inline(always)]
    pub fn at(input: &[u8], expected: Expected) -> Self {
        Self { remaining: input.len() as u32, expected }
    }
}

impl ParseError<&[u8]> for Fault {
    fn from_error_kind(input: &[u8], _: ErrorKind) -> Self {
        Self::at(input, Expected::Value)
    }

    fn append(_: &[u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub type Parsed<'t, T = ()> = IResult<&'t [u8], T, Fault>;

#[inline(always)]
pub fn mismatch<T>(input: &[u8], expected: Expected) -> Parsed<'_, T> {
    Err(Err::Error(Fault::at(input, expected)))
}

#[inline(always)]
pub fn failure<T>(input: &[u8], expected: Expected) -> Parsed<'_, T> {
    Err(Err::Failure(Fault::at(input, expected)))
}

#[inline(always)]
fn punctuation<'t>(wanted: u8, expected: Expected) -> impl Fn(&'t [u8]) -> Parsed<'t> + Copy {
    #[inline(always)]
    move |input| match separators(input) {
        [byte, rest @ ..] if *byte == wanted => Ok((rest, ())),
        other => mismatch(other, expected),
    }
}

#[inline(always)]
pub fn symbol<'t>(wanted: u8) -> impl Fn(&'t [u8]) -> Parsed<'t> + Copy {
    punctuation(wanted, Expected::Symbol(wanted))
}

pub fn special<'t>(word: &'static str) -> impl Fn(&'t [u8]) -> Parsed<'t> {
    move |input| match scan::literal(separators(input), word.as_bytes()) {
        Some(rest) => Ok((rest, ())),
        None => mismatch(input, Expected::Keyword),
    }
}

#[inline(always)]
pub fn name_digits<'t>(start: &'t [u8], digits: &'t [u8]) -> Parsed<'t, Id> {
    match scan::name(digits) {
        Some((rest, Some(name))) => Ok((rest, Id(name))),
        Some(_) => failure(start, Expected::SmallerName),
        None => mismatch(start, Expected::Name),
    }
}

/// ENTITY_INSTANCE_NAME or VALUE_INSTANCE_NAME
#[inline(always)]
pub fn occurrence_name(input: &[u8]) -> Parsed<'_, Id> {
    match separators(input) {
        start @ [b'#' | b'@', digits @ ..] => name_digits(start, digits),
        other => mismatch(other, Expected::Name),
    }
}

/// `#12=`
#[inline(always)]
pub fn definition(input: &[u8]) -> Parsed<'_, Id> {
    let (rest, name) = occurrence_name(input)?;
    symbol(b'=')(rest).map(|(rest, ())| (rest, name))
}

/// RESOURCE or ANCHOR_NAME: what stands between `<` and `>`.
pub fn resource(input: &[u8]) -> Parsed<'_, &[u8]> {
    delimited(punctuation(b'<', Expected::Resource), take_till(|byte| b"<>".contains(&byte)), tag(&b">"[..]))
        .parse(input)
        .or_else(|_: Err<Fault>| mismatch(separators(input), Expected::Resource))
}

/// REFERENCE, without its semicolon
pub fn reference(input: &[u8]) -> Parsed<'_, (Id, &[u8])> {
    (definition, resource).parse(input)
}

/// Edition 1's `ENDSCOPE /#2,#3/`
pub fn scope_end(input: &[u8]) -> Parsed<'_> {
    let names = separated_list1(symbol(b','), value((), occurrence_name));
    value((), (special("ENDSCOPE"), opt(delimited(symbol(b'/'), cut(names), cut(symbol(b'/')))))).parse(input)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Marker {
    Start,
    Header,
    Anchor,
    Reference,
    Data,
    End,
    Signature,
    SectionEnd,
}

impl Marker {
    pub fn word(self) -> &'static str {
        ["ISO-10303-21", "HEADER", "ANCHOR", "REFERENCE", "DATA", "END-ISO-10303-21", "SIGNATURE", "ENDSEC"]
            [self as usize]
    }
}

/// A word that opens or closes the file or a section, without what follows it.
pub fn marker(input: &[u8]) -> Parsed<'_, Marker> {
    let is_word_end = |rest: &[u8]| !rest.first().is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let one = |marker: Marker| {
        move |input| match special(marker.word())(input) {
            Ok((rest, ())) if is_word_end(rest) => Ok((rest, marker)),
            _ => mismatch(input, Expected::Record),
        }
    };
    use Marker::*;
    alt((one(SectionEnd), one(Data), one(Header), one(Start), one(End), one(Anchor), one(Reference), one(Signature)))
        .parse(input)
}

#[inline(never)]
pub fn starts_word(input: &[u8]) -> bool {
    scan::skip_ignored(input).first().is_some_and(|&byte| scan::is_letter(byte))
}

/// Whether a keyword and its bracket follow.
pub fn starts_simple_record(input: &[u8]) -> bool {
    let input = input.strip_prefix(b"!").unwrap_or(input);
    starts_word(input) && scan::skip_blanks(scan::word(input).rest).starts_with(b"(")
}

impl<'t> Record<'t> {
    #[inline(always)]
    pub(super) fn offset(&self, input: &[u8]) -> usize {
        self.text.len() - input.len()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn quirk(&mut self, quirk: Quirk, input: &[u8]) {
        self.quirks.push((quirk, self.offset(input)));
    }

    #[inline(never)]
    pub(super) fn token(&mut self, kind: Kind, start: &'t [u8], rest: &'t [u8]) -> Parsed<'t> {
        self.tokens.push(Token::new(kind, self.offset(start), (start.len() - rest.len()) as u64));
        Ok((rest, ()))
    }

    /// What follows `#12=`: SIMPLE_RECORD or SUBSUPER_RECORD
    #[inline(always)]
    pub(super) fn entity_record(&mut self, input: &'t [u8]) -> Parsed<'t> {
        self.clear();
        match separators(input) {
            [b'(', rest @ ..] => self.subsuper_record(rest),
            other => self.simple_record(other),
        }
    }

    #[inline(never)]
    fn subsuper_record(&mut self, input: &'t [u8]) -> Parsed<'t> {
        self.is_complex = true;
        let mut rest = input;
        loop {
            rest = match separators(rest) {
                [b')', after @ ..] if !self.parts.is_empty() => return Ok((after, ())),
                start if self.parts.len() == limits::COMPLEX_PARTS => return failure(start, Expected::FewerParts),
                start => self.simple_record(start)?.0,
            };
        }
    }

    /// SIMPLE_RECORD, and HEADER_ENTITY without its semicolon
    #[inline(always)]
    pub(super) fn simple_record(&mut self, input: &'t [u8]) -> Parsed<'t> {
        let (after_keyword, is_keyword_plain) = self.keyword_token(input)?;
        let list = self.tokens.len();
        let (rest, count) = self.list(separators(after_keyword), 0)?;
        let (offset, keyword_end) = (self.offset(input), self.offset(after_keyword));
        self.parts.push(Part { offset, keyword_end, is_keyword_plain, list, count });
        Ok((rest, ()))
    }

    /// KEYWORD, and whether it is written just as it is meant
    #[inline(always)]
    pub(super) fn keyword_token(&mut self, input: &'t [u8]) -> Parsed<'t, bool> {
        let letters = match input {
            [b'A'..=b'Z', ..] => input,
            [b'!', rest @ ..] if starts_word(rest) => rest,
            _ if starts_word(input) => input,
            _ => return mismatch(input, Expected::Keyword),
        };
        let word = scan::word(letters);
        if word.has_lower_case {
            self.quirk(Quirk::LowerCase, input);
        }
        Ok((word.rest, !word.has_lower_case && !word.has_line_end))
    }

    /// ANCHOR, without its semicolon; gives its name
    pub(super) fn anchor(&mut self, input: &'t [u8]) -> Parsed<'t, &'t [u8]> {
        self.clear();
        let (rest, name) = terminated(resource, symbol(b'=')).parse(input)?;
        let (rest, ()) = self.anchor_item(rest, 0)?;
        let tag_name = |input| match separators(input) {
            start @ [first, ..] if scan::is_letter(*first) => Ok((scan::word(start).rest, ())),
            other => mismatch(other, Expected::Keyword),
        };
        let tag_body = (tag_name, symbol(b':'), |input| self.anchor_item(input, 0), symbol(b'}'));
        many0_count(preceded(symbol(b'{'), cut(tag_body))).parse(rest).map(|(rest, _)| (rest, name))
    }

    /// ANCHOR_ITEM
    fn anchor_item(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        match separators(input) {
            start if depth > limits::LIST_DEPTH => failure(start, Expected::LessNesting),
            start @ [b'<', ..] => resource(start).and_then(|(rest, _)| self.token(Kind::Resource, start, rest)),
            [b'(', rest @ ..] => {
                let items = separated_list1(symbol(b','), cut(|input| self.anchor_item(input, depth + 1)));
                let filled = terminated(items, punctuation(b')', Expected::CommaOrBracket));
                alt((symbol(b')'), value((), filled))).parse(rest)
            }
            start if start.starts_with(b"*") || starts_simple_record(start) => failure(start, Expected::Value),
            start => self.parameter_value(start, depth),
        }
    }
}
