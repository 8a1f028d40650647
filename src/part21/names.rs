//! From an instance's name to its number. The memory follows the file's size, never the largest name.

use foldhash::HashMap;

const ABSENT: u32 = u32::MAX;
const SAMPLED: usize = 1 << 14;
const PENDING: usize = 64;
const RECENT_BITS: u32 = 14;
/// Room for records of this length spares most files the copies that growing makes.
pub const SHORT_RECORD: usize = 48;

pub struct Names {
    /// Indexed by the name.
    small: Vec<u32>,
    small_limit: u64,
    /// The other names that came in rising order, as most do.
    rising: Vec<(u64, u32)>,
    unordered: HashMap<u64, u32>,
    /// Most references are to a neighbour. This table answers them from the processor's cache.
    recent: Vec<(u64, u32)>,
    /// These are in `recent`, and go into `unordered` together, so that their cache misses overlap.
    pending: Vec<(u64, u32)>,
    file_length: usize,
}

fn recent_slot(name: u64) -> usize {
    (name.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RECENT_BITS)) as usize
}

impl Names {
    pub fn new(file_length: usize) -> Self {
        let (small, small_limit) = (Vec::with_capacity(file_length / SHORT_RECORD), file_length as u64 / 16 + 1024);
        Self {
            small,
            small_limit,
            rising: Vec::new(),
            unordered: HashMap::default(),
            recent: Vec::new(),
            pending: Vec::new(),
            file_length,
        }
    }

    #[inline(always)]
    pub fn find(&self, name: u64) -> Option<u32> {
        if name < self.small.len() as u64 {
            Some(self.small[name as usize]).filter(|&number| number != ABSENT)
        } else if name < self.small_limit {
            None
        } else {
            self.find_large(name)
        }
    }

    #[inline(never)]
    fn find_large(&self, name: u64) -> Option<u32> {
        match self.recent.get(recent_slot(name)) {
            Some(&(recent, number)) if recent == name => Some(number),
            _ if self.is_above_all(name) => None,
            // A name that was added again is among the unordered, so those come first.
            _ => self.unordered.get(&name).copied().or_else(|| {
                self.rising.binary_search_by_key(&name, |&(name, _)| name).ok().map(|position| self.rising[position].1)
            }),
        }
    }

    fn is_above_all(&self, name: u64) -> bool {
        self.rising.last().is_none_or(|&(largest, _)| name > largest)
    }

    /// `offset` is where the name is defined.
    #[inline(always)]
    pub fn add(&mut self, name: u64, number: u32, offset: usize) {
        if name < self.small.len() as u64 {
            self.small[name as usize] = number;
        } else {
            self.add_beyond(name, number, offset);
        }
    }

    #[inline(never)]
    fn add_beyond(&mut self, name: u64, number: u32, offset: usize) {
        if name < self.small_limit {
            self.small.resize((name + 1024).min(self.small_limit) as usize, ABSENT);
            return self.small[name as usize] = number;
        }
        if self.recent.is_empty() && self.rising.len() + self.unordered.len() == SAMPLED {
            self.recent.resize(1 << RECENT_BITS, (0, ABSENT));
            // Growing a large map misses the cache on every entry. The file's start tells how many will come.
            self.unordered.reserve(self.unordered.len() * (self.file_length / offset.max(SAMPLED * SHORT_RECORD)));
        }
        if let Some(recent) = self.recent.get_mut(recent_slot(name)) {
            let (_, displaced) = std::mem::replace(recent, (name, number));
            let is_pending = self.pending.first().is_some_and(|&(_, first)| (first..ABSENT).contains(&displaced));
            if is_pending || self.pending.len() == PENDING {
                self.unordered.extend(self.pending.drain(..));
            }
        }
        if self.is_above_all(name) {
            self.rising.push((name, number));
        } else if self.recent.is_empty() {
            self.unordered.insert(name, number);
        } else {
            self.pending.push((name, number));
        }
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
            let (mut names, count) = (Names::new(4_000_000), 4 * SAMPLED as u32);
            (0..count).for_each(|number| names.add(name(number), number, 60 * number as usize));
            for number in 0..count {
                assert_eq!((names.find(name(number)), names.find(name(number) + 1)), (Some(number), None));
            }
        }
    }
}
