//! Data types (ISO 10303-11, clause 8).

use super::ast::{Collection, Expr, Simple, Type, Underlying};
use super::error::Result;
use super::parser::Parser;

impl Parser<'_> {
    pub fn underlying_type(&mut self) -> Result<Underlying> {
        let is_extensible = self.eat("extensible")?;
        if is_extensible {
            self.eat("generic_entity")?;
        }
        if self.eat("enumeration")? {
            self.eat("of")?;
            self.items().map(|(items, based_on)| Underlying::Enumeration { items, based_on })
        } else if self.eat("select")? {
            self.items().map(|(items, based_on)| Underlying::Select { items, based_on })
        } else if is_extensible {
            self.unexpected("ENUMERATION or SELECT")
        } else {
            self.data_type().map(Underlying::Type)
        }
    }

    fn items(&mut self) -> Result<(Vec<String>, Option<String>)> {
        let based_on = self.after("based_on", Self::name)?;
        let has_items = if based_on.is_some() { self.eat("with")? } else { self.at("(") };
        Ok((if has_items { self.bracketed(Self::name)? } else { Vec::new() }, based_on))
    }

    pub fn data_type(&mut self) -> Result<Type> {
        let word = if self.at("generic_entity") { "generic" } else { self.keyword() };
        if let Some(simple) = Simple::ALL.into_iter().find(|simple| simple.word() == word) {
            self.advance()?;
            self.simple_type(simple)
        } else if let Some(collection) = Collection::ALL.into_iter().find(|collection| collection.word() == word) {
            self.advance()?;
            self.nested(|parser| parser.aggregation_type(collection))
        } else if self.at_name() {
            self.name().map(Type::Named)
        } else {
            self.unexpected("a type")
        }
    }

    fn simple_type(&mut self, simple: Simple) -> Result<Type> {
        if simple == Simple::Generic {
            self.after(":", Self::name)?;
        }
        let width = self.after("(", |parser| {
            let width = parser.expression()?;
            parser.expect(")").map(|()| Box::new(width))
        })?;
        // A real's precision is a hint to implementers, and no constraint on a file.
        let width = width.filter(|_| simple != Simple::Real);
        Ok(Type::Simple { simple, width, is_fixed: self.eat("fixed")? })
    }

    fn aggregation_type(&mut self, collection: Collection) -> Result<Type> {
        if collection == Collection::Any {
            self.after(":", Self::name)?;
        }
        let bounds = self.after("[", Self::bounds)?;
        self.expect("of")?;
        let is_optional = self.eat("optional")?;
        let is_unique = self.eat("unique")?;
        Ok(Type::Aggregate { collection, bounds, is_unique, is_optional, element: Box::new(self.data_type()?) })
    }

    fn bounds(&mut self) -> Result<Box<[Expr; 2]>> {
        let low = self.expression()?;
        self.expect(":")?;
        let high = self.expression()?;
        self.expect("]")?;
        Ok(Box::new([low, high]))
    }
}
