//! A number for some of a file's instances.

use std::num::NonZeroU32;

use super::Key;

const PAGE_LENGTH: usize = 256;

/// A number plus one, so that it fits four bytes with its `None`.
type Entry = Option<NonZeroU32>;

/// A page is made only when one of its instances is given a number. Most of a file is geometry, which has none.
#[derive(Default)]
pub struct KeyTable {
    /// One vector holds them all, so that a walk through the file reads memory in order.
    pages: Vec<[Entry; PAGE_LENGTH]>,
    /// For each run of `PAGE_LENGTH` instances, where its page is in `pages`.
    positions: Vec<Option<u32>>,
}

impl KeyTable {
    pub fn get(&self, Key(key): Key) -> Option<u32> {
        let position = (*self.positions.get(key as usize / PAGE_LENGTH)?)?;
        self.pages[position as usize][key as usize % PAGE_LENGTH].map(|entry| entry.get() - 1)
    }

    pub fn set(&mut self, Key(key): Key, number: u32) {
        let run = key as usize / PAGE_LENGTH;
        if self.positions.len() <= run {
            self.positions.resize(run + 1, None);
        }
        let position = *self.positions[run].get_or_insert_with(|| {
            self.pages.push([None; PAGE_LENGTH]);
            self.pages.len() as u32 - 1
        });
        self.pages[position as usize][key as usize % PAGE_LENGTH] = NonZeroU32::new(number + 1);
    }

    /// Gives the entries the numbers 0, 1, 2 and so on, in file order. `changed` is told each old and new number.
    pub fn renumber(&mut self, mut changed: impl FnMut(u32, u32)) {
        let mut number = 0;
        for &position in self.positions.iter().flatten() {
            for entry in self.pages[position as usize].iter_mut().flatten() {
                changed(entry.get() - 1, number);
                *entry = NonZeroU32::MIN.saturating_add(number);
                number += 1;
            }
        }
    }
}
