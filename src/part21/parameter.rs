//! The productions of a parameter and of a list of them. `grammar` has those around them.

use nom::Parser;
use nom::combinator::peek;
use nom::sequence::{delimited, preceded};

use super::grammar::{Expected, Parsed, failure, mismatch, name_digits, starts_simple_record, starts_word, symbol};
use super::record::{Quirk, Record};
use super::scan::{self, NumberForm, separators};
use super::short;
use super::token::{Kind, Token};
use crate::finding::Id;
use crate::limits;

/// The most that a string may take as written, with both apostrophes.
pub const LONGEST_STRING: usize = 32_769;

impl<'t> Record<'t> {
    /// LIST, and how many elements it has. The lists inside it are read by the same loop.
    #[inline(never)]
    pub(super) fn list(&mut self, input: &'t [u8], own_depth: usize) -> Parsed<'t, usize> {
        let [b'(', ..] = input else { return mismatch(input, Expected::Symbol(b'(')) };
        // Until a list is closed, its token holds the place of the list around it.
        let (mut rest, mut depth, mut innermost) = (input, own_depth, 0);
        // The tokens inside its elements.
        let mut nested = 0;
        loop {
            if self.tokens.len() == self.tokens.capacity() || self.tokens.len() > limits::RECORD_VALUES {
                self.make_room(rest)?;
                continue;
            }
            if let [b'(', inside @ ..] = rest {
                if depth > limits::LIST_DEPTH {
                    return failure(rest, Expected::LessNesting);
                }
                let own = self.tokens.len();
                self.tokens.push(Token::small(Kind::List, self.offset(rest), innermost as u32));
                (rest, depth, innermost) = (inside, depth + 1, own);
                continue;
            } else if let Some(window) = rest.first_chunk()
                && let Some(short) = short::value(window)
            {
                self.tokens.push(Token::small(short.kind, self.offset(rest), short.payload));
                rest = &rest[short.length..];
                if let [b',', after @ ..] = rest {
                    rest = after;
                    continue;
                }
            } else if let after = separators(rest)
                && after.len() < rest.len()
            {
                rest = after;
                continue;
            } else if !matches!(rest, [b')', ..] if innermost + 1 == self.tokens.len()) {
                let own = self.tokens.len();
                (rest, ()) = self.parameter_value(rest, depth - 1)?;
                nested += if depth == own_depth + 1 { self.tokens.len() - own - 1 } else { 0 };
            }
            loop {
                if let [b')', after @ ..] = rest {
                    let inner_tokens = self.tokens.len() - innermost - 1;
                    (rest, depth, innermost) = (after, depth - 1, self.tokens[innermost].close(inner_tokens));
                    if depth == own_depth {
                        return Ok((rest, inner_tokens - nested));
                    }
                    nested += if depth == own_depth + 1 { inner_tokens } else { 0 };
                    continue;
                }
                match separators(rest) {
                    [b',', after @ ..] => break rest = after,
                    end @ [b')', ..] => rest = end,
                    other => return mismatch(other, Expected::CommaOrBracket),
                }
            }
        }
    }

    /// Growing here, and not in the middle of a value, keeps the list's loop in the registers.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, input: &'t [u8]) -> Parsed<'t> {
        if self.tokens.len() > limits::RECORD_VALUES {
            return failure(input, Expected::FewerValues);
        }
        self.tokens.reserve(16);
        Ok((input, ()))
    }

    /// PARAMETER
    #[inline(never)]
    pub(super) fn parameter_value(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        let input = separators(input);
        match input {
            [b'(', ..] => self.list(input, depth + 1).map(|(rest, _)| (rest, ())),
            [b'\'', body @ ..] => self.string(input, body),
            [b'.', item @ ..] if starts_word(item) => self.enumeration(input, item),
            [b'#' | b'@', digits @ ..] if !starts_word(digits) => self.name(input, digits),
            _ if starts_simple_record(input) && !input[1..].starts_with(b"an(") => self.typed_parameter(input, depth),
            // Before a `#` it may be C's `1.#INF`.
            _ => match scan::number(input).filter(|(rest, _)| !rest.starts_with(b"#")) {
                Some((rest, form)) => self.number(form, input, rest),
                _ => self.rare_parameter(input, depth),
            },
        }
    }

    /// What is rare, or stands too near the end of the file for `short`.
    #[inline(never)]
    fn rare_parameter(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        match input {
            [] => failure(input, Expected::Value),
            [b'*', rest @ ..] => self.token(Kind::Derived, input, rest),
            [b'$', rest @ ..] => self.token(Kind::Unset, input, rest),
            [b',' | b')', ..] => self.quirky(Quirk::EmptyParameter, Kind::Blank, input, input),
            [b'#' | b'@', word @ ..] => self.quirky(Quirk::Constant, Kind::Constant, input, scan::word(word).rest),
            [b'"', digits @ ..] => {
                let Some(rest) = scan::binary(digits) else { return failure(input, Expected::Binary) };
                if input[..input.len() - rest.len()].iter().any(u8::is_ascii_lowercase) {
                    self.quirk(Quirk::LowerCase, input);
                }
                self.token(Kind::Binary, input, rest)
            }
            _ => self.stray_parameter(input, depth),
        }
    }

    #[inline(never)]
    fn stray_parameter(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        if let Some(rest) = scan::not_a_number(input) {
            self.quirky(Quirk::NotANumber, Kind::Blank, input, rest)
        } else if let Some((rest, form)) = scan::number(input) {
            self.number(form, input, rest)
        } else if let Some(rest) = scan::curly_quote(input).and_then(|length| scan::curly_string(&input[length..])) {
            self.quirky(Quirk::CurlyQuotes, Kind::CurlyString, input, rest)
        } else if preceded(|input| self.keyword_token(input), peek(symbol(b'('))).parse(input).is_ok() {
            // A comment stands between the keyword and its bracket.
            self.typed_parameter(input, depth)
        } else {
            failure(input, Expected::Value)
        }
    }

    fn quirky(&mut self, quirk: Quirk, kind: Kind, start: &'t [u8], rest: &'t [u8]) -> Parsed<'t> {
        self.quirk(quirk, start);
        self.token(kind, start, rest)
    }

    /// INTEGER or REAL
    fn number(&mut self, form: NumberForm, input: &'t [u8], rest: &'t [u8]) -> Parsed<'t> {
        match form {
            NumberForm::Integer => self.token(Kind::Integer, input, rest),
            NumberForm::Real => self.token(Kind::Real, input, rest),
            NumberForm::LooseReal => self.quirky(Quirk::LooseReal, Kind::Real, input, rest),
        }
    }

    /// STRING
    #[inline(never)]
    fn string(&mut self, input: &'t [u8], body: &'t [u8]) -> Parsed<'t> {
        let Some((rest, has_backslash)) = scan::string(body) else { return failure(input, Expected::StringEnd) };
        self.has_notable_string |= has_backslash | (input.len() - rest.len() > LONGEST_STRING);
        self.token(Kind::String, input, rest)
    }

    /// RHS_OCCURRENCE_NAME, where it is no constant
    #[inline(never)]
    fn name(&mut self, input: &'t [u8], digits: &'t [u8]) -> Parsed<'t> {
        let (rest, Id(name)) = name_digits(input, digits)?;
        let kind = if input[0] == b'#' { Kind::Reference } else { Kind::ValueName };
        self.tokens.push(Token::new(kind, self.offset(input), name));
        Ok((rest, ()))
    }

    /// ENUMERATION
    #[inline(never)]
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
    #[inline(never)]
    fn typed_parameter(&mut self, input: &'t [u8], depth: usize) -> Parsed<'t> {
        if depth >= limits::LIST_DEPTH {
            return failure(input, Expected::LessNesting);
        }
        let own = self.tokens.len();
        self.tokens.push(Token::new(Kind::Typed, self.offset(input), 0));
        let (rest, _) = self.keyword_token(input)?;
        let (rest, ()) =
            delimited(symbol(b'('), |input| self.parameter_value(input, depth + 1), symbol(b')')).parse(rest)?;
        self.tokens[own] = Token::new(Kind::Typed, self.offset(input), (self.tokens.len() - own - 1) as u64);
        Ok((rest, ()))
    }
}
