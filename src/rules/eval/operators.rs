//! Binary operators (ISO 10303-11, 12.1 to 12.6).

use std::sync::Arc;

use super::aggregates::End;
use super::expression::logic;
use super::{Machine, Outcome, Stop, error, like};
use crate::express::ast::{Logic, Operator};
use crate::limits;
use crate::rules::value::{Data, Value};

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn operate(&mut self, operator: Operator, left: Value, right: Value) -> Outcome {
        use Operator::*;
        let truth = match operator {
            Equal => self.equal(&left, &right)?,
            NotEqual => !self.equal(&left, &right)?,
            Same => self.same(&left, &right)?,
            NotSame => !self.same(&left, &right)?,
            Less | LessOrEqual | Greater | GreaterOrEqual => self.order(operator, &left, &right)?,
            In => self.contains(&right, &left)?,
            Like => match (&left.data, &right.data) {
                (Data::String(text), Data::String(pattern)) => {
                    self.spend(text.len() as u64 * pattern.len() as u64 / 4)?;
                    like::is_like(text, pattern).into()
                }
                _ => Logic::Unknown,
            },
            And => logic(&left)?.min(logic(&right)?),
            Or => logic(&left)?.max(logic(&right)?),
            Xor => match (logic(&left)?, logic(&right)?) {
                (Logic::Unknown, _) | (_, Logic::Unknown) => Logic::Unknown,
                (left, right) => (left != right).into(),
            },
            Combine => return self.combine(&left, &right),
            Add | Subtract | Multiply | Divide | Div | Mod | Power => return self.calculate(operator, left, right),
        };
        Ok(truth.into())
    }

    fn calculate(&mut self, operator: Operator, left: Value, right: Value) -> Outcome {
        match (&left.data, &right.data, operator) {
            (Data::Indeterminate, ..) | (_, Data::Indeterminate, _) => Ok(Value::INDETERMINATE),
            (Data::Integer(_) | Data::Real(_), Data::Integer(_) | Data::Real(_), _) => {
                Ok(arithmetic(operator, &left, &right).unwrap_or_default())
            }
            // `element + aggregate`, where the element is an aggregate too. Only the declared nesting
            // can tell this from a union.
            (Data::Aggregate(element), Data::Aggregate(whole), Operator::Add)
                if whole.declared_levels > Some(1) && whole.takes_as_element(element) =>
            {
                self.union(right, left, End::Front)
            }
            (Data::Aggregate(_), _, Operator::Add) => self.union(left, right, End::Back),
            (_, Data::Aggregate(_), Operator::Add) => self.union(right, left, End::Front),
            (Data::Aggregate(whole), _, Operator::Subtract) => self.difference(whole, &right),
            (Data::Aggregate(left), Data::Aggregate(right), Operator::Multiply) => self.intersection(left, right),
            (Data::String(one), Data::String(other), Operator::Add) => {
                self.joined(one, other).map(|text| Data::String(text).into())
            }
            (Data::Binary(one), Data::Binary(other), Operator::Add) => {
                self.joined(one, other).map(|bits| Data::Binary(bits).into())
            }
            _ => error("an operator is applied to values of the wrong type"),
        }
    }

    fn joined(&mut self, one: &str, other: &str) -> Outcome<Arc<String>> {
        if one.len() + other.len() > limits::RULE_VALUE_SIZE {
            return Err(Stop::Size);
        }
        self.spend((one.len() + other.len()) as u64 / 8)?;
        Ok(Arc::new([one, other].concat()))
    }
}

/// `None` where there is no result, as for a division by zero.
fn arithmetic(operator: Operator, left: &Value, right: &Value) -> Option<Value> {
    let one = left.as_real()?;
    let other = right.as_real()?;
    let integers = if let (&Data::Integer(one), &Data::Integer(other)) = (&left.data, &right.data) {
        Some((one, other))
    } else {
        None
    };
    // Integers give an integer, unless it overflows.
    let exact = |operate: fn(i64, i64) -> Option<i64>, real: f64| {
        integers.and_then(|(one, other)| operate(one, other)).map_or(Value::real(real), Value::integer)
    };
    Some(match operator {
        Operator::Add => exact(i64::checked_add, one + other),
        Operator::Subtract => exact(i64::checked_sub, one - other),
        Operator::Multiply => exact(i64::checked_mul, one * other),
        Operator::Power => exact(|base, power| base.checked_pow(power.try_into().ok()?), libm::pow(one, other)),
        Operator::Divide => Value::real(one / other),
        _ => {
            // Reals are truncated first. MOD has the sign of the divisor b, and (a DIV b) * b + ABS(a MOD b) = a (12.1).
            let (dividend, divisor) = integers.unwrap_or((one as i64, other as i64));
            Value::integer(match operator {
                Operator::Div => dividend.checked_div_euclid(divisor)?,
                _ => dividend.checked_rem_euclid(divisor)? * divisor.signum(),
            })
        }
    })
}
