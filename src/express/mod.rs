//! ISO 10303-11: EXPRESS text to declarations and expressions. It resolves no names.

pub mod ast;
mod declaration;
mod error;
mod expression;
mod lexer;
mod parser;
mod statement;
mod types;

use ast::Schema;
pub use error::{Error, Result};
use parser::Parser;

pub fn parse(text: &str) -> Result<Schema> {
    Parser::new(text)?.syntax()
}

/// The schema's name in lower case, without reading the rest.
#[cfg(feature = "wasm")]
pub fn schema_name(text: &str) -> Option<String> {
    use lexer::{Lexer, Token};
    let mut lexer = Lexer::new(text);
    match (lexer.next_token().ok()?.token, lexer.next_token().ok()?.token) {
        (Token::Reserved("schema"), Token::Name(name)) => Some(name),
        _ => None,
    }
}
