//! From an instance's name to its number. Memory depends on the file's size, never on the largest name.

use super::large_names::{LargeNames, SAMPLE};

const ABSENT: u32 = u32::MAX;
/// Few files have shorter records on average, so a vector that is sized by this rarely has to grow.
pub const SHORT_RECORD: usize = 48;
/// How many entries the table of small names grows by.
const GROWTH: u64 = 1024;

pub struct Names {
    /// The names below `small_limit`, indexed by the name. Most files have no others.
    small: Vec<u32>,
    small_limit: u64,
    large: LargeNames,
    file_length: usize,
}

impl Names {
    pub fn new(file_length: usize) -> Self {
        Self {
            small: Vec::with_capacity(file_length / SHORT_RECORD),
            small_limit: file_length as u64 / 16 + GROWTH,
            large: LargeNames::default(),
            file_length,
        }
    }

    #[inline(always)]
    pub fn find(&self, name: u64) -> Option<u32> {
        if name < self.small_limit {
            self.small.get(name as usize).copied().filter(|&number| number != ABSENT)
        } else {
            self.large.find(name)
        }
    }

    /// `offset` is where the name is defined.
    #[inline(always)]
    pub fn add(&mut self, name: u64, number: u32, offset: usize) {
        if name >= self.small_limit {
            self.large.add(name, number, || self.file_length / offset.max(SAMPLE * SHORT_RECORD));
            return;
        }
        if name as usize >= self.small.len() {
            self.small.resize((name + GROWTH).min(self.small_limit) as usize, ABSENT);
        }
        self.small[name as usize] = number;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_added_again_has_its_latest_number() {
        for name in [7, 7_000_000_000] {
            let mut names = Names::new(1000);
            (0..2).for_each(|number| names.add(name, number, 0));
            assert_eq!(names.find(name), Some(1));
        }
    }

    #[test]
    fn every_name_is_found_and_no_other() {
        for modulus in [u64::MAX, 100_000_007] {
            let name = |number: u32| u64::from(number) * 48_271_003 % modulus * 2;
            let mut names = Names::new(4_000_000);
            let count = 4 * SAMPLE as u32;
            (0..count).for_each(|number| names.add(name(number), number, 60 * number as usize));
            for number in 0..count {
                assert_eq!((names.find(name(number)), names.find(name(number) + 1)), (Some(number), None));
            }
        }
    }
}
