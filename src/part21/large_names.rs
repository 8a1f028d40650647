//! The numbers of instances whose names are too large to index a table.
//!
//! A plain hash map is simpler, but nearly every use of it misses the processor's cache. With one, 50 MB took 80%
//! longer to read when its names were far apart, and 40% longer when they were in random order.

use foldhash::HashMap;

/// After this many names the cache is made, and the final size of the map is estimated.
pub const SAMPLE: usize = 1 << 14;
const CACHE_BITS: u32 = 14;
const MOST_PENDING: usize = 64;

#[derive(Clone, Copy)]
struct Entry {
    name: u64,
    number: u32,
}

/// No large name is zero, so this matches none.
const UNUSED: Entry = Entry { name: 0, number: u32::MAX };

#[derive(Default)]
pub struct LargeNames {
    /// The names that were larger than all before them, so these are sorted.
    rising: Vec<Entry>,
    /// All other names, except the pending ones.
    unordered: HashMap<u64, u32>,
    /// The latest name for each hash. It answers most lookups, because most references are to a nearby instance.
    cache: Vec<Entry>,
    /// Names that only the cache has so far. They go into `unordered` together, so that their cache misses overlap.
    pending: Vec<Entry>,
}

fn cache_slot(name: u64) -> usize {
    (name.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHE_BITS)) as usize
}

impl LargeNames {
    pub fn find(&self, name: u64) -> Option<u32> {
        if let Some(cached) = self.cache.get(cache_slot(name))
            && cached.name == name
        {
            return Some(cached.number);
        }
        if self.is_above_all(name) {
            return None;
        }
        // A name that was added a second time is in `unordered`, so that is searched first.
        self.unordered.get(&name).copied().or_else(|| {
            let position = self.rising.binary_search_by_key(&name, |entry| entry.name).ok()?;
            Some(self.rising[position].number)
        })
    }

    fn is_above_all(&self, name: u64) -> bool {
        self.rising.last().is_none_or(|largest| name > largest.name)
    }

    /// Numbers must rise from call to call. `growth` estimates how many times more names the whole file has.
    pub fn add(&mut self, name: u64, number: u32, growth: impl FnOnce() -> usize) {
        let entry = Entry { name, number };
        if self.cache.is_empty() && self.rising.len() + self.unordered.len() == SAMPLE {
            self.cache.resize(1 << CACHE_BITS, UNUSED);
            self.unordered.reserve(self.unordered.len() * growth());
        }
        if let Some(cached) = self.cache.get_mut(cache_slot(name)) {
            let replaced = std::mem::replace(cached, entry);
            let may_be_pending =
                self.pending.first().is_some_and(|first| (first.number..UNUSED.number).contains(&replaced.number));
            if may_be_pending || self.pending.len() == MOST_PENDING {
                self.unordered.extend(self.pending.drain(..).map(|entry| (entry.name, entry.number)));
            }
        }
        if self.is_above_all(name) {
            self.rising.push(entry);
        } else if self.cache.is_empty() {
            self.unordered.insert(name, number);
        } else {
            self.pending.push(entry);
        }
    }
}
