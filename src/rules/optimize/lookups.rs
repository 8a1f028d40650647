//! Turns a QUERY or a loop that compares each element with a given value into a look-up.
//!
//! `QUERY(a <* approval | part IN a.items)` inside a loop over all parts is quadratic. With an index of the approvals
//! by their `items`, only the few that can match are tested.

use foldhash::HashMap;

use super::invert::{Inverted, invert};
use super::link::{Link, Tested, direct_link, without_argument};
use super::loops::ForEach;
use super::walk::{visit_statements, written_by};
use crate::rules::program::{Body, GlobalCondition, Program, RuleKind};
use crate::rules::tree::{BodyId, Equality, Expr, Filter, Lookup, Repeat, Statement, Variable};

struct Planner<'p> {
    bodies: &'p mut Vec<Body>,
    /// By function and parameter.
    inverted: HashMap<(BodyId, usize), Option<Inverted>>,
    lookup_count: usize,
}

pub fn add_lookups(program: &mut Program) {
    let mut planner = Planner { bodies: &mut program.bodies, inverted: HashMap::default(), lookup_count: 0 };
    for id in 0..planner.bodies.len() {
        // While its statements are taken out, a body cannot be inverted. It then only misses a shortcut.
        let mut statements = std::mem::take(&mut planner.bodies[id].statements);
        let shares_variables = planner.bodies[id].has_inner_functions || planner.bodies[id].is_nested;
        visit_statements(&mut statements, &mut |statement| {
            statement.expressions_mut().into_iter().for_each(|expression| planner.plan(expression));
            // A function that is declared inside this one could change any variable during the loop.
            if let Statement::Repeat(repeat) = statement
                && !shares_variables
            {
                repeat.filter = planner.filter(repeat);
            }
        });
        planner.bodies[id].statements = statements;
    }
    for rule in &mut program.rules {
        match &mut rule.kind {
            RuleKind::Global { condition: GlobalCondition::Holds(condition), .. } => planner.plan(condition),
            RuleKind::Global { condition: GlobalCondition::FindsNothing(query), .. } => {
                planner.plan(&mut query.source);
                planner.plan(&mut query.condition);
            }
            _ => {}
        }
    }
}

impl Planner<'_> {
    fn plan(&mut self, expression: &mut Expr) {
        expression.visit_mut(&mut |inner| {
            if let Expr::Query(query) = inner {
                query.lookup = self.lookup(&query.condition, query.variable().into()).map(Box::new);
            }
        });
    }

    /// For a loop over an aggregate whose whole body is one IF.
    fn filter(&mut self, repeat: &mut Repeat) -> Option<Filter> {
        let written = written_by(&mut repeat.body);
        let ForEach { list, counter, body } = ForEach::from_repeat(repeat)?;
        let [Statement::If { condition, otherwise, .. }] = body else { return None };
        let lookup = self.lookup(condition, Tested { variable: counter, list: Some(list) })?;
        let changes_input = written.iter().any(|&variable| variable == list || lookup.wanted.reads(variable));
        (otherwise.is_empty() && !changes_input).then_some(Filter { list, lookup })
    }

    fn lookup(&mut self, condition: &Expr, tested: Tested) -> Option<Lookup> {
        let Link { keys, wanted, equality } = self.link(condition, tested)?;
        // A look-up holds a copy of `wanted`, and copies of copies would grow exponentially.
        if wanted.any(&|inner| matches!(inner, Expr::Query(query) if query.lookup.is_some())) {
            return None;
        }
        self.lookup_count += 1;
        Some(Lookup { id: self.lookup_count, keys, wanted, equality })
    }

    fn link(&mut self, condition: &Expr, tested: Tested) -> Option<Link> {
        match condition {
            // Any operand of an AND will do. A comparison with a constant usually leaves the most elements to test.
            Expr::All(operands) => operands
                .iter()
                .filter_map(|operand| self.link(operand, tested))
                .min_by_key(|link| (link.wanted.inputs().is_empty(), link.equality == Equality::Value)),
            Expr::Call(function, arguments) => self.link_through_call(*function, arguments, tested.variable),
            _ => direct_link(condition, tested, self.bodies),
        }
    }

    fn link_through_call(&mut self, function: BodyId, arguments: &[Expr], element: Variable) -> Option<Link> {
        let position = arguments.iter().position(|argument| argument.is_variable(element))?;
        let arguments = without_argument(arguments, position, element)?;
        let inverted =
            self.inverted.entry((function, position)).or_insert_with(|| invert(self.bodies, function, position));
        let Inverted { mut keys, wanted, equality } = inverted.clone()?;
        keys.visit_mut(&mut |inner| {
            if let Expr::Variable(variable) = inner {
                *variable = element;
            }
        });
        Some(Link { keys, wanted: Expr::Call(wanted, arguments), equality })
    }
}
