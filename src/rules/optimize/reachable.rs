//! Recognizes a function that collects all that can be reached from an instance.
//!
//! Such a function takes an instance and the set of instances that it has passed. It works out the neighbours of the
//! instance, and for each one that it has not passed, adds that neighbour and calls itself. So it follows every path,
//! and there can be exponentially many. A depth-first search visits each instance once, and finds the same instances in
//! the same order.

use super::loops::ForEach;
use crate::express::ast::{Collection, Operator};
use crate::rules::program::{Body, Program};
use crate::rules::tree::{BodyId, Declared, DeclaredAggregate, Expr, Statement, Target, Variable};

const INSTANCE: Variable = Variable::local(0);
const PASSED: Variable = Variable::local(1);

pub fn find_searches(program: &mut Program) {
    for id in 0..program.bodies.len() {
        if let Some(neighbours) = neighbours_function(id, &program.bodies[id]) {
            program.bodies[id].neighbours = Some(program.bodies.len());
            program.bodies.push(neighbours);
        }
    }
}

/// If the function is such a search, a function that returns the neighbours of an instance.
fn neighbours_function(id: BodyId, body: &Body) -> Option<Body> {
    let [first, second, third, search, Statement::Assign(returned, Expr::Variable(found)), Statement::Return(result)] =
        body.statements.as_slice()
    else {
        return None;
    };
    if body.is_nested
        || body.has_inner_functions
        || body.parameters.len() != 2
        || !is_set(returned)
        || !result.is_variable(returned.variable)
    {
        return None;
    }
    let each = ForEach::recognize(search)?;
    let now_passed = recursion(id, &each, *found)?;

    // The three variables may be assigned in any order.
    let assignment_to = |variable: Variable| {
        [first, second, third].into_iter().find_map(|statement| match statement {
            Statement::Assign(target, value) if target.variable == variable && is_set(target) => Some((target, value)),
            _ => None,
        })
    };
    let (_, initially_found) = assignment_to(*found)?;
    let (_, extended) = assignment_to(now_passed)?;
    let (list, neighbours) = assignment_to(each.list)?;
    let adds_instance = matches!(extended.as_binary(), Some((set, Operator::Add, added))
        if set.is_variable(PASSED) && added.is_variable(INSTANCE));
    let are_locals = [*found, now_passed, each.list].iter().all(|variable| variable.slot > PASSED.slot);
    let is_search = initially_found.is_empty_aggregate() && adds_instance && are_locals;
    (is_search && neighbours.inputs() == [INSTANCE]).then(|| Body {
        parameters: vec![Declared::default()],
        variable_count: body.variable_count,
        statements: vec![
            Statement::Assign(list.clone(), neighbours.clone()),
            Statement::Return(Expr::Variable(list.variable)),
        ],
        ..Body::default()
    })
}

fn is_set(target: &Target) -> bool {
    let is_open_set = |aggregate: &DeclaredAggregate| aggregate.collection == Collection::Set && !aggregate.has_bounds;
    target.is_plain()
        && target.declared.type_.is_none()
        && target.declared.aggregate.as_deref().is_some_and(is_open_set)
}

/// Matches `IF NOT (element IN passed) THEN found := found + element + itself(element, passed)`, and returns `passed`.
fn recursion(id: BodyId, each: &ForEach<'_>, found: Variable) -> Option<Variable> {
    let [Statement::If { condition: Expr::Not(is_passed), then, otherwise }] = each.body else { return None };
    let (tested, Operator::In, &Expr::Variable(passed)) = is_passed.as_binary()? else { return None };
    let [Statement::Extend(target, operands)] = then.as_slice() else { return None };
    let [added, Expr::Call(called, arguments)] = operands.as_slice() else { return None };
    let [next, handed_on] = arguments.as_slice() else { return None };
    let fits = otherwise.is_empty()
        && target.variable == found
        && *called == id
        && [tested, added, next].into_iter().all(|expression| each.is_element(expression))
        && handed_on.is_variable(passed);
    fits.then_some(passed)
}
