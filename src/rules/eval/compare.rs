//! Value and instance comparison (ISO 10303-11, 12.2). Values of different types compare as UNKNOWN.

use std::cmp::Ordering;

use super::{Machine, Outcome};
use crate::express::ast::{Logic, Operator};
use crate::rules::tree::Symbol;
use crate::rules::value::{Aggregate, Data, Tally, Value};
use crate::schema::{Type, TypeId};

/// `:=:`. It is UNKNOWN where the answer depends on an indeterminate element (12.2.2).
#[inline]
pub fn instance_equal(left: &Value, right: &Value) -> Logic {
    match (&left.data, &right.data) {
        (Data::Indeterminate, _) | (_, Data::Indeterminate) => Logic::Unknown,
        (Data::Aggregate(one), Data::Aggregate(other)) if one.items.len() != other.items.len() => Logic::False,
        (Data::Aggregate(one), Data::Aggregate(other)) if left.has_indeterminate() || right.has_indeterminate() => {
            same_elements(one, other)
        }
        _ => (left == right).into(),
    }
}

/// Both have the same number of elements.
fn same_elements(left: &Aggregate, right: &Aggregate) -> Logic {
    if left.is_ordered() && right.is_ordered() {
        let pairs = left.items.iter().zip(&right.items);
        pairs.map(|(one, other)| instance_equal(one, other)).min().unwrap_or(Logic::True)
    } else {
        is_subset(left, right).min(is_subset(right, left))
    }
}

/// `<=` for aggregates (12.6.5). An indeterminate element may be equal to any one element of the other side.
fn is_subset(part: &Aggregate, whole: &Aggregate) -> Logic {
    let count_indeterminate =
        |aggregate: &Aggregate| aggregate.items.iter().filter(|item| item.has_indeterminate()).count();
    let mut tally = Tally::new(&whole.items);
    let missing = part.items.iter().filter(|item| !item.has_indeterminate() && !tally.take(item)).count();
    if part.items.len() > whole.items.len() || missing > count_indeterminate(whole) {
        Logic::False
    } else if missing > 0 || count_indeterminate(part) > 0 {
        Logic::Unknown
    } else {
        Logic::True
    }
}

impl Machine<'_> {
    /// `:=:`
    pub(super) fn same(&mut self, left: &Value, right: &Value) -> Outcome<Logic> {
        let sizes = [left.extent().size, right.extent().size];
        // Of two aggregates with as many elements, each is searched for an indeterminate one.
        let are_walked = !left.items().is_empty() && left.items().len() == right.items().len();
        self.spend(if are_walked { sizes[0].max(sizes[1]) } else { sizes[0].min(sizes[1]) })?;
        Ok(instance_equal(left, right))
    }

    /// `=`
    pub(super) fn equal(&mut self, left: &Value, right: &Value) -> Outcome<Logic> {
        use Data::*;
        match (&left.data, &right.data) {
            (Instance(one), Instance(other)) if one == other => Ok(Logic::True),
            (Instance(_) | Built(_), Instance(_) | Built(_)) => {
                self.nested(|machine| machine.equal_entities(left, right))
            }
            (Aggregate(one), Aggregate(other)) => self.nested(|machine| machine.equal_aggregates(one, other)),
            (Integer(_) | Real(_), Integer(_) | Real(_))
            | (String(_), String(_))
            | (Binary(_), Binary(_))
            | (Item(_), Item(_))
            | (Logical(_), Logical(_)) => {
                self.spend(left.extent().size)?;
                Ok(left.has_same_data(right).into())
            }
            _ => Ok(Logic::Unknown),
        }
    }

    #[inline(never)]
    fn equal_entities(&mut self, left: &Value, right: &Value) -> Outcome<Logic> {
        let (Some(one), Some(other)) = (self.class(left).cloned(), self.class(right).cloned()) else {
            return Ok(Logic::Unknown);
        };
        if one.layout.memberships != other.layout.memberships {
            return Ok(Logic::False);
        }
        // A pair that is met again while it is being compared is equal unless something else differs.
        let pair = left.as_instance().zip(right.as_instance());
        if pair.is_some_and(|pair| self.comparing.contains(&pair)) {
            return Ok(Logic::True);
        }
        let outer = self.comparing.len();
        let mut result = Logic::True;
        self.comparing.extend(pair);
        for (position, slot) in one.layout.slots.iter().enumerate().filter(|(_, slot)| slot.derived_by.is_none()) {
            let counterpart = other.layout.slots.iter().position(|other| other.attribute == slot.attribute);
            let mine = self.stored(left, position);
            let theirs = counterpart.map_or(Value::INDETERMINATE, |slot| self.stored(right, slot));
            self.spend(2)?;
            result = result.min(self.equal(&mine, &theirs)?);
            if result == Logic::False {
                break;
            }
        }
        self.comparing.truncate(outer);
        Ok(result)
    }

    #[inline(never)]
    fn equal_aggregates(&mut self, left: &Aggregate, right: &Aggregate) -> Outcome<Logic> {
        if left.items.len() != right.items.len() {
            return Ok(Logic::False);
        }
        self.spend(left.extent.size)?;
        let is_ordered = left.is_ordered() && right.is_ordered();
        if !is_ordered
            && !left.items.iter().any(Value::has_indeterminate)
            && Tally::new(&left.items).covers(&right.items)
        {
            return Ok(Logic::True);
        }
        let mut result = Logic::True;
        let mut unmatched: Vec<&Value> = right.items.iter().collect();
        for (position, item) in left.items.iter().enumerate() {
            let truth = if is_ordered {
                self.equal(item, &right.items[position])?
            } else {
                self.take_equal(item, &mut unmatched)?
            };
            result = result.min(truth);
            if result == Logic::False {
                break;
            }
        }
        Ok(result)
    }

    /// Whether one of `others` has the same value. The first that has is removed.
    pub(super) fn take_equal(&mut self, item: &Value, others: &mut Vec<&Value>) -> Outcome<Logic> {
        let mut result = Logic::False;
        for position in 0..others.len() {
            self.spend(1)?;
            result = result.max(self.equal(item, others[position])?);
            if result == Logic::True {
                others.swap_remove(position);
                break;
            }
        }
        Ok(result)
    }

    /// `<`, `<=`, `>` and `>=`
    pub(super) fn order(&mut self, operator: Operator, left: &Value, right: &Value) -> Outcome<Logic> {
        self.spend(left.extent().size + right.extent().size)?;
        let ordering = match (&left.data, &right.data) {
            (Data::Integer(one), Data::Integer(other)) => Some(one.cmp(other)),
            (Data::String(one), Data::String(other)) | (Data::Binary(one), Data::Binary(other)) => Some(one.cmp(other)),
            (Data::Logical(one), Data::Logical(other)) => Some(one.cmp(other)),
            (&Data::Item(one), &Data::Item(other)) => self.order_items(one, other, left.type_().or(right.type_()))?,
            (Data::Aggregate(part), Data::Aggregate(whole)) if operator == Operator::LessOrEqual => {
                return Ok(is_subset(part, whole));
            }
            (Data::Aggregate(_), Data::Aggregate(_)) if operator == Operator::GreaterOrEqual => {
                return self.order(Operator::LessOrEqual, right, left);
            }
            _ => left.as_real().zip(right.as_real()).and_then(|(one, other)| one.partial_cmp(&other)),
        };
        let holds = |ordering: Ordering| match operator {
            Operator::Less => ordering.is_lt(),
            Operator::LessOrEqual => ordering.is_le(),
            Operator::Greater => ordering.is_gt(),
            _ => ordering.is_ge(),
        };
        Ok(ordering.map_or(Logic::Unknown, |ordering| holds(ordering).into()))
    }

    fn order_items(&mut self, one: Symbol, other: Symbol, type_: Option<TypeId>) -> Outcome<Option<Ordering>> {
        let Some(Type::Enumeration(items)) = type_.map(|type_| self.program.dictionary.underlying(type_)) else {
            return Ok(None);
        };
        self.spend(4 * items.len() as u64)?;
        let position =
            |symbol| items.iter().position(|item| self.program.symbols.get(&item.to_lowercase()) == Some(&symbol));
        Ok(position(one).zip(position(other)).map(|(one, other)| one.cmp(&other)))
    }
}
