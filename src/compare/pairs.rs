//! Pairs the entries of an older and a newer list, by one key after another.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashMap;

pub struct Pairs<T> {
    /// Each is the older entry and the newer one.
    pub paired: Vec<(T, T)>,
    pub only_old: Vec<T>,
    pub only_new: Vec<T>,
}

impl<T: Copy> Pairs<T> {
    pub fn of(old: impl IntoIterator<Item = T>, new: impl IntoIterator<Item = T>) -> Self {
        Self { paired: Vec::new(), only_old: old.into_iter().collect(), only_new: new.into_iter().collect() }
    }

    /// Pairs those that are left and have the same key.
    pub fn by<K: Hash + Eq>(self, key: impl Fn(T) -> K) -> Self {
        self.by_some(|entry| Some(key(entry)))
    }

    /// The same, where some have no key and stay as they are.
    pub fn by_some<K: Hash + Eq>(mut self, key: impl Fn(T) -> Option<K>) -> Self {
        if self.only_old.is_empty() || self.only_new.is_empty() {
            return self;
        }
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::default();
        for (position, &entry) in self.only_old.iter().enumerate() {
            if let Some(key) = key(entry) {
                waiting.entry(key).or_default().push_back(position);
            }
        }
        let mut old: Vec<Option<T>> = self.only_old.drain(..).map(Some).collect();
        self.only_new.retain(|&new| {
            let partner = key(new).and_then(|key| old[waiting.get_mut(&key)?.pop_front()?].take());
            self.paired.extend(partner.map(|partner| (partner, new)));
            partner.is_none()
        });
        self.only_old.extend(old.into_iter().flatten());
        self
    }
}
