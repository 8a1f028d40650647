//! Statements, and the targets that they write to.

use super::{Callable, Compiler};
use crate::express::ast::{self, Operator};
use crate::rules::eval::Builtin;
use crate::rules::program::{Declared, Expr, Repeat, Statement, Step, Target};
use crate::rules::value::Value;
use crate::schema::TypeId;

fn failing(reason: String) -> Statement {
    Statement::Return(Expr::Unresolved(reason))
}

impl<'s> Compiler<'s> {
    pub(super) fn statements(&mut self, statements: &'s [ast::Statement]) -> Vec<Statement> {
        statements.iter().flat_map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &'s ast::Statement) -> Vec<Statement> {
        vec![match statement {
            ast::Statement::Compound(statements) => return self.statements(statements),
            ast::Statement::Alias { name, target, body } => return self.alias(name, target, body),
            ast::Statement::Assign { target, value } => {
                let value = self.value(value);
                self.assignment(target, value)
            }
            ast::Statement::Case { selector, actions, otherwise } => Statement::Case(
                self.value(selector),
                actions.iter().map(|(labels, action)| (self.values(labels), self.statement(action))).collect(),
                otherwise.as_ref().map_or_else(Vec::new, |otherwise| self.statement(otherwise)),
            ),
            ast::Statement::If { condition, then, otherwise } => {
                Statement::If(self.value(condition), self.statements(then), self.statements(otherwise))
            }
            ast::Statement::Call { name, arguments } => self.procedure_call(name, arguments),
            ast::Statement::Repeat(repeat) => self.repeat(repeat),
            ast::Statement::Return(value) => {
                let value = value.as_ref().map_or(Expr::Value(Value::INDETERMINATE), |value| self.value(value));
                match self.result.clone() {
                    Some(result) => {
                        return vec![
                            Statement::Assign(result.clone(), value),
                            Statement::Return(Expr::Variable(result.variable)),
                        ];
                    }
                    None => Statement::Return(value),
                }
            }
            ast::Statement::Escape => Statement::Escape,
            ast::Statement::Skip => Statement::Skip,
        }]
    }

    /// With the entity that the target is declared to be.
    fn target(&mut self, written: &'s ast::Expr) -> Option<(Target, Option<TypeId>)> {
        match written {
            ast::Expr::Name(name) => {
                let (variable, binding) = self.variable(name)?;
                Some((Target { variable, path: Vec::new(), declared: binding.declared.clone() }, binding.entity))
            }
            ast::Expr::Group(base, entity) => Some((self.target(base)?.0, self.dictionary.entity_named(entity))),
            ast::Expr::Attribute(base, name) => {
                let (mut target, entity) = self.target(base)?;
                let (name, entity) = self.attribute_name(entity, name);
                target.path.push(Step::Attribute(name));
                Some((Target { declared: Declared::default(), ..target }, entity))
            }
            ast::Expr::Index(base, index, None) => {
                let (mut target, entity) = self.target(base)?;
                target.path.push(Step::Index(self.value(index)));
                target.declared =
                    target.declared.aggregate.map_or_else(Declared::default, |aggregate| aggregate.element);
                Some((target, entity))
            }
            _ => None,
        }
    }

    fn assignment(&mut self, written: &'s ast::Expr, value: Expr) -> Statement {
        let Some((target, _)) = self.target(written) else {
            return failing("something that is no variable is assigned to".into());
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

    /// The alias is a variable of its own, and each write to it is passed on at once.
    fn alias(&mut self, name: &'s str, written: &'s ast::Expr, body: &'s [ast::Statement]) -> Vec<Statement> {
        let ((value, entity), original) = (self.typed(written), self.target(written).map(|(target, _)| target));
        let alias = self.bind(name, original.as_ref().map_or_else(Declared::default, |it| it.declared.clone()), entity);
        let mut statements = self.statements(body);
        self.bindings.pop();
        if let Some(original) = original {
            pass_on_writes(&mut statements, &alias, &Statement::Assign(original, Expr::Variable(alias.variable)));
        }
        statements.insert(0, Statement::Assign(alias, value));
        statements
    }

    fn procedure_call(&mut self, name: &str, arguments: &'s [ast::Expr]) -> Statement {
        let values = self.values(arguments);
        match (self.callable(name), name, arguments) {
            (Some(Callable { body, function: Some(procedure), .. }), ..) => {
                let shares: Vec<bool> =
                    procedure.parameters.iter().flat_map(|it| it.names.iter().map(|_| it.is_shared)).collect();
                if shares.len() != arguments.len() {
                    return failing(format!(
                        "{name} takes {}",
                        crate::text::wording::counted(shares.len(), "argument")
                    ));
                }
                let shared = arguments.iter().zip(shares).filter(|(_, is_shared)| *is_shared);
                Statement::Call(
                    body,
                    values,
                    shared.map(|(argument, _)| self.target(argument).map(|(target, _)| target)).collect(),
                )
            }
            (_, "insert", [list, _, _]) => self.assignment(list, Expr::Builtin(Builtin::Insert, values)),
            (_, "remove", [list, _]) => self.assignment(list, Expr::Builtin(Builtin::Remove, values)),
            _ => failing(format!("the procedure {name} is not declared")),
        }
    }

    fn repeat(&mut self, repeat: &'s ast::Repeat) -> Statement {
        let scope = self.bindings.len();
        let count = repeat.count.as_ref().map(|(variable, from, to, by)| {
            let range = [
                self.value(from),
                self.value(to),
                by.as_ref().map_or(Expr::Value(Value::integer(1)), |by| self.value(by)),
            ];
            (self.bind(variable, Declared::default(), None).variable.slot, range)
        });
        let [while_, until] =
            [&repeat.while_, &repeat.until].map(|condition| condition.as_ref().map(|condition| self.value(condition)));
        let body = self.statements(&repeat.body);
        self.bindings.truncate(scope);
        Statement::Repeat(Box::new(Repeat { count, while_, until, body }))
    }
}

fn pass_on_writes(statements: &mut Vec<Statement>, alias: &Target, write_back: &Statement) {
    for mut statement in std::mem::take(statements) {
        let (written, blocks): (Vec<&Target>, Vec<&mut Vec<Statement>>) = match &mut statement {
            Statement::Assign(target, _) | Statement::Extend(target, _) => (vec![target], Vec::new()),
            Statement::Call(_, _, targets) => (targets.iter().flatten().collect(), Vec::new()),
            Statement::If(_, then, otherwise) => (Vec::new(), vec![then, otherwise]),
            Statement::Case(_, actions, otherwise) => {
                (Vec::new(), actions.iter_mut().map(|(_, action)| action).chain([otherwise]).collect())
            }
            Statement::Repeat(repeat) => (Vec::new(), vec![&mut repeat.body]),
            _ => Default::default(),
        };
        let is_written = written.iter().any(|target| target.variable == alias.variable);
        blocks.into_iter().for_each(|block| pass_on_writes(block, alias, write_back));
        statements.push(statement);
        statements.extend(is_written.then(|| write_back.clone()));
    }
}
