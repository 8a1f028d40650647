//! Entity constructors and `||` (ISO 10303-11, 9.2.6 and 12.10).

use std::rc::Rc;

use super::{Class, Machine, Outcome, error};
use crate::express::ast::Collection;
use crate::rules::value::{Built, Data, Extent, Value};
use crate::schema::{AttributeId, Layout, TypeId};

type AttributeValues = Vec<(AttributeId, Value)>;

impl Machine<'_> {
    /// An entity value of these entities and their supertypes. Of two values for an attribute the first counts.
    fn build(&mut self, mut entities: Vec<TypeId>, given: AttributeValues) -> Outcome {
        entities.sort_unstable();
        entities.dedup();
        let (program, is_new) = (self.program, !self.built_classes.contains_key(&entities));
        let class = Rc::clone(self.built_classes.entry(entities).or_insert_with_key(|entities| {
            let written = Layout::new(&program.dictionary, entities.iter().copied().map(Some).collect(), true).entities;
            Rc::new(Class::new(
                program,
                Layout::new(&program.dictionary, written.into_iter().map(Some).collect(), true),
            ))
        }));
        self.spend(if is_new { 10_000 } else { 8 } + (class.layout.slots.len() * given.len()) as u64)?;
        let value_for = |attribute| {
            given
                .iter()
                .find(|(own, value)| *own == attribute && !value.is_indeterminate())
                .map(|(_, value)| value.clone())
        };
        let values: Vec<Value> =
            class.layout.slots.iter().map(|slot| value_for(slot.attribute).unwrap_or_default()).collect();
        self.admit(Data::Built(Rc::new(Built { class, extent: Extent::of(&values), values })).into())
    }

    /// An entity constructor, whose arguments are on the stack from `base`.
    #[inline(never)]
    pub(super) fn construct(&mut self, entity: TypeId, base: usize) -> Outcome {
        let (arguments, dictionary) = (self.stack.split_off(base), &*self.program.dictionary);
        let attributes = |&entity: &TypeId| {
            (0..dictionary.entity(entity).attributes.len() as u32).map(move |position| AttributeId { entity, position })
        };
        // A constructor takes the entity's own attributes. Some long forms pass the inherited ones too.
        let mut due: Vec<AttributeId> = attributes(&entity).collect();
        if due.len() != arguments.len() {
            due = dictionary.lineage(entity).iter().flat_map(attributes).collect();
        }
        if due.len() != arguments.len() {
            return error(format!(
                "the constructor {} has the wrong number of arguments",
                dictionary.name(entity).unwrap_or("")
            ));
        }
        let typed = |(attribute, value): (AttributeId, Value)| {
            (attribute, as_declared(dictionary, value, dictionary.attribute(attribute).type_))
        };
        self.build(vec![entity], due.into_iter().zip(arguments).map(typed).collect())
    }

    fn contents(&mut self, entity: &Value) -> Option<(Vec<TypeId>, AttributeValues)> {
        let class = Rc::clone(self.class(entity)?);
        let values =
            class.layout.slots.iter().enumerate().map(|(number, slot)| (slot.attribute, self.stored(entity, number)));
        Some((class.layout.entities.clone(), values.collect()))
    }

    pub(super) fn copy(&mut self, entity: &Value) -> Outcome {
        self.contents(entity).map_or(Ok(Value::INDETERMINATE), |(entities, values)| self.build(entities, values))
    }

    #[inline(never)]
    pub(super) fn partial(&mut self, whole: &Value, entity: TypeId) -> Outcome {
        let Some((_, mut values)) = self.contents(whole).filter(|(entities, _)| entities.contains(&entity)) else {
            return Ok(Value::INDETERMINATE);
        };
        values.retain(|(attribute, _)| attribute.entity == entity);
        self.build(vec![entity], values)
    }

    /// `||`
    pub(super) fn combine(&mut self, left: &Value, right: &Value) -> Outcome {
        let (Some(left), Some(right)) = (self.contents(left), self.contents(right)) else {
            return Ok(Value::INDETERMINATE);
        };
        self.build([left.0, right.0].concat(), [left.1, right.1].concat())
    }
}

/// An initializer takes the kind and bounds of the attribute that it is given to.
fn as_declared(dictionary: &crate::schema::Dictionary, value: Value, type_: TypeId) -> Value {
    match (value.as_aggregate(), dictionary.underlying(type_)) {
        (Some(given), &crate::schema::Type::Aggregate { collection, low, high, .. })
            if given.collection == Collection::Any =>
        {
            Value::bounded(collection, given.items.clone(), (low.unwrap_or(1), high))
        }
        _ => value,
    }
}
