//! Entity values: their attributes and their types.

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::{Machine, Outcome};
use crate::express::ast::Collection;
use crate::rules::program::{AttributeName, BodyId, Definition, MemberId, Program, Symbol};
use crate::rules::value::{Data, Value};
use crate::schema::{AttributeId, Layout, TypeId};

#[derive(Clone, Copy)]
enum Access {
    Slot(usize, Option<BodyId>),
    Derived(BodyId),
    Inverse(usize),
}

/// One combination of entities, with each attribute's latest redeclaration found.
pub struct Class {
    pub layout: Layout,
    by_member: HashMap<MemberId, Access>,
    by_name: HashMap<Symbol, MemberId>,
    type_names: OnceCell<Value>,
}

impl Class {
    pub(super) fn new(program: &Program, layout: Layout) -> Self {
        let (mut by_member, mut by_name) = (HashMap::default(), HashMap::default());
        for member in layout.entities.iter().flat_map(|entity| &program.members[entity.index()]) {
            let access = match (member.definition, by_member.get(&member.id)) {
                (Definition::Explicit(..), Some(Access::Derived(_))) => continue,
                (Definition::Explicit(attribute, bounded), _) => Access::Slot(
                    layout.slots.iter().position(|slot| slot.attribute == attribute).unwrap_or(usize::MAX),
                    bounded,
                ),
                (Definition::Derived(body), _) => Access::Derived(body),
                (Definition::Inverse(number), _) => Access::Inverse(number),
            };
            by_member.insert(member.id, access);
            by_name.entry(member.name).or_insert(member.id);
        }
        Self { layout, by_member, by_name, type_names: OnceCell::new() }
    }

    fn access(&self, name: AttributeName) -> Option<Access> {
        name.member
            .and_then(|member| self.by_member.get(&member))
            .or_else(|| self.by_member.get(self.by_name.get(&name.name)?))
            .copied()
    }

    /// The body that derives an attribute which a supertype declares as explicit.
    pub(super) fn derivation(&self, program: &Program, attribute: AttributeId) -> Option<BodyId> {
        let mut members = program.members[attribute.entity.index()].iter();
        let member =
            members.find(|member| matches!(member.definition, Definition::Explicit(own, _) if own == attribute))?;
        if let Access::Derived(body) = self.by_member.get(&member.id)? { Some(*body) } else { None }
    }

    pub(super) fn explicit_slot(&self, name: AttributeName) -> Option<usize> {
        if let Access::Slot(slot, _) = self.access(name)? { Some(slot) } else { None }
    }
}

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
        match (self.class(value), value.type_) {
            (Some(class), _) => class.layout.is_a(type_),
            (None, Some(own)) => dictionary.memberships(dictionary.aliases(own)).contains(type_.index()),
            (None, None) => false,
        }
    }

    pub fn population(&mut self, entity: TypeId) -> Value {
        self.is_doubtful |= !self.is_population_whole(entity);
        let instances = || {
            self.model
                .matching(|shape| shape.is_known && shape.layout.is_a(entity))
                .into_iter()
                .map(|key| Data::Instance(key).into())
        };
        self.populations
            .entry(entity)
            .or_insert_with(|| Value::aggregate(Collection::Set, instances().collect()))
            .clone()
    }

    /// Whether no lost record can have been an instance of the entity.
    fn is_population_whole(&self, entity: TypeId) -> bool {
        let (model, exchange) = (self.model, &self.model.exchange);
        let may_be_it = |(form, shape): (&crate::part21::Form, &crate::schema::Shape)| {
            form.status == crate::part21::Status::Lost
                && form.count > 0
                && (!shape.is_readable() || shape.layout.is_a(entity))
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
        if self.records[key.0 as usize].is_none() {
            let values = self.decode_record(key);
            let size = values.iter().map(|(value, _)| 1 + value.extent().size).sum();
            self.steps_left -= size as i64;
            self.note_cached(size);
            self.records[key.0 as usize] = Some(values);
        }
        let known = self.records[key.0 as usize].as_ref().and_then(|values| values.get(slot));
        self.is_doubtful |= known.is_none_or(|(_, is_bad)| *is_bad);
        known.map_or(Value::INDETERMINATE, |(value, _)| value.clone())
    }

    #[inline(never)]
    pub(super) fn attribute(&mut self, entity: &Value, name: AttributeName) -> Outcome {
        match self.class(entity).and_then(|class| class.access(name)) {
            None => Ok(Value::INDETERMINATE),
            Some(Access::Slot(slot, None)) => Ok(self.stored(entity, slot)),
            Some(Access::Slot(slot, Some(bounded))) => {
                let value = self.stored(entity, slot);
                self.call_with(bounded, [entity.clone(), value])
            }
            Some(Access::Derived(body)) => self.call_with(body, [entity.clone()]),
            Some(Access::Inverse(number)) => {
                let users = self.inverse_users(entity, number)?;
                Ok(match self.program.inverses[number].collection {
                    Some(collection) => Value::aggregate(collection, users),
                    None => users.into_iter().next().unwrap_or_default(),
                })
            }
        }
    }

    /// TYPEOF: the entities or defined types, the selects that admit them, and the simple types.
    pub(super) fn type_of(&mut self, value: &Value) -> Outcome {
        let (prefix, dictionary) = (&self.program.prefix, &self.program.dictionary);
        let qualified = |id: usize| Value::string(format!("{prefix}{}", dictionary.keyword(TypeId(id as u32))));
        if let Some(class) = self.class(value) {
            return Ok(class
                .type_names
                .get_or_init(|| {
                    Value::aggregate(Collection::Set, class.layout.memberships.ones().map(qualified).collect())
                })
                .clone());
        }
        let simple: &[&str] = match &value.data {
            Data::Integer(_) => &["INTEGER", "REAL", "NUMBER"],
            Data::Real(_) => &["REAL", "NUMBER"],
            Data::Logical(crate::express::ast::Logic::Unknown) => &["LOGICAL"],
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
        let defined = dictionary.memberships(value.type_.into_iter().flat_map(|type_| dictionary.aliases(type_)));
        let names: Vec<Value> =
            defined.ones().map(qualified).chain(simple.iter().map(|&name| Value::string(name.into()))).collect();
        self.spend(8 * names.len() as u64)?;
        Ok(Value::aggregate(Collection::Set, names))
    }
}
