//! The productions of a whole record: an entity instance, a header entity or an anchor.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, value};
use nom::multi::{many0_count, separated_list1};
use nom::sequence::{preceded, terminated};

use super::grammar::{Expected, Parsed, failure, mismatch, punctuation, resource, starts_simple_record, symbol};
use super::record::{Part, Record};
use super::scan::{self, separators};
use super::token::Kind;
use crate::limits;

impl<'t> Record<'t> {
    /// What follows `#12=`: SIMPLE_RECORD or SUBSUPER_RECORD
    #[inline(always)]
    pub(super) fn entity_record(&mut self, input: &'t [u8]) -> Parsed<'t> {
        self.clear();
        match separators(input) {
            [b'(', rest @ ..] => self.subsuper_record(rest),
            other => self.simple_record(other),
        }
    }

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
        let keyword = self.keyword_token(input)?;
        let list = self.tokens.len();
        let (rest, count) = self.list(separators(keyword.rest), 0)?;

        self.parts.push(Part {
            offset: self.offset(input),
            keyword_end: self.offset(keyword.rest),
            is_keyword_plain: !keyword.has_lower_case && !keyword.has_line_end,
            list,
            count,
        });
        Ok((rest, ()))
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
