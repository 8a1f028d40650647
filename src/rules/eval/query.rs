//! QUERY (ISO 10303-11, 12.6.7).

use super::lookup::Cursor;
use super::{Machine, Outcome};
use crate::express::ast::{Collection, Logic};
use crate::rules::tree::{Expr, Query};
use crate::rules::value::{Aggregate, Bounds, Value};

impl<'m> Machine<'m> {
    #[inline(never)]
    pub(super) fn query(&mut self, query: &'m Query) -> Outcome {
        let source = self.value(&query.source)?;
        let Some(aggregate) = source.as_aggregate() else { return Ok(Value::INDETERMINATE) };
        let is_array = aggregate.collection == Collection::Array;
        let mut found = Vec::new();
        let mut candidates: Option<Vec<Value>> = None;
        if let Some(lookup) = &query.lookup
            && let Some(positions) = self.candidates(lookup, &source, Cursor::Element(query.slot))?
        {
            candidates = Some(positions.into_iter().map(|position| aggregate.items[position].clone()).collect());
        }
        for item in candidates.as_ref().unwrap_or(&aggregate.items) {
            if self.selects(query, item)? {
                found.push(item.clone());
            } else if is_array {
                // The elements of an array keep their positions.
                found.push(Value::INDETERMINATE);
            }
        }
        let bounds = if is_array { aggregate.bounds } else { Bounds { low: 0, ..aggregate.bounds } };
        Ok(Aggregate { bounds, ..aggregate.with_items(found) }.into())
    }

    /// The elements that a query selects, without those for which the condition is doubtful.
    pub fn certain_matches(&mut self, query: &'m Query) -> Outcome<Vec<Value>> {
        let is_setup_doubtful = self.is_doubtful;
        let source = self.value(&query.source)?;
        // An instance that is lost from a population changes nothing about the others.
        let is_source_doubtful = self.is_doubtful && !matches!(query.source, Expr::Population(_));
        let mut found = Vec::new();
        for item in source.items() {
            self.is_doubtful = false;
            if self.selects(query, item)? && !self.is_doubtful {
                found.push(item.clone());
            }
        }
        self.is_doubtful = is_setup_doubtful || is_source_doubtful;
        Ok(found)
    }

    fn selects(&mut self, query: &'m Query, item: &Value) -> Outcome<bool> {
        self.spend(1)?;
        self.stack[self.base + query.slot] = item.clone();
        Ok(!item.is_indeterminate() && self.truth(&query.condition)? == Logic::True)
    }
}
