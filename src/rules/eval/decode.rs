//! A record's values as rules see them. A value that does not fit its type is indeterminate.

use std::sync::Arc;

use super::Machine;
use super::doubt::Evaluated;
use crate::express::ast::{Collection, Logic, Simple};
use crate::limits;
use crate::part21::{self, Key, Kind};
use crate::rules::value::{Aggregate, Bounds, Data, Typing, Value};
use crate::schema::{Dictionary, Type, TypeId};

impl Machine<'_> {
    pub(super) fn decode_record(&self, key: Key) -> Box<[Evaluated]> {
        let record = self.model.record(key);
        let layout = &self.model.shape(key).layout;
        let missing = Evaluated { value: Value::INDETERMINATE, is_doubtful: true };
        let mut values = vec![missing; layout.slots.len()];
        for (part, slots) in record.parts.iter().zip(&layout.parts) {
            for (written, number) in record.parameters(part).zip(slots.clone()) {
                let slot = &layout.slots[number];
                let mut is_bad = part.count != slots.len();
                let is_absent = written.kind() == Kind::Unset && slot.is_optional || slot.derived_by.is_some();
                let value =
                    if is_absent { Value::INDETERMINATE } else { self.decode(written, slot.type_, &mut is_bad) };
                values[number] = Evaluated { value, is_doubtful: is_bad };
            }
        }
        values.into()
    }

    /// Sets `is_bad` if the value, or a part of it, does not fit its type.
    fn decode(&self, written: part21::Value<'_>, type_: TypeId, is_bad: &mut bool) -> Value {
        let dictionary = &*self.program.dictionary;
        let underlying = dictionary.underlying(type_);
        let data = match (written.kind(), underlying) {
            (Kind::Typed, _) => {
                let named = dictionary.named(&written.name().to_lowercase());
                let fits = |&named: &TypeId| {
                    dictionary.name(type_).is_none()
                        || dictionary.memberships(dictionary.aliases(named)).contains(type_.index())
                };
                match named.filter(fits).zip(written.items().next()) {
                    Some((named, inner)) => {
                        let value = self.decode(inner, named, is_bad);
                        return Value { typing: value.type_().map_or(Typing::None, Typing::Selected), ..value };
                    }
                    None => None,
                }
            }
            (Kind::Reference, Type::Entity | Type::Select(_)) => {
                let target = written.reference().and_then(|name| self.model.kept(name));
                target
                    .filter(|&target| self.model.shape(target).is_known && self.model.shape(target).layout.is_a(type_))
                    .map(Data::Instance)
            }
            (Kind::List, &Type::Aggregate { collection, low, high, is_optional, element, .. }) => {
                let item = |item: part21::Value<'_>| {
                    if is_optional && item.kind() == Kind::Unset {
                        Value::INDETERMINATE
                    } else {
                        self.decode(item, element, is_bad)
                    }
                };
                let items: Vec<Value> = written.items().map(item).collect();
                let is_array = collection == Collection::Array;
                let bounds = Bounds { low: low.unwrap_or(Bounds::open(collection).low), high };
                let fits = match low.zip(high) {
                    Some((low, high)) if is_array => items.len() as i64 - 1 == high.saturating_sub(low),
                    _ => is_array || bounds.admit(items.len()),
                };
                let declared_levels = Some(levels(dictionary, type_));
                fits.then(|| {
                    Value::from(Aggregate { declared_levels, ..Aggregate::new(collection, items, bounds) }).data
                })
            }
            (Kind::Enumeration, Type::Enumeration(items)) => {
                let item = Some(written.name()).filter(|item| items.contains(item));
                item.and_then(|item| self.program.symbols.get(&item.to_lowercase())).map(|&symbol| Data::Item(symbol))
            }
            (kind, &Type::Simple { simple, .. }) => simple_data(written, kind, simple),
            _ => None,
        };
        *is_bad |= data.is_none();
        let is_defined = dictionary.name(type_).is_some() && !matches!(underlying, Type::Entity | Type::Select(_));
        data.map_or(Value::INDETERMINATE, |data| Value::from(data).declared_as(is_defined.then_some(type_)))
    }
}

/// How many aggregates a type nests.
fn levels(dictionary: &Dictionary, type_: TypeId) -> u8 {
    let element_of = |&type_: &TypeId| match dictionary.underlying(type_) {
        Type::Aggregate { element, .. } => Some(*element),
        _ => None,
    };
    // A type can contain itself.
    std::iter::successors(element_of(&type_), element_of).take(limits::LIST_DEPTH).count() as u8
}

fn simple_data(written: part21::Value<'_>, kind: Kind, simple: Simple) -> Option<Data> {
    let real = || written.real().filter(|real| real.is_finite());
    match (kind, simple) {
        (Kind::Integer, Simple::Integer | Simple::Number) => {
            written.integer().map(Data::Integer).or_else(|| real().map(Data::Real))
        }
        (Kind::Real, Simple::Integer) => {
            real().filter(|real| real.fract() == 0.0).map(|real| Data::Integer(real as i64))
        }
        (Kind::Real, Simple::Real | Simple::Number) => real().map(Data::Real),
        (Kind::String | Kind::CurlyString, Simple::String) => written.string().map(|text| Data::String(Arc::new(text))),
        (Kind::Binary, Simple::Binary) => Some(Data::Binary(Arc::new(written.bits()))),
        (Kind::Enumeration, Simple::Boolean | Simple::Logical) => match &*written.word() {
            b"T" => Some(Data::Logical(Logic::True)),
            b"F" => Some(Data::Logical(Logic::False)),
            b"U" if simple == Simple::Logical => Some(Data::Logical(Logic::Unknown)),
            _ => None,
        },
        _ => None,
    }
}
