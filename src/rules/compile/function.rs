//! Functions, procedures and constants.

use foldhash::HashMap;

use super::{Callable, Compiler};
use crate::express::ast::{self, Collection};
use crate::rules::tree::{Declared, Expr, Statement};

/// Each parameter's name, with the declaration that it may share with others.
pub fn parameters(function: &ast::Function) -> impl Iterator<Item = (&str, &ast::Variable)> {
    function.parameters.iter().flat_map(|declaration| declaration.names.iter().map(move |name| (&**name, declaration)))
}

impl<'s> Compiler<'s> {
    /// Opens a scope with these names, so that they can be called before they are compiled.
    pub(super) fn declare_callables(&mut self, functions: &'s [ast::Function], constants: &'s [ast::Variable]) {
        let mut table = HashMap::default();
        for function in functions {
            let entity = function.result.as_ref().and_then(|result| self.entity_of(result));
            table.insert(function.name.as_str(), Callable { body: self.new_body(), function: Some(function), entity });
        }
        for constant in constants {
            let entity = self.entity_of(&constant.type_);
            for name in &constant.names {
                table.insert(name.as_str(), Callable { body: self.new_body(), function: None, entity });
            }
        }
        self.callables.push(table);
    }

    pub(super) fn constant(&mut self, constant: &'s ast::Variable) {
        for name in &constant.names {
            let Some(Callable { body, function: None, .. }) = self.callable(name) else { continue };
            self.fill(body, |compiler| {
                let value = constant.initial.as_ref().map_or(Expr::INDETERMINATE, |value| compiler.value(value));
                compiler.returning(&constant.type_, value)
            });
        }
    }

    pub(super) fn function(&mut self, function: &'s ast::Function) {
        let Some(Callable { body, function: Some(declared), .. }) = self.callable(&function.name) else { return };
        // Of two functions with one name, only the later one can be called.
        if !std::ptr::eq(declared, function) {
            return;
        }
        self.fill(body, |compiler| {
            compiler.declare_parameters(function);
            let result = function.result.as_ref().map(|result| compiler.declared(result));
            compiler.result = result.filter(Declared::has_effect).map(|result| compiler.temporary(result));
            compiler.algorithm(&function.body, |_| {})
        });
    }

    fn declare_parameters(&mut self, function: &'s ast::Function) {
        let first = self.bindings.len();
        for (name, parameter) in parameters(function) {
            self.parameter(name, self.entity_of(&parameter.type_));
        }
        // The bounds of one parameter may name another, so the types are compiled after all names are known.
        for (position, (_, parameter)) in parameters(function).enumerate() {
            let declared = self.declared(&parameter.type_);
            self.bindings[first + position].declared = declared.clone();
            let body = &mut self.program.bodies[self.body];
            body.parameters[position] = declared;
            if parameter.is_var {
                body.var_parameters.push(position);
            }
        }
    }

    /// `then` runs while the algorithm's names are still in scope.
    pub(super) fn algorithm(&mut self, algorithm: &'s ast::Algorithm, then: impl FnOnce(&mut Self)) -> Vec<Statement> {
        self.declare_callables(&algorithm.declarations.functions, &[]);
        self.program.bodies[self.body].has_inner_functions = !algorithm.declarations.functions.is_empty();
        let mut statements = Vec::new();
        for variable in algorithm.declarations.constants.iter().chain(&algorithm.locals) {
            statements.extend(variable.names.iter().filter_map(|name| self.local(name, variable)));
        }
        algorithm.declarations.functions.iter().for_each(|function| self.function(function));
        statements.extend(self.statements(&algorithm.statements));
        then(self);
        self.callables.pop();
        statements
    }

    /// Declares a local variable, and returns the statement that gives it its first value.
    fn local(&mut self, name: &'s str, variable: &'s ast::Variable) -> Option<Statement> {
        let declared = self.declared(&variable.type_);
        let initial = match &variable.initial {
            Some(initial) => Some(self.value(initial)),
            // An array has its positions from the start, so that they can be assigned one by one.
            None if declared.collection() == Some(Collection::Array) => Some(Expr::list([])),
            None => None,
        };
        let target = self.bind(name, declared, self.entity_of(&variable.type_));
        initial.map(|value| Statement::Assign(target, value))
    }
}
