//! Assignment, and what the type of a variable does to a value (ISO 10303-11, 13.3).

use std::rc::Rc;

use super::aggregates::End;
use super::{Machine, Outcome, Stop, error};
use crate::express::ast::{Collection, Operator};
use crate::limits;
use crate::rules::tree::{Declared, DeclaredAggregate, Expr, Step, Target, Variable};
use crate::rules::value::{Aggregate, Bounds, Data, ElementIndex, Extent, Value};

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

    /// A value as a variable of the declared type holds it.
    #[inline(always)]
    pub(super) fn conform(&mut self, value: Value, declared: &'m Declared) -> Outcome {
        match (&value.data, &declared.aggregate) {
            (Data::Indeterminate | Data::Instance(_) | Data::Built(_), _) => Ok(value),
            (Data::Aggregate(actual), Some(wanted)) if needs_conversion(actual, wanted) => {
                let converted = self.nested(|machine| machine.convert(actual, wanted))?;
                Ok(converted.declared_as(value.type_().or(declared.type_)))
            }
            _ => Ok(value.declared_as(declared.type_)),
        }
    }

    #[inline(never)]
    fn convert(&mut self, actual: &Aggregate, wanted: &'m DeclaredAggregate) -> Outcome {
        self.spend(actual.items.len() as u64)?;
        let low = self.value(&wanted.low)?.as_integer();
        let high = self.value(&wanted.high)?.as_integer();
        let mut items = Vec::with_capacity(actual.items.len());
        let mut extent = Extent::default();
        for item in &actual.items {
            let item = self.conform(item.clone(), &wanted.element)?;
            // An empty element may have become a long array.
            extent.include(&item);
            if extent.size > limits::RULE_VALUE_SIZE as u64 {
                return Err(Stop::Size);
            }
            items.push(item);
        }
        let is_array = wanted.collection == Collection::Array;
        if wanted.collection == Collection::Set && actual.collection != Collection::Set {
            items = self.distinct(items)?;
        }
        if is_array
            && items.is_empty()
            && let (Some(low), Some(high)) = (low, high)
        {
            let length = high.saturating_sub(low).saturating_add(1).max(0);
            if length > limits::RULE_VALUE_SIZE as i64 {
                return Err(Stop::Size);
            }
            self.spend(length as u64)?;
            items.resize(length as usize, Value::INDETERMINATE);
        }
        let low = low.unwrap_or(if is_array { actual.first_index() } else { 0 });
        let converted = Aggregate::new(wanted.collection, items, Bounds { low, high });
        Ok(Aggregate { declared_levels: wanted.levels.or(actual.declared_levels), ..converted }.into())
    }
}

fn needs_conversion(actual: &Aggregate, wanted: &DeclaredAggregate) -> bool {
    match wanted.collection {
        Collection::Any => false,
        Collection::Array => true,
        _ => {
            let has_other_bounds =
                || wanted.low.as_integer() != Some(actual.bounds.low) || wanted.high.as_integer() != actual.bounds.high;
            wanted.collection != actual.collection
                || wanted.is_computed
                || wanted.has_bounds && has_other_bounds()
                || wanted.levels > actual.declared_levels && (wanted.levels > Some(1) || actual.items.is_empty())
        }
    }
}
