//! Expressions. The idioms that long forms repeat thousands of times get nodes of their own.

use std::rc::Rc;

use super::{Callable, Compiler, Typed};
use crate::express::ast::{self, Collection, Operator};
use crate::rules::eval::Builtin;
use crate::rules::program::{AttributeName, Declared, Expr, Query, Variable};
use crate::rules::value::{Data, Value};
use crate::schema::TypeId;

impl<'s> Compiler<'s> {
    pub(super) fn value(&mut self, expression: &'s ast::Expr) -> Expr {
        self.typed(expression).0
    }

    pub(super) fn values(&mut self, expressions: &'s [ast::Expr]) -> Vec<Expr> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn boxed(&mut self, expression: &'s ast::Expr) -> Box<Expr> {
        Box::new(self.value(expression))
    }

    pub(super) fn typed(&mut self, expression: &'s ast::Expr) -> Typed {
        let untyped = match expression {
            ast::Expr::Integer(integer) => Expr::Value(Value::integer(*integer)),
            ast::Expr::Real(real) => Expr::Value(Value::real(*real)),
            ast::Expr::String(text) => Expr::Value(Value::string(text.clone())),
            ast::Expr::Binary(bits) => Expr::Value(Data::Binary(Rc::new(bits.clone())).into()),
            ast::Expr::Logical(logic) => Expr::Value((*logic).into()),
            ast::Expr::Indeterminate => Expr::Value(Value::INDETERMINATE),
            ast::Expr::Name(name) => return self.name(name),
            ast::Expr::Call(name, arguments) => return self.call(name, arguments),
            ast::Expr::Attribute(base, name) => return self.attribute(base, name),
            ast::Expr::Group(base, name) => match self.dictionary.entity_named(name) {
                Some(entity) => return (Expr::Group(self.boxed(base), entity), Some(entity)),
                None => Expr::Unresolved(format!("{name} is no entity")),
            },
            ast::Expr::Index(base, from, to) => {
                let (base, entity) = self.typed(base);
                return (Expr::Index(Box::new(base), self.boxed(from), to.as_ref().map(|to| self.boxed(to))), entity);
            }
            ast::Expr::Not(operand) => Expr::Not(self.boxed(operand)),
            ast::Expr::Negate(operand) => match crate::schema::facts::literal(expression) {
                Some(integer) => Expr::Value(Value::integer(integer)),
                None => Expr::Negate(self.boxed(operand)),
            },
            ast::Expr::Chain(first, links) => self.chain(first, links),
            ast::Expr::Aggregate(elements) => self.aggregate(elements),
            ast::Expr::Interval(operands, operators) => {
                Expr::Interval(Box::new(operands.each_ref().map(|it| self.value(it))), *operators)
            }
            ast::Expr::Query { variable, source, condition } => {
                let (source, entity) = self.typed(source);
                let slot = self.bind(variable, Declared::default(), entity).variable.slot;
                let condition = self.value(condition);
                self.bindings.pop();
                return (Expr::Query(Box::new(Query { slot, source, condition })), entity);
            }
        };
        (untyped, None)
    }

    pub(super) fn variable(&self, name: &str) -> Option<(Variable, &super::Binding<'s>)> {
        let binding = self.bindings.iter().rfind(|binding| binding.name == name)?;
        Some((Variable { slot: binding.slot, outer: Some(binding.body).filter(|&body| body != self.body) }, binding))
    }

    fn item(&mut self, name: &str, type_: Option<TypeId>) -> Typed {
        (Expr::Value(Value { type_, ..Data::Item(self.symbol(name)).into() }), None)
    }

    /// The innermost declaration of a name wins.
    fn name(&mut self, name: &'s str) -> Typed {
        if let Some((variable, binding)) = self.variable(name) {
            (Expr::Variable(variable), binding.entity)
        } else if let Some(member) = self.entity.and_then(|entity| self.member(entity, name)) {
            let own = Box::new(Expr::Variable(Variable { slot: 0, outer: None }));
            (Expr::Attribute(own, AttributeName { name: member.name, member: Some(member.id) }), member.entity)
        } else if self
            .callable(name)
            .is_some_and(|callable| callable.function.is_none_or(|function| function.parameters.is_empty()))
        {
            self.call(name, &[])
        } else if let Some(entity) = self
            .dictionary
            .entity_named(name)
            .filter(|_| self.populations.contains(&name) || !self.items.contains_key(name))
        {
            (Expr::Population(entity), Some(entity))
        } else if let Some(&type_) = self.items.get(name) {
            self.item(name, type_)
        } else {
            let constant = match name {
                "pi" => Expr::Value(Value::real(std::f64::consts::PI)),
                "const_e" => Expr::Value(Value::real(std::f64::consts::E)),
                _ => Expr::Unresolved(format!("{name} is not declared")),
            };
            (constant, None)
        }
    }

    pub(super) fn attribute_name(&mut self, entity: Option<TypeId>, name: &str) -> (AttributeName, Option<TypeId>) {
        let member = entity.and_then(|entity| self.member(entity, name));
        (
            AttributeName { name: self.symbol(name), member: member.map(|member| member.id) },
            member.and_then(|member| member.entity),
        )
    }

    fn attribute(&mut self, base: &'s ast::Expr, name: &'s str) -> Typed {
        if let ast::Expr::Name(qualifier) = base
            && let Some(type_) = self.dictionary.named(qualifier)
            && let crate::schema::Type::Enumeration(items) = self.dictionary.underlying(type_)
            && items.iter().any(|item| item.eq_ignore_ascii_case(name))
        {
            return self.item(name, Some(type_));
        }
        let (base, entity) = self.typed(base);
        let (name, entity) = self.attribute_name(entity, name);
        (Expr::Attribute(Box::new(base), name), entity)
    }

    fn call(&mut self, name: &str, arguments: &'s [ast::Expr]) -> Typed {
        let mut arguments = self.values(arguments);
        let miscounted =
            |due: usize| Expr::Unresolved(format!("{name} takes {}", crate::text::wording::counted(due, "argument")));
        if let Some(Callable { body, function, entity }) = self.callable(name) {
            let due =
                function.map_or(0, |function| function.parameters.iter().map(|parameter| parameter.names.len()).sum());
            (if arguments.len() == due { Expr::Call(body, arguments) } else { miscounted(due) }, entity)
        } else if let Some(entity) = self.dictionary.entity_named(name) {
            (Expr::Construct(entity, arguments), Some(entity))
        } else if let Some((builtin, due)) = Builtin::named(name) {
            match (builtin, arguments.last().and_then(constant_text).filter(|role| !role.is_empty())) {
                _ if arguments.len() != due => (miscounted(due), None),
                (Builtin::UsedIn, Some(role)) => {
                    let role = self.program.role(role);
                    (Expr::UsedIn(Box::new(arguments.swap_remove(0)), role), role.map(|role| role.entity))
                }
                _ => (Expr::Builtin(builtin, arguments), None),
            }
        } else if let (Some(_), [_]) = (self.dictionary.named(name), arguments.as_slice()) {
            // Not EXPRESS, but long forms write `length_measure(0.)` for a value of that type.
            (arguments.swap_remove(0), None)
        } else {
            (Expr::Unresolved(format!("the function {name} is not declared")), None)
        }
    }

    fn aggregate(&mut self, elements: &'s [(ast::Expr, Option<ast::Expr>)]) -> Expr {
        let elements: Vec<_> = elements
            .iter()
            .map(|(item, times)| (self.value(item), times.as_ref().map(|times| self.value(times))))
            .collect();
        let constant = |element: &(Expr, Option<Expr>)| {
            if let (Expr::Value(value), None) = element { Some(value.clone()) } else { None }
        };
        match elements.iter().map(constant).collect() {
            Some(items) => Expr::Value(Value::aggregate(Collection::Any, items)),
            None => Expr::Aggregate(elements),
        }
    }

    fn chain(&mut self, first: &'s ast::Expr, links: &'s [(Operator, ast::Expr)]) -> Expr {
        let is_only = |wanted| links.iter().all(|(operator, _)| *operator == wanted);
        let mut operands: Vec<Expr> =
            [first].into_iter().chain(links.iter().map(|(_, operand)| operand)).map(|it| self.value(it)).collect();
        if is_only(Operator::And) || is_only(Operator::Or) {
            // Nothing has side effects, so the cheap operands may decide first.
            operands.sort_by_key(is_costly);
            return if is_only(Operator::And) { Expr::All(operands) } else { Expr::Any(operands) };
        }
        if is_only(Operator::Add)
            && let Some(text) = operands.iter().map(constant_text).collect::<Option<String>>()
        {
            return Expr::Value(Value::string(text));
        }
        if is_only(Operator::Combine) {
            operands = operands
                .into_iter()
                .map(|it| if let Expr::Group(base, entity) = it { Expr::Partial(base, entity) } else { it })
                .collect();
        }
        let type_named =
            |name: &Value| if let Data::String(name) = &name.data { self.program.type_named(name) } else { None };
        match (links[0].0, operands.as_mut_slice()) {
            (Operator::In, [Expr::Value(name), Expr::Builtin(Builtin::TypeOf, of)]) => {
                if let Some(type_) = type_named(name) {
                    return Expr::IsA(Box::new(of.remove(0)), type_);
                }
            }
            (
                Operator::Multiply,
                [Expr::Value(names), Expr::Builtin(Builtin::TypeOf, of)]
                | [Expr::Builtin(Builtin::TypeOf, of), Expr::Value(names)],
            ) => {
                // A qualified name that the schema lacks is in no TYPEOF.
                let is_qualified = |name: &Value| matches!(&name.data, Data::String(name) if name.contains('.'));
                if names.as_aggregate().is_some() && names.items().iter().all(is_qualified) {
                    let mut seen = foldhash::HashSet::default();
                    let types = names
                        .items()
                        .iter()
                        .filter_map(|name| Some((type_named(name).filter(|&it| seen.insert(it))?, name.clone())));
                    return Expr::TypesAmong(Box::new(of.remove(0)), types.collect());
                }
            }
            _ => {}
        }
        let first = Box::new(operands.remove(0));
        Expr::Chain(first, links.iter().map(|(operator, _)| *operator).zip(operands).collect())
    }
}

fn constant_text(expression: &Expr) -> Option<&str> {
    if let Expr::Value(Value { data: Data::String(text), .. }) = expression { Some(text) } else { None }
}

fn is_costly(expression: &Expr) -> bool {
    match expression {
        Expr::Call(..) | Expr::Query(_) | Expr::UsedIn(..) | Expr::Builtin(Builtin::UsedIn, _) => true,
        Expr::Not(inner)
        | Expr::Attribute(inner, _)
        | Expr::Group(inner, _)
        | Expr::Index(inner, ..)
        | Expr::IsA(inner, _) => is_costly(inner),
        Expr::All(operands) | Expr::Any(operands) | Expr::Builtin(_, operands) => operands.iter().any(is_costly),
        Expr::Chain(first, links) => is_costly(first) || links.iter().any(|(_, operand)| is_costly(operand)),
        _ => false,
    }
}

/// Marks the usual form of a global rule, whose query finds the instances that break it.
pub fn with_offenders(condition: Expr) -> Expr {
    let Expr::Chain(left, links) = &condition else { return condition };
    let [(Operator::Equal, right)] = links.as_slice() else { return condition };
    let query = match (&**left, right) {
        (Expr::Builtin(Builtin::SizeOf, of), Expr::Value(zero))
        | (Expr::Value(zero), Expr::Builtin(Builtin::SizeOf, of))
            if zero.as_integer() == Some(0) =>
        {
            &of[0]
        }
        (query, Expr::Value(empty)) if empty.as_aggregate().is_some_and(|empty| empty.items.is_empty()) => query,
        _ => return condition,
    };
    if let Expr::Query(query) = query { Expr::Offenders(query.clone()) } else { condition }
}
