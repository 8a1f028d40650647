//! The cursor that the productions share: two tokens of lookahead, and the depth limit.

use super::error::{Error, Result};
use super::lexer::{Lexer, Located, Token};
use crate::limits;
use crate::text::wording::{clipped, quoted};

pub struct Parser<'t> {
    lexer: Lexer<'t>,
    pub token: Token,
    pub offset: usize,
    /// Where the token before this one ends.
    pub previous_end: usize,
    token_end: usize,
    following: Located,
    depth: usize,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str) -> Result<Self> {
        let mut lexer = Lexer::new(text);
        let following = lexer.next_token()?;
        let mut parser =
            Self { lexer, token: Token::End, offset: 0, previous_end: 0, token_end: 0, following, depth: 0 };
        parser.advance()?;
        Ok(parser)
    }

    pub fn advance(&mut self) -> Result<Token> {
        self.previous_end = self.token_end;
        self.token_end = self.lexer.offset;
        let Located { token, offset } = std::mem::replace(&mut self.following, self.lexer.next_token()?);
        self.offset = offset;
        Ok(std::mem::replace(&mut self.token, token))
    }

    pub fn unexpected<T>(&self, expected: &str) -> Result<T> {
        let found = match &self.token {
            Token::Name(name) => format!("the name {}", clipped(name)),
            Token::Reserved(word) => shown(word),
            Token::String(text) => format!("the string {}", quoted(text)),
            Token::Integer(_) | Token::Real(_) | Token::Binary(_) => "a number".into(),
            Token::End => "the end of the file".into(),
        };
        Err(Error { offset: self.offset, message: format!("expected {expected}, found {found}") })
    }

    pub fn keyword(&self) -> &'static str {
        if let Token::Reserved(word) = self.token { word } else { "" }
    }

    pub fn at(&self, word: &str) -> bool {
        self.keyword() == word
    }

    pub fn at_name(&self) -> bool {
        matches!(self.token, Token::Name(_))
    }

    pub fn is_followed_by(&self, word: &'static str) -> bool {
        self.following.token == Token::Reserved(word)
    }

    pub fn eat(&mut self, word: &str) -> Result<bool> {
        // The words that edition 2 added are names to the lexer, since edition 1 schemas may use them as names.
        let is_there = self.at(word) || matches!(&self.token, Token::Name(name) if name == word);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word)? { Ok(()) } else { self.unexpected(&shown(word)) }
    }

    /// A closing keyword and its semicolon.
    pub fn close(&mut self, word: &str) -> Result<()> {
        self.expect(word)?;
        self.expect(";")
    }

    pub fn name(&mut self) -> Result<String> {
        let Token::Name(name) = &mut self.token else { return self.unexpected("a name") };
        let name = std::mem::take(name);
        self.advance().map(|_| name)
    }

    /// If the next token is `word`, takes it and parses `item`.
    pub fn after<T>(&mut self, word: &str, item: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.eat(word)? { item(self).map(Some) } else { Ok(None) }
    }

    pub fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `( item, item )`
    pub fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect("(")?;
        let items = self.separated(",", item)?;
        self.expect(")").map(|()| items)
    }

    pub fn repeated<T>(
        &mut self,
        goes_on: impl Fn(&Self) -> bool,
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while goes_on(self) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Counts one more level until the enclosing `nested` returns.
    pub fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::EXPRESS_DEPTH {
            let message = format!("this is nested more than {} deep, which is steplens's limit", limits::EXPRESS_DEPTH);
            return Err(Error { offset: self.offset, message });
        }
        Ok(())
    }

    pub fn nested<T>(&mut self, item: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.depth;
        let parsed = self.deepen().and_then(|()| item(self));
        self.depth = depth;
        parsed
    }
}

fn shown(word: &str) -> String {
    if word.starts_with(char::is_alphabetic) { word.to_uppercase() } else { format!("'{word}'") }
}
