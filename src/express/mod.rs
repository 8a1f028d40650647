//! ISO 10303-11: EXPRESS text to declarations and expressions. It resolves no names.

pub mod ast;
mod declaration;
mod expression;
mod lexer;
mod parser;
mod statement;
mod types;

use ast::Schema;
use parser::Parser;

/// A fault in an EXPRESS file, at a byte offset.
#[derive(Debug)]
pub struct Error {
    pub offset: usize,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Error>;

pub fn parse(text: &str) -> Result<Schema> {
    Parser::new(text)?.syntax()
}

/// The schema's name in lower case, without reading the rest.
#[cfg(feature = "wasm")]
pub fn schema_name(text: &str) -> Option<String> {
    use lexer::{Lexer, Token};
    let mut lexer = Lexer::new(text);
    match (lexer.next_token().ok()?.0, lexer.next_token().ok()?.0) {
        (Token::Keyword("schema"), Token::Name(name)) => Some(name),
        _ => None,
    }
}
