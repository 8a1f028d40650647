//! Statements (ISO 10303-11, clause 13).

use super::lookup::Cursor;
use super::{Machine, Outcome};
use crate::express::ast::{Logic, Operator};
use crate::rules::tree::{BodyId, CaseAction, Counter, Expr, Repeat, Statement, Target};
use crate::rules::value::Value;

/// What happens after a statement.
enum Flow {
    Next,
    Skip,
    Escape,
    Return(Value),
}

/// The counter of a running loop.
struct Count {
    slot: usize,
    next: Value,
    last: f64,
    increment: Value,
}

impl Count {
    fn is_finished(&self) -> bool {
        let is_rising = self.increment.as_real() > Some(0.0);
        self.next.as_real().is_none_or(|next| if is_rising { next > self.last } else { next < self.last })
    }
}

impl<'m> Machine<'m> {
    /// Runs the statements of a body.
    pub(super) fn returned_by(&mut self, statements: &'m [Statement]) -> Outcome {
        Ok(if let Flow::Return(value) = self.block(statements)? { value } else { Value::INDETERMINATE })
    }

    fn block(&mut self, statements: &'m [Statement]) -> Outcome<Flow> {
        if statements.is_empty() {
            return self.spend(1).map(|()| Flow::Next);
        }
        self.nested(|machine| {
            for statement in statements {
                let flow = machine.statement(statement)?;
                if !matches!(flow, Flow::Next) {
                    return Ok(flow);
                }
            }
            Ok(Flow::Next)
        })
    }

    fn statement(&mut self, statement: &'m Statement) -> Outcome<Flow> {
        self.spend(1)?;
        match statement {
            Statement::Assign(target, value) => {
                let value = self.value(value)?;
                self.assign(target, value)?;
            }
            Statement::Extend(target, operands) => self.extend(target, operands)?,
            Statement::AddEach { target, list, .. } if self.can_add_at_once(target, *list) => {
                self.add_at_once(target, *list)?
            }
            Statement::AddEach { as_written, .. } => return self.block(std::slice::from_ref(as_written)),
            Statement::Call { procedure, arguments, outputs } => self.procedure(*procedure, arguments, outputs)?,
            Statement::If { condition, then, otherwise } => {
                let is_true = self.truth(condition)? == Logic::True;
                return self.block(if is_true { then } else { otherwise });
            }
            Statement::Case { selector, actions, otherwise } => return self.case(selector, actions, otherwise),
            Statement::Repeat(repeat) => return self.repeat(repeat),
            Statement::Return(value) => return self.value(value).map(Flow::Return),
            Statement::Escape => return Ok(Flow::Escape),
            Statement::Skip => return Ok(Flow::Skip),
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    fn case(&mut self, selector: &'m Expr, actions: &'m [CaseAction], otherwise: &'m [Statement]) -> Outcome<Flow> {
        let selector = self.value(selector)?;
        for action in actions {
            for label in &action.labels {
                let label = self.value(label)?;
                if self.equal(&selector, &label)? == Logic::True {
                    return self.block(&action.body);
                }
            }
        }
        self.block(otherwise)
    }

    /// `None` if the loop does not run, because a bound is indeterminate or the increment is zero (13.9.1).
    fn start_count(&mut self, counter: &'m Counter) -> Outcome<Option<Count>> {
        let next = self.value(&counter.from)?;
        let last = self.value(&counter.to)?.as_real();
        let increment = self.value(&counter.by)?;
        let moves = increment.as_real().is_some_and(|increment| increment != 0.0);
        Ok(last.filter(|_| moves).map(|last| Count { slot: counter.slot, next, last, increment }))
    }

    #[inline(never)]
    fn repeat(&mut self, repeat: &'m Repeat) -> Outcome<Flow> {
        let mut count = None;
        if let Some(counter) = &repeat.counter {
            if let Some(filter) = &repeat.filter {
                let list = self.stack[self.place(filter.list)].clone();
                if let Some(positions) = self.candidates(&filter.lookup, &list, Cursor::Index(counter.slot))? {
                    return self.repeat_at(&positions, counter.slot, &repeat.body);
                }
            }
            count = self.start_count(counter)?;
            if count.is_none() {
                return Ok(Flow::Next);
            }
        }
        while !count.as_ref().is_some_and(Count::is_finished) {
            if let Some(count) = &mut count {
                self.stack[self.base + count.slot] = count.next.clone();
                count.next = self.operate(Operator::Add, count.next.clone(), count.increment.clone())?;
            }
            if let Some(condition) = &repeat.while_
                && self.truth(condition)? != Logic::True
            {
                break;
            }
            match self.block(&repeat.body)? {
                Flow::Escape => break,
                flow @ Flow::Return(_) => return Ok(flow),
                Flow::Next | Flow::Skip => {}
            }
            if let Some(condition) = &repeat.until
                && self.truth(condition)? == Logic::True
            {
                break;
            }
        }
        Ok(Flow::Next)
    }

    /// Runs the body of a loop over an aggregate for some of its positions only.
    fn repeat_at(&mut self, positions: &[usize], counter: usize, body: &'m [Statement]) -> Outcome<Flow> {
        for &position in positions {
            self.stack[self.base + counter] = Value::integer(position as i64 + 1);
            match self.block(body)? {
                Flow::Escape => break,
                flow @ Flow::Return(_) => return Ok(flow),
                Flow::Next | Flow::Skip => {}
            }
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    fn procedure(&mut self, body: BodyId, arguments: &'m [Expr], outputs: &'m [Option<Target>]) -> Outcome<()> {
        let base = self.push_arguments(arguments)?;
        self.run(body, base, |_, _| Ok(()))?;
        for (&position, output) in self.program.bodies[body].var_parameters.iter().zip(outputs) {
            if let Some(target) = output {
                let value = std::mem::take(&mut self.stack[base + position]);
                self.assign(target, value)?;
            }
        }
        self.stack.truncate(base);
        Ok(())
    }
}
