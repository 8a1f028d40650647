//! A number for some of a file's instances.

use std::num::NonZeroU32;

use super::Key;

const PAGE_LENGTH: usize = 256;

/// Each entry is a number plus one, so that it fits four bytes with its `None`.
type Page = [Option<NonZeroU32>; PAGE_LENGTH];

/// A page is made only when one of its instances is given a number. Most of a file is geometry, which has none.
#[derive(Default)]
pub struct KeyTable {
    pages: Vec<Option<Box<Page>>>,
}

impl KeyTable {
    pub fn get(&self, Key(key): Key) -> Option<u32> {
        let page = self.pages.get(key as usize / PAGE_LENGTH)?.as_ref()?;
        page[key as usize % PAGE_LENGTH].map(|entry| entry.get() - 1)
    }

    pub fn set(&mut self, Key(key): Key, number: u32) {
        let page_number = key as usize / PAGE_LENGTH;
        if self.pages.len() <= page_number {
            self.pages.resize(page_number + 1, None);
        }
        let page = self.pages[page_number].get_or_insert_with(|| Box::new([None; PAGE_LENGTH]));
        page[key as usize % PAGE_LENGTH] = NonZeroU32::new(number + 1);
    }

    /// Gives the entries the numbers 0, 1, 2 and so on, in file order. `changed` is told each old and new number.
    pub fn renumber(&mut self, mut changed: impl FnMut(u32, u32)) {
        let entries = self.pages.iter_mut().flatten().flat_map(|page| page.iter_mut().flatten());
        for (entry, number) in entries.zip(0..) {
            changed(entry.get() - 1, number);
            *entry = NonZeroU32::MIN.saturating_add(number);
        }
    }
}
