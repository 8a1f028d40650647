//! Resolves the names in a schema's rules and functions, once, before any is run.

mod entity;
mod expression;
mod statement;

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::program::{
    Body, BodyId, Declared, DeclaredAggregate, Expr, Program, Rule, RuleKind, Statement, Symbol, Target, Variable,
};
use super::value::Value;
use crate::express::ast::{self, Collection};
use crate::schema::{Dictionary, Type, TypeId, facts};

/// An expression, and the entity that its value, or each of its elements, is declared to be.
type Typed = (Expr, Option<TypeId>);

struct Binding<'s> {
    name: &'s str,
    body: BodyId,
    slot: usize,
    declared: Declared,
    entity: Option<TypeId>,
}

#[derive(Clone, Copy)]
struct Callable<'s> {
    body: BodyId,
    /// `None` for a constant.
    function: Option<&'s ast::Function>,
    entity: Option<TypeId>,
}

struct Compiler<'s> {
    program: Program,
    dictionary: &'s Dictionary,
    text: &'s str,
    types: HashMap<&'s str, &'s ast::TypeDeclaration>,
    /// For each enumeration item, its type, unless several have it.
    items: HashMap<String, Option<TypeId>>,
    /// One table for the schema, and one for each function being compiled.
    callables: Vec<HashMap<&'s str, Callable<'s>>>,
    bindings: Vec<Binding<'s>>,
    body: BodyId,
    /// The entity whose attributes are in scope.
    entity: Option<TypeId>,
    /// What RETURN assigns to.
    result: Option<Target>,
    /// The entities that the global rule at hand is FOR.
    populations: Vec<&'s str>,
    next_member: u32,
}

impl Program {
    pub fn compile(schema: &ast::Schema, text: &str, dictionary: Arc<Dictionary>) -> Self {
        let program = Self {
            dictionary: Arc::clone(&dictionary),
            prefix: format!("{}.", dictionary.name.to_uppercase()),
            symbols: HashMap::default(),
            bodies: Vec::new(),
            members: vec![Vec::new(); dictionary.entities.len()],
            inverses: Vec::new(),
            rules: Vec::new(),
        };
        let declarations = &schema.declarations;
        let types = declarations.types.iter().map(|declaration| (declaration.name.as_str(), declaration)).collect();
        let (items, callables, bindings, populations) = Default::default();
        let mut compiler = Compiler {
            program,
            dictionary: &dictionary,
            text,
            types,
            items,
            callables,
            bindings,
            body: 0,
            entity: None,
            result: None,
            populations,
            next_member: 0,
        };
        compiler.declare_items();
        compiler.declare_callables(&declarations.functions, &declarations.constants);
        compiler.entities(&declarations.entities);
        declarations.constants.iter().for_each(|constant| compiler.constant(constant));
        declarations.functions.iter().for_each(|function| compiler.function(function));
        declarations.types.iter().for_each(|declaration| compiler.type_rules(declaration));
        schema.rules.iter().for_each(|rule| compiler.global_rule(rule));
        compiler.program
    }
}

impl<'s> Compiler<'s> {
    fn symbol(&mut self, name: &str) -> Symbol {
        let symbols = &mut self.program.symbols;
        symbols.get(name).copied().unwrap_or_else(|| {
            let next = Symbol(symbols.len() as u32);
            *symbols.entry(name.to_owned()).or_insert(next)
        })
    }

    fn declare_items(&mut self) {
        for id in (0..self.dictionary.names.len() as u32).map(TypeId) {
            let Type::Enumeration(items) = self.dictionary.declared(id) else { continue };
            for item in items.iter().map(|item| item.to_lowercase()) {
                self.symbol(&item);
                self.items.entry(item).and_modify(|only| *only = None).or_insert(Some(id));
            }
        }
    }

    fn new_body(&mut self) -> BodyId {
        self.program.bodies.push(Body::default());
        self.program.bodies.len() - 1
    }

    fn declare_callables(&mut self, functions: &'s [ast::Function], constants: &'s [ast::Variable]) {
        let functions = functions.iter().map(|function| (&function.name, Some(function), function.result.as_ref()));
        let constants =
            constants.iter().flat_map(|constant| constant.names.iter().map(|name| (name, None, Some(&constant.type_))));
        let callable = |(name, function, type_): (&'s String, _, Option<&ast::Type>)| {
            (
                name.as_str(),
                Callable { body: self.new_body(), function, entity: type_.and_then(|type_| self.entity_of(type_)) },
            )
        };
        let table = functions.chain(constants).map(callable).collect();
        self.callables.push(table);
    }

    fn callable(&self, name: &str) -> Option<Callable<'s>> {
        self.callables.iter().rev().find_map(|table| table.get(name)).copied()
    }

    /// Compiles the statements of a body, in a scope of its own.
    fn fill(&mut self, body: BodyId, statements: impl FnOnce(&mut Self) -> Vec<Statement>) {
        let (outer, bindings, result) =
            (std::mem::replace(&mut self.body, body), self.bindings.len(), self.result.take());
        self.program.bodies[body].is_nested = self.callables.len() > 1;
        self.program.bodies[body].statements = statements(self);
        self.bindings.truncate(bindings);
        (self.body, self.result) = (outer, result);
    }

    /// A body that computes one value from SELF.
    fn about_self(&mut self, entity: Option<TypeId>, value: impl FnOnce(&mut Self) -> Expr) -> BodyId {
        let body = self.new_body();
        self.fill_about_self(body, entity, |compiler| vec![Statement::Return(value(compiler))]);
        body
    }

    fn fill_about_self(
        &mut self,
        body: BodyId,
        entity: Option<TypeId>,
        statements: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) {
        self.entity = entity;
        self.fill(body, |compiler| {
            compiler.parameter("self", Declared::default(), entity);
            statements(compiler)
        });
        self.entity = None;
    }

    fn bind(&mut self, name: &'s str, declared: Declared, entity: Option<TypeId>) -> Target {
        let slot = self.program.bodies[self.body].variables;
        self.program.bodies[self.body].variables += 1;
        self.bindings.push(Binding { name, body: self.body, slot, declared: declared.clone(), entity });
        Target { variable: Variable { slot, outer: None }, path: Vec::new(), declared }
    }

    fn parameter(&mut self, name: &'s str, declared: Declared, entity: Option<TypeId>) {
        self.program.bodies[self.body].parameters.push(declared.clone());
        self.bind(name, declared, entity);
    }

    /// Gives `value` a declared type, by way of a variable, and returns it.
    fn returning(&mut self, type_: &'s ast::Type, value: Expr) -> Vec<Statement> {
        let declared = self.declared(type_, 0);
        let result = self.bind("", declared, None);
        vec![Statement::Assign(result.clone(), value), Statement::Return(Expr::Variable(result.variable))]
    }

    fn entity_of(&self, mut type_: &ast::Type) -> Option<TypeId> {
        while let ast::Type::Aggregate { element, .. } = type_ {
            type_ = element;
        }
        if let ast::Type::Named(name) = type_ { self.dictionary.entity_named(name) } else { None }
    }

    fn declared(&mut self, type_: &'s ast::Type, depth: usize) -> Declared {
        match type_ {
            // A type may hold itself.
            _ if depth > 16 => Declared::default(),
            ast::Type::Simple { .. } => Declared::default(),
            ast::Type::Named(name) => match self.types.get(name.as_str()).map(|declaration| &declaration.underlying) {
                Some(ast::Underlying::Type(underlying)) => {
                    let is_plain =
                        |&id: &TypeId| !matches!(self.dictionary.underlying(id), Type::Select(_) | Type::Entity);
                    Declared {
                        type_: self.dictionary.named(name).filter(is_plain),
                        ..self.declared(underlying, depth + 1)
                    }
                }
                Some(ast::Underlying::Enumeration { .. }) => {
                    Declared { type_: self.dictionary.named(name), aggregate: None }
                }
                _ => Declared::default(),
            },
            ast::Type::Aggregate { collection, bounds, element, .. } => {
                let first = Expr::Value(if *collection == Collection::Array {
                    Value::INDETERMINATE
                } else {
                    Value::integer(0)
                });
                let bounds = bounds.as_deref().map_or([first, Expr::Value(Value::INDETERMINATE)], |bounds| {
                    bounds.each_ref().map(|bound| self.value(bound))
                });
                let element = self.declared(element, depth + 1);
                let is_computed = bounds.iter().any(|bound| !matches!(bound, Expr::Value(_)))
                    || element.aggregate.as_ref().is_some_and(|it| it.is_computed);
                Declared {
                    type_: None,
                    aggregate: Some(Box::new(DeclaredAggregate {
                        collection: *collection,
                        bounds,
                        is_computed,
                        element,
                    })),
                }
            }
        }
    }

    fn constant(&mut self, constant: &'s ast::Variable) {
        for name in &constant.names {
            let Some(Callable { body, function: None, .. }) = self.callable(name) else { continue };
            self.fill(body, |compiler| {
                let value =
                    constant.initial.as_ref().map_or(Expr::Value(Value::INDETERMINATE), |value| compiler.value(value));
                compiler.returning(&constant.type_, value)
            });
        }
    }

    fn function(&mut self, function: &'s ast::Function) {
        let is_own =
            |callable: &Callable<'_>| callable.function.is_some_and(|declared| std::ptr::eq(declared, function));
        let Some(Callable { body, .. }) = self.callable(&function.name).filter(is_own) else { return };
        self.fill(body, |compiler| {
            let parameters = || {
                function
                    .parameters
                    .iter()
                    .flat_map(|parameter| parameter.names.iter().map(move |name| (name, parameter)))
            };
            let first = compiler.bindings.len();
            parameters().for_each(|(name, parameter)| {
                compiler.parameter(name, Declared::default(), compiler.entity_of(&parameter.type_))
            });
            // The bounds of one parameter may name another, so their types come second.
            for (position, (_, parameter)) in parameters().enumerate() {
                let declared = compiler.declared(&parameter.type_, 0);
                compiler.bindings[first + position].declared = declared.clone();
                compiler.program.bodies[body].parameters[position] = declared;
                compiler.program.bodies[body].shared.extend(parameter.is_shared.then_some(position));
            }
            let result = function.result.as_ref().map(|result| compiler.declared(result, 0));
            compiler.result = result
                .filter(|it| it.type_.is_some() || it.aggregate.is_some())
                .map(|result| compiler.bind("", result, None));
            compiler.algorithm(&function.body, |_| {})
        });
    }

    /// `then` runs while the algorithm's names are still in scope.
    fn algorithm(&mut self, algorithm: &'s ast::Algorithm, then: impl FnOnce(&mut Self)) -> Vec<Statement> {
        self.declare_callables(&algorithm.declarations.functions, &[]);
        let mut statements = Vec::new();
        for variable in algorithm.declarations.constants.iter().chain(&algorithm.locals) {
            for name in &variable.names {
                let (declared, initial) =
                    (self.declared(&variable.type_, 0), variable.initial.as_ref().map(|value| self.value(value)));
                let is_array =
                    declared.aggregate.as_ref().is_some_and(|aggregate| aggregate.collection == Collection::Array);
                let target = self.bind(name, declared, self.entity_of(&variable.type_));
                // An array has its places from the start, so that they can be assigned one by one.
                statements.extend(
                    initial
                        .or(is_array.then(|| Expr::Aggregate(Vec::new())))
                        .map(|value| Statement::Assign(target, value)),
                );
            }
        }
        algorithm.declarations.functions.iter().for_each(|function| self.function(function));
        statements.extend(self.statements(&algorithm.statements));
        then(self);
        self.callables.pop();
        statements
    }

    /// An unlabelled rule goes by its position.
    fn add_rule(&mut self, owner: &str, label: (Option<&String>, usize), span: &Range<usize>, kind: RuleKind) {
        let lines: Vec<&str> = self.text[span.clone()].lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let label = label.0.cloned().unwrap_or_else(|| (label.1 + 1).to_string());
        self.program.rules.push(Rule { owner: owner.to_owned(), label, text: lines.join("\n  "), kind });
    }

    fn where_rules(&mut self, owner: &str, rules: &'s [ast::DomainRule]) {
        let Some(id) = self.dictionary.named(owner) else { return };
        for (position, rule) in rules.iter().enumerate() {
            let body = self.about_self(self.dictionary.entity_named(owner), |compiler| compiler.value(&rule.condition));
            self.add_rule(owner, (rule.label.as_ref(), position), &rule.span, RuleKind::Where(id, body));
        }
    }

    fn type_rules(&mut self, declaration: &'s ast::TypeDeclaration) {
        self.where_rules(&declaration.name, &declaration.rules);
        if let (ast::Underlying::Type(underlying), Some(id)) =
            (&declaration.underlying, self.dictionary.named(&declaration.name))
        {
            let end = self.text[declaration.offset..]
                .find(';')
                .map_or(self.text.len(), |length| declaration.offset + length + 1);
            let own = Expr::Variable(Variable { slot: 0, outer: None });
            if let Some(body) = self.computed_size(None, underlying, own) {
                self.add_rule(
                    &declaration.name,
                    (Some(&"size".into()), 0),
                    &(declaration.offset..end),
                    RuleKind::Where(id, body),
                );
            }
        }
    }

    /// A body that says whether `value` fits the bounds or width that a dictionary cannot hold.
    fn computed_size(&mut self, entity: Option<TypeId>, type_: &'s ast::Type, value: Expr) -> Option<BodyId> {
        use super::eval::Builtin;
        has_computed_size(type_).then_some(())?;
        let (body, mut innermost) = (self.new_body(), type_);
        while let ast::Type::Aggregate { element, .. } = innermost {
            innermost = element;
        }
        self.fill_about_self(body, entity, |compiler| {
            let (width, is_fixed) = match innermost {
                ast::Type::Simple { width: Some(width), is_fixed, .. } => (compiler.value(width), *is_fixed),
                _ => (Expr::Value(Value::INDETERMINATE), false),
            };
            let declared = compiler.declared(type_, 0);
            let bounded = compiler.bind("", declared, None);
            let arguments = vec![Expr::Variable(bounded.variable), width, Expr::Value(Value::boolean(is_fixed))];
            vec![Statement::Assign(bounded, value), Statement::Return(Expr::Builtin(Builtin::FitsSize, arguments))]
        });
        Some(body)
    }

    fn global_rule(&mut self, rule: &'s ast::Rule) {
        self.populations = rule.entities.iter().map(String::as_str).collect();
        let body = self.new_body();
        self.fill(body, |compiler| {
            compiler.algorithm(&rule.body, |compiler| {
                for (position, clause) in rule.rules.iter().enumerate() {
                    let condition = expression::with_offenders(compiler.value(&clause.condition));
                    compiler.add_rule(
                        &rule.name,
                        (clause.label.as_ref(), position),
                        &clause.span,
                        RuleKind::Global(body, condition),
                    );
                }
            })
        });
    }
}

fn has_computed_size(type_: &ast::Type) -> bool {
    let is_computed = |size: &ast::Expr| facts::literal(size).is_none() && !matches!(size, ast::Expr::Indeterminate);
    match type_ {
        ast::Type::Simple { width, .. } => width.as_deref().is_some_and(is_computed),
        ast::Type::Named(_) => false,
        ast::Type::Aggregate { bounds, element, .. } => {
            bounds.iter().any(|bounds| bounds.iter().any(is_computed)) || has_computed_size(element)
        }
    }
}
