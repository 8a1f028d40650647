//! The built-in functions and procedures (ISO 10303-11, clauses 15 and 16).

use super::expression::logic;
use super::{Machine, Outcome, error, format};
use crate::express::ast::{Collection, Logic};
use crate::rules::builtin::Builtin;
use crate::rules::tree::Expr;
use crate::rules::value::{Aggregate, Data, Typing, Value};

impl<'m> Machine<'m> {
    #[inline(never)]
    pub(super) fn builtin(&mut self, builtin: Builtin, expressions: &'m [Expr]) -> Outcome {
        let mut arguments = [Value::INDETERMINATE; 3];
        for (argument, expression) in arguments.iter_mut().zip(expressions) {
            *argument = self.value(expression)?;
        }
        self.apply(builtin, &arguments)
    }

    /// A select can hold a value of any type, so an argument of the wrong type is not an error. The result is `?`.
    #[inline(never)]
    fn apply(&mut self, builtin: Builtin, [first, second, third]: &[Value; 3]) -> Outcome {
        let of_aggregate =
            |measure: fn(&Aggregate) -> Option<i64>| first.as_aggregate().and_then(measure).map(Value::integer);
        let result =
            match (builtin, &first.data, &second.data) {
                (Builtin::SizeOf, ..) => of_aggregate(|it| Some(it.items.len() as i64)),
                (Builtin::HiIndex, ..) => of_aggregate(|it| Some(it.last_index())),
                (Builtin::LoIndex, ..) => of_aggregate(|it| Some(it.first_index())),
                (Builtin::HiBound, ..) => of_aggregate(|it| {
                    if it.collection == Collection::Array { Some(it.last_index()) } else { it.bounds.high }
                }),
                (Builtin::LoBound, ..) => of_aggregate(|it| Some(it.bounds.low)),
                (Builtin::Exists, ..) => Some(Value::boolean(!first.is_indeterminate())),
                (Builtin::Nvl, ..) => Some(if first.is_indeterminate() { second } else { first }.clone()),
                (Builtin::TypeOf, ..) => Some(self.type_of(first)?),
                (Builtin::Odd, ..) => {
                    Some(first.as_integer().map_or(Logic::Unknown, |integer| (integer % 2 != 0).into()).into())
                }
                (Builtin::ValueIn, Data::Aggregate(aggregate), _) if !second.is_indeterminate() => {
                    self.spend(aggregate.items.len() as u64)?;
                    Some(self.take_equal(second, &mut aggregate.items.iter().collect())?.into())
                }
                (Builtin::ValueUnique, Data::Aggregate(aggregate), _) => {
                    Some(self.are_values_unique(&aggregate.items)?.into())
                }
                (Builtin::ValueIn | Builtin::ValueUnique, ..) => Some(Logic::Unknown.into()),
                (_, Data::Indeterminate, _) => None,
                (Builtin::Math(function), ..) => first.as_real().map(|real| Value::real(function(real))),
                (Builtin::Abs, &Data::Integer(integer), _) => integer.checked_abs().map(Value::integer),
                (Builtin::Abs, ..) => first.as_real().map(|real| Value::real(real.abs())),
                // The angle of the ratio, within ±π/2 (15.4). Adding zero turns -0.0 into 0.0, which keeps the sign.
                (Builtin::Atan, ..) => {
                    first.as_real().zip(second.as_real()).map(|(rise, run)| Value::real(libm::atan(rise / (run + 0.0))))
                }
                (Builtin::RolesOf, ..) => Some(self.roles_of(first)?),
                (Builtin::UsedIn, _, Data::String(role)) => {
                    self.spend(role.len() as u64 / 4)?;
                    Some(self.used_in(first, self.program.roles(role))?)
                }
                (Builtin::Length, Data::String(text) | Data::Binary(text), _) => {
                    self.spend(text.len() as u64 / 8)?;
                    Some(Value::integer(text.chars().count() as i64))
                }
                (Builtin::Value, Data::String(text) | Data::Binary(text), _) => {
                    self.spend(text.len() as u64 / 8)?;
                    format::number(text)
                }
                (Builtin::Format, _, Data::String(format)) => {
                    self.spend(256 + format.len() as u64)?;
                    format::formatted(first, format).map(Value::string)
                }
                (Builtin::Insert, Data::Aggregate(list), _) => Some(self.inserted(list, second, third)?),
                (Builtin::Remove, Data::Aggregate(list), _) => Some(self.removed(list, second)?),
                (Builtin::FitsSize, ..) => {
                    self.spend(first.extent().size)?;
                    Some(Value::boolean(fits(first, second.as_integer(), logic(third)? == Logic::True)))
                }
                _ => None,
            };
        Ok(result.unwrap_or_default())
    }

    fn are_values_unique(&mut self, items: &[Value]) -> Outcome<Logic> {
        let is_simple = |item: &Value| {
            !matches!(item.data, Data::Indeterminate | Data::Instance(_) | Data::Built(_) | Data::Aggregate(_))
                && !matches!(item.typing, Typing::Selected(_))
        };
        if items.iter().all(is_simple) {
            return Ok((self.distinct(items.to_vec())?.len() == items.len()).into());
        }
        let mut result = Logic::True;
        let mut earlier = Vec::new();
        for item in items {
            result = result.min(!self.take_equal(item, &mut earlier)?);
            earlier.push(item);
        }
        Ok(result)
    }

    /// The list with `element` inserted after `position`.
    fn inserted(&mut self, list: &Aggregate, element: &Value, position: &Value) -> Outcome {
        let Some(position) = position.as_integer() else { return Ok(Value::INDETERMINATE) };
        if !(0..=list.items.len() as i64).contains(&position) {
            return error("INSERT is given a position outside the list");
        }
        self.spend(list.items.len() as u64 / 2)?;
        let mut items = list.items.clone();
        items.insert(position as usize, element.clone());
        self.within_limits(list.with_items(items).into())
    }

    /// The list without the element at `position`.
    fn removed(&mut self, list: &Aggregate, position: &Value) -> Outcome {
        let Some(position) = position.as_integer() else { return Ok(Value::INDETERMINATE) };
        if !(1..=list.items.len() as i64).contains(&position) {
            return error("REMOVE is given a position outside the list");
        }
        self.spend(list.items.len() as u64 / 2)?;
        let mut items = list.items.clone();
        items.remove(position as usize - 1);
        Ok(list.with_items(items).into())
    }
}

fn fits(value: &Value, width: Option<i64>, is_fixed: bool) -> bool {
    match &value.data {
        Data::Aggregate(aggregate) => {
            let is_sized = match aggregate.collection {
                Collection::Array => aggregate.bounds.high.is_none_or(|high| high == aggregate.last_index()),
                _ => aggregate.bounds.admit(aggregate.items.len()),
            };
            is_sized && aggregate.items.iter().all(|item| fits(item, width, is_fixed))
        }
        Data::String(text) | Data::Binary(text) => {
            let length = text.chars().count() as i64;
            width.is_none_or(|width| length == width || length < width && !is_fixed)
        }
        _ => true,
    }
}
