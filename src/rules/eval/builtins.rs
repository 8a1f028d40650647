//! The built-in functions and procedures (ISO 10303-11, clauses 15 and 16).

use super::expression::logic;
use super::{Machine, Outcome, error, text};
use crate::express::ast::{Collection, Logic};
use crate::rules::program::Expr;
use crate::rules::value::{Aggregate, Data, Value};

#[derive(Clone, Copy)]
pub enum Builtin {
    /// Computed by libm, so that every platform gives the same bits.
    Math(fn(f64) -> f64),
    Abs,
    Atan,
    Exists,
    Format,
    HiBound,
    HiIndex,
    Length,
    LoBound,
    LoIndex,
    Nvl,
    Odd,
    RolesOf,
    SizeOf,
    TypeOf,
    UsedIn,
    Value,
    ValueIn,
    ValueUnique,
    /// The procedures, as functions that give the changed list.
    Insert,
    Remove,
    /// Not EXPRESS: whether a value fits its bounds, a width, and whether that is fixed.
    FitsSize,
}

impl Builtin {
    /// With the number of its arguments.
    pub fn named(name: &str) -> Option<(Self, usize)> {
        use Builtin::*;
        let builtin = match name {
            "acos" => Math(libm::acos),
            "asin" => Math(libm::asin),
            "cos" => Math(libm::cos),
            "exp" => Math(libm::exp),
            "log" => Math(libm::log),
            "log2" => Math(libm::log2),
            "log10" => Math(libm::log10),
            "sin" => Math(libm::sin),
            "sqrt" => Math(libm::sqrt),
            "tan" => Math(libm::tan),
            "abs" => Abs,
            "atan" => Atan,
            "blength" | "length" => Length,
            "exists" => Exists,
            "format" => Format,
            "hibound" => HiBound,
            "hiindex" => HiIndex,
            "lobound" => LoBound,
            "loindex" => LoIndex,
            "nvl" => Nvl,
            "odd" => Odd,
            "rolesof" => RolesOf,
            "sizeof" => SizeOf,
            "typeof" => TypeOf,
            "usedin" => UsedIn,
            "value" => Value,
            "value_in" => ValueIn,
            "value_unique" => ValueUnique,
            _ => return None,
        };
        Some((builtin, if matches!(builtin, Atan | Format | Nvl | UsedIn | ValueIn) { 2 } else { 1 }))
    }
}

fn last_index(aggregate: &Aggregate) -> i64 {
    aggregate.first_index().saturating_add(aggregate.items.len() as i64 - 1)
}

impl<'m> Machine<'m> {
    #[inline(never)]
    pub(super) fn builtin(&mut self, builtin: Builtin, expressions: &'m [Expr]) -> Outcome {
        let mut arguments = [Value::INDETERMINATE; 3];
        for (argument, expression) in arguments.iter_mut().zip(expressions) {
            *argument = self.value(expression)?;
        }
        self.apply(builtin, &arguments)
    }

    /// A select may bring a value of any type, so one that a function is not made for gives `?`.
    #[inline(never)]
    fn apply(&mut self, builtin: Builtin, [first, second, third]: &[Value; 3]) -> Outcome {
        let of_aggregate =
            |measure: fn(&Aggregate) -> Option<i64>| first.as_aggregate().and_then(measure).map(Value::integer);
        let result = match (builtin, &first.data, &second.data) {
            (Builtin::SizeOf, ..) => of_aggregate(|it| Some(it.items.len() as i64)),
            (Builtin::HiIndex, ..) => of_aggregate(|it| Some(last_index(it))),
            (Builtin::LoIndex, ..) => of_aggregate(|it| Some(it.first_index())),
            (Builtin::HiBound, ..) => {
                of_aggregate(|it| if it.collection == Collection::Array { Some(last_index(it)) } else { it.bounds.1 })
            }
            (Builtin::LoBound, ..) => of_aggregate(|it| Some(it.bounds.0)),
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
            // The angle of the ratio, within ±π/2 (15.4).
            (Builtin::Atan, ..) => {
                first.as_real().zip(second.as_real()).map(|(rise, run)| Value::real(libm::atan(rise / (run + 0.0))))
            }
            (Builtin::RolesOf, ..) => Some(self.roles_of(first)?),
            (Builtin::UsedIn, _, Data::String(role)) => {
                self.spend(role.len() as u64 / 4)?;
                Some(self.used_in(first, (!role.is_empty()).then(|| self.program.role(role)))?)
            }
            (Builtin::Length | Builtin::Value, Data::String(text) | Data::Binary(text), _) => {
                self.spend(text.len() as u64 / 8)?;
                if matches!(builtin, Builtin::Length) {
                    Some(Value::integer(text.chars().count() as i64))
                } else {
                    text::number(text)
                }
            }
            (Builtin::Format, _, Data::String(format)) => {
                self.spend(256 + format.len() as u64).map(|()| text::formatted(first, format).map(Value::string))?
            }
            (Builtin::Insert, Data::Aggregate(list), _) => {
                Some(self.spliced(list, third.as_integer(), Some(second))?)
            }
            (Builtin::Remove, Data::Aggregate(list), _) => Some(self.spliced(list, second.as_integer(), None)?),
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
        };
        if items.iter().all(is_simple) {
            return Ok((self.distinct(items.to_vec())?.len() == items.len()).into());
        }
        let (mut result, mut earlier) = (Logic::True, Vec::new());
        for item in items {
            result = result.min(!self.take_equal(item, &mut earlier)?);
            earlier.push(item);
        }
        Ok(result)
    }

    /// The list with an element inserted after `position`, or else with the one at `position` removed.
    fn spliced(&mut self, list: &Aggregate, position: Option<i64>, inserted: Option<&Value>) -> Outcome {
        self.spend(list.items.len() as u64 / 2)?;
        let mut items = list.items.clone();
        match (
            position.and_then(|position| usize::try_from(position).ok()).filter(|&position| position <= items.len()),
            inserted,
        ) {
            (Some(position), Some(element)) => items.insert(position, element.clone()),
            (Some(position @ 1..), None) => _ = items.remove(position - 1),
            _ if position.is_none() => return Ok(Value::INDETERMINATE),
            _ => return error("INSERT or REMOVE is given a position outside the list"),
        }
        self.admit(Value::bounded(list.collection, items, list.bounds))
    }
}

fn fits(value: &Value, width: Option<i64>, is_fixed: bool) -> bool {
    match &value.data {
        Data::Aggregate(aggregate) => {
            let ((low, high), count) = (aggregate.bounds, aggregate.items.len() as i64);
            let is_sized = match aggregate.collection {
                Collection::Array => high.is_none_or(|high| high == last_index(aggregate)),
                _ => low <= count && high.is_none_or(|high| count <= high),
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
