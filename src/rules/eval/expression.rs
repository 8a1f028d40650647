//! Expressions. Each kind has a function of its own, which keeps the frames of deep recursion small.

use super::{Machine, Outcome, Stop, error};
use crate::express::ast::{Collection, Logic, Operator};
use crate::limits;
use crate::rules::program::{Expr, Query, Variable};
use crate::rules::value::{Data, Value};
use crate::schema::TypeId;

pub fn logic(value: &Value) -> Outcome<Logic> {
    match value.data {
        Data::Logical(logic) => Ok(logic),
        Data::Indeterminate => Ok(Logic::Unknown),
        _ => error("a condition is no logical value"),
    }
}

impl<'m> Machine<'m> {
    #[inline(always)]
    pub(super) fn place(&self, variable: Variable) -> usize {
        variable.outer.map_or(self.base, |body| self.bases[body]) + variable.slot
    }

    #[inline(always)]
    pub fn value(&mut self, expression: &'m Expr) -> Outcome {
        match expression {
            Expr::Value(value) => Ok(value.clone()),
            Expr::Variable(variable) => Ok(self.stack[self.place(*variable)].clone()),
            _ => self.compound(expression),
        }
    }

    pub fn truth(&mut self, condition: &'m Expr) -> Outcome<Logic> {
        logic(&self.value(condition)?)
    }

    pub fn call_truth(&mut self, body: usize, own: Value) -> Outcome<Logic> {
        self.stack.push(own);
        let base = self.stack.len() - 1;
        let truth = self.run(body, base, |_, returned| logic(&returned));
        self.stack.truncate(base);
        truth
    }

    #[inline(never)]
    fn compound(&mut self, expression: &'m Expr) -> Outcome {
        self.nested(|machine| match expression {
            Expr::Value(_) | Expr::Variable(_) => machine.value(expression),
            Expr::Population(entity) => Ok(machine.population(*entity)),
            Expr::Attribute(base, name) => machine.value(base).and_then(|base| machine.attribute(&base, *name)),
            Expr::Group(base, entity) => {
                machine.value(base).map(|base| if machine.is_a(&base, *entity) { base } else { Value::INDETERMINATE })
            }
            Expr::Partial(base, entity) => machine.value(base).and_then(|base| machine.partial(&base, *entity)),
            Expr::Index(base, from, to) => machine.index(base, from, to.as_deref()),
            Expr::Not(operand) => machine.truth(operand).map(|truth| (!truth).into()),
            Expr::Negate(operand) => machine
                .value(operand)
                .and_then(|operand| machine.operate(Operator::Subtract, Value::integer(0), operand)),
            Expr::All(operands) => machine.junction(operands, Logic::False),
            Expr::Any(operands) => machine.junction(operands, Logic::True),
            Expr::Chain(first, links) => machine.chain(first, links),
            Expr::Aggregate(elements) => machine.initializer(elements),
            Expr::Interval(operands, operators) => machine.interval(operands, *operators),
            Expr::Query(query) => machine.query(query, false),
            Expr::Offenders(query) => machine.query(query, true),
            Expr::Call(body, arguments) => machine.push_arguments(arguments).and_then(|base| machine.call(*body, base)),
            Expr::Construct(entity, arguments) => {
                machine.push_arguments(arguments).and_then(|base| machine.construct(*entity, base))
            }
            Expr::Builtin(builtin, arguments) => machine.builtin(*builtin, arguments),
            Expr::IsA(value, type_) => machine.value(value).map(|value| Value::boolean(machine.is_a(&value, *type_))),
            Expr::TypesAmong(value, types) => machine.types_among(value, types),
            Expr::UsedIn(value, role) => machine.value(value).and_then(|value| machine.used_in(&value, Some(*role))),
            Expr::Unresolved(reason) => error(reason),
        })
    }

    /// AND or OR. An operand that decides on its own is not made doubtful by the others.
    #[inline(never)]
    fn junction(&mut self, operands: &'m [Expr], decisive: Logic) -> Outcome {
        let (was_doubtful, mut is_any_doubtful, mut result) = (self.is_doubtful, false, !decisive);
        for operand in operands {
            self.is_doubtful = false;
            let truth = self.truth(operand)?;
            if truth == decisive {
                self.is_doubtful |= was_doubtful;
                return Ok(truth.into());
            }
            is_any_doubtful |= self.is_doubtful;
            result = if truth == Logic::Unknown { truth } else { result };
        }
        self.is_doubtful = was_doubtful | is_any_doubtful;
        Ok(result.into())
    }

    #[inline(never)]
    fn chain(&mut self, first: &'m Expr, links: &'m [(Operator, Expr)]) -> Outcome {
        let mut left = self.value(first)?;
        for (operator, operand) in links {
            let right = self.value(operand)?;
            left = self.operate(*operator, left, right)?;
        }
        Ok(left)
    }

    #[inline(never)]
    fn index(&mut self, base: &'m Expr, from: &'m Expr, to: Option<&'m Expr>) -> Outcome {
        let (base, from) = (self.value(base)?, self.value(from)?.as_integer());
        let to = to.map_or(Ok(from), |to| self.value(to).map(|to| to.as_integer()))?;
        let Some((from, to)) = from.zip(to) else { return Ok(Value::INDETERMINATE) };
        let part = |text: &str| {
            let length =
                (1 <= from && from <= to && to <= text.chars().count() as i64).then(|| (to - from + 1) as usize)?;
            Some(std::rc::Rc::new(text.chars().skip(from as usize - 1).take(length).collect()))
        };
        Ok(match &base.data {
            Data::Aggregate(aggregate) => {
                aggregate.position(from).and_then(|at| aggregate.items.get(at)).cloned().unwrap_or_default()
            }
            Data::String(text) => {
                self.spend(text.len() as u64 / 8).map(|()| part(text).map(Data::String).unwrap_or_default().into())?
            }
            Data::Binary(bits) => {
                self.spend(bits.len() as u64 / 8).map(|()| part(bits).map(Data::Binary).unwrap_or_default().into())?
            }
            _ => Value::INDETERMINATE,
        })
    }

    #[inline(never)]
    fn initializer(&mut self, elements: &'m [(Expr, Option<Expr>)]) -> Outcome {
        let mut items = Vec::with_capacity(elements.len());
        for (element, times) in elements {
            let element = self.value(element)?;
            let Some(times) =
                times.as_ref().map_or(Ok(Some(1)), |times| self.value(times).map(|times| times.as_integer()))?
            else {
                return Ok(Value::INDETERMINATE);
            };
            if times.saturating_add(items.len() as i64) > limits::RULE_VALUE_SIZE as i64 {
                return Err(Stop::Size);
            }
            self.spend(times.max(0) as u64)?;
            items.extend(std::iter::repeat_n(element, times.max(0) as usize));
        }
        self.admit(Value::aggregate(Collection::Any, items))
    }

    #[inline(never)]
    fn interval(&mut self, [low, item, high]: &'m [Expr; 3], [first, second]: [Operator; 2]) -> Outcome {
        let (low, item, high) = (self.value(low)?, self.value(item)?, self.value(high)?);
        if [&low, &item, &high].iter().any(|operand| operand.is_indeterminate()) {
            return Ok(Logic::Unknown.into());
        }
        Ok(self.order(first, &low, &item)?.min(self.order(second, &item, &high)?).into())
    }

    /// With `is_for_offenders`, an element that is only doubtfully found is left out.
    #[inline(never)]
    fn query(&mut self, query: &'m Query, is_for_offenders: bool) -> Outcome {
        let source = self.value(&query.source)?;
        let Some(aggregate) = source.as_aggregate() else { return Ok(Value::INDETERMINATE) };
        let was_doubtful = self.is_doubtful && !matches!(query.source, Expr::Population(_));
        let mut found = Vec::new();
        self.spend(aggregate.items.len() as u64)?;
        for item in &aggregate.items {
            let place = self.base + query.slot;
            self.stack[place] = item.clone();
            self.is_doubtful &= !is_for_offenders;
            let is_found = !item.is_indeterminate() && self.truth(&query.condition)? == Logic::True;
            if is_found && !(is_for_offenders && self.is_doubtful) {
                found.push(item.clone());
            } else if aggregate.collection == Collection::Array && !is_for_offenders {
                // An array keeps its places (12.6.7).
                found.push(Value::INDETERMINATE);
            }
        }
        if is_for_offenders {
            self.is_doubtful = was_doubtful;
        }
        let bounds = if aggregate.collection == Collection::Array { aggregate.bounds } else { (0, aggregate.bounds.1) };
        Ok(Value::bounded(aggregate.collection, found, bounds))
    }

    #[inline(never)]
    fn types_among(&mut self, value: &'m Expr, types: &[(TypeId, Value)]) -> Outcome {
        let value = self.value(value)?;
        self.spend(types.len() as u64 / 4)?;
        Ok(Value::aggregate(
            Collection::Set,
            types.iter().filter(|(type_, _)| self.is_a(&value, *type_)).map(|(_, name)| name.clone()).collect(),
        ))
    }
}
