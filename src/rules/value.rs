//! The values that rules compute with.

use std::cell::{Cell, OnceCell};
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashSet;

use super::class::Class;
use super::tally::Tally;
use super::tree::{Literal, Symbol};
use crate::express::ast::{Collection, Logic};
use crate::part21::Key;
use crate::schema::TypeId;

const SMALLEST_INDEXED: usize = 32;
const SEARCHES_BEFORE_INDEX: u8 = 4;

#[derive(Clone, Default)]
pub struct Value {
    pub data: Data,
    pub typing: Typing,
}

/// The defined type that a value is known to have.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Typing {
    #[default]
    None,
    /// The attribute or variable that held the value has this type.
    Declared(TypeId),
    /// The file names this type in a select. It is then part of the value: `SPAN(0.)` differs from `ANGLE(0.)`.
    Selected(TypeId),
}

#[derive(Clone, Default)]
pub enum Data {
    /// `?`
    #[default]
    Indeterminate,
    Integer(i64),
    Real(f64),
    Logical(Logic),
    String(Arc<String>),
    /// Its bits, as '0' and '1'.
    Binary(Arc<String>),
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
    pub bounds: Bounds,
    /// 1 for `LIST OF REAL`, 2 for `LIST OF LIST OF REAL`, and so on. An empty aggregate has no element that shows this.
    /// `None` if it has no declared type, or a generic one.
    pub declared_levels: Option<u8>,
    pub extent: Extent,
    /// It must be reset when `items` is changed other than by `push`.
    pub index: ElementIndex,
}

/// The elements of a large aggregate as a hash set. It is made once the aggregate has been searched a few times.
#[derive(Default)]
pub struct ElementIndex {
    searches: Cell<u8>,
    /// `None` inside if an element cannot be indexed. The box keeps the many aggregates without an index small.
    elements: OnceCell<Option<Box<HashSet<Value>>>>,
}

/// An aggregate is copied in order to be changed, so the copy starts without an index.
impl Clone for ElementIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The bounds that an aggregate is declared with.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Bounds {
    /// For an array, this is its first index.
    pub low: i64,
    pub high: Option<i64>,
}

impl Bounds {
    /// Those of a declaration that gives none.
    pub fn open(collection: Collection) -> Self {
        Self { low: i64::from(collection == Collection::Array), high: None }
    }

    pub fn admit(self, count: usize) -> bool {
        self.low <= count as i64 && self.high.is_none_or(|high| count as i64 <= high)
    }
}

/// Upper bounds for a value's size and depth, so that limits can be checked without walking the value.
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
        self.size = self.size.saturating_add(1 + inner.size);
        self.depth = self.depth.max(1 + inner.depth);
    }
}

impl Aggregate {
    pub fn new(collection: Collection, items: Vec<Value>, bounds: Bounds) -> Self {
        Self {
            collection,
            extent: Extent::of(&items),
            items,
            bounds,
            declared_levels: None,
            index: ElementIndex::default(),
        }
    }

    /// An aggregate of the same type with other elements.
    pub fn with_items(&self, items: Vec<Value>) -> Self {
        Self { declared_levels: self.declared_levels, ..Self::new(self.collection, items, self.bounds) }
    }

    pub fn push(&mut self, item: Value) {
        if let Some(Some(elements)) = self.index.elements.get_mut() {
            if item.is_indexable() {
                elements.insert(item.clone());
            } else {
                self.index = ElementIndex::default();
            }
        }
        self.extent.include(&item);
        self.items.push(item);
    }

    /// The elements as a hash set, if that is worth making. Each call counts as one search.
    pub fn indexed(&self) -> Option<&HashSet<Value>> {
        if self.items.len() < SMALLEST_INDEXED {
            return None;
        }
        if self.index.searches.get() < SEARCHES_BEFORE_INDEX {
            self.index.searches.set(self.index.searches.get() + 1);
            return None;
        }
        let build =
            || self.items.iter().all(Value::is_indexable).then(|| Box::new(self.items.iter().cloned().collect()));
        self.index.elements.get_or_init(build).as_deref()
    }

    /// How many aggregates are nested here. `None` for `[]`, which fits every type.
    fn levels(&self) -> Option<u8> {
        let Some(item) = self.items.iter().find(|item| !item.is_indeterminate()) else { return self.declared_levels };
        let inner = item.as_aggregate().map_or(0, |inner| inner.levels().unwrap_or(1));
        self.declared_levels.max(Some(inner.saturating_add(1)))
    }

    /// Whether `other` has the type of one of its elements, and not its own type (ISO 10303-11, 12.6.3 and 12.6.4).
    pub fn takes_as_element(&self, other: &Self) -> bool {
        self.levels().zip(other.levels()).is_some_and(|(own, others)| own > others)
    }

    pub fn first_index(&self) -> i64 {
        if self.collection == Collection::Array { self.bounds.low } else { 1 }
    }

    pub fn last_index(&self) -> i64 {
        self.first_index().saturating_add(self.items.len() as i64 - 1)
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
        Self { data, typing: Typing::None }
    }
}

impl From<&Literal> for Value {
    fn from(literal: &Literal) -> Self {
        match *literal {
            Literal::Indeterminate => Self::INDETERMINATE,
            Literal::Integer(integer) => Self::integer(integer),
            Literal::Real(real) => Self::real(real),
            Literal::Logical(logic) => logic.into(),
            Literal::String(ref text) => Data::String(Arc::clone(text)).into(),
            Literal::Binary(ref bits) => Data::Binary(Arc::clone(bits)).into(),
            Literal::Item(symbol, type_) => Self::from(Data::Item(symbol)).declared_as(type_),
        }
    }
}

impl From<Aggregate> for Value {
    fn from(aggregate: Aggregate) -> Self {
        Data::Aggregate(Rc::new(aggregate)).into()
    }
}

impl From<Key> for Value {
    fn from(key: Key) -> Self {
        Data::Instance(key).into()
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
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

impl Value {
    pub const INDETERMINATE: Self = Self { data: Data::Indeterminate, typing: Typing::None };

    pub fn boolean(is_true: bool) -> Self {
        Logic::from(is_true).into()
    }

    pub fn integer(integer: i64) -> Self {
        Data::Integer(integer).into()
    }

    /// A result that is not a finite number is indeterminate.
    pub fn real(real: f64) -> Self {
        if real.is_finite() { Data::Real(real).into() } else { Self::INDETERMINATE }
    }

    pub fn string(text: String) -> Self {
        Data::String(Arc::new(text)).into()
    }

    pub fn aggregate(collection: Collection, items: Vec<Value>) -> Self {
        Self::bounded(collection, items, Bounds::open(collection))
    }

    pub fn bounded(collection: Collection, items: Vec<Value>, bounds: Bounds) -> Self {
        Aggregate::new(collection, items, bounds).into()
    }

    pub fn instances(collection: Collection, keys: Vec<Key>, bounds: Bounds) -> Self {
        let items = keys.into_iter().map(Self::from).collect();
        Aggregate { declared_levels: Some(1), ..Aggregate::new(collection, items, bounds) }.into()
    }

    /// Gives the value a defined type, unless it has one.
    pub fn declared_as(mut self, type_: Option<TypeId>) -> Self {
        if let (Typing::None, Some(type_)) = (self.typing, type_) {
            self.typing = Typing::Declared(type_);
        }
        self
    }

    pub fn type_(&self) -> Option<TypeId> {
        match self.typing {
            Typing::None => None,
            Typing::Declared(type_) | Typing::Selected(type_) => Some(type_),
        }
    }

    pub fn as_instance(&self) -> Option<Key> {
        if let Data::Instance(key) = self.data { Some(key) } else { None }
    }

    pub fn is_indeterminate(&self) -> bool {
        matches!(self.data, Data::Indeterminate)
    }

    /// Whether it is indeterminate, or an aggregate with an indeterminate element at any depth.
    pub fn has_indeterminate(&self) -> bool {
        self.is_indeterminate() || self.items().iter().any(Self::has_indeterminate)
    }

    /// Whether a comparison with it is never UNKNOWN, and depends on its data alone.
    fn is_indexable(&self) -> bool {
        !matches!(self.data, Data::Indeterminate | Data::Aggregate(_)) && !matches!(self.typing, Typing::Selected(_))
    }

    /// Whether it is, or contains, an entity value that a rule made.
    pub fn has_built(&self) -> bool {
        matches!(self.data, Data::Built(_)) || self.items().iter().any(Self::has_built)
    }

    /// Whether nothing can tell the two values apart. It is quick, and may say no for values that are alike.
    pub fn is_identical(&self, other: &Self) -> bool {
        self.typing == other.typing
            && match (&self.data, &other.data) {
                (Data::Aggregate(one), Data::Aggregate(other)) => Rc::ptr_eq(one, other),
                (Data::Real(one), Data::Real(other)) => one.to_bits() == other.to_bits(),
                (one, another) => discriminant(one) == discriminant(another) && self.has_same_data(other),
            }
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
        match (self.typing, other.typing) {
            (Typing::Selected(one), Typing::Selected(other)) if one != other => false,
            _ => self.has_same_data(other),
        }
    }
}

impl Value {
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
