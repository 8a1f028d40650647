//! Calls of functions, derived attributes and constants.

use foldhash::HashSet;

use super::cache::Question;
use super::{Machine, Outcome};
use crate::express::ast::Collection;
use crate::part21::Key;
use crate::rules::tree::{BodyId, Expr};
use crate::rules::value::{Bounds, Value};

impl<'m> Machine<'m> {
    /// Puts the values on the stack, and returns where they start.
    pub(super) fn push_arguments(&mut self, arguments: &'m [Expr]) -> Outcome<usize> {
        let base = self.stack.len();
        for argument in arguments {
            let value = self.value(argument)?;
            self.stack.push(value);
        }
        Ok(base)
    }

    pub fn call_with(&mut self, body: BodyId, arguments: impl IntoIterator<Item = Value>) -> Outcome {
        let base = self.stack.len();
        self.stack.extend(arguments);
        self.call(body, base)
    }

    /// The arguments are on the stack from `base`.
    #[inline(never)]
    pub(super) fn call(&mut self, body: BodyId, base: usize) -> Outcome {
        let question = Question::call(body, &self.stack[base..]).filter(|_| !self.program.bodies[body].is_nested);
        let result = match question {
            Some(question) => self.cached(question, |machine| machine.result(body, base)),
            None => self.result(body, base),
        };
        self.stack.truncate(base);
        result
    }

    fn result(&mut self, body: BodyId, base: usize) -> Outcome {
        if let Some(neighbours) = self.program.bodies[body].neighbours
            && let [start, passed] = &self.stack[base..]
            && let Some(start) = start.as_instance()
            && passed.as_aggregate().is_some_and(|passed| passed.items.is_empty())
            && let Some(found) = self.reachable(start, neighbours)?
        {
            return Ok(found);
        }
        self.run(body, base, |_, returned| Ok(returned))
    }

    /// The set of all that can be reached from `start`, depth first. `None` if a neighbour is not an instance.
    #[inline(never)]
    fn reachable(&mut self, start: Key, neighbours: BodyId) -> Outcome<Option<Value>> {
        let mut seen = HashSet::with_capacity_and_hasher(32, Default::default());
        let mut found = Vec::new();
        let mut open = vec![start];
        while let Some(key) = open.pop() {
            if !seen.insert(key) {
                continue;
            }
            if key != start {
                found.push(key);
            }
            let next = self.nested(|machine| machine.call_with(neighbours, [key.into()]))?;
            self.spend(4 + next.items().len() as u64)?;
            for neighbour in next.items().iter().rev() {
                let Some(neighbour) = neighbour.as_instance() else { return Ok(None) };
                open.push(neighbour);
            }
        }
        Ok(Some(Value::instances(Collection::Set, found, Bounds::default())))
    }

    /// Runs a body whose arguments are on the stack from `base`. `then` still sees its variables.
    pub fn run<T>(&mut self, id: BodyId, base: usize, then: impl FnOnce(&mut Self, Value) -> Outcome<T>) -> Outcome<T> {
        let callers_base = std::mem::replace(&mut self.base, base);
        let earlier_base = std::mem::replace(&mut self.bases[id], base);
        let result = self.run_statements(id).and_then(|returned| then(self, returned));
        self.base = callers_base;
        self.bases[id] = earlier_base;
        result
    }

    fn run_statements(&mut self, id: BodyId) -> Outcome {
        let body = &self.program.bodies[id];
        self.spend(body.variable_count as u64)?;
        self.stack.resize(self.base + body.variable_count, Value::INDETERMINATE);
        for (slot, declared) in body.parameters.iter().enumerate().filter(|(_, declared)| declared.has_effect()) {
            let argument = self.stack[self.base + slot].clone();
            self.stack[self.base + slot] = self.conform(argument, declared)?;
        }
        self.returned_by(&body.statements)
    }
}
