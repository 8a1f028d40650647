//! Finds in a condition the comparison that an index can answer.

use super::loops::required_not_empty;
use crate::express::ast::Operator;
use crate::rules::program::Body;
use crate::rules::tree::{Equality, Expr, Variable};

/// A condition can be TRUE only if `keys` and `wanted` have an element in common.
#[derive(Clone)]
pub struct Link {
    /// Depends only on the element.
    pub keys: Expr,
    /// Does not depend on the element.
    pub wanted: Expr,
    pub equality: Equality,
}

/// How a condition refers to the element that it tests: by one variable, or as `list[variable]`.
#[derive(Clone, Copy)]
pub struct Tested {
    pub variable: Variable,
    pub list: Option<Variable>,
}

impl From<Variable> for Tested {
    fn from(variable: Variable) -> Self {
        Self { variable, list: None }
    }
}

/// Recognizes `a :=: b`, `a = b`, `a IN b` and `SIZEOF(a * b) > 0`, where only one side depends on the element.
pub fn direct_link(condition: &Expr, tested: Tested, bodies: &[Body]) -> Option<Link> {
    let (left, operator, right) = required_not_empty(condition).unwrap_or(condition).as_binary()?;
    // A nested function reads variables that are not among its arguments.
    let calls_nested = |inner: &Expr| matches!(inner, Expr::Call(function, _) if bodies[*function].is_nested);
    let is_key = |side: &Expr| {
        side.reads(tested.variable)
            && side.inputs().into_iter().all(|input| input == tested.variable || Some(input) == tested.list)
            && !side.any(&|inner| matches!(inner, Expr::Query(_)))
    };
    let is_left_key = is_key(left) && !right.reads(tested.variable);
    let is_right_key = is_key(right) && !left.reads(tested.variable);
    if !is_left_key && !is_right_key || condition.any(&calls_nested) {
        return None;
    }
    let one = |side: &Expr| Expr::list([side.clone()]);
    let (left, right) = match operator {
        Operator::Same | Operator::Equal => (one(left), one(right)),
        Operator::In => (one(left), right.clone()),
        Operator::Multiply => (left.clone(), right.clone()),
        _ => return None,
    };
    let (keys, wanted) = if is_left_key { (left, right) } else { (right, left) };
    let equality = if operator == Operator::Equal { Equality::Value } else { Equality::Instance };
    Some(Link { keys, wanted, equality })
}

/// The arguments with `?` in place of one. `None` if another of them reads `variable`.
pub fn without_argument(arguments: &[Expr], position: usize, variable: Variable) -> Option<Vec<Expr>> {
    let mut arguments = arguments.to_vec();
    arguments[position] = Expr::INDETERMINATE;
    (!arguments.iter().any(|argument| argument.reads(variable))).then_some(arguments)
}
