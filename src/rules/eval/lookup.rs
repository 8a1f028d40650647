//! Indexes for the queries and loops that run many times over the same large aggregate.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::{Machine, Outcome};
use crate::express::ast::Collection;
use crate::rules::tree::{Equality, Expr, Lookup};
use crate::rules::value::{Aggregate, Data, Value};

/// A smaller aggregate is searched from start to end.
const SMALLEST_SOURCE: usize = 8;

/// The aggregate that a query or a loop last ran over.
pub struct LookupIndex {
    source: Value,
    /// It is made on the second run over that aggregate.
    positions: Option<Rc<Positions>>,
}

/// Positions in the aggregate.
#[derive(Default)]
struct Positions {
    /// By the hash of a key. A collision only costs one more test of the condition.
    by_key: HashMap<u64, Vec<usize>>,
    /// The elements whose keys are doubtful or could not be evaluated. They are always tested.
    unsure: Vec<usize>,
}

/// The variable through which a look-up's `keys` see an element.
#[derive(Clone, Copy)]
pub enum Cursor {
    /// The slot holds the element.
    Element(usize),
    /// The slot holds the element's index, counted from 1.
    Index(usize),
}

impl<'m> Machine<'m> {
    /// The positions in `source` at which the condition can be TRUE, in order. `None` stands for all.
    #[inline(never)]
    pub(super) fn candidates(
        &mut self,
        lookup: &'m Lookup,
        source: &Value,
        cursor: Cursor,
    ) -> Outcome<Option<Vec<usize>>> {
        let is_worthwhile =
            |source: &Aggregate| source.items.len() >= SMALLEST_SOURCE && source.collection != Collection::Array;
        if !source.as_aggregate().is_some_and(is_worthwhile) {
            return Ok(None);
        }
        let Some(positions) = self.positions(lookup, source, cursor)? else { return Ok(None) };
        // With more values wanted than there are elements, it is faster to test each element.
        let Some(wanted) = self.hashes(&lookup.wanted, lookup.equality, source.items().len())? else { return Ok(None) };
        let mut found = positions.unsure.clone();
        for hash in wanted {
            let matching = positions.by_key.get(&hash).map_or(&[][..], Vec::as_slice);
            self.spend(matching.len() as u64)?;
            found.extend(matching);
        }
        found.sort_unstable();
        found.dedup();
        Ok(Some(found))
    }

    fn positions(&mut self, lookup: &'m Lookup, source: &Value, cursor: Cursor) -> Outcome<Option<Rc<Positions>>> {
        let positions = match self.indexes.get(&lookup.id).filter(|index| index.source.is_identical(source)) {
            Some(LookupIndex { positions: Some(positions), .. }) => return Ok(Some(Rc::clone(positions))),
            Some(_) => Some(Rc::new(self.index_elements(lookup, source.items(), cursor)?)),
            None => None,
        };
        self.indexes.insert(lookup.id, LookupIndex { source: source.clone(), positions: positions.clone() });
        Ok(positions)
    }

    fn index_elements(&mut self, lookup: &'m Lookup, items: &[Value], cursor: Cursor) -> Outcome<Positions> {
        let was_doubtful = self.is_doubtful;
        let mut positions = Positions::default();
        for (position, item) in items.iter().enumerate() {
            match cursor {
                Cursor::Element(slot) => self.stack[self.base + slot] = item.clone(),
                Cursor::Index(slot) => self.stack[self.base + slot] = Value::integer(position as i64 + 1),
            }
            self.is_doubtful = false;
            match self.hashes(&lookup.keys, lookup.equality, usize::MAX)? {
                Some(keys) if !self.is_doubtful => {
                    keys.into_iter().for_each(|key| positions.by_key.entry(key).or_default().push(position));
                }
                _ => positions.unsure.push(position),
            }
        }
        self.is_doubtful = was_doubtful;
        Ok(positions)
    }

    /// One hash for each element of an aggregate. `None` if the expression gives anything but an aggregate of
    /// up to `most` single values.
    fn hashes(&mut self, aggregate: &'m Expr, equality: Equality, most: usize) -> Outcome<Option<Vec<u64>>> {
        let Some(value) = self.speculate(|machine| machine.value(aggregate))? else { return Ok(None) };
        let is_flat = |aggregate: &Aggregate| {
            aggregate.items.len() <= most && aggregate.items.iter().all(|item| item.as_aggregate().is_none())
        };
        if !value.as_aggregate().is_some_and(is_flat) {
            return Ok(None);
        }
        self.spend(1 + value.extent().size)?;
        let known = value.items().iter().filter(|item| !item.is_indeterminate());
        Ok(Some(known.map(|item| self.hash(item, equality)).collect()))
    }

    /// The same for values that are equal.
    fn hash(&mut self, value: &Value, equality: Equality) -> u64 {
        let hasher = FixedState::default();
        let Some(class) = self.class(value).filter(|_| equality == Equality::Value).cloned() else {
            return hasher.hash_one(value);
        };
        // Two entity values are equal if their attributes are. Their strings are enough to tell most apart.
        let stored = (0..class.layout.slots.len()).filter(|&slot| class.layout.slots[slot].derived_by.is_none());
        let strings = stored.map(|slot| self.stored(value, slot)).filter(|value| matches!(value.data, Data::String(_)));
        strings.map(|string| hasher.hash_one(string)).fold(0, u64::wrapping_add)
    }
}
