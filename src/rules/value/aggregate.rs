//! Arrays, lists, bags and sets.

use std::cell::{Cell, OnceCell};

use foldhash::HashSet;

use super::{Extent, Value};
use crate::express::ast::Collection;

const SMALLEST_HASHED: usize = 32;
const SEARCHES_BEFORE_INDEX: u8 = 4;

#[derive(Clone)]
pub struct Aggregate {
    pub collection: Collection,
    pub items: Vec<Value>,
    pub bounds: Bounds,
    /// 1 for `LIST OF REAL`, 2 for `LIST OF LIST OF REAL`, and so on. An empty aggregate has no element that shows this.
    /// `None` if it has no declared type, or a generic one.
    pub declared_levels: Option<u8>,
    pub extent: Extent,
    /// It must be reset when `items` is changed other than by `push`.
    pub index: ElementIndex,
}

/// The elements of a large aggregate as a hash set. It is made once the aggregate has been searched a few times.
#[derive(Default)]
pub struct ElementIndex {
    searches: Cell<u8>,
    /// `None` inside if an element cannot be indexed. The box keeps the many aggregates without an index small.
    elements: OnceCell<Option<Box<HashSet<Value>>>>,
}

/// An aggregate is copied in order to be changed, so the copy starts without an index.
impl Clone for ElementIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The bounds that an aggregate is declared with.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Bounds {
    /// For an array, this is its first index.
    pub low: i64,
    pub high: Option<i64>,
}

impl Bounds {
    /// Those of a declaration that gives none.
    pub fn open(collection: Collection) -> Self {
        Self { low: i64::from(collection == Collection::Array), high: None }
    }

    pub fn admit(self, count: usize) -> bool {
        self.low <= count as i64 && self.high.is_none_or(|high| count as i64 <= high)
    }
}

impl Aggregate {
    pub fn new(collection: Collection, items: Vec<Value>, bounds: Bounds) -> Self {
        Self {
            collection,
            extent: Extent::of(&items),
            items,
            bounds,
            declared_levels: None,
            index: ElementIndex::default(),
        }
    }

    /// An aggregate of the same type with other elements.
    pub fn with_items(&self, items: Vec<Value>) -> Self {
        Self { declared_levels: self.declared_levels, ..Self::new(self.collection, items, self.bounds) }
    }

    pub fn push(&mut self, item: Value) {
        if let Some(Some(elements)) = self.index.elements.get_mut() {
            if item.is_indexable() {
                elements.insert(item.clone());
            } else {
                self.index = ElementIndex::default();
            }
        }
        self.extent.include(&item);
        self.items.push(item);
    }

    /// The elements as a hash set, if that is worth making. Each call counts as one search.
    pub fn indexed(&self) -> Option<&HashSet<Value>> {
        if self.items.len() < SMALLEST_HASHED {
            return None;
        }
        if self.index.searches.get() < SEARCHES_BEFORE_INDEX {
            self.index.searches.set(self.index.searches.get() + 1);
            return None;
        }
        let build =
            || self.items.iter().all(Value::is_indexable).then(|| Box::new(self.items.iter().cloned().collect()));
        self.index.elements.get_or_init(build).as_deref()
    }

    /// How many aggregates are nested here. `None` for `[]`, which fits every type.
    fn levels(&self) -> Option<u8> {
        let Some(item) = self.items.iter().find(|item| !item.is_indeterminate()) else { return self.declared_levels };
        let inner = item.as_aggregate().map_or(0, |inner| inner.levels().unwrap_or(1));
        self.declared_levels.max(Some(inner.saturating_add(1)))
    }

    /// Whether `other` has the type of one of its elements, and not its own type (ISO 10303-11, 12.6.3 and 12.6.4).
    pub fn takes_as_element(&self, other: &Self) -> bool {
        self.levels().zip(other.levels()).is_some_and(|(own, others)| own > others)
    }

    pub fn first_index(&self) -> i64 {
        if self.collection == Collection::Array { self.bounds.low } else { 1 }
    }

    pub fn last_index(&self) -> i64 {
        self.first_index().saturating_add(self.items.len() as i64 - 1)
    }

    pub fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.first_index())?).ok()
    }

    pub fn is_ordered(&self) -> bool {
        !matches!(self.collection, Collection::Set | Collection::Bag)
    }
}
