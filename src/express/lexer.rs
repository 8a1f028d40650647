//! EXPRESS tokens (ISO 10303-11, clause 7).

use super::error::{Error, Result};

/// Words that cannot be names, sorted. Built-in functions and constants are read as names.
const KEYWORDS: &[&str] = &[
    "abstract",
    "aggregate",
    "alias",
    "and",
    "andor",
    "array",
    "as",
    "bag",
    "begin",
    "binary",
    "boolean",
    "by",
    "case",
    "constant",
    "derive",
    "div",
    "else",
    "end",
    "end_alias",
    "end_case",
    "end_constant",
    "end_entity",
    "end_function",
    "end_if",
    "end_local",
    "end_procedure",
    "end_repeat",
    "end_rule",
    "end_schema",
    "end_subtype_constraint",
    "end_type",
    "entity",
    "enumeration",
    "escape",
    "false",
    "fixed",
    "for",
    "from",
    "function",
    "generic",
    "generic_entity",
    "if",
    "in",
    "integer",
    "inverse",
    "like",
    "list",
    "local",
    "logical",
    "mod",
    "not",
    "number",
    "of",
    "oneof",
    "optional",
    "or",
    "otherwise",
    "procedure",
    "query",
    "real",
    "reference",
    "repeat",
    "return",
    "rule",
    "schema",
    "select",
    "set",
    "skip",
    "string",
    "subtype",
    "subtype_constraint",
    "supertype",
    "then",
    "to",
    "true",
    "type",
    "unique",
    "unknown",
    "until",
    "use",
    "var",
    "where",
    "while",
    "xor",
];

/// Longer symbols before their prefixes.
const SYMBOLS: &[&str] = &[
    "(", ")", ",", ";", ".", "[", "]", ":<>:", ":=:", ":=", ":", "<=", "<>", "<*", "<", ">=", ">", "||", "|", "**",
    "*", "=", "+", "-", "/", "\\", "{", "}", "?",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(String),
    /// A reserved word in lower case, or a symbol.
    Reserved(&'static str),
    Integer(i64),
    Real(f64),
    String(String),
    Binary(String),
    End,
}

/// A token and the offset where it starts.
pub struct Located {
    pub token: Token,
    pub offset: usize,
}

pub struct Lexer<'t> {
    text: &'t str,
    pub offset: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, offset: 0 }
    }

    fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    fn take_while(&mut self, fits: impl Fn(u8) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.bytes().take_while(|&byte| fits(byte)).count();
        self.offset += length;
        &rest[..length]
    }

    pub fn next_token(&mut self) -> Result<Located> {
        self.skip_remarks()?;
        let start = self.offset;
        let rest = self.rest();
        let fault = |message: &str| Error { offset: start, message: message.to_owned() };
        let token = match rest.chars().next() {
            None => Token::End,
            Some('a'..='z' | 'A'..='Z') => {
                let word = self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_').to_ascii_lowercase();
                KEYWORDS
                    .binary_search(&word.as_str())
                    .map_or(Token::Name(word), |found| Token::Reserved(KEYWORDS[found]))
            }
            Some('0'..='9') => self.number(),
            Some('\'') => self.simple_string().ok_or_else(|| fault("a string is never closed"))?,
            Some('"') => self
                .encoded_string()
                .ok_or_else(|| fault("an encoded string needs eight hexadecimal digits for each character"))?,
            Some('%') => {
                self.offset += 1;
                Token::Binary(self.take_while(|byte| matches!(byte, b'0' | b'1')).to_owned())
            }
            Some(other) => {
                let symbol = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
                let symbol =
                    symbol.ok_or_else(|| fault(&format!("the character {other:?} has no meaning in EXPRESS")))?;
                self.offset += symbol.len();
                Token::Reserved(symbol)
            }
        };
        Ok(Located { token, offset: start })
    }

    fn skip_remarks(&mut self) -> Result<()> {
        loop {
            self.take_while(|byte| byte <= b' ');
            if self.rest().starts_with("--") {
                self.take_while(|byte| !matches!(byte, b'\n' | b'\r'));
            } else if self.rest().starts_with("(*") {
                self.embedded_remark()?;
            } else if self.rest().starts_with('\u{a0}') {
                self.offset += '\u{a0}'.len_utf8();
            } else {
                return Ok(());
            }
        }
    }

    /// Remarks nest.
    fn embedded_remark(&mut self) -> Result<()> {
        let mut rest = self.rest().as_bytes();
        let mut depth = 0;
        loop {
            rest = match rest {
                [b'(', b'*', after @ ..] => {
                    depth += 1;
                    after
                }
                [b'*', b')', after @ ..] => {
                    depth -= 1;
                    after
                }
                [_, after @ ..] => after,
                [] => return Err(Error { offset: self.offset, message: "a remark is never closed with *)".into() }),
            };
            if depth == 0 {
                self.offset = self.text.len() - rest.len();
                return Ok(());
            }
        }
    }

    fn number(&mut self) -> Token {
        let start = self.offset;
        self.take_while(|byte| byte.is_ascii_digit());
        if self.rest().starts_with('.') {
            self.offset += 1;
            self.take_while(|byte| byte.is_ascii_digit());
            if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.rest().as_bytes()
            {
                self.offset += 2;
                self.take_while(|byte| byte.is_ascii_digit());
            }
        }
        let written = &self.text[start..self.offset];
        written.parse().map_or_else(|_| Token::Real(written.parse().unwrap_or(f64::MAX)), Token::Integer)
    }

    fn simple_string(&mut self) -> Option<Token> {
        let mut value = String::new();
        while let Some(rest) = self.rest().strip_prefix('\'') {
            let (piece, after) = rest.split_once('\'')?;
            self.offset += piece.len() + 2;
            value.push_str(piece);
            if after.starts_with('\'') {
                value.push('\'');
            }
        }
        Some(Token::String(value))
    }

    fn encoded_string(&mut self) -> Option<Token> {
        let (digits, _) = self.rest()[1..].split_once('"')?;
        self.offset += digits.len() + 2;
        digits.as_bytes().chunks(8).map(encoded_character).collect::<Option<String>>().map(Token::String)
    }
}

/// From its code in eight hexadecimal digits.
fn encoded_character(digits: &[u8]) -> Option<char> {
    let digits = str::from_utf8(digits).ok().filter(|digits| digits.len() == 8)?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
