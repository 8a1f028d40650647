//! Statements, and the targets that they write to.

use super::declared::seen_from_inside;
use super::expression::{Typed, wrong_argument_count};
use super::function::parameters;
use super::{Callable, Compiler, return_through};
use crate::express::ast::{self, Operator};
use crate::rules::builtin::Builtin;
use crate::rules::tree::{CaseAction, Counter, Declared, Expr, Repeat, Statement, Step, Target, Variable};

fn failing(reason: String) -> Statement {
    Statement::Return(Expr::Unresolved(reason))
}

impl<'s> Compiler<'s> {
    pub(super) fn statements(&mut self, statements: &'s [ast::Statement]) -> Vec<Statement> {
        statements.iter().flat_map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &'s ast::Statement) -> Vec<Statement> {
        let single = match statement {
            ast::Statement::Compound(statements) => return self.statements(statements),
            ast::Statement::Alias { name, target, body } => return self.alias(name, target, body),
            ast::Statement::Return(value) => return self.return_(value.as_ref()),
            ast::Statement::Assign { target, value } => {
                let value = self.value(value);
                self.assignment(target, value)
            }
            ast::Statement::Case { selector, actions, otherwise } => Statement::Case {
                selector: self.value(selector),
                actions: actions
                    .iter()
                    .map(|(labels, action)| CaseAction { labels: self.values(labels), body: self.statement(action) })
                    .collect(),
                otherwise: otherwise.as_ref().map_or_else(Vec::new, |otherwise| self.statement(otherwise)),
            },
            ast::Statement::If { condition, then, otherwise } => Statement::If {
                condition: self.value(condition),
                then: self.statements(then),
                otherwise: self.statements(otherwise),
            },
            ast::Statement::Call { name, arguments } => self.procedure_call(name, arguments),
            ast::Statement::Repeat(repeat) => self.repeat(repeat),
            ast::Statement::Escape => Statement::Escape,
            ast::Statement::Skip => Statement::Skip,
        };
        vec![single]
    }

    fn return_(&mut self, value: Option<&'s ast::Expr>) -> Vec<Statement> {
        let value = value.map_or(Expr::INDETERMINATE, |value| self.value(value));
        match &self.result {
            Some(result) => return_through(result.clone(), value),
            None => vec![Statement::Return(value)],
        }
    }

    fn target(&mut self, written: &'s ast::Expr) -> Option<Typed<Target>> {
        match written {
            ast::Expr::Name(name) => {
                let binding = self.binding(name)?;
                let declared = if binding.body == self.body {
                    binding.declared.clone()
                } else {
                    seen_from_inside(&binding.declared, binding.body)
                };
                let node = Target { variable: self.variable(binding), path: Vec::new(), declared };
                Some(Typed { node, entity: binding.entity })
            }
            ast::Expr::Group(base, entity) => {
                Some(Typed { node: self.target(base)?.node, entity: self.dictionary.entity_named(entity) })
            }
            ast::Expr::Attribute(base, name) => {
                let Typed { node: mut target, entity } = self.target(base)?;
                let name = self.attribute_name(entity, name);
                target.path.push(Step::Attribute(name.node));
                target.declared = Declared::default();
                Some(Typed { node: target, entity: name.entity })
            }
            ast::Expr::Index(base, index, None) => {
                let Typed { node: mut target, entity } = self.target(base)?;
                target.path.push(Step::Index(self.value(index)));
                target.declared = target.declared.aggregate.map(|aggregate| aggregate.element).unwrap_or_default();
                Some(Typed { node: target, entity })
            }
            _ => None,
        }
    }

    fn assignment(&mut self, written: &'s ast::Expr, value: Expr) -> Statement {
        let Some(Typed { node: target, .. }) = self.target(written) else {
            return failing("it assigns to something that is not a variable".into());
        };
        match value {
            Expr::Chain(first, links)
                if target.path.is_empty()
                    && matches!(*first, Expr::Variable(variable) if variable == target.variable)
                    && links.iter().all(|(operator, _)| *operator == Operator::Add) =>
            {
                Statement::Extend(target, links.into_iter().map(|(_, operand)| operand).collect())
            }
            value => Statement::Assign(target, value),
        }
    }

    /// The alias is a variable of its own, and each write to it or to the original is copied to the other at once.
    fn alias(&mut self, name: &'s str, written: &'s ast::Expr, body: &'s [ast::Statement]) -> Vec<Statement> {
        let value = self.typed(written);
        let original = self.target(written).map(|target| target.node);
        let declared = original.as_ref().map(|original| original.declared.clone()).unwrap_or_default();
        let alias = self.bind(name, declared, value.entity);
        let mut statements = self.statements(body);
        self.bindings.pop();
        if let Some(original) = original {
            let refresh = (original.variable, Statement::Assign(alias.clone(), value.node.clone()));
            let write_back = (alias.variable, Statement::Assign(original, Expr::Variable(alias.variable)));
            insert_after_writes(&mut statements, &[write_back, refresh]);
        }
        statements.insert(0, Statement::Assign(alias, value.node));
        statements
    }

    fn procedure_call(&mut self, name: &str, written: &'s [ast::Expr]) -> Statement {
        let arguments = self.values(written);
        if let Some(Callable { body, function: Some(procedure), .. }) = self.callable(name) {
            let expected = parameters(procedure).count();
            if arguments.len() != expected {
                return Statement::Return(wrong_argument_count(name, expected));
            }
            let outputs = written
                .iter()
                .zip(parameters(procedure))
                .filter(|(_, (_, parameter))| parameter.is_var)
                .map(|(argument, _)| self.target(argument).map(|target| target.node));
            return Statement::Call { procedure: body, arguments, outputs: outputs.collect() };
        }
        match (name, written) {
            ("insert", [list, _, _]) => self.assignment(list, Expr::Builtin(Builtin::Insert, arguments)),
            ("remove", [list, _]) => self.assignment(list, Expr::Builtin(Builtin::Remove, arguments)),
            _ => failing(format!("the procedure {name} is not declared")),
        }
    }

    fn repeat(&mut self, repeat: &'s ast::Repeat) -> Statement {
        let scope = self.bindings.len();
        let counter = repeat.counter.as_ref().map(|ast::Counter { variable, from, to, by }| {
            let from = self.value(from);
            let to = self.value(to);
            let by = by.as_ref().map_or(Expr::integer(1), |by| self.value(by));
            Counter { slot: self.bind(variable, Declared::default(), None).variable.slot, from, to, by }
        });
        let while_ = repeat.while_.as_ref().map(|condition| self.value(condition));
        let until = repeat.until.as_ref().map(|condition| self.value(condition));
        let body = self.statements(&repeat.body);
        self.bindings.truncate(scope);
        Statement::Repeat(Box::new(Repeat { counter, while_, until, body, filter: None }))
    }
}

/// Inserts each of the additions after every statement, at any depth, that writes to its variable.
fn insert_after_writes(statements: &mut Vec<Statement>, additions: &[(Variable, Statement)]) {
    for mut statement in std::mem::take(statements) {
        let written: Vec<Variable> = statement.targets().iter().map(|target| target.variable).collect();
        for block in statement.blocks_mut() {
            insert_after_writes(block, additions);
        }
        statements.push(statement);
        let due = additions.iter().filter(|(variable, _)| written.contains(variable));
        statements.extend(due.map(|(_, added)| added.clone()));
    }
}
