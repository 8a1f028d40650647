//! Sorting for lists whose order costs no noticeable time.
//!
//! The standard library's sort is compiled again for each place that calls it. These places share one copy, which
//! makes the site about 3% smaller. Lists of instances, references or edits can have millions of entries, and use the
//! standard sort.

use std::cmp::Ordering;

/// Each method is stable, and does what the standard one with `sort` in place of `order` does.
pub trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (one, other) in swaps(self.len(), &|one, other| compare(&self[one], &self[other])) {
            self.swap(one, other);
        }
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        for (one, other) in swaps(keys.len(), &|one, other| keys[one].cmp(&keys[other])) {
            self.swap(one, other);
        }
    }
}

/// The swaps that sort a list. `compare` is given two positions in the list as it is now.
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    if (1..length).all(|position| compare(position - 1, position).is_le()) {
        return Vec::new();
    }
    // For each position, where its element comes from.
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    let mut swaps = Vec::new();
    for start in 0..length {
        // The element at `start` moves along its cycle, and each step puts another one in its place.
        let mut position = start;
        while sources[position] != start {
            let source = std::mem::replace(&mut sources[position], position);
            swaps.push((position, source));
            position = source;
        }
        sources[position] = position;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_comes_out_as_the_standard_sort_gives_it() {
        for number in 0..5_usize.pow(6) {
            let list: Vec<(usize, u32)> = (0..6).map(|place| (number / 5_usize.pow(place) % 5, place)).collect();
            let mut standard = list.clone();
            let mut by_key = list.clone();
            let mut by_cached_key = list;
            standard.sort_by_key(|&(key, _)| key);
            by_key.order_by_key(|&(key, _)| key);
            by_cached_key.order_by_cached_key(|&(key, _)| key);
            assert_eq!((&by_key, &by_cached_key), (&standard, &standard));
        }
    }
}
