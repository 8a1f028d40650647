//! Expressions (ISO 10303-11, clause 12).

use super::ast::{Expr, Logic, Operator};
use super::error::Result;
use super::lexer::Token;
use super::parser::Parser;

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Comparison,
    Sum,
    Product,
    Power,
    /// Tighter than every operator.
    Operand,
}

impl Precedence {
    fn of(operator: Operator) -> Self {
        use Operator::*;
        match operator {
            Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual | Same | NotSame | In | Like => {
                Self::Comparison
            }
            Add | Subtract | Or | Xor => Self::Sum,
            Multiply | Divide | Div | Mod | And | Combine => Self::Product,
            Power => Self::Power,
        }
    }

    fn tighter(self) -> Self {
        match self {
            Self::Comparison => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product => Self::Power,
            Self::Power | Self::Operand => Self::Operand,
        }
    }
}

fn operator(word: &str) -> Option<Operator> {
    use Operator::*;
    Some(match word {
        "<" => Less,
        "<=" => LessOrEqual,
        ">" => Greater,
        ">=" => GreaterOrEqual,
        "=" => Equal,
        "<>" => NotEqual,
        ":=:" => Same,
        ":<>:" => NotSame,
        "in" => In,
        "like" => Like,
        "+" => Add,
        "-" => Subtract,
        "or" => Or,
        "xor" => Xor,
        "*" => Multiply,
        "/" => Divide,
        "div" => Div,
        "mod" => Mod,
        "and" => And,
        "||" => Combine,
        "**" => Power,
        _ => return None,
    })
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expr> {
        self.operations(Precedence::Comparison)
    }

    /// An expression with no comparison at its top.
    pub fn simple_expression(&mut self) -> Result<Expr> {
        self.operations(Precedence::Sum)
    }

    fn operations(&mut self, loosest: Precedence) -> Result<Expr> {
        let mut left = self.nested(Self::simple_factor)?;
        while let Some(level) = operator(self.keyword()).map(Precedence::of)
            && level >= loosest
        {
            let mut links = Vec::new();
            while let Some(operator) = operator(self.keyword())
                && Precedence::of(operator) == level
            {
                self.advance()?;
                links.push((operator, self.nested(|parser| parser.operations(level.tighter()))?));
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
        let starts = ["(", "[", "{", "?", "+", "-", "not", "query", "true", "false", "unknown"];
        let is_literal = matches!(self.token, Token::Integer(_) | Token::Real(_) | Token::String(_) | Token::Binary(_));
        if !is_literal && !starts.contains(&self.keyword()) {
            return self.unexpected("an expression");
        }
        Ok(match self.advance()? {
            Token::Integer(value) => Expr::Integer(value),
            Token::Real(value) => Expr::Real(value),
            Token::String(text) => Expr::String(text),
            Token::Binary(bits) => Expr::Binary(bits),
            Token::Reserved("true") => Expr::Logical(Logic::True),
            Token::Reserved("false") => Expr::Logical(Logic::False),
            Token::Reserved("unknown") => Expr::Logical(Logic::Unknown),
            Token::Reserved("not") => Expr::Not(Box::new(self.nested(Self::simple_factor)?)),
            Token::Reserved("-") => Expr::Negate(Box::new(self.nested(Self::simple_factor)?)),
            Token::Reserved("+") => self.nested(Self::simple_factor)?,
            Token::Reserved("[") => self.aggregate_initializer()?,
            Token::Reserved("{") => self.interval()?,
            Token::Reserved("query") => self.query()?,
            Token::Reserved("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                self.qualifiers(inner)?
            }
            // Of the starts above, only `?` is left.
            _ => Expr::Indeterminate,
        })
    }

    pub fn arguments(&mut self) -> Result<Vec<Expr>> {
        if self.is_followed_by(")") {
            self.expect("(")?;
            self.expect(")")?;
            return Ok(Vec::new());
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
                    let from = self.expression()?;
                    let to = self.after(":", Self::expression)?;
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
        self.expect("]")?;
        Ok(Expr::Aggregate(elements))
    }

    fn interval(&mut self) -> Result<Expr> {
        let comparison = |parser: &mut Self| match parser.keyword() {
            "<" => parser.advance().map(|_| Operator::Less),
            "<=" => parser.advance().map(|_| Operator::LessOrEqual),
            _ => parser.unexpected("'<' or '<='"),
        };
        let low = self.simple_expression()?;
        let first = comparison(self)?;
        let item = self.simple_expression()?;
        let second = comparison(self)?;
        let high = self.simple_expression()?;
        self.expect("}")?;
        Ok(Expr::Interval(Box::new([low, item, high]), [first, second]))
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
