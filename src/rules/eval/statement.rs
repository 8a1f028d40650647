//! Statements and assignment.

use std::rc::Rc;

use super::{Machine, Outcome, Stop, error};
use crate::express::ast::{Collection, Logic, Operator};
use crate::limits;
use crate::rules::program::{BodyId, Declared, Expr, Repeat, Statement, Step, Target};
use crate::rules::value::{Data, Value};

pub enum Flow {
    Next,
    Skip,
    Escape,
    Return(Value),
}

impl<'m> Machine<'m> {
    pub(super) fn block(&mut self, statements: &'m [Statement]) -> Outcome<Flow> {
        self.nested(|machine| {
            for statement in statements {
                machine.spend(1)?;
                let flow = match statement {
                    Statement::Assign(target, value) => {
                        machine.value(value).and_then(|value| machine.assign(target, value))?
                    }
                    Statement::Extend(target, operands) => machine.extend(target, operands)?,
                    Statement::If(condition, then, otherwise) => {
                        match (machine.truth(condition)?, otherwise.is_empty()) {
                            (Logic::True, _) => machine.block(then)?,
                            (_, true) => Flow::Next,
                            (_, false) => machine.block(otherwise)?,
                        }
                    }
                    Statement::Case(selector, actions, otherwise) => machine.case(selector, actions, otherwise)?,
                    Statement::Repeat(repeat) => machine.repeat(repeat)?,
                    Statement::Call(body, arguments, targets) => machine.procedure(*body, arguments, targets)?,
                    Statement::Return(value) => Flow::Return(machine.value(value)?),
                    Statement::Escape => Flow::Escape,
                    Statement::Skip => Flow::Skip,
                };
                if !matches!(flow, Flow::Next) {
                    return Ok(flow);
                }
            }
            Ok(Flow::Next)
        })
    }

    #[inline(never)]
    fn case(
        &mut self,
        selector: &'m Expr,
        actions: &'m [(Vec<Expr>, Vec<Statement>)],
        otherwise: &'m [Statement],
    ) -> Outcome<Flow> {
        let selector = self.value(selector)?;
        for (labels, action) in actions {
            for label in labels {
                let label = self.value(label)?;
                if self.equal(&selector, &label)? == Logic::True {
                    return self.block(action);
                }
            }
        }
        self.block(otherwise)
    }

    #[inline(never)]
    fn repeat(&mut self, repeat: &'m Repeat) -> Outcome<Flow> {
        let mut count = None;
        if let Some((slot, [from, to, by])) = &repeat.count {
            let (from, to, by) = (self.value(from)?, self.value(to)?.as_real(), self.value(by)?);
            // With a bound that is indeterminate, the loop does not run (13.9.1).
            let (Some(_), Some(to), Some(step)) = (from.as_real(), to, by.as_real().filter(|&by| by != 0.0)) else {
                return Ok(Flow::Next);
            };
            count = Some((self.base + slot, from, to, by, step > 0.0));
        }
        loop {
            if let Some((place, current, to, by, is_rising)) = &mut count {
                if current.as_real().is_none_or(|current| if *is_rising { current > *to } else { current < *to }) {
                    return Ok(Flow::Next);
                }
                self.stack[*place] = current.clone();
                *current = self.operate(Operator::Add, current.clone(), by.clone())?;
            }
            if repeat.while_.as_ref().map_or(Ok(Logic::True), |condition| self.truth(condition))? != Logic::True {
                return Ok(Flow::Next);
            }
            match self.block(&repeat.body)? {
                Flow::Escape => return Ok(Flow::Next),
                flow @ Flow::Return(_) => return Ok(flow),
                Flow::Next | Flow::Skip => {}
            }
            if repeat.until.as_ref().map_or(Ok(Logic::False), |condition| self.truth(condition))? == Logic::True {
                return Ok(Flow::Next);
            }
        }
    }

    #[inline(never)]
    fn procedure(&mut self, body: BodyId, arguments: &'m [Expr], targets: &'m [Option<Target>]) -> Outcome<Flow> {
        let base = self.push_arguments(arguments)?;
        self.run(body, base, |_, _| Ok(()))?;
        for (&position, target) in self.program.bodies[body].shared.iter().zip(targets) {
            let value = std::mem::take(&mut self.stack[base + position]);
            target.as_ref().map(|target| self.assign(target, value)).transpose()?;
        }
        self.stack.truncate(base);
        Ok(Flow::Next)
    }

    #[inline(never)]
    fn extend(&mut self, target: &'m Target, operands: &'m [Expr]) -> Outcome<Flow> {
        let (base, place) = (self.push_arguments(operands)?, self.place(target.variable));
        let mut value = std::mem::take(&mut self.stack[place]);
        for position in base..base + operands.len() {
            let operand = std::mem::take(&mut self.stack[position]);
            value = self.operate(Operator::Add, value, operand)?;
        }
        self.stack.truncate(base);
        self.assign(target, value)
    }

    #[inline(never)]
    fn assign(&mut self, target: &'m Target, value: Value) -> Outcome<Flow> {
        let (value, place) = (self.conform(value, &target.declared)?, self.place(target.variable));
        if target.path.is_empty() {
            self.stack[place] = value;
            return Ok(Flow::Next);
        }
        let mut indexes = Vec::new();
        for step in &target.path {
            indexes.push(if let Step::Index(index) = step { self.value(index)?.as_integer() } else { None });
        }
        let whole = std::mem::take(&mut self.stack[place]);
        self.stack[place] = self.replace(whole, &target.path, &indexes, value)?;
        Ok(Flow::Next)
    }

    /// `whole` with `value` at the end of `path`. An instance of the file is copied, never changed.
    fn replace(&mut self, mut whole: Value, path: &[Step], indexes: &[Option<i64>], value: Value) -> Outcome {
        let Some(step) = path.first() else { return Ok(value) };
        if let Data::Instance(_) = whole.data {
            whole = self.copy(&whole)?;
        }
        let (items, extent, position) = match (step, &mut whole.data) {
            (_, Data::Indeterminate) => return Ok(whole),
            (Step::Attribute(name), Data::Built(built)) => {
                let (position, built) = (built.class.explicit_slot(*name), Rc::make_mut(built));
                (&mut built.values, &mut built.extent, position)
            }
            (Step::Index(_), Data::Aggregate(aggregate)) => {
                self.spend(if Rc::strong_count(aggregate) > 1 { aggregate.items.len() as u64 } else { 0 })?;
                let (position, aggregate) =
                    (indexes[0].and_then(|index| aggregate.position(index)), Rc::make_mut(aggregate));
                // Long forms fill a list by assigning just past its end.
                aggregate.items.extend(
                    (position == Some(aggregate.items.len()) && aggregate.collection != Collection::Array)
                        .then(Value::default),
                );
                (&mut aggregate.items, &mut aggregate.extent, position)
            }
            _ => return error("a part of something that has none is assigned to"),
        };
        let Some(item) = position.and_then(|position| items.get_mut(position)) else {
            return error("an element or attribute that does not exist is assigned to");
        };
        extent.size = extent.size.saturating_sub(1 + item.extent().size);
        *item = self.nested(|machine| machine.replace(std::mem::take(item), &path[1..], &indexes[1..], value))?;
        extent.include(item);
        self.admit(whole)
    }

    /// A value as a variable of the declared type holds it.
    #[inline(always)]
    pub(super) fn conform(&mut self, mut value: Value, declared: &'m Declared) -> Outcome {
        if !matches!(value.data, Data::Indeterminate | Data::Instance(_) | Data::Built(_)) {
            value.type_ = value.type_.or(declared.type_);
        }
        match (&declared.aggregate, value.as_aggregate()) {
            (Some(wanted), Some(actual))
                if wanted.collection != Collection::Any
                    && (wanted.collection != actual.collection
                        || wanted.is_computed
                        || wanted.collection == Collection::Array) =>
            {
                self.nested(|machine| machine.convert(&value, declared))
            }
            _ => Ok(value),
        }
    }

    #[inline(never)]
    fn convert(&mut self, value: &Value, declared: &'m Declared) -> Outcome {
        let (Some(wanted), Some(actual)) = (&declared.aggregate, value.as_aggregate()) else {
            return Ok(value.clone());
        };
        self.spend(actual.items.len() as u64)?;
        let (low, high) = (self.value(&wanted.bounds[0])?.as_integer(), self.value(&wanted.bounds[1])?.as_integer());
        let mut items =
            actual.items.iter().map(|item| self.conform(item.clone(), &wanted.element)).collect::<Outcome<Vec<_>>>()?;
        let is_array = wanted.collection == Collection::Array;
        if wanted.collection == Collection::Set && actual.collection != Collection::Set {
            items = self.distinct(items)?;
        } else if let (true, Some(low), Some(high)) = (is_array && items.is_empty(), low, high) {
            let places = high.saturating_sub(low).saturating_add(1).max(0);
            if places > limits::RULE_VALUE_SIZE as i64 {
                return Err(Stop::Size);
            }
            self.spend(places as u64)?;
            items.resize(places as usize, Value::INDETERMINATE);
        }
        let bounds = (low.unwrap_or(if is_array { actual.first_index() } else { 0 }), high);
        Ok(Value { type_: value.type_, ..Value::bounded(wanted.collection, items, bounds) })
    }
}
