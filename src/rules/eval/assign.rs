//! Assignment (ISO 10303-11, 13.3).

use std::rc::Rc;

use super::aggregates::End;
use super::{Machine, Outcome, error};
use crate::express::ast::{Collection, Operator};
use crate::rules::tree::{Expr, Step, Target, Variable};
use crate::rules::value::{Data, ElementIndex, Value};

impl<'m> Machine<'m> {
    /// `x := x + y`. The value is moved out of the variable, so that an aggregate grows without being copied.
    #[inline(never)]
    pub(super) fn extend(&mut self, target: &'m Target, operands: &'m [Expr]) -> Outcome<()> {
        let base = self.push_arguments(operands)?;
        let place = self.place(target.variable);
        let mut value = std::mem::take(&mut self.stack[place]);
        for position in base..base + operands.len() {
            let operand = std::mem::take(&mut self.stack[position]);
            value = self.operate(Operator::Add, value, operand)?;
        }
        self.stack.truncate(base);
        self.assign(target, value)
    }

    /// Whether one union has the same result as adding the elements of `list` to `target` one by one.
    pub(super) fn can_add_at_once(&self, target: &Target, list: Variable) -> bool {
        let aggregate = |variable: Variable| self.stack[self.place(variable)].as_aggregate();
        let (Some(whole), Some(added)) = (aggregate(target.variable), aggregate(list)) else { return false };
        !matches!(whole.collection, Collection::Any | Collection::Array)
            && added.collection != Collection::Array
            && !whole.takes_as_element(added)
            && !added.items.iter().any(|item| matches!(item.data, Data::Indeterminate | Data::Aggregate(_)))
    }

    #[inline(never)]
    pub(super) fn add_at_once(&mut self, target: &'m Target, list: Variable) -> Outcome<()> {
        let added = &self.stack[self.place(list)];
        if added.items().is_empty() {
            return Ok(());
        }
        let added = added.clone();
        let place = self.place(target.variable);
        let whole = std::mem::take(&mut self.stack[place]);
        let whole = self.union(whole, added, End::Back)?;
        self.assign(target, whole)
    }

    #[inline(never)]
    pub(super) fn assign(&mut self, target: &'m Target, value: Value) -> Outcome<()> {
        let value = self.conform(value, &target.declared)?;
        let place = self.place(target.variable);
        if target.path.is_empty() {
            self.stack[place] = value;
            return Ok(());
        }
        let mut indexes = Vec::new();
        for step in &target.path {
            indexes.push(if let Step::Index(index) = step { self.value(index)?.as_integer() } else { None });
        }
        let whole = std::mem::take(&mut self.stack[place]);
        self.stack[place] = self.replace(whole, &target.path, &indexes, value)?;
        Ok(())
    }

    /// `whole` with `value` at the end of `path`. An instance of the file is copied, never changed.
    fn replace(&mut self, mut whole: Value, path: &[Step], indexes: &[Option<i64>], value: Value) -> Outcome {
        let Some(step) = path.first() else { return Ok(value) };
        if let Data::Instance(_) = whole.data {
            whole = self.copy(&whole)?;
        }
        let (item, extent) = match (step, &mut whole.data) {
            (_, Data::Indeterminate) => return Ok(whole),
            (Step::Attribute(name), Data::Built(built)) => {
                let built = Rc::make_mut(built);
                let slot = built.class.stored_slot(*name);
                (slot.and_then(|slot| built.values.get_mut(slot)), &mut built.extent)
            }
            (Step::Index(_), Data::Aggregate(aggregate)) => {
                if Rc::strong_count(aggregate) > 1 {
                    self.spend(aggregate.items.len() as u64)?;
                }
                let aggregate = Rc::make_mut(aggregate);
                aggregate.index = ElementIndex::default();
                let position = indexes[0].and_then(|index| aggregate.position(index));
                // Published schemas fill a list by assigning just past its end.
                if position == Some(aggregate.items.len()) && aggregate.collection != Collection::Array {
                    aggregate.push(Value::INDETERMINATE);
                }
                (position.and_then(|position| aggregate.items.get_mut(position)), &mut aggregate.extent)
            }
            _ => return error("it assigns to a part of a value that has no parts"),
        };
        let Some(item) = item else { return error("it assigns to an element or attribute that does not exist") };
        extent.size = extent.size.saturating_sub(1 + item.extent().size);
        *item = self.nested(|machine| machine.replace(std::mem::take(item), &path[1..], &indexes[1..], value))?;
        extent.include(item);
        self.within_limits(whole)
    }
}
