//! Resolves the names in a schema's rules and functions, once, before any is run.

mod declared;
mod entity;
mod expression;
mod function;
mod rule;
mod statement;

use std::sync::Arc;

use foldhash::HashMap;

use super::optimize::optimize;
use super::program::{Body, Program};
use super::tree::{BodyId, Declared, Expr, Statement, Symbol, Target, Variable};
use crate::express::ast;
use crate::schema::{Dictionary, Type, TypeId};

/// A variable that is in scope.
struct Binding<'s> {
    name: &'s str,
    body: BodyId,
    slot: usize,
    declared: Declared,
    /// The entity that its value, or each of its elements, is declared to be.
    entity: Option<TypeId>,
}

/// A function, a procedure or a constant.
#[derive(Clone, Copy)]
struct Callable<'s> {
    body: BodyId,
    /// `None` for a constant.
    function: Option<&'s ast::Function>,
    /// The entity that its result, or each element of it, is declared to be.
    entity: Option<TypeId>,
}

struct Compiler<'s> {
    program: Program,
    dictionary: &'s Dictionary,
    text: &'s str,
    types: HashMap<&'s str, &'s ast::TypeDeclaration>,
    /// For each enumeration item, its type, unless several types have it.
    items: HashMap<String, Option<TypeId>>,
    /// One table for the schema, and one for each function being compiled.
    callables: Vec<HashMap<&'s str, Callable<'s>>>,
    bindings: Vec<Binding<'s>>,
    /// The body being compiled.
    body: BodyId,
    /// The entity whose attributes are in scope.
    entity: Option<TypeId>,
    /// What RETURN assigns to.
    result: Option<Target>,
    /// The entities that the current global rule names after FOR.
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
            invariant_count: 0,
        };
        let declarations = &schema.declarations;
        let mut compiler = Compiler {
            program,
            dictionary: &dictionary,
            text,
            types: declarations.types.iter().map(|declaration| (declaration.name.as_str(), declaration)).collect(),
            items: HashMap::default(),
            callables: Vec::new(),
            bindings: Vec::new(),
            body: 0,
            entity: None,
            result: None,
            populations: Vec::new(),
            next_member: 0,
        };
        compiler.declare_items();
        compiler.declare_callables(&declarations.functions, &declarations.constants);
        compiler.entities(&declarations.entities);
        declarations.constants.iter().for_each(|constant| compiler.constant(constant));
        declarations.functions.iter().for_each(|function| compiler.function(function));
        declarations.types.iter().for_each(|declaration| compiler.type_rules(declaration));
        schema.rules.iter().for_each(|rule| compiler.global_rule(rule));
        optimize(&mut compiler.program);
        compiler.program
    }
}

impl<'s> Compiler<'s> {
    fn symbol(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.program.symbols.get(name) {
            return symbol;
        }
        let symbol = Symbol(self.program.symbols.len() as u32);
        self.program.symbols.insert(name.to_owned(), symbol);
        symbol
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

    fn callable(&self, name: &str) -> Option<Callable<'s>> {
        self.callables.iter().rev().find_map(|table| table.get(name)).copied()
    }

    fn binding(&self, name: &str) -> Option<&Binding<'s>> {
        self.bindings.iter().rfind(|binding| binding.name == name)
    }

    /// A binding as the body being compiled refers to it.
    fn variable(&self, binding: &Binding<'_>) -> Variable {
        Variable { slot: binding.slot, outer: (binding.body != self.body).then_some(binding.body) }
    }

    fn new_body(&mut self) -> BodyId {
        self.program.bodies.push(Body::default());
        self.program.bodies.len() - 1
    }

    /// Compiles the statements of a body, in a scope of its own.
    fn fill(&mut self, body: BodyId, statements: impl FnOnce(&mut Self) -> Vec<Statement>) {
        let outer_body = std::mem::replace(&mut self.body, body);
        let outer_result = self.result.take();
        let outer_bindings = self.bindings.len();
        self.program.bodies[body].is_nested = self.callables.len() > 1;
        self.program.bodies[body].statements = statements(self);
        self.bindings.truncate(outer_bindings);
        self.result = outer_result;
        self.body = outer_body;
    }

    /// Like `fill`, with SELF as the first parameter and the attributes of `entity` in scope.
    fn fill_with_self(
        &mut self,
        body: BodyId,
        entity: Option<TypeId>,
        statements: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) {
        self.entity = entity;
        self.fill(body, |compiler| {
            compiler.parameter("self", entity);
            statements(compiler)
        });
        self.entity = None;
    }

    /// A new body that computes one value from SELF.
    fn function_of_self(&mut self, entity: Option<TypeId>, value: impl FnOnce(&mut Self) -> Expr) -> BodyId {
        let body = self.new_body();
        self.fill_with_self(body, entity, |compiler| vec![Statement::Return(value(compiler))]);
        body
    }

    /// Adds a variable to the body being compiled.
    fn bind(&mut self, name: &'s str, declared: Declared, entity: Option<TypeId>) -> Target {
        let slot = self.program.bodies[self.body].variable_count;
        self.program.bodies[self.body].variable_count += 1;
        self.bindings.push(Binding { name, body: self.body, slot, declared: declared.clone(), entity });
        Target { variable: Variable::local(slot), path: Vec::new(), declared }
    }

    /// A variable that no name in the schema can mean.
    fn temporary(&mut self, declared: Declared) -> Target {
        self.bind("", declared, None)
    }

    fn parameter(&mut self, name: &'s str, entity: Option<TypeId>) -> Variable {
        self.program.bodies[self.body].parameters.push(Declared::default());
        self.bind(name, Declared::default(), entity).variable
    }

    /// Statements that return `value` with a declared type, which an assignment gives it.
    fn returning(&mut self, type_: &'s ast::Type, value: Expr) -> Vec<Statement> {
        let declared = self.declared(type_);
        if !declared.has_effect() {
            return vec![Statement::Return(value)];
        }
        return_through(self.temporary(declared), value)
    }
}

/// The assignment gives the value the type of `result`.
fn return_through(result: Target, value: Expr) -> Vec<Statement> {
    let returned = Expr::Variable(result.variable);
    vec![Statement::Assign(result, value), Statement::Return(returned)]
}
