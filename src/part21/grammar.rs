//! The small productions of ISO 10303-21:2016, table 3, in nom. `parameter` and `entity` build on them.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::combinator::{cut, opt, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::separated_list1;
use nom::sequence::delimited;
use nom::{Err, IResult, Parser};

use super::scan::{self, separators};
use crate::finding::Id;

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

pub fn mismatch<T>(input: &[u8], expected: Expected) -> Parsed<'_, T> {
    Err(Err::Error(Fault::at(input, expected)))
}

pub fn failure<T>(input: &[u8], expected: Expected) -> Parsed<'_, T> {
    Err(Err::Failure(Fault::at(input, expected)))
}

pub fn punctuation<'t>(wanted: u8, expected: Expected) -> impl Fn(&'t [u8]) -> Parsed<'t> + Copy {
    move |input| match separators(input) {
        [byte, rest @ ..] if *byte == wanted => Ok((rest, ())),
        other => mismatch(other, expected),
    }
}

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
        Some(scan::Name { rest, number: Some(name) }) => Ok((rest, Id(name))),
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

/// RESOURCE or ANCHOR_NAME: the text between `<` and `>`.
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

/// In the order in which they appear in a file, except for `SectionEnd`.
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
        match self {
            Self::Start => "ISO-10303-21",
            Self::Header => "HEADER",
            Self::Anchor => "ANCHOR",
            Self::Reference => "REFERENCE",
            Self::Data => "DATA",
            Self::End => "END-ISO-10303-21",
            Self::Signature => "SIGNATURE",
            Self::SectionEnd => "ENDSEC",
        }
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

pub fn starts_word(input: &[u8]) -> bool {
    scan::skip_ignored(input).first().is_some_and(|&byte| scan::is_letter(byte))
}

/// Whether a keyword and its bracket follow.
pub fn starts_simple_record(input: &[u8]) -> bool {
    let input = input.strip_prefix(b"!").unwrap_or(input);
    starts_word(input) && scan::skip_blanks(scan::word(input).rest).starts_with(b"(")
}
