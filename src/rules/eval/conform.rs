//! What the type of a variable does to a value that is assigned to it (ISO 10303-11, 13.3).

use super::{Machine, Outcome, Stop};
use crate::express::ast::Collection;
use crate::limits;
use crate::rules::tree::{Declared, DeclaredAggregate};
use crate::rules::value::{Aggregate, Bounds, Data, Extent, Value};

impl<'m> Machine<'m> {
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
            // Any element shows one level by itself. An empty aggregate or a deeper one needs its type for that.
            let needs_levels =
                wanted.levels > actual.declared_levels && (wanted.levels > Some(1) || actual.items.is_empty());
            wanted.collection != actual.collection
                || wanted.is_computed
                || wanted.has_bounds && has_other_bounds()
                || needs_levels
        }
    }
}
