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
enum Enclosing<'v> {
    NoLoop,
    /// With the variables that change from one round to the next.
    Loop(&'v [Variable]),
}

struct Marker {
    /// For each body, whether it reads variables that are not among its arguments.
    is_nested: Vec<bool>,
    count: usize,
}

pub fn mark_invariants(program: &mut Program) {
    let mut marker = Marker { is_nested: program.bodies.iter().map(|body| body.is_nested).collect(), count: 0 };
    for body in &mut program.bodies {
        marker.block(&mut body.statements, Enclosing::NoLoop);
    }
    for rule in &mut program.rules {
        match &mut rule.kind {
            RuleKind::Global { condition: GlobalCondition::FindsNothing(query), .. } => {
                marker.query(query, Enclosing::NoLoop)
            }
            RuleKind::Global { condition: GlobalCondition::Holds(condition), .. } => {
                marker.inside(condition, Enclosing::NoLoop)
            }
            _ => {}
        }
    }
    program.invariant_count = marker.count;
}

impl Marker {
    fn block(&mut self, statements: &mut [Statement], around: Enclosing<'_>) {
        for statement in statements {
            for expression in statement.expressions_mut() {
                self.expression(expression, around);
            }
            if let Statement::Repeat(_) = statement {
                let changing = written_by(std::slice::from_mut(statement));
                statement.blocks_mut().into_iter().for_each(|block| self.block(block, Enclosing::Loop(&changing)));
            } else {
                statement.blocks_mut().into_iter().for_each(|block| self.block(block, around));
            }
        }
    }

    fn expression(&mut self, expression: &mut Expr, around: Enclosing<'_>) {
        if !expression.any(&is_worth_keeping) {
            return;
        }
        let inputs = expression.inputs();
        let is_invariant = match around {
            // The body itself may run many times.
            Enclosing::NoLoop => inputs.is_empty(),
            Enclosing::Loop(changing) => !inputs.iter().any(|input| changing.contains(input)),
        };
        let calls_nested = |inner: &Expr| matches!(inner, Expr::Call(function, _) if self.is_nested[*function]);
        if !is_invariant || expression.any(&calls_nested) {
            return self.inside(expression, around);
        }
        // From now on it is evaluated when an input changes. Inside it, mark only the parts that read no variable.
        let mut value = std::mem::replace(expression, Expr::INDETERMINATE);
        self.inside(&mut value, Enclosing::NoLoop);
        *expression = Expr::Invariant(Box::new(Invariant { id: self.count, inputs, value }));
        self.count += 1;
    }

    fn inside(&mut self, expression: &mut Expr, around: Enclosing<'_>) {
        match expression {
            Expr::Query(query) => self.query(query, around),
            _ => expression.operands_mut().into_iter().for_each(|operand| self.expression(operand, around)),
        }
    }

    fn query(&mut self, query: &mut Query, around: Enclosing<'_>) {
        let changing = [query.variable()];
        self.expression(&mut query.source, around);
        self.expression(&mut query.condition, Enclosing::Loop(&changing));
    }
}

fn is_worth_keeping(expression: &Expr) -> bool {
    match expression {
        Expr::Query(_) | Expr::UsedIn(..) | Expr::Builtin(Builtin::UsedIn | Builtin::RolesOf, _) => true,
        Expr::Call(_, arguments) => !arguments.is_empty(),
        Expr::Aggregate(elements) => !elements.is_empty(),
        Expr::Chain(first, _) => matches!(**first, Expr::Population(_)),
        _ => false,
    }
}
