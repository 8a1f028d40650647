//! Finds the values of a defined type: in attributes, in aggregates and behind selects.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::eval::{Machine, Outcome};
use super::value::Value;
use crate::schema::{Dictionary, Model, Shape, Slot, Type, TypeId};

pub struct TypedSlot {
    /// The position in the layout.
    pub number: usize,
    /// The types that the slot is declared and redeclared with.
    pub types: Vec<TypeId>,
}

/// For each form of the file, the slots that can hold a value of the type `wanted`.
pub fn slots_by_form(dictionary: &Dictionary, model: &Model, wanted: TypeId) -> Vec<Vec<TypedSlot>> {
    let mut answers: HashMap<TypeId, bool> = HashMap::default();
    let mut holds = |&type_: &TypeId| *answers.entry(type_).or_insert_with(|| may_hold(dictionary, type_, wanted));
    let slots_of = |shape: &Shape| {
        let slots = if shape.is_known { shape.layout.slots.as_slice() } else { &[] };
        let typed = slots.iter().enumerate().map(|(number, slot)| TypedSlot { number, types: types(dictionary, slot) });
        typed.filter(|slot| slot.types.iter().any(&mut holds)).collect()
    };
    model.shapes.iter().map(slots_of).collect()
}

fn types(dictionary: &Dictionary, slot: &Slot) -> Vec<TypeId> {
    let mut types = vec![dictionary.attribute(slot.attribute).type_, slot.type_];
    types.extend(&slot.other_types);
    types.dedup();
    types
}

/// Whether a value of the type `declared` can be, or can contain, a value of the type `wanted`.
fn may_hold(dictionary: &Dictionary, declared: TypeId, wanted: TypeId) -> bool {
    let mut seen = FixedBitSet::new();
    let mut open = vec![declared];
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

/// Adds to `found` each value of the type `wanted` in `value`, whose place has the type `declared`.
pub fn collect(
    machine: &mut Machine<'_>,
    value: &Value,
    declared: TypeId,
    wanted: TypeId,
    found: &mut Vec<Value>,
) -> Outcome<()> {
    let dictionary = &*machine.program.dictionary;
    if !value.is_indeterminate() && has_type(machine, value, declared, wanted)? {
        found.push(value.clone());
    }
    for type_ in [Some(declared), value.type_()].into_iter().flatten() {
        if let Type::Aggregate { element, .. } = dictionary.underlying(type_) {
            return value.items().iter().try_for_each(|item| collect(machine, item, *element, wanted, found));
        }
    }
    Ok(())
}

/// In a select, a value has the type of a nested select only if no other member admits it.
fn has_type(machine: &mut Machine<'_>, value: &Value, declared: TypeId, wanted: TypeId) -> Outcome<bool> {
    let dictionary = &*machine.program.dictionary;
    machine.spend(1)?;
    let is_wanted = |type_: TypeId| dictionary.aliases(type_).any(|alias| alias == wanted);
    if is_wanted(declared) || value.type_().is_some_and(is_wanted) {
        return Ok(true);
    }
    let Type::Select(members) = dictionary.underlying(declared) else { return Ok(false) };
    if !matches!(dictionary.underlying(wanted), Type::Select(_) | Type::Entity) {
        return Ok(false);
    }
    machine.spend(members.len() as u64)?;
    let admitting: Vec<TypeId> = members.iter().copied().filter(|&member| machine.is_a(value, member)).collect();
    for &member in &admitting {
        if !machine.nested(|machine| has_type(machine, value, member, wanted))? {
            return Ok(false);
        }
    }
    Ok(!admitting.is_empty())
}
