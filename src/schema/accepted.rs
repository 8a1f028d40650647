//! Which values a type accepts, as far as the kind of their token can show. `check::fast_path` uses this.

use super::dictionary::{Dictionary, Type, TypeId};
use crate::express::ast::{Collection, Simple};
use crate::part21::{Kind, Kinds};

#[derive(Clone, Copy, Default)]
pub struct Accepted {
    /// Every value of these kinds fits.
    pub kinds: Kinds,
    /// A reference fits if its target does.
    pub takes_reference: bool,
    /// `.T.` and `.F.` fit.
    pub takes_boolean: bool,
}

impl Accepted {
    pub(super) fn of(underlying: &Type) -> Self {
        let none = Self::default();
        match underlying {
            Type::Entity | Type::Select(_) => Self { takes_reference: true, ..none },
            Type::Simple { simple: Simple::Boolean | Simple::Logical, .. } => Self { takes_boolean: true, ..none },
            Type::Simple { simple: Simple::Real | Simple::Number, .. } => none.with(Kind::Real),
            Type::Simple { simple: Simple::Integer, .. } => none.with(Kind::Integer),
            Type::Simple { simple: Simple::String, width: None, .. } => none.with(Kind::String),
            _ => none,
        }
    }

    pub fn with(self, kind: Kind) -> Self {
        Self { kinds: self.kinds.with(kind), ..self }
    }
}

/// What an aggregate type requires of a list.
#[derive(Clone, Copy)]
pub struct Elements {
    pub type_: TypeId,
    pub accepted: Accepted,
    pub least: usize,
    pub most: Option<usize>,
    pub must_differ: bool,
    pub is_set: bool,
}

impl Elements {
    pub fn of(dictionary: &Dictionary, aggregate: TypeId) -> Option<Self> {
        let &Type::Aggregate { collection, low, high, is_unique, is_optional, element } =
            dictionary.underlying(aggregate)
        else {
            return None;
        };
        let (least, most) = match (collection, low.zip(high)) {
            (Collection::Array, Some((low, high))) => {
                let size = high.saturating_sub(low).saturating_add(1);
                (size, Some(size))
            }
            (Collection::Array, None) => (0, None),
            _ => (low.unwrap_or(0), high),
        };
        let count = |bound: i64| usize::try_from(bound.max(0)).unwrap_or(usize::MAX);

        let is_set = collection == Collection::Set;
        let accepted = Accepted::of(dictionary.underlying(element));
        let accepted = if is_optional { accepted.with(Kind::Unset) } else { accepted };
        Some(Self {
            type_: element,
            accepted,
            least: count(least),
            most: most.map(count),
            must_differ: is_unique || is_set,
            is_set,
        })
    }

    #[inline(always)]
    pub fn allows(&self, count: usize) -> bool {
        count >= self.least && count <= self.most.unwrap_or(usize::MAX)
    }
}
