//! The productions of a parameter and of a list of them. They write tokens into a [`Record`].

use nom::Parser;
use nom::sequence::delimited;

use super::grammar::{
    Expected, Fault, Parsed, failure, mismatch, name_digits, starts_simple_record, starts_word, symbol,
};
use super::record::{Quirk, Record};
use super::scan::{self, NumberForm, Word, separators};
use super::token::{Kind, Token};
use super::{short, string};
use crate::finding::Id;
use crate::limits;

/// The most that a string may take as written, with both apostrophes.
pub const LONGEST_STRING: usize = 32_769;

impl<'t> Record<'t> {
    pub(super) fn token(&mut self, kind: Kind, start: &'t [u8], rest: &'t [u8]) -> Parsed<'t> {
        self.tokens.push(Token::new(kind, self.offset(start), (start.len() - rest.len()) as u64));
        Ok((rest, ()))
    }

    /// KEYWORD
    #[inline(always)]
    pub(super) fn keyword_token(&mut self, input: &'t [u8]) -> Result<Word<'t>, nom::Err<Fault>> {
        let letters = match input {
            [b'A'..=b'Z', ..] => input,
            [b'!', rest @ ..] if starts_word(rest) => rest,
            _ if starts_word(input) => input,
            _ => return Err(nom::Err::Error(Fault::at(input, Expected::Keyword))),
        };
        let word = scan::word(letters);
        if word.has_lower_case {
            self.quirk(Quirk::LowerCase, input);
        }
        Ok(word)
    }

    /// LIST, and how many elements it has. `depth` is the number of lists and typed values around it.
    pub(super) fn list(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t, usize> {
        let [b'(', inside @ ..] = input else { return mismatch(input, Expected::Symbol(b'(')) };
        if depth > limits::LIST_DEPTH {
            return failure(input, Expected::LessNesting);
        }
        let own = self.tokens.len();
        self.tokens.push(Token::small(Kind::List, self.offset(input), 0));
        let mut rest = separators(inside);
        if let [b')', after @ ..] = rest {
            return Ok((after, 0));
        }
        let mut count = 0;
        loop {
            if self.tokens.len() > limits::RECORD_VALUES {
                return failure(rest, Expected::FewerValues);
            }
            let (after_element, ()) = self.element(rest, depth)?;
            count += 1;
            // Most elements have their comma directly after them. `starts_with` would cost 6% in WebAssembly.
            let after_element = if let [b',', ..] = after_element { after_element } else { separators(after_element) };
            match after_element {
                [b',', after @ ..] => rest = separators(after),
                [b')', after @ ..] => {
                    let inner_tokens = self.tokens.len() - own - 1;
                    self.tokens[own] = Token::small(Kind::List, self.offset(input), inner_tokens as u32);
                    return Ok((after, count));
                }
                other => return mismatch(other, Expected::CommaOrBracket),
            }
        }
    }

    /// A PARAMETER in a list. The scanner for short values is tried first.
    #[inline(always)]
    fn element(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        if let Some(short) = input.first_chunk().and_then(short::value) {
            self.tokens.push(Token::small(short.kind, self.offset(input), short.payload));
            Ok((&input[short.length..], ()))
        } else if let [b'(', ..] = input {
            self.list(input, depth + 1).map(|(rest, _)| (rest, ()))
        } else {
            self.parameter_value(input, depth)
        }
    }

    /// PARAMETER
    pub(super) fn parameter_value(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        let input = separators(input);
        match input {
            [b'(', ..] => self.list(input, depth + 1).map(|(rest, _)| (rest, ())),
            [b'\'', body @ ..] => self.string(input, body),
            [b'.', item @ ..] if starts_word(item) => self.enumeration(input, item),
            [b'#' | b'@', digits @ ..] if !starts_word(digits) => self.name(input, digits),
            [] => failure(input, Expected::Value),
            [b'*', rest @ ..] => self.token(Kind::Derived, input, rest),
            [b'$', rest @ ..] => self.token(Kind::Unset, input, rest),
            [b',' | b')', ..] => self.token_with_quirk(Quirk::EmptyParameter, Kind::Blank, input, input),
            [b'#' | b'@', word @ ..] => {
                self.token_with_quirk(Quirk::Constant, Kind::Constant, input, scan::word(word).rest)
            }
            [b'"', digits @ ..] => {
                let Some(rest) = scan::binary(digits) else { return failure(input, Expected::Binary) };
                if input[..input.len() - rest.len()].iter().any(u8::is_ascii_lowercase) {
                    self.quirk(Quirk::LowerCase, input);
                }
                self.token(Kind::Binary, input, rest)
            }
            // C's `nan(ind)` looks like a typed value.
            _ if starts_simple_record(input) && !input[1..].starts_with(b"an(") => self.typed_parameter(input, depth),
            _ => match scan::number(input) {
                // A number before a `#` may be the start of C's `1.#INF`.
                Some((rest, form)) if !rest.starts_with(b"#") => self.number(form, input, rest),
                _ => self.unusual_parameter(input, depth),
            },
        }
    }

    #[cold]
    fn unusual_parameter(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        if let Some(rest) = scan::not_a_number(input) {
            self.token_with_quirk(Quirk::NotANumber, Kind::Blank, input, rest)
        } else if let Some((rest, form)) = scan::number(input) {
            self.number(form, input, rest)
        } else if let Some(rest) = scan::curly_quote(input).and_then(|length| scan::curly_string(&input[length..])) {
            self.has_notable_string = true;
            self.token_with_quirk(Quirk::CurlyQuotes, Kind::CurlyString, input, rest)
        } else if self.keyword_token(input).is_ok_and(|keyword| symbol(b'(')(keyword.rest).is_ok()) {
            // There is a comment between the keyword and its bracket.
            self.typed_parameter(input, depth)
        } else {
            failure(input, Expected::Value)
        }
    }

    fn token_with_quirk(&mut self, quirk: Quirk, kind: Kind, start: &'t [u8], rest: &'t [u8]) -> Parsed<'t> {
        self.quirk(quirk, start);
        self.token(kind, start, rest)
    }

    /// INTEGER or REAL
    fn number(&mut self, form: NumberForm, input: &'t [u8], rest: &'t [u8]) -> Parsed<'t> {
        match form {
            NumberForm::Integer => self.token(Kind::Integer, input, rest),
            NumberForm::Real => self.token(Kind::Real, input, rest),
            NumberForm::LooseReal => self.token_with_quirk(Quirk::LooseReal, Kind::Real, input, rest),
        }
    }

    /// STRING
    fn string(&mut self, input: &'t [u8], body: &'t [u8]) -> Parsed<'t> {
        let Some(string::StringEnd { rest, has_backslash }) = string::find_end(body) else {
            return failure(input, Expected::StringEnd);
        };
        self.has_notable_string |= has_backslash | (input.len() - rest.len() > LONGEST_STRING);
        self.token(Kind::String, input, rest)
    }

    /// RHS_OCCURRENCE_NAME, unless it is a constant
    fn name(&mut self, input: &'t [u8], digits: &'t [u8]) -> Parsed<'t> {
        let (rest, Id(name)) = name_digits(input, digits)?;
        let kind = if input[0] == b'#' { Kind::Reference } else { Kind::ValueName };
        self.tokens.push(Token::new(kind, self.offset(input), name));
        Ok((rest, ()))
    }

    /// ENUMERATION
    fn enumeration(&mut self, input: &'t [u8], item: &'t [u8]) -> Parsed<'t> {
        let word = scan::word(item);
        let end = scan::skip_ignored(word.rest);
        let [b'.', rest @ ..] = end else { return failure(end, Expected::Symbol(b'.')) };
        if word.has_lower_case {
            self.quirk(Quirk::LowerCase, input);
        }
        self.token(Kind::Enumeration, input, rest)
    }

    /// TYPED_PARAMETER
    fn typed_parameter(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        if depth >= limits::LIST_DEPTH {
            return failure(input, Expected::LessNesting);
        }
        let own = self.tokens.len();
        self.tokens.push(Token::new(Kind::Typed, self.offset(input), 0));
        let keyword = self.keyword_token(input)?;
        let (rest, ()) = delimited(symbol(b'('), |input| self.parameter_value(input, depth + 1), symbol(b')'))
            .parse(keyword.rest)?;
        self.tokens[own] = Token::new(Kind::Typed, self.offset(input), (self.tokens.len() - own - 1) as u64);
        Ok((rest, ()))
    }
}
