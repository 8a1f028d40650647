//! Finds where the values of a defined type stand: in attributes, in aggregates and behind selects.

use fixedbitset::FixedBitSet;

use super::eval::{Machine, Outcome};
use super::value::Value;
use crate::schema::{Dictionary, Slot, Type, TypeId};

/// The types that a slot is declared and redeclared with.
pub fn slot_types(dictionary: &Dictionary, slot: &Slot) -> Vec<TypeId> {
    let mut types = [&[dictionary.attribute(slot.attribute).type_, slot.type_][..], &slot.other_types].concat();
    types.dedup();
    types
}

/// Whether a value of type `declared` can be, or hold, a `wanted`.
pub fn may_hold(dictionary: &Dictionary, declared: TypeId, wanted: TypeId) -> bool {
    let (mut seen, mut open) = (FixedBitSet::new(), vec![declared]);
    while let Some(type_) = open.pop() {
        // A select also admits the specializations of its members.
        if type_ == wanted || type_ != declared && dictionary.aliases(wanted).any(|general| general == type_) {
            return true;
        }
        if !dictionary.is_entity(type_) && !seen.contains(type_.index()) {
            seen.grow_and_insert(type_.index());
            match dictionary.declared(type_) {
                Type::Alias(next) | Type::Aggregate { element: next, .. } => open.push(*next),
                Type::Select(members) => open.extend(members),
                _ => {}
            }
        }
    }
    false
}

impl Machine<'_> {
    /// Adds each `wanted` in `value`, which stands where `declared` is due.
    pub fn values_of_type(
        &mut self,
        value: &Value,
        declared: TypeId,
        wanted: TypeId,
        found: &mut Vec<Value>,
    ) -> Outcome<()> {
        let dictionary = &*self.program.dictionary;
        if !value.is_indeterminate() && self.stands_as(value, declared, wanted)? {
            found.push(value.clone());
        }
        for type_ in [Some(declared), value.type_].into_iter().flatten() {
            if let Type::Aggregate { element, .. } = dictionary.underlying(type_) {
                return value.items().iter().try_for_each(|item| self.values_of_type(item, *element, wanted, found));
            }
        }
        Ok(())
    }

    /// In a select, a value stands as a nested type only if no other member admits it.
    fn stands_as(&mut self, value: &Value, declared: TypeId, wanted: TypeId) -> Outcome<bool> {
        let dictionary = &*self.program.dictionary;
        self.spend(1)?;
        if [Some(declared), value.type_]
            .into_iter()
            .flatten()
            .flat_map(|type_| dictionary.aliases(type_))
            .any(|type_| type_ == wanted)
        {
            return Ok(true);
        }
        let (Type::Select(members), Type::Select(_) | Type::Entity) =
            (dictionary.underlying(declared), dictionary.underlying(wanted))
        else {
            return Ok(false);
        };
        self.spend(members.len() as u64)?;
        let admitting: Vec<TypeId> = members.iter().copied().filter(|&member| self.is_a(value, member)).collect();
        for &member in &admitting {
            if !self.nested(|machine| machine.stands_as(value, member, wanted))? {
                return Ok(false);
            }
        }
        Ok(!admitting.is_empty())
    }
}
