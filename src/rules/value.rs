//! The values that rules compute with.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use foldhash::HashMap;

use super::eval::Class;
use super::program::Symbol;
use crate::express::ast::{Collection, Logic};
use crate::part21::Key;
use crate::schema::TypeId;

#[derive(Clone, Default)]
pub struct Value {
    pub data: Data,
    /// Its defined type, if it is known to have one.
    pub type_: Option<TypeId>,
    /// A select names that type, which is then part of what the value is.
    pub is_selected: bool,
}

#[derive(Clone, Default)]
pub enum Data {
    /// `?`
    #[default]
    Indeterminate,
    Integer(i64),
    Real(f64),
    Logical(Logic),
    String(Rc<String>),
    /// Its bits, as '0' and '1'.
    Binary(Rc<String>),
    Item(Symbol),
    Instance(Key),
    /// An entity value that a rule made.
    Built(Rc<Built>),
    Aggregate(Rc<Aggregate>),
}

#[derive(Clone)]
pub struct Built {
    pub class: Rc<Class>,
    /// One for each slot of the class's layout.
    pub values: Vec<Value>,
    pub extent: Extent,
}

#[derive(Clone)]
pub struct Aggregate {
    pub collection: Collection,
    pub items: Vec<Value>,
    /// As declared. For an array, the lower one is its first index.
    pub bounds: (i64, Option<i64>),
    pub extent: Extent,
}

/// No less than a value's size and depth, so that limits are checked without walking it.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub size: u64,
    pub depth: usize,
}

impl Extent {
    pub fn of(items: &[Value]) -> Self {
        let mut extent = Self::default();
        items.iter().for_each(|item| extent.include(item));
        extent
    }

    #[inline]
    pub fn include(&mut self, item: &Value) {
        let inner = item.extent();
        (self.size, self.depth) = (self.size.saturating_add(1 + inner.size), self.depth.max(1 + inner.depth));
    }
}

impl Aggregate {
    pub fn first_index(&self) -> i64 {
        if self.collection == Collection::Array { self.bounds.0 } else { 1 }
    }

    pub fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.first_index())?).ok()
    }

    pub fn is_ordered(&self) -> bool {
        !matches!(self.collection, Collection::Set | Collection::Bag)
    }
}

impl From<Data> for Value {
    fn from(data: Data) -> Self {
        Self { data, type_: None, is_selected: false }
    }
}

impl From<Logic> for Value {
    fn from(logic: Logic) -> Self {
        Data::Logical(logic).into()
    }
}

impl From<bool> for Logic {
    fn from(is_true: bool) -> Self {
        if is_true { Self::True } else { Self::False }
    }
}

impl std::ops::Not for Logic {
    type Output = Self;

    fn not(self) -> Self {
        [Self::True, Self::Unknown, Self::False][self as usize]
    }
}

impl Value {
    pub const INDETERMINATE: Self = Self { data: Data::Indeterminate, type_: None, is_selected: false };

    pub fn boolean(is_true: bool) -> Self {
        Logic::from(is_true).into()
    }

    pub fn integer(integer: i64) -> Self {
        Data::Integer(integer).into()
    }

    /// A result that is no finite number is indeterminate.
    pub fn real(real: f64) -> Self {
        if real.is_finite() { Data::Real(real).into() } else { Self::INDETERMINATE }
    }

    pub fn string(text: String) -> Self {
        Data::String(Rc::new(text)).into()
    }

    pub fn aggregate(collection: Collection, items: Vec<Value>) -> Self {
        Self::bounded(collection, items, (i64::from(collection == Collection::Array), None))
    }

    pub fn bounded(collection: Collection, items: Vec<Value>, bounds: (i64, Option<i64>)) -> Self {
        Data::Aggregate(Rc::new(Aggregate { collection, extent: Extent::of(&items), items, bounds })).into()
    }

    pub fn is_indeterminate(&self) -> bool {
        matches!(self.data, Data::Indeterminate)
    }

    pub fn as_real(&self) -> Option<f64> {
        match self.data {
            Data::Integer(integer) => Some(integer as f64),
            Data::Real(real) => Some(real),
            _ => None,
        }
    }

    /// A real counts if it is whole.
    pub fn as_integer(&self) -> Option<i64> {
        match self.data {
            Data::Integer(integer) => Some(integer),
            Data::Real(real) if real.fract() == 0.0 => Some(real as i64),
            _ => None,
        }
    }

    pub fn as_aggregate(&self) -> Option<&Aggregate> {
        if let Data::Aggregate(aggregate) = &self.data { Some(aggregate) } else { None }
    }

    pub fn items(&self) -> &[Value] {
        self.as_aggregate().map_or(&[], |aggregate| &aggregate.items)
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        match &self.data {
            Data::Aggregate(aggregate) => aggregate.extent,
            Data::Built(built) => built.extent,
            Data::String(text) | Data::Binary(text) => Extent { size: text.len() as u64 / 64, depth: 0 },
            _ => Extent::default(),
        }
    }
}

/// Instance equality, `:=:`, with the indeterminate value equal to itself.
impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.has_data_of(other) && (self.type_ == other.type_ || !self.is_selected || !other.is_selected)
    }
}

impl Value {
    #[inline]
    pub fn has_data_of(&self, other: &Self) -> bool {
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

/// How often each element occurs. A few are searched; many are hashed.
pub enum Tally<'v> {
    Few(&'v [Value], u32),
    Many(HashMap<&'v Value, usize>),
}

// A value's hash does not depend on the caches in its class.
#[allow(clippy::mutable_key_type)]
impl<'v> Tally<'v> {
    pub fn new(items: &'v [Value]) -> Self {
        if items.len() <= 24 {
            return Self::Few(items, 0);
        }
        let mut counts = HashMap::with_capacity_and_hasher(items.len(), Default::default());
        items.iter().for_each(|item| *counts.entry(item).or_default() += 1);
        Self::Many(counts)
    }

    /// Takes one occurrence, if one is left.
    pub fn take(&mut self, wanted: &'v Value) -> bool {
        match self {
            Self::Few(items, taken) => {
                let found =
                    (0..items.len()).find(|&position| *taken & 1 << position == 0 && items[position] == *wanted);
                found.map(|position| *taken |= 1 << position).is_some()
            }
            Self::Many(counts) => counts.get_mut(wanted).filter(|count| **count > 0).map(|count| *count -= 1).is_some(),
        }
    }

    pub fn covers(mut self, items: &'v [Value]) -> bool {
        items.iter().all(|item| self.take(item))
    }
}
