//! Statements (ISO 10303-11, clause 13).

use super::ast::{Counter, Expr, Repeat, Statement};
use super::error::Result;
use super::parser::Parser;

impl Parser<'_> {
    pub fn statements(&mut self) -> Result<Vec<Statement>> {
        let starts = [";", "alias", "begin", "case", "escape", "if", "repeat", "return", "skip"];
        self.repeated(|parser| parser.at_name() || starts.contains(&parser.keyword()), Self::statement)
    }

    fn statement(&mut self) -> Result<Statement> {
        let statement = self.nested(|parser| match parser.keyword() {
            ";" => Ok(Statement::Compound(Vec::new())),
            "alias" => parser.alias(),
            "begin" => parser.advance().and_then(|_| parser.block("end")).map(Statement::Compound),
            "case" => parser.case(),
            "escape" => parser.advance().map(|_| Statement::Escape),
            "if" => parser.conditional(),
            "repeat" => parser.repeat(),
            "return" => {
                parser.advance()?;
                Ok(Statement::Return(if parser.at(";") { None } else { Some(parser.expression()?) }))
            }
            "skip" => parser.advance().map(|_| Statement::Skip),
            _ => parser.assignment_or_call(),
        })?;
        self.expect(";")?;
        Ok(statement)
    }

    fn block(&mut self, closing: &str) -> Result<Vec<Statement>> {
        let statements = self.statements()?;
        self.expect(closing)?;
        Ok(statements)
    }

    fn assignment_or_call(&mut self) -> Result<Statement> {
        let name = self.name()?;
        if self.at("(") || self.at(";") {
            let arguments = if self.at("(") { self.arguments()? } else { Vec::new() };
            return Ok(Statement::Call { name, arguments });
        }
        let target = self.qualifiers(Expr::Name(name))?;
        self.expect(":=")?;
        Ok(Statement::Assign { target, value: self.expression()? })
    }

    fn alias(&mut self) -> Result<Statement> {
        self.advance()?;
        let name = self.name()?;
        self.expect("for")?;
        let target = self.name().and_then(|base| self.qualifiers(Expr::Name(base)))?;
        self.expect(";")?;
        Ok(Statement::Alias { name, target, body: self.block("end_alias")? })
    }

    fn case(&mut self) -> Result<Statement> {
        self.advance()?;
        let selector = self.expression()?;
        self.expect("of")?;
        let action = |parser: &mut Self| {
            let labels = parser.separated(",", Self::expression)?;
            parser.expect(":")?;
            Ok((labels, parser.statement()?))
        };
        let actions = self.repeated(|parser| !parser.at("otherwise") && !parser.at("end_case"), action)?;
        let otherwise = self.after("otherwise", |parser| parser.expect(":").and_then(|()| parser.statement()))?;
        self.expect("end_case")?;
        Ok(Statement::Case { selector, actions, otherwise: otherwise.map(Box::new) })
    }

    fn conditional(&mut self) -> Result<Statement> {
        self.advance()?;
        let condition = self.expression()?;
        self.expect("then")?;
        let then = self.statements()?;
        let otherwise = self.after("else", Self::statements)?.unwrap_or_default();
        self.expect("end_if")?;
        Ok(Statement::If { condition, then, otherwise })
    }

    fn repeat(&mut self) -> Result<Statement> {
        self.advance()?;
        let mut counter = None;
        if self.at_name() {
            let variable = self.name()?;
            self.expect(":=")?;
            let from = self.expression()?;
            self.expect("to")?;
            let to = self.expression()?;
            let by = self.after("by", Self::expression)?;
            counter = Some(Counter { variable, from, to, by });
        }
        let while_ = self.after("while", Self::expression)?;
        let until = self.after("until", Self::expression)?;
        self.expect(";")?;
        Ok(Statement::Repeat(Box::new(Repeat { counter, while_, until, body: self.block("end_repeat")? })))
    }
}
