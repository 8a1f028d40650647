//! Declarations (ISO 10303-11, clause 9).

use super::ast::{
    Algorithm, AttributeName, Declarations, Derived, DomainRule, Entity, Explicit, Function, Inverse, Rule, Schema,
    SubtypeConstraint, Subtypes, TypeDeclaration, UniqueRule, Variable,
};
use super::error::{Error, Result};
use super::lexer::Token;
use super::parser::Parser;

impl Parser<'_> {
    pub fn syntax(&mut self) -> Result<Schema> {
        self.expect("schema")?;
        let mut schema = Schema { name: self.name()?, ..Schema::default() };
        if matches!(self.token, Token::String(_)) {
            self.advance()?;
        }
        self.expect(";")?;
        self.interfaces()?;
        loop {
            self.declarations(&mut schema.declarations)?;
            let Some(rule) = self.after("rule", Self::rule)? else { break };
            schema.rules.push(rule);
        }
        if !self.at("end_schema") {
            return self.unexpected("a declaration or END_SCHEMA");
        }
        self.close("end_schema")?;
        match self.token {
            Token::End => Ok(schema),
            Token::Reserved("schema") => Err(needs_long_form(self.offset, "the file holds more than one schema")),
            _ => self.unexpected("the end of the file"),
        }
    }

    /// USE FROM and REFERENCE FROM make a short form, which cannot be checked against on its own.
    fn interfaces(&mut self) -> Result<()> {
        let offset = self.offset;
        if !self.eat("use")? && !self.eat("reference")? {
            return Ok(());
        }
        self.expect("from")?;
        Err(needs_long_form(offset, &format!("this is a short form that depends on the schema {}", self.name()?)))
    }

    fn declarations(&mut self, into: &mut Declarations) -> Result<()> {
        while let word @ ("constant" | "type" | "entity" | "function" | "procedure" | "subtype_constraint") =
            self.keyword()
        {
            self.advance()?;
            match word {
                "constant" => into.constants.extend(self.variables("end_constant")?),
                "type" => into.types.push(self.type_declaration()?),
                "entity" => into.entities.push(self.entity()?),
                "subtype_constraint" => into.subtype_constraints.push(self.subtype_constraint()?),
                _ => into.functions.push(self.nested(|parser| parser.function(word))?),
            }
        }
        Ok(())
    }

    fn type_declaration(&mut self) -> Result<TypeDeclaration> {
        let offset = self.offset;
        let name = self.name()?;
        self.expect("=")?;
        let underlying = self.underlying_type()?;
        self.expect(";")?;
        let rules = self.where_clause("end_type")?;
        Ok(TypeDeclaration { name, offset, underlying, rules })
    }

    fn entity(&mut self) -> Result<Entity> {
        let offset = self.offset;
        let name = self.name()?;
        let is_abstract = self.eat("abstract")?;
        let mut subtypes = None;
        if self.eat("supertype")? && self.eat("of")? {
            subtypes = Some(self.supertype_term()?);
        }
        let supertypes =
            self.after("subtype", |parser| parser.expect("of").and_then(|()| parser.bracketed(Self::name)))?;
        self.expect(";")?;
        Ok(Entity {
            name,
            offset,
            is_abstract,
            subtypes,
            supertypes: supertypes.unwrap_or_default(),
            explicit: self.repeated(Self::at_name, Self::explicit_attribute)?,
            derived: self.clause("derive", Self::derived_attribute)?,
            inverse: self.clause("inverse", Self::inverse_attribute)?,
            unique: self.clause("unique", Self::unique_rule)?,
            rules: self.where_clause("end_entity")?,
        })
    }

    fn clause<T>(&mut self, word: &str, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        Ok(self.after(word, |parser| parser.repeated(Self::at_name, item))?.unwrap_or_default())
    }

    fn supertype_expression(&mut self) -> Result<Subtypes> {
        let joined = |mut terms: Vec<Subtypes>, join: fn(Vec<Subtypes>) -> Subtypes| {
            if terms.len() == 1 { terms.remove(0) } else { join(terms) }
        };
        let factor = |parser: &mut Self| Ok(joined(parser.separated("and", Self::supertype_term)?, Subtypes::And));
        self.nested(|parser| Ok(joined(parser.separated("andor", factor)?, Subtypes::AndOr)))
    }

    fn supertype_term(&mut self) -> Result<Subtypes> {
        if self.eat("oneof")? {
            self.bracketed(Self::supertype_expression).map(Subtypes::OneOf)
        } else if self.eat("(")? {
            let inner = self.supertype_expression()?;
            self.expect(")").map(|()| inner)
        } else {
            self.name().map(Subtypes::Entity)
        }
    }

    fn subtype_constraint(&mut self) -> Result<SubtypeConstraint> {
        self.name()?;
        self.expect("for")?;
        let offset = self.offset;
        let entity = self.name()?;
        self.expect(";")?;
        let is_abstract = self.after("abstract", |parser| parser.close("supertype"))?.is_some();
        let constraint = |parser: &mut Self| {
            let total = parser.after("total_over", |parser| parser.bracketed(Self::supertype_term))?;
            let constraint =
                total.map_or_else(|| parser.supertype_expression(), |over| Ok(Subtypes::TotalOver(over)))?;
            parser.expect(";")?;
            Ok(constraint)
        };
        let constraints = self.repeated(|parser| !parser.at("end_subtype_constraint"), constraint)?;
        self.close("end_subtype_constraint")?;
        Ok(SubtypeConstraint { entity, offset, is_abstract, constraints })
    }

    fn attribute_name(&mut self) -> Result<AttributeName> {
        if !self.eat("self")? {
            return Ok(AttributeName { owner: None, name: self.name()?, renamed: None });
        }
        self.expect("\\")?;
        let owner = Some(self.name()?);
        self.expect(".")?;
        Ok(AttributeName { owner, name: self.name()?, renamed: self.after("renamed", Self::name)? })
    }

    fn explicit_attribute(&mut self) -> Result<Explicit> {
        let start = self.offset;
        let names = self.separated(",", Self::attribute_name)?;
        self.expect(":")?;
        let is_optional = self.eat("optional")?;
        let type_ = self.data_type()?;
        self.expect(";")?;
        Ok(Explicit { names, is_optional, type_, span: start..self.previous_end })
    }

    fn derived_attribute(&mut self) -> Result<Derived> {
        let name = self.attribute_name()?;
        self.expect(":")?;
        let type_ = self.data_type()?;
        self.expect(":=")?;
        let value = self.expression()?;
        self.expect(";")?;
        Ok(Derived { name, type_, value })
    }

    fn inverse_attribute(&mut self) -> Result<Inverse> {
        let start = self.offset;
        let name = self.attribute_name()?;
        self.expect(":")?;
        let type_ = self.data_type()?;
        self.expect("for")?;
        let first = self.name()?;
        let (for_entity, for_attribute) = match self.after(".", Self::name)? {
            Some(attribute) => (Some(first), attribute),
            None => (None, first),
        };
        self.expect(";")?;
        Ok(Inverse { name, type_, for_entity, for_attribute, span: start..self.previous_end })
    }

    fn label(&mut self) -> Result<Option<String>> {
        if !self.at_name() || !self.is_followed_by(":") {
            return Ok(None);
        }
        let label = self.name()?;
        self.advance().map(|_| Some(label))
    }

    fn unique_rule(&mut self) -> Result<UniqueRule> {
        let start = self.offset;
        let label = self.label()?;
        let attributes = self.separated(",", Self::attribute_name)?;
        self.expect(";")?;
        Ok(UniqueRule { label, attributes, span: start..self.previous_end })
    }

    /// Any WHERE clause, and the keyword that closes its declaration.
    fn where_clause(&mut self, closing: &str) -> Result<Vec<DomainRule>> {
        let rule = |parser: &mut Self| {
            let start = parser.offset;
            let label = parser.label()?;
            let condition = parser.expression()?;
            parser.expect(";")?;
            Ok(DomainRule { label, condition, span: start..parser.previous_end })
        };
        let rules = self.after("where", |parser| parser.repeated(|parser| !parser.at(closing), rule))?;
        self.close(closing)?;
        Ok(rules.unwrap_or_default())
    }

    fn variable(&mut self) -> Result<Variable> {
        let is_var = self.eat("var")?;
        let names = self.separated(",", Self::name)?;
        self.expect(":")?;
        Ok(Variable { names, type_: self.data_type()?, initial: self.after(":=", Self::expression)?, is_var })
    }

    fn variables(&mut self, closing: &str) -> Result<Vec<Variable>> {
        let variable = |parser: &mut Self| parser.variable().and_then(|variable| parser.expect(";").map(|()| variable));
        let variables = self.repeated(Self::at_name, variable)?;
        self.close(closing)?;
        Ok(variables)
    }

    fn algorithm(&mut self) -> Result<Algorithm> {
        let mut algorithm = Algorithm::default();
        self.expect(";")?;
        self.declarations(&mut algorithm.declarations)?;
        algorithm.locals = self.after("local", |parser| parser.variables("end_local"))?.unwrap_or_default();
        algorithm.statements = self.statements()?;
        Ok(algorithm)
    }

    /// `keyword` is "function" or "procedure".
    fn function(&mut self, keyword: &str) -> Result<Function> {
        let has_result = keyword == "function";
        let name = self.name()?;
        let parameters = self.after("(", |parser| {
            let parameters = parser.separated(";", Self::variable)?;
            parser.expect(")").map(|()| parameters)
        })?;
        let result = if has_result { Some(self.expect(":").and_then(|()| self.data_type())?) } else { None };
        let body = self.algorithm()?;
        self.close(if has_result { "end_function" } else { "end_procedure" })?;
        Ok(Function { name, parameters: parameters.unwrap_or_default(), result, body })
    }

    fn rule(&mut self) -> Result<Rule> {
        let name = self.name()?;
        self.expect("for")?;
        Ok(Rule {
            name,
            entities: self.bracketed(Self::name)?,
            body: self.algorithm()?,
            rules: self.where_clause("end_rule")?,
        })
    }
}

fn needs_long_form(offset: usize, reason: &str) -> Error {
    Error { offset, message: format!("{reason}; supply the long form, which is one schema with every declaration") }
}
