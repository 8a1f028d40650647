//! When two values are the same, and their hashes.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;

use super::{Data, Tally, Typing, Value};

/// Instance equality, `:=:`, with the indeterminate value equal to itself.
impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.typing, other.typing) {
            (Typing::Selected(one), Typing::Selected(other)) if one != other => false,
            _ => self.has_same_data(other),
        }
    }
}

impl Value {
    /// Whether nothing can tell the two values apart. It is quick, and may say no for values that are alike.
    pub fn is_identical(&self, other: &Self) -> bool {
        self.typing == other.typing
            && match (&self.data, &other.data) {
                (Data::Aggregate(one), Data::Aggregate(other)) => Rc::ptr_eq(one, other),
                (Data::Real(one), Data::Real(other)) => one.to_bits() == other.to_bits(),
                (one, another) => discriminant(one) == discriminant(another) && self.has_same_data(other),
            }
    }

    #[inline]
    pub fn has_same_data(&self, other: &Self) -> bool {
        match (&self.data, &other.data) {
            (Data::Instance(one), Data::Instance(other)) => one == other,
            (Data::Integer(one), Data::Integer(other)) => one == other,
            (Data::Integer(_) | Data::Real(_), _) => self.as_real() == other.as_real(),
            (Data::String(one), Data::String(other)) | (Data::Binary(one), Data::Binary(other)) => one == other,
            (Data::Item(one), Data::Item(other)) => one == other,
            (Data::Logical(one), Data::Logical(other)) => one == other,
            (Data::Built(one), Data::Built(other)) => Rc::ptr_eq(one, other),
            (Data::Aggregate(one), Data::Aggregate(other)) if one.is_ordered() && other.is_ordered() => {
                one.items == other.items
            }
            (Data::Aggregate(one), Data::Aggregate(other)) => {
                one.items.len() == other.items.len() && Tally::new(&one.items).covers(&other.items)
            }
            (Data::Indeterminate, Data::Indeterminate) => true,
            _ => false,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.data {
            Data::Instance(key) => key.hash(state),
            // Adding zero turns -0.0 into 0.0, which is equal to it.
            Data::Integer(_) | Data::Real(_) => self.as_real().map(|real| (real + 0.0).to_bits()).hash(state),
            Data::String(text) | Data::Binary(text) => text.hash(state),
            Data::Item(symbol) => symbol.hash(state),
            Data::Logical(logic) => logic.hash(state),
            Data::Built(built) => Rc::as_ptr(built).hash(state),
            // A sum, since the order of a set's elements must not matter.
            Data::Aggregate(aggregate) => {
                let hashes = aggregate.items.iter().map(|item| foldhash::quality::FixedState::default().hash_one(item));
                hashes.fold(0, u64::wrapping_add).hash(state);
            }
            Data::Indeterminate => {}
        }
    }
}
