//! A few values for each of many instances. Unlike a map of vectors, it needs no allocation for each instance.

use crate::part21::Key;

pub struct ByKey<T>(Vec<(Key, T)>);

impl<T> Default for ByKey<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> ByKey<T> {
    /// Call `sort` after the last one, unless the keys come in file order.
    pub(super) fn push(&mut self, key: Key, value: T) {
        self.0.push((key, value));
    }

    pub(super) fn sort(&mut self) {
        self.0.sort_by_key(|&(key, _)| key);
    }

    /// In the order in which they were added.
    pub fn of(&self, key: Key) -> impl Iterator<Item = &T> + Clone {
        let rest = &self.0[self.0.partition_point(|&(other, _)| other < key)..];
        rest.iter().map_while(move |(other, value)| (*other == key).then_some(value))
    }

    pub fn has(&self, key: Key) -> bool {
        self.of(key).next().is_some()
    }

    /// The instances in file order, each with its values.
    pub fn iter(&self) -> impl Iterator<Item = (Key, impl Iterator<Item = &T> + Clone)> {
        let groups = self.0.chunk_by(|one, other| one.0 == other.0);
        groups.map(|group| (group[0].0, group.iter().map(|(_, value)| value)))
    }
}
