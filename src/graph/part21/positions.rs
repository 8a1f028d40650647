//! From an instance to the number of its node.

use std::num::NonZeroU32;

use crate::graph::NodeNumber;
use crate::part21::Key;

const PAGE_LENGTH: usize = 256;

/// Each entry is a number plus one, so that it fits four bytes with its `None`.
type Page = [Option<NonZeroU32>; PAGE_LENGTH];

/// A page is made only when one of its instances has a node. Most of a file is geometry, which has none.
pub struct Positions {
    pages: Vec<Option<Box<Page>>>,
}

impl Positions {
    pub fn new(instances: usize) -> Self {
        Self { pages: vec![None; instances.div_ceil(PAGE_LENGTH)] }
    }

    pub fn get(&self, Key(key): Key) -> Option<NodeNumber> {
        let page = self.pages[key as usize / PAGE_LENGTH].as_ref()?;
        page[key as usize % PAGE_LENGTH].map(|entry| NodeNumber(entry.get() - 1))
    }

    pub fn set(&mut self, Key(key): Key, number: NodeNumber) {
        let page = self.pages[key as usize / PAGE_LENGTH].get_or_insert_with(|| Box::new([None; PAGE_LENGTH]));
        page[key as usize % PAGE_LENGTH] = NonZeroU32::new(number.0 + 1);
    }
}
