//! Who uses an instance: inverse attributes, USEDIN and ROLESOF.

use foldhash::HashMap;

use super::cache::Question;
use super::{Machine, Outcome, error};
use crate::express::ast::Collection;
use crate::part21::{FormId, Key};
use crate::rules::program::InverseId;
use crate::rules::tree::{Role, Roles};
use crate::rules::value::{Bounds, Data, Value};
use crate::schema::{AttributeId, Shape};

/// For an instance with more uses than this, the answers are cached by role.
const FEW_USES: usize = 16;

/// The instances that refer to others through one derived attribute.
#[derive(Default)]
pub struct DerivedUsers {
    by_target: HashMap<Key, Vec<Key>>,
    /// A derivation was doubtful, so any instance may have another user.
    is_doubtful: bool,
}

impl Machine<'_> {
    /// Each use of an instance by a known one, in file order.
    fn uses(&mut self, key: Key, role: Option<Role>) -> Outcome<Vec<(Key, AttributeId)>> {
        let model = self.model;
        let may_have_role = |form: &FormId| {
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
        let mut uses: Vec<_> = in_role.collect();
        if let Some(Role { entity, attribute }) = role {
            let derived = self.derived_uses(attribute)?.get(&key).into_iter().flatten();
            let before = uses.len();
            uses.extend(derived.filter(|&&user| model.shape(user).layout.is_a(entity)).map(|&user| (user, attribute)));
            if uses.len() > before {
                self.spend(uses.len() as u64)?;
                uses.sort_by_key(|&(user, _)| user);
            }
        }
        Ok(uses)
    }

    /// Where a subtype derives an attribute, its record has `*`, yet it still refers to an instance.
    fn derived_uses(&mut self, attribute: AttributeId) -> Outcome<&HashMap<Key, Vec<Key>>> {
        if !self.derived_users.contains_key(&attribute) {
            // A derivation may itself ask for this role. It then sees the explicit uses only.
            self.derived_users.insert(attribute, DerivedUsers::default());
            let was_doubtful = std::mem::take(&mut self.is_doubtful);
            let found = self.find_derived_uses(attribute);
            self.derived_users.remove(&attribute);
            let is_doubtful = std::mem::replace(&mut self.is_doubtful, was_doubtful);
            let by_target = found?;
            if is_doubtful || !by_target.is_empty() {
                // An answer from during the search may lack these uses.
                self.cache.forget_answers();
            }
            self.derived_users.insert(attribute, DerivedUsers { by_target, is_doubtful });
        }
        let users = &self.derived_users[&attribute];
        self.is_doubtful |= users.is_doubtful;
        Ok(&users.by_target)
    }

    fn find_derived_uses(&mut self, attribute: AttributeId) -> Outcome<HashMap<Key, Vec<Key>>> {
        let mut users: HashMap<Key, Vec<Key>> = HashMap::default();
        let derives_it = |shape: &Shape| {
            shape.is_known && shape.layout.slot(attribute).is_some_and(|slot| slot.derived_by.is_some())
        };
        for user in self.model.matching(derives_it) {
            let instance = Value::from(Data::Instance(user));
            let Some(body) = self.class(&instance).and_then(|class| class.derivation(self.program, attribute)) else {
                continue;
            };
            let value = self.call_with(body, [instance])?;
            for target in value.items().iter().chain([&value]) {
                if let Data::Instance(target) = target.data {
                    users.entry(target).or_default().push(user);
                }
            }
        }
        Ok(users)
    }

    /// The users of an inverse attribute's instance, in file order.
    pub fn inverse_users(&mut self, entity: &Value, inverse: InverseId) -> Outcome<Vec<Key>> {
        let inverse = &self.program.inverses[inverse];
        let Some(role) = inverse.role else {
            return error("an inverse attribute names an attribute that does not exist");
        };
        let mut uses = if let Data::Instance(key) = entity.data { self.uses(key, Some(role))? } else { Vec::new() };
        if inverse.collection != Some(Collection::Bag) {
            uses.dedup();
        }
        Ok(uses.into_iter().map(|(user, _)| user).collect())
    }

    /// The value of an inverse attribute.
    #[inline(never)]
    pub(super) fn inverse(&mut self, entity: &Value, inverse: InverseId) -> Outcome {
        let compute = |machine: &mut Self| {
            let users = machine.inverse_users(entity, inverse)?;
            Ok(match machine.program.inverses[inverse].collection {
                Some(collection) => Value::instances(collection, users, machine.inverse_bounds(entity, inverse)?),
                None => users.first().map_or(Value::INDETERMINATE, |&user| user.into()),
            })
        };
        match entity.as_instance() {
            Some(key) if self.has_many_uses(key) => self.cached(Question::Inverse(key, inverse), compute),
            _ => compute(self),
        }
    }

    fn has_many_uses(&self, key: Key) -> bool {
        self.model.back_references().to(key).len() > FEW_USES
    }

    pub fn inverse_bounds(&mut self, entity: &Value, inverse: InverseId) -> Outcome<Bounds> {
        let Some(body) = self.program.inverses[inverse].bounds else { return Ok(Bounds::default()) };
        let bounds = self.call_with(body, [entity.clone()])?;
        let bound = |position: usize| bounds.items().get(position).and_then(Value::as_integer);
        Ok(Bounds { low: bound(0).unwrap_or(0), high: bound(1) })
    }

    /// USEDIN
    #[inline(never)]
    pub(super) fn used_in(&mut self, entity: &Value, roles: Roles) -> Outcome {
        let (key, role) = match (&entity.data, roles) {
            (Data::Indeterminate, _) => return Ok(Value::INDETERMINATE),
            (&Data::Instance(key), Roles::All) => (key, None),
            (&Data::Instance(key), Roles::Only(role)) => (key, Some(role)),
            _ => return Ok(self.no_users.clone()),
        };
        let compute = |machine: &mut Self| {
            let mut uses = machine.uses(key, role)?;
            if uses.is_empty() {
                return Ok(machine.no_users.clone());
            }
            uses.dedup();
            Ok(Value::instances(Collection::Bag, uses.into_iter().map(|(user, _)| user).collect(), Bounds::default()))
        };
        if self.has_many_uses(key) { self.cached(Question::UsedIn(key, roles), compute) } else { compute(self) }
    }

    pub(super) fn roles_of(&mut self, entity: &Value) -> Outcome {
        let uses = if let Data::Instance(key) = entity.data { self.uses(key, None)? } else { Vec::new() };
        let prefix = &self.program.prefix;
        let dictionary = &self.program.dictionary;
        let name = |(_, id): (Key, AttributeId)| {
            format!("{prefix}{}.{}", dictionary.keyword(id.entity), dictionary.attribute(id).name.to_uppercase())
        };
        self.spend(8 * uses.len() as u64)?;
        Ok(Value::aggregate(Collection::Set, self.distinct(uses.into_iter().map(name).map(Value::string).collect())?))
    }
}
