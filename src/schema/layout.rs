//! The position of each attribute in a record, worked out once for each combination of entities.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::accepted::{Accepted, Elements};
use super::dictionary::{AttributeId, Dictionary, TypeId};
use crate::part21::Kind;

#[derive(Clone)]
pub struct Slot {
    pub attribute: AttributeId,
    /// Which entity of the record holds it, and at which position.
    pub part: usize,
    pub position: usize,
    /// After redeclarations.
    pub type_: TypeId,
    /// Further types, where unrelated entities of a complex instance each redeclare it.
    pub other_types: Vec<TypeId>,
    pub is_redeclared: bool,
    pub is_optional: bool,
    pub derived_by: Option<TypeId>,
    pub accepted: Accepted,
    /// Set if the slot has exactly one type, and that is an aggregate.
    pub elements: Option<Elements>,
}

#[derive(Clone)]
pub struct Layout {
    /// The entity of each part of the record; `None` for one that the dictionary lacks.
    pub written: Vec<Option<TypeId>>,
    /// With all supertypes, each before its subtypes.
    pub entities: Vec<TypeId>,
    /// Those entities, and the selects that admit one.
    pub memberships: FixedBitSet,
    pub slots: Vec<Slot>,
    /// The slots of each part.
    pub parts: Vec<Range<usize>>,
}

impl Layout {
    pub fn new(dictionary: &Dictionary, written: Vec<Option<TypeId>>, is_complex: bool) -> Self {
        let mut seen = foldhash::HashSet::default();
        let lineages = written.iter().flatten().flat_map(|&entity| dictionary.lineage(entity));
        let entities: Vec<TypeId> = lineages.copied().filter(|&entity| seen.insert(entity)).collect();
        let mut slots = Vec::new();
        let mut parts = Vec::new();
        for (part, entity) in written.iter().enumerate() {
            let start = slots.len();
            let owners = if is_complex { entity.as_slice() } else { &entities };
            for &owner in owners {
                for position in 0..dictionary.entity(owner).attributes.len() as u32 {
                    let attribute = AttributeId { entity: owner, position };
                    slots.push(slot(dictionary, &entities, attribute, part, slots.len() - start));
                }
            }
            parts.push(start..slots.len());
        }
        Self { memberships: dictionary.memberships(entities.iter().copied()), written, entities, slots, parts }
    }

    #[inline(always)]
    pub fn is_a(&self, named: TypeId) -> bool {
        self.memberships.contains(named.index())
    }

    pub fn slot(&self, attribute: AttributeId) -> Option<&Slot> {
        self.slots.iter().find(|slot| slot.attribute == attribute)
    }

    /// The entities that no other of them is a subtype of.
    pub fn leaves(&self, dictionary: &Dictionary) -> Vec<TypeId> {
        let has_subtype =
            |entity: &TypeId| self.entities.iter().any(|&other| dictionary.entity(other).supertypes.contains(entity));
        self.entities.iter().copied().filter(|entity| !has_subtype(entity)).collect()
    }
}

/// An entity that redeclares an attribute, and the type that it gives it.
struct Narrowing {
    entity: TypeId,
    type_: TypeId,
}

fn slot(dictionary: &Dictionary, entities: &[TypeId], attribute: AttributeId, part: usize, position: usize) -> Slot {
    let declared = dictionary.attribute(attribute);
    let mut is_optional = declared.is_optional;
    let mut derived_by = None;
    // The redeclarations that no subtype has replaced so far.
    let mut narrowest: Vec<Narrowing> = Vec::new();
    for &entity in entities {
        for redeclaration in dictionary.entity(entity).redeclarations.iter().filter(|it| it.attribute == attribute) {
            match redeclaration.type_ {
                None => derived_by = Some(entity),
                Some(type_) => {
                    is_optional &= redeclaration.is_optional;
                    narrowest.retain(|earlier| {
                        earlier.type_ != type_ && !dictionary.lineage(entity).contains(&earlier.entity)
                    });
                    narrowest.push(Narrowing { entity, type_ });
                }
            }
        }
    }
    let is_redeclared = !narrowest.is_empty();
    let type_ = narrowest.pop().map_or(declared.type_, |narrowing| narrowing.type_);
    let other_types: Vec<TypeId> = narrowest.into_iter().map(|narrowing| narrowing.type_).collect();
    let of_type = if other_types.is_empty() { Accepted::of(dictionary.underlying(type_)) } else { Accepted::default() };
    let accepted = match derived_by {
        Some(_) => Accepted::default().with(Kind::Derived),
        None if is_optional => of_type.with(Kind::Unset),
        None => of_type,
    };
    let elements = Elements::of(dictionary, type_).filter(|_| other_types.is_empty() && derived_by.is_none());
    Slot { attribute, part, position, type_, other_types, is_redeclared, is_optional, derived_by, accepted, elements }
}
