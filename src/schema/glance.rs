//! What shows at a glance that a value fits its type. Most values need no closer look.

use super::{Dictionary, Type, TypeId};
use crate::express::ast::{Collection, Simple};
use crate::part21::{Kind, Kinds};

#[derive(Clone, Copy, Default)]
pub struct Glance {
    /// Every value of these kinds fits.
    pub fitting: Kinds,
    /// A reference fits if its target does.
    pub takes_reference: bool,
    /// `.T.` and `.F.` fit.
    pub takes_truth: bool,
}

impl Glance {
    pub(super) fn of(underlying: &Type) -> Self {
        let none = Self::default();
        match underlying {
            Type::Entity | Type::Select(_) => Self { takes_reference: true, ..none },
            Type::Simple { simple: Simple::Boolean | Simple::Logical, .. } => Self { takes_truth: true, ..none },
            Type::Simple { simple: Simple::Real | Simple::Number, .. } => none.with(Kind::Real),
            Type::Simple { simple: Simple::Integer, .. } => none.with(Kind::Integer),
            Type::Simple { simple: Simple::String, width: None, .. } => none.with(Kind::String),
            _ => none,
        }
    }

    pub fn with(self, kind: Kind) -> Self {
        Self { fitting: self.fitting.with(kind), ..self }
    }
}

/// What an aggregate type demands of a list.
#[derive(Clone, Copy)]
pub struct Elements {
    pub type_: TypeId,
    pub glance: Glance,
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
        let (least, most) = (count(least), most.map(count));
        let (glance, is_set) = (dictionary.glance(element), collection == Collection::Set);
        let glance = if is_optional { glance.with(Kind::Unset) } else { glance };
        Some(Self { type_: element, glance, least, most, must_differ: is_unique || is_set, is_set })
    }

    #[inline(always)]
    pub fn allows(&self, count: usize) -> bool {
        count >= self.least && count <= self.most.unwrap_or(usize::MAX)
    }
}
