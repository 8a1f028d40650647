//! Compares bags.

use std::hash::Hash;

use foldhash::HashMap;

/// It must not be more than the bits of `taken`.
const MOST_SEARCHED: usize = 24;

/// The elements of an aggregate, from which equal ones can be taken away.
pub enum Tally<'v, T> {
    /// A search is faster than hashing here. `taken` has one bit for each element.
    Few { items: &'v [T], taken: u32 },
    /// How often each element is left.
    Many(HashMap<&'v T, usize>),
}

impl<'v, T: Eq + Hash> Tally<'v, T> {
    pub fn new(items: &'v [T]) -> Self {
        if items.len() <= MOST_SEARCHED {
            return Self::Few { items, taken: 0 };
        }
        let mut counts = HashMap::with_capacity_and_hasher(items.len(), Default::default());
        for item in items {
            *counts.entry(item).or_default() += 1;
        }
        Self::Many(counts)
    }

    /// Takes one occurrence away, and says whether one was left.
    pub fn take(&mut self, wanted: &'v T) -> bool {
        match self {
            Self::Few { items, taken } => {
                let is_wanted = |&position: &usize| *taken & (1 << position) == 0 && items[position] == *wanted;
                let Some(position) = (0..items.len()).find(is_wanted) else { return false };
                *taken |= 1 << position;
            }
            Self::Many(counts) => {
                let Some(count @ 1..) = counts.get_mut(wanted) else { return false };
                *count -= 1;
            }
        }
        true
    }

    /// Whether it has each of the items at least as often as they occur.
    pub fn covers(mut self, items: &'v [T]) -> bool {
        items.iter().all(|item| self.take(item))
    }
}
