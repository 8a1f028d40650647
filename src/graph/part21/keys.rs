//! Short lists of instances.

use foldhash::HashSet;
use smallvec::SmallVec;

use crate::part21::Key;

/// Most lists are so short that this needs no memory of its own.
pub type Keys = SmallVec<[Key; 4]>;

/// Each key once, where it first stands.
pub fn distinct(mut keys: Keys) -> Keys {
    if !keys.is_sorted_by(|one, next| one < next) {
        let mut seen = HashSet::default();
        keys.retain(|key| seen.insert(*key));
    }
    keys
}
