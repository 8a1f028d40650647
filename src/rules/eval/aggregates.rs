//! Membership, union, difference and intersection (ISO 10303-11, 12.6).

use std::rc::Rc;

use foldhash::HashSet;

use super::compare::instance_equal;
use super::{Machine, Outcome};
use crate::express::ast::{Collection, Logic};
use crate::rules::value::{Aggregate, Bounds, Data, ElementIndex, Extent, Tally, Value};

/// Up to this many elements are always added to a set one by one.
const FEW_ADDED: usize = 8;

/// Where a union puts the new elements of a list.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Front,
    Back,
}

/// What `operand` adds to `whole` or removes from it: its elements, or itself as one element.
fn elements<'v>(whole: &Aggregate, operand: &'v Value) -> &'v [Value] {
    match operand.as_aggregate() {
        Some(aggregate) if !whole.takes_as_element(aggregate) => &aggregate.items,
        _ => std::slice::from_ref(operand),
    }
}

impl Machine<'_> {
    /// IN
    pub(super) fn contains(&mut self, aggregate: &Value, element: &Value) -> Outcome<Logic> {
        let Some(aggregate) = aggregate.as_aggregate().filter(|_| !element.is_indeterminate()) else {
            return Ok(Logic::Unknown);
        };
        if let Some(elements) = aggregate.indexed() {
            self.spend(element.extent().size)?;
            return Ok(elements.contains(element).into());
        }
        self.spend((aggregate.extent.size + aggregate.items.len() as u64 * element.extent().size) / 8)?;
        let mut result = Logic::False;
        for item in &aggregate.items {
            result = result.max(instance_equal(item, element));
            if result == Logic::True {
                break;
            }
        }
        Ok(result)
    }

    pub(super) fn distinct(&mut self, mut items: Vec<Value>) -> Outcome<Vec<Value>> {
        if items.len() > 1 {
            self.spend(items.iter().map(|item| 2 + item.extent().size).sum())?;
            let mut seen = HashSet::with_capacity_and_hasher(items.len(), Default::default());
            items.retain(|item| seen.insert(item.clone()));
        }
        Ok(items)
    }

    /// `whole` is an aggregate. It is changed in place when nothing else holds it.
    pub(super) fn union(&mut self, mut whole: Value, added: Value, end: End) -> Outcome {
        let Data::Aggregate(shared) = &mut whole.data else { return Ok(Value::INDETERMINATE) };
        let adds_one_element = added.as_aggregate().is_none_or(|added| shared.takes_as_element(added));
        let new = elements(shared, &added);
        let copied = if Rc::strong_count(shared) > 1 { shared.items.len() } else { 0 };
        self.spend((new.len() + copied / 2) as u64)?;
        let aggregate = Rc::make_mut(shared);
        let was_initializer = aggregate.collection == Collection::Any;
        if let Some(other) = added.as_aggregate().filter(|_| was_initializer && !adds_one_element) {
            aggregate.collection = other.collection;
        }
        let is_set = aggregate.collection == Collection::Set;
        if is_set && !was_initializer && new.len() <= FEW_ADDED.max(aggregate.items.len() / 4) {
            for item in new {
                self.add_to_set(aggregate, item)?;
            }
        } else {
            let at = if end == End::Front && aggregate.is_ordered() { 0 } else { aggregate.items.len() };
            self.spend((aggregate.items.len() - at) as u64 / 8)?;
            aggregate.index = ElementIndex::default();
            aggregate.items.splice(at..at, new.iter().cloned());
            new.iter().for_each(|item| aggregate.extent.include(item));
            if is_set {
                aggregate.items = self.distinct(std::mem::take(&mut aggregate.items))?;
                aggregate.extent = Extent::of(&aggregate.items);
            }
        }
        self.within_limits(whole)
    }

    fn add_to_set(&mut self, set: &mut Aggregate, item: &Value) -> Outcome<()> {
        let is_there = match set.indexed() {
            Some(elements) => elements.contains(item),
            None => {
                self.spend(set.extent.size / 8)?;
                set.items.contains(item)
            }
        };
        if !is_there {
            set.push(item.clone());
        }
        Ok(())
    }

    pub(super) fn difference(&mut self, whole: &Aggregate, removed: &Value) -> Outcome {
        self.spend(whole.extent.size + removed.extent().size)?;
        let mut removed = Tally::new(elements(whole, removed));
        let items = whole.items.iter().filter(|item| !removed.take(item)).cloned().collect();
        let bounds = Bounds::open(whole.collection);
        Ok(Aggregate { bounds, ..whole.with_items(items) }.into())
    }

    pub(super) fn intersection(&mut self, left: &Aggregate, right: &Aggregate) -> Outcome {
        let is_set = left.collection == Collection::Set || right.collection == Collection::Set;
        let (few, many) = if left.items.len() <= right.items.len() { (left, right) } else { (right, left) };
        let mut items = Vec::new();
        if is_set && let Some(elements) = many.indexed() {
            self.spend(few.extent.size)?;
            items = self.distinct(few.items.iter().filter(|item| elements.contains(item)).cloned().collect())?;
        } else if !few.items.is_empty() {
            self.spend(left.extent.size + right.extent.size)?;
            let mut tally = Tally::new(&few.items);
            items.extend(many.items.iter().filter(|item| tally.take(item)).cloned());
        }
        let common = Aggregate::new(if is_set { Collection::Set } else { Collection::Bag }, items, Bounds::default());
        Ok(Aggregate { declared_levels: left.declared_levels.or(right.declared_levels), ..common }.into())
    }
}
