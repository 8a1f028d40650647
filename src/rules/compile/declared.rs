//! The types of variables, parameters and results.

use super::Compiler;
use crate::express::ast::{self, Collection, Simple};
use crate::rules::tree::{BodyId, Declared, DeclaredAggregate, Expr};
use crate::schema::{Type, TypeId, facts};

/// A type can contain itself, so it is followed only this far.
const DEEPEST_TYPE: usize = 16;

impl<'s> Compiler<'s> {
    /// The entity that a value of the type, or each of its elements, is.
    pub(super) fn entity_of(&self, type_: &ast::Type) -> Option<TypeId> {
        if let ast::Type::Named(name) = innermost(type_) { self.dictionary.entity_named(name) } else { None }
    }

    pub(super) fn declared(&mut self, type_: &'s ast::Type) -> Declared {
        self.declared_at(type_, 0)
    }

    fn declared_at(&mut self, type_: &'s ast::Type, depth: usize) -> Declared {
        match type_ {
            _ if depth > DEEPEST_TYPE => Declared::default(),
            ast::Type::Simple { .. } => Declared::default(),
            ast::Type::Named(name) => self.declared_by_name(name, depth),
            &ast::Type::Aggregate { collection, ref bounds, ref element, .. } => {
                let [low, high] = match bounds.as_deref() {
                    Some([low, high]) => [self.value(low), self.value(high)],
                    None if collection == Collection::Array => [Expr::INDETERMINATE, Expr::INDETERMINATE],
                    None => [Expr::integer(0), Expr::INDETERMINATE],
                };
                let is_generic = matches!(**element, ast::Type::Simple { simple: Simple::Generic, .. });
                let element = self.declared_at(element, depth + 1);
                let levels = match &element.aggregate {
                    Some(inner) => inner.levels.map(|levels| levels + 1),
                    None => (!is_generic).then_some(1),
                };
                let is_computed = !matches!((&low, &high), (Expr::Literal(_), Expr::Literal(_)))
                    || element.aggregate.as_ref().is_some_and(|inner| inner.is_computed);
                let aggregate = DeclaredAggregate {
                    collection,
                    low,
                    high,
                    has_bounds: bounds.is_some(),
                    levels,
                    is_computed,
                    element,
                };
                Declared { type_: None, aggregate: Some(Box::new(aggregate)) }
            }
        }
    }

    /// The bounds of a defined type mean the schema's constants, even where a variable has the same name.
    fn in_schema_scope(&mut self, compile: impl FnOnce(&mut Self) -> Declared) -> Declared {
        let bindings = std::mem::take(&mut self.bindings);
        let inner_callables = self.callables.split_off(1);
        let entity = self.entity.take();
        let declared = compile(self);
        self.bindings = bindings;
        self.callables.extend(inner_callables);
        self.entity = entity;
        declared
    }

    fn declared_by_name(&mut self, name: &str, depth: usize) -> Declared {
        let id = self.dictionary.named(name);
        match self.types.get(name).map(|declaration| &declaration.underlying) {
            Some(ast::Underlying::Type(underlying)) => {
                let type_ = id.filter(|&id| !matches!(self.dictionary.underlying(id), Type::Select(_) | Type::Entity));
                Declared { type_, ..self.in_schema_scope(|compiler| compiler.declared_at(underlying, depth + 1)) }
            }
            Some(ast::Underlying::Enumeration { .. }) => Declared { type_: id, aggregate: None },
            _ => Declared::default(),
        }
    }
}

/// The type of a variable of `owner`, for a function inside that body. Its bounds read the variables of `owner`.
pub fn seen_from_inside(declared: &Declared, owner: BodyId) -> Declared {
    let mut declared = declared.clone();
    let mut level = declared.aggregate.as_deref_mut();
    while let Some(aggregate) = level {
        for bound in [&mut aggregate.low, &mut aggregate.high] {
            // A QUERY keeps its element among the variables of the running body, which is now another one.
            if bound.any(&|inner| matches!(inner, Expr::Query(_))) {
                *bound = Expr::INDETERMINATE;
            }
            bound.visit_mut(&mut |inner| {
                if let Expr::Variable(variable) = inner {
                    variable.outer.get_or_insert(owner);
                }
            });
        }
        level = aggregate.element.aggregate.as_deref_mut();
    }
    declared
}

/// The type itself, or the type of the elements at the deepest level of an aggregate.
pub fn innermost(mut type_: &ast::Type) -> &ast::Type {
    while let ast::Type::Aggregate { element, .. } = type_ {
        type_ = element;
    }
    type_
}

/// Whether a bound or a width is an expression. The schema layer checks only those that are numbers.
pub fn has_computed_size(type_: &ast::Type) -> bool {
    let is_computed = |size: &ast::Expr| facts::literal(size).is_none() && !matches!(size, ast::Expr::Indeterminate);
    match type_ {
        ast::Type::Simple { width, .. } => width.as_deref().is_some_and(is_computed),
        ast::Type::Named(_) => false,
        ast::Type::Aggregate { bounds, element, .. } => {
            bounds.iter().any(|bounds| bounds.iter().any(is_computed)) || has_computed_size(element)
        }
    }
}
