//! Entity values: their attributes, their types, who uses them, and how rules build new ones.

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::{Machine, Outcome, error};
use crate::express::ast::Collection;
use crate::part21::Key;
use crate::rules::program::{AttributeName, BodyId, Definition, MemberId, Program, Role, Symbol};
use crate::rules::value::{Built, Data, Extent, Value};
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

    /// Each use of an instance by a known one, in file order.
    fn uses(&mut self, key: Key, role: Option<Role>) -> Outcome<Vec<(Key, AttributeId)>> {
        let model = self.model;
        let may_have_role = |form: &crate::part21::FormId| {
            let shape = &model.shapes[form.0 as usize];
            !shape.is_known || role.is_none_or(|role| shape.layout.is_a(role.entity))
        };
        self.is_doubtful |= model.exchange.is_cut_off || model.damaged_users(key).iter().any(may_have_role);
        let uses = model.back_references().to(key);
        self.spend(uses.len() as u64)?;
        let in_role = uses.iter().filter_map(|found| {
            let shape = Some(model.shape(found.user())).filter(|shape| shape.is_known)?;
            let attribute = shape.layout.slots.get(found.slot())?.attribute;
            role.is_none_or(|role| role.attribute == attribute && shape.layout.is_a(role.entity))
                .then_some((found.user(), attribute))
        });
        Ok(in_role.collect())
    }

    pub fn inverse_users(&mut self, entity: &Value, number: usize) -> Outcome<Vec<Value>> {
        let inverse = &self.program.inverses[number];
        let Some(role) = inverse.role else {
            return error("an inverse attribute names an attribute that does not exist");
        };
        let mut uses = if let Data::Instance(key) = entity.data { self.uses(key, Some(role))? } else { Vec::new() };
        if inverse.collection != Some(Collection::Bag) {
            uses.dedup();
        }
        Ok(uses.into_iter().map(|(user, _)| Data::Instance(user).into()).collect())
    }

    /// USEDIN. `role` is `None` for any role, and `Some(None)` for one that the schema lacks.
    #[inline(never)]
    pub(super) fn used_in(&mut self, entity: &Value, role: Option<Option<Role>>) -> Outcome {
        let mut uses = match (&entity.data, role) {
            (Data::Indeterminate, _) => return Ok(Value::INDETERMINATE),
            (&Data::Instance(key), None | Some(Some(_))) => self.uses(key, role.flatten())?,
            _ => Vec::new(),
        };
        uses.dedup();
        Ok(Value::aggregate(Collection::Bag, uses.into_iter().map(|(user, _)| Data::Instance(user).into()).collect()))
    }

    pub(super) fn roles_of(&mut self, entity: &Value) -> Outcome {
        let uses = if let Data::Instance(key) = entity.data { self.uses(key, None)? } else { Vec::new() };
        let (prefix, dictionary) = (&self.program.prefix, &self.program.dictionary);
        let name = |(_, id): (Key, AttributeId)| {
            format!("{prefix}{}.{}", dictionary.keyword(id.entity), dictionary.attribute(id).name.to_uppercase())
        };
        self.spend(8 * uses.len() as u64)?;
        Ok(Value::aggregate(Collection::Set, self.distinct(uses.into_iter().map(name).map(Value::string).collect())?))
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

    /// An entity value of these entities and their supertypes. Of two values for an attribute the first counts.
    fn build(&mut self, mut entities: Vec<TypeId>, given: Vec<(AttributeId, Value)>) -> Outcome {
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

    fn contents(&mut self, entity: &Value) -> Option<(Vec<TypeId>, Vec<(AttributeId, Value)>)> {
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
