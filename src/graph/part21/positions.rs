//! From an instance to the position of its node.

use std::num::NonZeroU32;

use crate::part21::Key;

const PAGE_LENGTH: usize = 256;

/// Each entry is a position plus one, so that it fits four bytes with its `None`.
type Page = [Option<NonZeroU32>; PAGE_LENGTH];

/// A page is made only when one of its instances has a node. Most of a file is geometry, which has none.
pub struct Positions {
    pages: Vec<Option<Box<Page>>>,
}

impl Positions {
    pub fn new(instances: usize) -> Self {
        Self { pages: vec![None; instances.div_ceil(PAGE_LENGTH)] }
    }

    pub fn get(&self, Key(key): Key) -> Option<usize> {
        let page = self.pages[key as usize / PAGE_LENGTH].as_ref()?;
        page[key as usize % PAGE_LENGTH].map(|entry| entry.get() as usize - 1)
    }

    pub fn set(&mut self, Key(key): Key, position: usize) {
        let page = self.pages[key as usize / PAGE_LENGTH].get_or_insert_with(|| Box::new([None; PAGE_LENGTH]));
        page[key as usize % PAGE_LENGTH] = NonZeroU32::new(position as u32 + 1);
    }
}
