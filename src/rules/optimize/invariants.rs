//! Marks the costly expressions whose value does not change from one round of a loop to the next.
//!
//! They stay where they are, so that one which is never reached is never evaluated. The evaluator keeps the last
//! value of each, and uses it again while the inputs are the same.

use super::walk::written_by;
use crate::rules::builtin::Builtin;
use crate::rules::program::{GlobalCondition, Program, RuleKind};
use crate::rules::tree::{Expr, Invariant, Query, Statement, Variable};

/// The innermost loop or query around an expression.
#[derive(Clone, Copy)]
enum Loop<'v> {
    None,
    Changing(&'v [Variable]),
}

struct Marker {
    /// For each body, whether it reads variables that are not among its arguments.
    is_nested: Vec<bool>,
    count: usize,
}

pub fn mark_invariants(program: &mut Program) {
    let mut marker = Marker { is_nested: program.bodies.iter().map(|body| body.is_nested).collect(), count: 0 };
    for body in &mut program.bodies {
        marker.block(&mut body.statements, Loop::None);
    }
    for rule in &mut program.rules {
        match &mut rule.kind {
            RuleKind::Global { condition: GlobalCondition::FindsNothing(query), .. } => marker.query(query, Loop::None),
            RuleKind::Global { condition: GlobalCondition::Holds(condition), .. } => {
                marker.inside(condition, Loop::None)
            }
            _ => {}
        }
    }
    program.invariant_count = marker.count;
}

impl Marker {
    fn block(&mut self, statements: &mut [Statement], around: Loop<'_>) {
        for statement in statements {
            for expression in statement.expressions_mut() {
                self.expression(expression, around);
            }
            if let Statement::Repeat(_) = statement {
                let changing = written_by(std::slice::from_mut(statement));
                statement.blocks_mut().into_iter().for_each(|block| self.block(block, Loop::Changing(&changing)));
            } else {
                statement.blocks_mut().into_iter().for_each(|block| self.block(block, around));
            }
        }
    }

    fn expression(&mut self, expression: &mut Expr, around: Loop<'_>) {
        if !expression.any(&is_costly) {
            return;
        }
        let inputs = expression.inputs();
        let is_invariant = match around {
            // The body itself may run many times.
            Loop::None => inputs.is_empty(),
            Loop::Changing(changing) => !inputs.iter().any(|input| changing.contains(input)),
        };
        let calls_nested = |inner: &Expr| matches!(inner, Expr::Call(function, _) if self.is_nested[*function]);
        if !is_invariant || expression.any(&calls_nested) {
            return self.inside(expression, around);
        }
        // From now on it is evaluated when an input changes. Its parts that read no input are invariant even then.
        let mut value = std::mem::replace(expression, Expr::INDETERMINATE);
        self.inside(&mut value, Loop::None);
        *expression = Expr::Invariant(Box::new(Invariant { id: self.count, inputs, value }));
        self.count += 1;
    }

    fn inside(&mut self, expression: &mut Expr, around: Loop<'_>) {
        match expression {
            Expr::Query(query) => self.query(query, around),
            _ => expression.operands_mut().into_iter().for_each(|operand| self.expression(operand, around)),
        }
    }

    fn query(&mut self, query: &mut Query, around: Loop<'_>) {
        let changing = [query.variable()];
        self.expression(&mut query.source, around);
        self.expression(&mut query.condition, Loop::Changing(&changing));
    }
}

fn is_costly(expression: &Expr) -> bool {
    match expression {
        Expr::Query(_) | Expr::UsedIn(..) | Expr::Builtin(Builtin::UsedIn | Builtin::RolesOf, _) => true,
        Expr::Call(_, arguments) => !arguments.is_empty(),
        Expr::Aggregate(elements) => !elements.is_empty(),
        Expr::Chain(first, _) => matches!(**first, Expr::Population(_)),
        _ => false,
    }
}
