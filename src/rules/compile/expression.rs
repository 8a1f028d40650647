//! Expressions. The idioms that schemas repeat thousands of times get nodes of their own.

use std::sync::Arc;

use foldhash::HashSet;

use super::function::parameters;
use super::{Callable, Compiler};
use crate::express::ast::{self, Operator};
use crate::rules::builtin::Builtin;
use crate::rules::tree::{AttributeName, Declared, Element, Expr, Literal, Query, Roles, TypeName};
use crate::schema::{Type, TypeId, facts};
use crate::sorting::Order;
use crate::text::wording::counted;

/// Something compiled, with the entity that its value, or each of its elements, is declared to be.
pub struct Typed<T = Expr> {
    pub node: T,
    pub entity: Option<TypeId>,
}

impl From<Expr> for Typed {
    fn from(node: Expr) -> Self {
        Self { node, entity: None }
    }
}

pub fn wrong_argument_count(name: &str, expected: usize) -> Expr {
    Expr::Unresolved(format!("{name} takes {}", counted(expected, "argument")))
}

impl<'s> Compiler<'s> {
    pub(super) fn value(&mut self, expression: &'s ast::Expr) -> Expr {
        self.typed(expression).node
    }

    pub(super) fn values(&mut self, expressions: &'s [ast::Expr]) -> Vec<Expr> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn boxed(&mut self, expression: &'s ast::Expr) -> Box<Expr> {
        Box::new(self.value(expression))
    }

    pub(super) fn typed(&mut self, expression: &'s ast::Expr) -> Typed {
        let untyped = match expression {
            ast::Expr::Integer(integer) => Expr::integer(*integer),
            ast::Expr::Real(real) => Expr::Literal(Literal::Real(*real)),
            ast::Expr::String(text) => Expr::string(text.clone()),
            ast::Expr::Binary(bits) => Expr::Literal(Literal::Binary(Arc::new(bits.clone()))),
            ast::Expr::Logical(logic) => Expr::Literal(Literal::Logical(*logic)),
            ast::Expr::Indeterminate => Expr::INDETERMINATE,
            ast::Expr::Name(name) => return self.name(name),
            ast::Expr::Call(name, arguments) => return self.call(name, arguments),
            ast::Expr::Attribute(base, name) => return self.attribute(base, name),
            ast::Expr::Group(base, name) => match self.dictionary.entity_named(name) {
                Some(entity) => return Typed { node: Expr::Group(self.boxed(base), entity), entity: Some(entity) },
                None => Expr::Unresolved(format!("{name} is not an entity")),
            },
            ast::Expr::Index(base, from, to) => {
                let Typed { node: base, entity } = self.typed(base);
                let from = self.boxed(from);
                let to = to.as_ref().map(|to| self.boxed(to));
                return Typed { node: Expr::Index { base: Box::new(base), from, to }, entity };
            }
            ast::Expr::Not(operand) => Expr::Not(self.boxed(operand)),
            ast::Expr::Negate(operand) => match facts::literal(expression) {
                Some(integer) => Expr::integer(integer),
                None => Expr::Negate(self.boxed(operand)),
            },
            ast::Expr::Chain(first, links) => self.chain(first, links),
            ast::Expr::Aggregate(elements) => self.aggregate(elements),
            ast::Expr::Interval(operands, operators) => {
                Expr::Interval(Box::new(operands.each_ref().map(|operand| self.value(operand))), *operators)
            }
            ast::Expr::Query { variable, source, condition } => {
                let Typed { node: source, entity } = self.typed(source);
                let slot = self.bind(variable, Declared::default(), entity).variable.slot;
                let condition = self.value(condition);
                self.bindings.pop();
                return Typed { node: Expr::Query(Box::new(Query { slot, source, condition, lookup: None })), entity };
            }
        };
        untyped.into()
    }

    fn item(&mut self, name: &str, type_: Option<TypeId>) -> Typed {
        Expr::Literal(Literal::Item(self.symbol(name), type_)).into()
    }

    /// The innermost declaration of a name is the one that is meant.
    fn name(&mut self, name: &'s str) -> Typed {
        if let Some(binding) = self.binding(name) {
            return Typed { node: Expr::Variable(self.variable(binding)), entity: binding.entity };
        }
        if let Some(member) = self.entity.and_then(|entity| self.member(entity, name)) {
            return Typed { node: member.of_self(), entity: member.entity };
        }
        if let Some(callable) = self.callable(name)
            && callable.function.is_none_or(|function| function.parameters.is_empty())
        {
            return self.call(name, &[]);
        }
        if let Some(entity) = self.dictionary.entity_named(name)
            && (self.populations.contains(&name) || !self.items.contains_key(name))
        {
            return Typed { node: Expr::Population(entity), entity: Some(entity) };
        }
        if let Some(&type_) = self.items.get(name) {
            return self.item(name, type_);
        }
        match name {
            "pi" => Expr::Literal(Literal::Real(std::f64::consts::PI)).into(),
            "const_e" => Expr::Literal(Literal::Real(std::f64::consts::E)).into(),
            _ => Expr::Unresolved(format!("{name} is not declared")).into(),
        }
    }

    pub(super) fn attribute_name(&mut self, owner: Option<TypeId>, name: &str) -> Typed<AttributeName> {
        let member = owner.and_then(|owner| self.member(owner, name));
        let node = AttributeName { name: self.symbol(name), member: member.map(|member| member.id) };
        Typed { node, entity: member.and_then(|member| member.entity) }
    }

    /// `base.name`, which may also be an enumeration item after the name of its type.
    fn attribute(&mut self, base: &'s ast::Expr, name: &'s str) -> Typed {
        if let ast::Expr::Name(qualifier) = base
            && let Some(type_) = self.dictionary.named(qualifier)
            && let Type::Enumeration(items) = self.dictionary.underlying(type_)
            && items.iter().any(|item| item.eq_ignore_ascii_case(name))
        {
            return self.item(name, Some(type_));
        }
        let base = self.typed(base);
        let name = self.attribute_name(base.entity, name);
        Typed { node: Expr::Attribute(Box::new(base.node), name.node), entity: name.entity }
    }

    fn call(&mut self, name: &str, arguments: &'s [ast::Expr]) -> Typed {
        let mut arguments = self.values(arguments);
        if let Some(Callable { body, function, entity }) = self.callable(name) {
            let expected = function.map_or(0, |function| parameters(function).count());
            if arguments.len() != expected {
                return wrong_argument_count(name, expected).into();
            }
            Typed { node: Expr::Call(body, arguments), entity }
        } else if let Some(entity) = self.dictionary.entity_named(name) {
            Typed { node: Expr::Construct(entity, arguments), entity: Some(entity) }
        } else if let Some(builtin) = Builtin::function_named(name) {
            if arguments.len() != builtin.parameter_count() {
                return wrong_argument_count(name, builtin.parameter_count()).into();
            }
            self.builtin(builtin, arguments)
        } else if self.dictionary.named(name).is_some() && arguments.len() == 1 {
            // This is not EXPRESS, but published schemas write `length_measure(0.)` for a value of that type.
            arguments.remove(0).into()
        } else {
            Expr::Unresolved(format!("the function {name} is not declared")).into()
        }
    }

    fn builtin(&self, builtin: Builtin, mut arguments: Vec<Expr>) -> Typed {
        let (Builtin::UsedIn, Some(role)) = (builtin, arguments.last().and_then(Expr::as_text)) else {
            return Expr::Builtin(builtin, arguments).into();
        };
        let roles = self.program.roles(role);
        let entity = if let Roles::Only(role) = roles { Some(role.entity) } else { None };
        Typed { node: Expr::UsedIn(Box::new(arguments.remove(0)), roles), entity }
    }

    fn aggregate(&mut self, elements: &'s [(ast::Expr, Option<ast::Expr>)]) -> Expr {
        let element = |(value, repetitions): &'s (ast::Expr, Option<ast::Expr>)| Element {
            value: self.value(value),
            repetitions: repetitions.as_ref().map(|repetitions| self.value(repetitions)),
        };
        Expr::Aggregate(elements.iter().map(element).collect())
    }

    fn chain(&mut self, first: &'s ast::Expr, links: &'s [(Operator, ast::Expr)]) -> Expr {
        let operators = || links.iter().map(|&(operator, _)| operator);
        let is_only = |wanted: Operator| operators().all(|operator| operator == wanted);
        let mut operands = vec![self.value(first)];
        operands.extend(links.iter().map(|(_, operand)| self.value(operand)));
        if is_only(Operator::And) || is_only(Operator::Or) {
            // ISO 10303-11 promises no order of evaluation, so the cheap operands come first.
            operands.order_by_key(should_run_last);
            return if is_only(Operator::And) { Expr::All(operands) } else { Expr::Any(operands) };
        }
        if is_only(Operator::Add)
            && let Some(text) = operands.iter().map(Expr::as_text).collect::<Option<String>>()
        {
            return Expr::string(text);
        }
        if is_only(Operator::Combine) {
            operands = operands.into_iter().map(as_partial).collect();
        }
        if let [left, right] = operands.as_slice()
            && let Some(test) = self.type_test(left, links[0].0, right)
        {
            return test;
        }
        let first = operands.remove(0);
        Expr::Chain(Box::new(first), operators().zip(operands).collect())
    }

    /// Recognizes `'SCHEMA.A' IN TYPEOF(x)` and `['SCHEMA.A', 'SCHEMA.B'] * TYPEOF(x)`.
    fn type_test(&self, left: &Expr, operator: Operator, right: &Expr) -> Option<Expr> {
        match (left, operator, right) {
            (name, Operator::In, Expr::Builtin(Builtin::TypeOf, of)) => {
                let type_ = self.program.type_named(name.as_text()?)?;
                Some(Expr::IsA(Box::new(of[0].clone()), type_))
            }
            (Expr::Aggregate(names), Operator::Multiply, Expr::Builtin(Builtin::TypeOf, of))
            | (Expr::Builtin(Builtin::TypeOf, of), Operator::Multiply, Expr::Aggregate(names)) => {
                let types = self.type_names(names)?;
                Some(Expr::TypesAmong(Box::new(of[0].clone()), types))
            }
            _ => None,
        }
    }

    /// `None` unless each element is a qualified name. A name that the schema lacks is in no TYPEOF, and is left out.
    fn type_names(&self, elements: &[Element]) -> Option<Vec<TypeName>> {
        let mut seen = HashSet::default();
        let mut types = Vec::new();
        for element in elements {
            let Element { value: Expr::Literal(Literal::String(name)), repetitions: None } = element else {
                return None;
            };
            if !name.contains('.') {
                return None;
            }
            if let Some(type_) = self.program.type_named(name)
                && seen.insert(type_)
            {
                types.push(TypeName { type_, name: Arc::clone(name) });
            }
        }
        Some(types)
    }
}

fn as_partial(operand: Expr) -> Expr {
    if let Expr::Group(base, entity) = operand { Expr::Partial(base, entity) } else { operand }
}

fn should_run_last(expression: &Expr) -> bool {
    match expression {
        Expr::Call(..) | Expr::Query(_) | Expr::UsedIn(..) | Expr::Builtin(Builtin::UsedIn, _) => true,
        Expr::Not(inner)
        | Expr::Attribute(inner, _)
        | Expr::Group(inner, _)
        | Expr::Index { base: inner, .. }
        | Expr::IsA(inner, _) => should_run_last(inner),
        Expr::All(operands) | Expr::Any(operands) | Expr::Builtin(_, operands) => operands.iter().any(should_run_last),
        Expr::Chain(first, links) => {
            should_run_last(first) || links.iter().any(|(_, operand)| should_run_last(operand))
        }
        _ => false,
    }
}
