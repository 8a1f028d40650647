//! Expressions. Each kind has a function of its own, which keeps the frames of deep recursion small.

use std::sync::Arc;

use super::{Machine, Outcome, Stop, error};
use crate::express::ast::{Collection, Logic, Operator};
use crate::limits;
use crate::rules::tree::{BodyId, Element, Expr, TypeName, Variable};
use crate::rules::value::{Data, Value};

pub fn logic(value: &Value) -> Outcome<Logic> {
    match value.data {
        Data::Logical(logic) => Ok(logic),
        Data::Indeterminate => Ok(Logic::Unknown),
        _ => error("a condition is not a logical value"),
    }
}

impl<'m> Machine<'m> {
    /// The position of a variable on the stack.
    #[inline(always)]
    pub(super) fn place(&self, variable: Variable) -> usize {
        variable.outer.map_or(self.base, |body| self.bases[body]) + variable.slot
    }

    #[inline(always)]
    pub fn value(&mut self, expression: &'m Expr) -> Outcome {
        match expression {
            Expr::Literal(literal) => Ok(literal.into()),
            Expr::Variable(variable) => Ok(self.stack[self.place(*variable)].clone()),
            _ => self.compound(expression),
        }
    }

    pub fn truth(&mut self, condition: &'m Expr) -> Outcome<Logic> {
        logic(&self.value(condition)?)
    }

    /// Evaluates a WHERE rule with `own` as SELF.
    pub fn rule_truth(&mut self, body: BodyId, own: Value) -> Outcome<Logic> {
        self.stack.push(own);
        let base = self.stack.len() - 1;
        let truth = self.run(body, base, |_, returned| logic(&returned));
        self.stack.truncate(base);
        truth
    }

    #[inline(never)]
    fn compound(&mut self, expression: &'m Expr) -> Outcome {
        self.nested(|machine| match expression {
            Expr::Literal(_) | Expr::Variable(_) => machine.value(expression),
            Expr::Population(entity) => Ok(machine.population(*entity)),
            Expr::Attribute(base, name) => machine.value(base).and_then(|base| machine.attribute(&base, *name)),
            Expr::Group(base, entity) => {
                machine.value(base).map(|base| if machine.is_a(&base, *entity) { base } else { Value::INDETERMINATE })
            }
            Expr::Partial(base, entity) => machine.value(base).and_then(|base| machine.partial(&base, *entity)),
            Expr::Index { base, from, to } => machine.index(base, from, to.as_deref()),
            Expr::Not(operand) => machine.truth(operand).map(|truth| (!truth).into()),
            Expr::Negate(operand) => machine
                .value(operand)
                .and_then(|operand| machine.operate(Operator::Subtract, Value::integer(0), operand)),
            Expr::All(operands) => machine.junction(operands, Logic::False),
            Expr::Any(operands) => machine.junction(operands, Logic::True),
            Expr::Chain(first, links) => machine.chain(first, links),
            Expr::Aggregate(elements) => machine.initializer(elements),
            Expr::Interval(operands, operators) => machine.interval(operands, *operators),
            Expr::Query(query) => machine.query(query),
            Expr::Call(body, arguments) => machine.push_arguments(arguments).and_then(|base| machine.call(*body, base)),
            Expr::Construct(entity, arguments) => {
                machine.push_arguments(arguments).and_then(|base| machine.construct(*entity, base))
            }
            Expr::Builtin(builtin, arguments) => machine.builtin(*builtin, arguments),
            Expr::IsA(value, type_) => machine.value(value).map(|value| Value::boolean(machine.is_a(&value, *type_))),
            Expr::TypesAmong(value, types) => machine.types_among(value, types),
            Expr::UsedIn(value, roles) => machine.value(value).and_then(|value| machine.used_in(&value, *roles)),
            Expr::Invariant(invariant) => machine.invariant(invariant),
            Expr::Unresolved(reason) => error(reason),
        })
    }

    /// AND or OR. An operand that decides on its own is not made doubtful by the others.
    #[inline(never)]
    fn junction(&mut self, operands: &'m [Expr], decisive: Logic) -> Outcome {
        let was_doubtful = self.is_doubtful;
        let mut is_any_doubtful = false;
        let mut result = !decisive;
        for operand in operands {
            self.is_doubtful = false;
            let truth = self.truth(operand)?;
            if truth == decisive {
                self.is_doubtful |= was_doubtful;
                return Ok(truth.into());
            }
            is_any_doubtful |= self.is_doubtful;
            if truth == Logic::Unknown {
                result = Logic::Unknown;
            }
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
        let base = self.value(base)?;
        let from = self.value(from)?.as_integer();
        let to = match to {
            Some(to) => self.value(to)?.as_integer(),
            None => from,
        };
        let (Some(from), Some(to)) = (from, to) else { return Ok(Value::INDETERMINATE) };
        let part = match &base.data {
            Data::Aggregate(aggregate) => aggregate.position(from).and_then(|at| aggregate.items.get(at)).cloned(),
            Data::String(text) => self.substring(text, from, to)?.map(Value::string),
            Data::Binary(bits) => self.substring(bits, from, to)?.map(|bits| Data::Binary(Arc::new(bits)).into()),
            _ => None,
        };
        Ok(part.unwrap_or_default())
    }

    /// The first character has the index 1, and `to` is included.
    fn substring(&mut self, text: &str, from: i64, to: i64) -> Outcome<Option<String>> {
        self.spend(text.len() as u64 / 8)?;
        let is_inside = 1 <= from && from <= to && to <= text.chars().count() as i64;
        Ok(is_inside.then(|| text.chars().take(to as usize).skip(from as usize - 1).collect()))
    }

    #[inline(never)]
    fn initializer(&mut self, elements: &'m [Element]) -> Outcome {
        let mut items = Vec::with_capacity(elements.len());
        for element in elements {
            let value = self.value(&element.value)?;
            let count = match &element.repetitions {
                Some(repetitions) => self.value(repetitions)?.as_integer(),
                None => Some(1),
            };
            let Some(count) = count.map(|count| count.max(0)) else { return Ok(Value::INDETERMINATE) };
            if count.saturating_add(items.len() as i64) > limits::RULE_VALUE_SIZE as i64 {
                return Err(Stop::Size);
            }
            self.spend(count as u64)?;
            items.extend(std::iter::repeat_n(value, count as usize));
        }
        self.within_limits(Value::aggregate(Collection::Any, items))
    }

    #[inline(never)]
    fn interval(&mut self, [low, item, high]: &'m [Expr; 3], [first, second]: [Operator; 2]) -> Outcome {
        let low = self.value(low)?;
        let item = self.value(item)?;
        let high = self.value(high)?;
        if [&low, &item, &high].iter().any(|operand| operand.is_indeterminate()) {
            return Ok(Logic::Unknown.into());
        }
        Ok(self.order(first, &low, &item)?.min(self.order(second, &item, &high)?).into())
    }

    #[inline(never)]
    fn types_among(&mut self, value: &'m Expr, types: &[TypeName]) -> Outcome {
        let value = self.value(value)?;
        self.spend(types.len() as u64 / 4)?;
        let own = types.iter().filter(|candidate| self.is_a(&value, candidate.type_));
        Ok(Value::aggregate(Collection::Set, own.map(|own| Data::String(Arc::clone(&own.name)).into()).collect()))
    }
}
