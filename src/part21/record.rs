//! One parsed record: a flat run of tokens that point into the file's bytes. Values decode on demand.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

use super::token::{Kind, Token};
use super::{scan, string};
use crate::finding::Id;
use crate::text::Text;

/// A keyword with its parameters: a whole simple record, or one entity of a complex one.
#[derive(Clone, Copy)]
pub struct Part {
    pub offset: usize,
    pub keyword_end: usize,
    /// The keyword is in upper case and has no line end in it.
    pub is_keyword_plain: bool,
    /// The token of its parameter list.
    pub list: usize,
    pub count: usize,
}

/// A departure from the grammar that leaves the meaning clear.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Quirk {
    EmptyParameter,
    LooseReal,
    NotANumber,
    LowerCase,
    CurlyQuotes,
    MissingSemicolon,
    Constant,
}

#[derive(Clone, Copy)]
pub struct QuirkAt {
    pub quirk: Quirk,
    pub offset: usize,
}

#[derive(Clone)]
pub struct Record<'t> {
    pub text: &'t [u8],
    pub parts: Vec<Part>,
    pub is_complex: bool,
    pub(super) tokens: Vec<Token>,
    pub(super) quirks: Vec<QuirkAt>,
    /// Whether a string has a backslash or is long, so that `audit` must check it.
    pub(super) has_notable_string: bool,
}

/// The vectors of a record that is no longer needed, for the next one to use.
#[derive(Default)]
pub struct RecordMemory {
    parts: Vec<Part>,
    tokens: Vec<Token>,
}

impl<'t> Record<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        // Enough for most records.
        Self::with_memory(text, RecordMemory { parts: Vec::new(), tokens: Vec::with_capacity(16) })
    }

    pub fn with_memory(text: &'t [u8], RecordMemory { parts, tokens }: RecordMemory) -> Self {
        Self { text, parts, is_complex: false, tokens, quirks: Vec::new(), has_notable_string: false }
    }

    /// It leaves the record empty.
    pub fn take_memory(&mut self) -> RecordMemory {
        self.clear();
        RecordMemory { parts: mem::take(&mut self.parts), tokens: mem::take(&mut self.tokens) }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.parts.clear();
        self.tokens.clear();
        self.quirks.clear();
        self.is_complex = false;
        self.has_notable_string = false;
    }

    /// Where the input starts in the text. It must be a tail of the text.
    #[inline(always)]
    pub(super) fn offset(&self, input: &[u8]) -> usize {
        self.text.len() - input.len()
    }

    #[cold]
    pub(super) fn quirk(&mut self, quirk: Quirk, input: &[u8]) {
        self.quirks.push(QuirkAt { quirk, offset: self.offset(input) });
    }

    pub fn keyword(&self, part: &Part) -> Cow<'t, [u8]> {
        let written = &self.text[part.offset..part.keyword_end];
        if part.is_keyword_plain { Cow::Borrowed(written) } else { scan::plain_word(written) }
    }

    pub fn parameters(&self, part: &Part) -> Values<'_> {
        Value { text: self.text, tokens: &self.tokens[part.list..] }.items()
    }

    /// Whether it may have an empty parameter or a constant, among other departures from the usual grammar.
    pub fn has_quirks(&self) -> bool {
        !self.quirks.is_empty()
    }

    /// Each part has the token of its list, and then those of its parameters.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    pub fn parameter(&self, part: usize, position: usize) -> Option<Value<'_>> {
        let part = self.parts.get(part).filter(|part| position < part.count)?;
        Some(Value::nth(self.text, &self.tokens[part.list + 1..], position))
    }

    /// The value that starts at an offset.
    pub fn value_at(&self, offset: usize) -> Option<Value<'_>> {
        let index = self.tokens.binary_search_by_key(&offset, |token| token.offset()).ok()?;
        Some(Value { text: self.text, tokens: &self.tokens[index..] })
    }

    /// Every value, at any depth.
    pub fn values(&self) -> impl Iterator<Item = Value<'_>> {
        (0..self.tokens.len()).map(|index| Value { text: self.text, tokens: &self.tokens[index..] })
    }
}

/// A parameter or an element, as written.
#[derive(Clone, Copy)]
pub struct Value<'r> {
    text: &'r [u8],
    /// Its own token first.
    tokens: &'r [Token],
}

impl<'r> Value<'r> {
    /// The value that starts with the first of the tokens.
    pub fn new(text: &'r [u8], tokens: &'r [Token]) -> Self {
        Self { text, tokens }
    }

    /// The one at a position among the values whose tokens follow one another here.
    pub fn nth(text: &'r [u8], tokens: &'r [Token], position: usize) -> Self {
        let start = (0..position).fold(0, |start, _| start + tokens[start].span());
        Self { text, tokens: &tokens[start..] }
    }

    pub fn kind(self) -> Kind {
        self.tokens[0].kind()
    }

    pub fn token(self) -> Token {
        self.tokens[0]
    }

    pub fn offset(self) -> usize {
        self.tokens[0].offset()
    }

    /// The elements of a list, or the one value in a typed value.
    pub fn items(self) -> Values<'r> {
        Values { text: self.text, tokens: &self.tokens[1..self.tokens[0].span()] }
    }

    /// Itself and all that it holds, at any depth.
    pub fn flattened(self) -> impl Iterator<Item = Value<'r>> {
        (0..self.tokens[0].span()).map(move |index| Value { text: self.text, tokens: &self.tokens[index..] })
    }

    /// Its own token, and those of all that it holds.
    pub fn tokens(self) -> &'r [Token] {
        &self.tokens[..self.tokens[0].span()]
    }

    /// Itself without the type names around it.
    pub fn untyped(mut self) -> Self {
        while self.kind() == Kind::Typed
            && let Some(inner) = self.items().next()
        {
            self = inner;
        }
        self
    }

    /// The bytes of any value but a reference, list or typed value.
    pub fn written(self) -> &'r [u8] {
        match self.kind() {
            Kind::Reference | Kind::ValueName | Kind::List | Kind::Typed => &[],
            _ => &self.text[self.offset()..self.offset() + self.tokens[0].payload()],
        }
    }

    /// Where [`Self::written`] is in the text.
    pub fn span(self) -> Range<usize> {
        self.offset()..self.offset() + self.written().len()
    }

    /// Whether nothing is written between its commas or brackets.
    pub fn is_empty_parameter(self) -> bool {
        self.kind() == Kind::Blank && self.written().is_empty()
    }

    /// The name in `#12`. `@12` names a value, so it is not a reference to an instance.
    pub fn reference(self) -> Option<Id> {
        self.tokens[0].is(Kind::Reference).then(|| self.tokens[0].name(self.text))
    }

    /// The item of an enumeration or the keyword of a typed value, in upper case.
    pub fn word(self) -> Cow<'r, [u8]> {
        let input = &self.text[self.offset()..];
        let end = input.len() - scan::word(&input[1..]).rest.len();
        scan::plain_word(&input[usize::from(self.kind() == Kind::Enumeration)..end])
    }

    pub fn name(self) -> String {
        String::from_utf8_lossy(&self.word()).into_owned()
    }

    /// The text between a string's quotes.
    pub fn string_body(self) -> Option<&'r [u8]> {
        let written = self.written();
        match self.kind() {
            Kind::String => Some(&written[1..written.len() - 1]),
            Kind::CurlyString => written.get(3..written.len() - if written.ends_with(b"'") { 1 } else { 3 }),
            _ => None,
        }
    }

    pub fn string(self) -> Option<String> {
        self.string_body().map(|body| string::decode(body, |_, _| {}).into())
    }

    /// The same as `string`, for a graph.
    pub fn text(self) -> Option<Text> {
        self.string_body().map(|body| string::decode(body, |_, _| {}).into())
    }

    pub fn real(self) -> Option<f64> {
        if !matches!(self.kind(), Kind::Real | Kind::Integer) {
            return None;
        }
        let written = scan::without_line_ends(self.written());
        let written = str::from_utf8(&written).ok()?;
        written.parse().or_else(|_| written.replace(['D', 'd'], "E").parse()).ok()
    }

    pub fn integer(self) -> Option<i64> {
        str::from_utf8(&scan::without_line_ends(self.written())).ok()?.parse().ok()
    }

    /// The bits of a binary, as '0' and '1'.
    pub fn bits(self) -> String {
        let written = scan::plain_word(self.written());
        let written = String::from_utf8_lossy(&written).replace("\\N\\", "").replace("\\F\\", "");
        let mut digits = written.chars().filter_map(|digit| digit.to_digit(16));
        let padding = digits.next().unwrap_or(0) as usize;
        let bits = digits.flat_map(|digit| (0..4).rev().map(move |bit| if digit >> bit & 1 == 1 { '1' } else { '0' }));
        bits.skip(padding).collect()
    }

    /// The value in Part 21 notation, on one line, cut after about `most` bytes.
    pub fn shown(self, most: usize) -> String {
        let mut text = String::new();
        self.show(&mut text, most);
        text
    }

    fn show(self, text: &mut String, most: usize) {
        match self.kind() {
            Kind::Reference | Kind::ValueName => text.push_str(&self.token().shown_name(self.text)),
            kind @ (Kind::List | Kind::Typed) => {
                if kind == Kind::Typed {
                    text.push_str(&crate::text::wording::clipped(&self.name()));
                }
                text.push('(');
                for (position, item) in self.items().enumerate() {
                    text.push_str(if position > 0 { "," } else { "" });
                    if text.len() > most {
                        text.push('…');
                        break;
                    }
                    item.show(text, most);
                }
                text.push(')');
            }
            _ => {
                let written = scan::without_line_ends(self.written());
                let written = String::from_utf8_lossy(&written);
                text.extend(written.chars().take(most));
                if written.chars().nth(most).is_some() {
                    text.push('…');
                }
            }
        }
    }
}

#[derive(Clone)]
pub struct Values<'r> {
    text: &'r [u8],
    tokens: &'r [Token],
}

impl<'r> Iterator for Values<'r> {
    type Item = Value<'r>;

    fn next(&mut self) -> Option<Value<'r>> {
        let (tokens, rest) = self.tokens.split_at(self.tokens.first()?.span());
        self.tokens = rest;
        Some(Value { text: self.text, tokens })
    }
}
