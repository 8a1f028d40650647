//! Entity constructors and `||` (ISO 10303-11, 9.2.6 and 12.10).

use std::rc::Rc;

use super::{Machine, Outcome, error};
use crate::express::ast::Collection;
use crate::rules::class::Class;
use crate::rules::value::{Bounds, Built, Data, Extent, Value};
use crate::schema::{AttributeId, Layout, Type, TypeId};

/// A class is kept until the check ends, so this also limits how many a rule can make.
const STEPS_FOR_A_CLASS: u64 = 10_000;

/// What an entity value is made from.
struct Contents {
    entities: Vec<TypeId>,
    /// If an attribute has two values, the first is used.
    values: Vec<(AttributeId, Value)>,
}

impl Machine<'_> {
    /// The class of these entities and their supertypes.
    fn built_class(&mut self, mut entities: Vec<TypeId>) -> Outcome<Rc<Class>> {
        entities.sort_unstable();
        entities.dedup();
        if let Some(class) = self.built_classes.get(&entities) {
            return Ok(Rc::clone(class));
        }
        self.spend(STEPS_FOR_A_CLASS)?;
        let layout_of = |entities: &[TypeId]| {
            Layout::new(&self.program.dictionary, entities.iter().copied().map(Some).collect(), true)
        };
        let with_supertypes = layout_of(&entities).entities;
        let id = self.form_classes.len() + self.built_classes.len();
        let class = Rc::new(Class::new(id, self.program, layout_of(&with_supertypes)));
        self.built_classes.insert(entities, Rc::clone(&class));
        Ok(class)
    }

    fn build(&mut self, contents: Contents) -> Outcome {
        let class = self.built_class(contents.entities)?;
        self.spend(8 + (class.layout.slots.len() * contents.values.len()) as u64)?;
        let value_for = |wanted: AttributeId| {
            let mut given = contents.values.iter();
            let found = given.find(|(attribute, value)| *attribute == wanted && !value.is_indeterminate());
            found.map_or(Value::INDETERMINATE, |(_, value)| value.clone())
        };
        let values: Vec<Value> = class.layout.slots.iter().map(|slot| value_for(slot.attribute)).collect();
        self.within_limits(Data::Built(Rc::new(Built { class, extent: Extent::of(&values), values })).into())
    }

    /// An entity constructor, whose arguments are on the stack from `base`.
    #[inline(never)]
    pub(super) fn construct(&mut self, entity: TypeId, base: usize) -> Outcome {
        let arguments = self.stack.split_off(base);
        let dictionary = &*self.program.dictionary;
        let own_attributes = |&entity: &TypeId| {
            (0..dictionary.entity(entity).attributes.len() as u32).map(move |position| AttributeId { entity, position })
        };
        // A constructor takes the entity's own attributes. Some schema files pass the inherited ones too.
        let mut attributes: Vec<AttributeId> = own_attributes(&entity).collect();
        if attributes.len() != arguments.len() {
            attributes = dictionary.lineage(entity).iter().flat_map(own_attributes).collect();
        }
        if attributes.len() != arguments.len() {
            let name = dictionary.name(entity).unwrap_or("");
            return error(format!("the constructor {name} is given the wrong number of arguments"));
        }
        let mut values = Vec::new();
        for (attribute, value) in attributes.into_iter().zip(arguments) {
            values.push((attribute, self.given_to(dictionary.attribute(attribute).type_, value)?));
        }
        self.build(Contents { entities: vec![entity], values })
    }

    /// An initializer takes the kind and bounds of the attribute that it is given to.
    fn given_to(&mut self, type_: TypeId, value: Value) -> Outcome {
        match (value.as_aggregate(), self.program.dictionary.underlying(type_)) {
            (Some(given), &Type::Aggregate { collection, low, high, .. }) if given.collection == Collection::Any => {
                let items = given.items.clone();
                let items = if collection == Collection::Set { self.distinct(items)? } else { items };
                Ok(Value::bounded(collection, items, Bounds { low: low.unwrap_or(Bounds::open(collection).low), high }))
            }
            _ => Ok(value),
        }
    }

    fn contents(&mut self, entity: &Value) -> Option<Contents> {
        let class = Rc::clone(self.class(entity)?);
        let slots = class.layout.slots.iter().enumerate();
        let values = slots.map(|(number, slot)| (slot.attribute, self.stored(entity, number))).collect();
        Some(Contents { entities: class.layout.entities.clone(), values })
    }

    pub(super) fn copy(&mut self, entity: &Value) -> Outcome {
        self.contents(entity).map_or(Ok(Value::INDETERMINATE), |contents| self.build(contents))
    }

    /// The part of an entity value that one of its entities declares.
    #[inline(never)]
    pub(super) fn partial(&mut self, whole: &Value, entity: TypeId) -> Outcome {
        let Some(mut contents) = self.contents(whole).filter(|contents| contents.entities.contains(&entity)) else {
            return Ok(Value::INDETERMINATE);
        };
        contents.entities = vec![entity];
        contents.values.retain(|(attribute, _)| attribute.entity == entity);
        self.build(contents)
    }

    /// `||`
    pub(super) fn combine(&mut self, left: &Value, right: &Value) -> Outcome {
        let (Some(mut both), Some(right)) = (self.contents(left), self.contents(right)) else {
            return Ok(Value::INDETERMINATE);
        };
        both.entities.extend(right.entities);
        both.values.extend(right.values);
        self.build(both)
    }
}
