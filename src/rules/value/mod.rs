//! The values that rules compute with.

mod aggregate;
mod equality;
mod tally;

use std::rc::Rc;
use std::sync::Arc;

use super::class::Class;
use super::tree::{Literal, Symbol};
use crate::express::ast::{Collection, Logic};
use crate::part21::Key;
use crate::schema::TypeId;
pub use aggregate::{Aggregate, Bounds, ElementIndex};
pub use tally::Tally;

/// So much of a string counts as one element towards the size limit.
const BYTES_PER_ELEMENT: u64 = 64;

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
            Data::String(text) | Data::Binary(text) => Extent { size: text.len() as u64 / BYTES_PER_ELEMENT, depth: 0 },
            _ => Extent::default(),
        }
    }
}
