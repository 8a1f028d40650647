//! Expressions (ISO 10303-11, clause 12).

use super::Result;
use super::ast::{Expr, Logic, Operator};
use super::lexer::Token;
use super::parser::Parser;

/// An operator and how tightly it binds.
fn operator(word: &str) -> Option<(Operator, u8)> {
    use Operator::*;
    Some(match word {
        "<" => (Less, 0),
        "<=" => (LessOrEqual, 0),
        ">" => (Greater, 0),
        ">=" => (GreaterOrEqual, 0),
        "=" => (Equal, 0),
        "<>" => (NotEqual, 0),
        ":=:" => (Same, 0),
        ":<>:" => (NotSame, 0),
        "in" => (In, 0),
        "like" => (Like, 0),
        "+" => (Add, 1),
        "-" => (Subtract, 1),
        "or" => (Or, 1),
        "xor" => (Xor, 1),
        "*" => (Multiply, 2),
        "/" => (Divide, 2),
        "div" => (Div, 2),
        "mod" => (Mod, 2),
        "and" => (And, 2),
        "||" => (Combine, 2),
        "**" => (Power, 3),
        _ => return None,
    })
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expr> {
        self.operations(0)
    }

    /// An expression with no comparison at its top.
    pub fn simple_expression(&mut self) -> Result<Expr> {
        self.operations(1)
    }

    fn operations(&mut self, loosest: u8) -> Result<Expr> {
        let mut left = self.nested(Self::simple_factor)?;
        while let Some((_, level)) = operator(self.keyword()).filter(|&(_, level)| level >= loosest) {
            let mut links = Vec::new();
            while let Some((operator, _)) = operator(self.keyword()).filter(|&(_, own)| own == level) {
                self.advance()?;
                links.push((operator, self.nested(|parser| parser.operations(level + 1))?));
            }
            left = Expr::Chain(Box::new(left), links);
        }
        Ok(left)
    }

    fn simple_factor(&mut self) -> Result<Expr> {
        if self.at_name() {
            let name = self.name()?;
            let base = if self.at("(") { Expr::Call(name, self.arguments()?) } else { Expr::Name(name) };
            return self.qualifiers(base);
        }
        let starts = ["", "(", "[", "{", "?", "+", "-", "not", "query", "true", "false", "unknown"];
        if self.token == Token::End || !starts.contains(&self.keyword()) {
            return self.unexpected("an expression");
        }
        Ok(match self.advance()? {
            Token::Integer(value) => Expr::Integer(value),
            Token::Real(value) => Expr::Real(value),
            Token::String(text) => Expr::String(text),
            Token::Binary(bits) => Expr::Binary(bits),
            Token::Keyword("true") => Expr::Logical(Logic::True),
            Token::Keyword("false") => Expr::Logical(Logic::False),
            Token::Keyword("unknown") => Expr::Logical(Logic::Unknown),
            Token::Keyword("not") => Expr::Not(Box::new(self.nested(Self::simple_factor)?)),
            Token::Keyword("-") => Expr::Negate(Box::new(self.nested(Self::simple_factor)?)),
            Token::Keyword("+") => self.nested(Self::simple_factor)?,
            Token::Keyword("[") => self.aggregate_initializer()?,
            Token::Keyword("{") => self.interval()?,
            Token::Keyword("query") => self.query()?,
            Token::Keyword("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                self.qualifiers(inner)?
            }
            _ => Expr::Indeterminate,
        })
    }

    pub fn arguments(&mut self) -> Result<Vec<Expr>> {
        if self.is_followed_by(")") {
            return self.advance().and_then(|_| self.advance()).map(|_| Vec::new());
        }
        self.bracketed(Self::expression)
    }

    pub fn qualifiers(&mut self, mut base: Expr) -> Result<Expr> {
        while let qualifier @ ("." | "\\" | "[") = self.keyword() {
            self.deepen()?;
            self.advance()?;
            base = match qualifier {
                "." => Expr::Attribute(Box::new(base), self.name()?),
                "\\" => Expr::Group(Box::new(base), self.name()?),
                _ => {
                    let (from, to) = (self.expression()?, self.after(":", Self::expression)?);
                    self.expect("]")?;
                    Expr::Index(Box::new(base), Box::new(from), to.map(Box::new))
                }
            };
        }
        Ok(base)
    }

    fn aggregate_initializer(&mut self) -> Result<Expr> {
        let element = |parser: &mut Self| Ok((parser.expression()?, parser.after(":", Self::expression)?));
        let elements = if self.at("]") { Vec::new() } else { self.separated(",", element)? };
        self.expect("]").map(|()| Expr::Aggregate(elements))
    }

    fn interval(&mut self) -> Result<Expr> {
        let comparison = |parser: &mut Self| match parser.keyword() {
            "<" => parser.advance().map(|_| Operator::Less),
            "<=" => parser.advance().map(|_| Operator::LessOrEqual),
            _ => parser.unexpected("'<' or '<='"),
        };
        let (low, first) = (self.simple_expression()?, comparison(self)?);
        let (item, second) = (self.simple_expression()?, comparison(self)?);
        let high = self.simple_expression()?;
        self.expect("}").map(|()| Expr::Interval(Box::new([low, item, high]), [first, second]))
    }

    fn query(&mut self) -> Result<Expr> {
        self.expect("(")?;
        let variable = self.name()?;
        self.expect("<*")?;
        let source = Box::new(self.simple_expression()?);
        self.expect("|")?;
        let condition = Box::new(self.expression()?);
        self.expect(")")?;
        self.qualifiers(Expr::Query { variable, source, condition })
    }
}
