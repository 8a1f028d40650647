//! Entity values: their attributes and their types.

use std::rc::Rc;

use super::{Machine, Outcome};
use crate::express::ast::{Collection, Logic};
use crate::part21::{Form, Status};
use crate::rules::class::{Access, Class};
use crate::rules::tree::AttributeName;
use crate::rules::value::{Bounds, Data, Value};
use crate::schema::{Shape, TypeId};

impl Machine<'_> {
    #[inline]
    pub(super) fn class<'v>(&'v self, value: &'v Value) -> Option<&'v Rc<Class>> {
        match &value.data {
            Data::Instance(key) => self.form_classes[self.model.index().form_id(*key).0 as usize].as_ref(),
            Data::Built(built) => Some(&built.class),
            _ => None,
        }
    }

    #[inline]
    pub fn is_a(&self, value: &Value, type_: TypeId) -> bool {
        let dictionary = &self.program.dictionary;
        match (self.class(value), value.type_()) {
            (Some(class), _) => class.layout.is_a(type_),
            (None, Some(own)) => dictionary.memberships(dictionary.aliases(own)).contains(type_.index()),
            (None, None) => false,
        }
    }

    pub fn population(&mut self, entity: TypeId) -> Value {
        self.is_doubtful |= !self.is_population_whole(entity);
        let instances = || self.model.matching(|shape| shape.is_known && shape.layout.is_a(entity));
        self.populations
            .entry(entity)
            .or_insert_with(|| Value::instances(Collection::Set, instances(), Bounds::default()))
            .clone()
    }

    /// Whether no lost record can have been an instance of the entity.
    fn is_population_whole(&self, entity: TypeId) -> bool {
        let model = self.model;
        let exchange = &model.exchange;
        let may_be_it = |(form, shape): (&Form, &Shape)| {
            form.status == Status::Lost && form.count > 0 && (!shape.is_readable() || shape.layout.is_a(entity))
        };
        exchange.is_whole() || !exchange.is_cut_off && !exchange.index.forms.iter().zip(&model.shapes).any(may_be_it)
    }

    /// The value in a slot of an entity value's layout.
    pub fn stored(&mut self, entity: &Value, slot: usize) -> Value {
        let key = match &entity.data {
            Data::Instance(key) => *key,
            Data::Built(built) => return built.values.get(slot).cloned().unwrap_or_default(),
            _ => return Value::INDETERMINATE,
        };
        let cached = self.record(key).get(slot).cloned();
        self.is_doubtful |= cached.as_ref().is_none_or(|cached| cached.is_doubtful);
        cached.map_or(Value::INDETERMINATE, |cached| cached.value)
    }

    #[inline(never)]
    pub(super) fn attribute(&mut self, entity: &Value, name: AttributeName) -> Outcome {
        match self.class(entity).and_then(|class| class.access(name)) {
            None => Ok(Value::INDETERMINATE),
            Some(Access::Stored { slot, set_bounds: None }) => Ok(self.stored(entity, slot)),
            Some(Access::Stored { slot, set_bounds: Some(body) }) => {
                let value = self.stored(entity, slot);
                self.call_with(body, [entity.clone(), value])
            }
            Some(Access::Derived(body)) => self.call_with(body, [entity.clone()]),
            Some(Access::Inverse(inverse)) => self.inverse(entity, inverse),
        }
    }

    /// TYPEOF: the entities or defined types, the selects that admit them, and the simple types.
    pub(super) fn type_of(&mut self, value: &Value) -> Outcome {
        let prefix = &self.program.prefix;
        let dictionary = &self.program.dictionary;
        let qualified = |id: usize| Value::string(format!("{prefix}{}", dictionary.keyword(TypeId(id as u32))));
        if let Some(class) = self.class(value).cloned() {
            let names = || Value::aggregate(Collection::Set, class.layout.memberships.ones().map(qualified).collect());
            return Ok(self.type_names.entry(class.id).or_insert_with(names).clone());
        }
        let simple: &[&str] = match &value.data {
            Data::Integer(_) => &["INTEGER", "REAL", "NUMBER"],
            Data::Real(_) => &["REAL", "NUMBER"],
            Data::Logical(Logic::Unknown) => &["LOGICAL"],
            Data::Logical(_) => &["BOOLEAN", "LOGICAL"],
            Data::String(_) => &["STRING"],
            Data::Binary(_) => &["BINARY"],
            Data::Aggregate(aggregate) => match aggregate.collection {
                Collection::Array => &["ARRAY"],
                Collection::List | Collection::Any => &["LIST"],
                Collection::Bag => &["BAG"],
                Collection::Set => &["SET", "BAG"],
            },
            _ => &[],
        };
        let defined = dictionary.memberships(value.type_().into_iter().flat_map(|type_| dictionary.aliases(type_)));
        let names: Vec<Value> =
            defined.ones().map(qualified).chain(simple.iter().map(|&name| Value::string(name.into()))).collect();
        self.spend(8 * names.len() as u64)?;
        Ok(Value::aggregate(Collection::Set, names))
    }
}
