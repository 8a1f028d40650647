//! Loops over the elements of an aggregate.

use super::walk::visit_statements;
use crate::express::ast::Operator;
use crate::rules::builtin::Builtin;
use crate::rules::tree::{Expr, Repeat, Statement, Variable};

/// `REPEAT i := 1 TO HIINDEX(list); … END_REPEAT;`, which may stand inside `IF SIZEOF(list) > 0 THEN … END_IF;`
pub struct ForEach<'s> {
    pub list: Variable,
    pub counter: Variable,
    pub body: &'s [Statement],
}

impl<'s> ForEach<'s> {
    pub fn recognize(statement: &'s Statement) -> Option<Self> {
        match statement {
            Statement::Repeat(repeat) => Self::from_repeat(repeat),
            Statement::If { condition, then, otherwise } if otherwise.is_empty() => {
                let [Statement::Repeat(repeat)] = then.as_slice() else { return None };
                let tested = required_not_empty(condition)?;
                Self::from_repeat(repeat).filter(|each| tested.is_variable(each.list))
            }
            _ => None,
        }
    }

    pub fn from_repeat(repeat: &'s Repeat) -> Option<Self> {
        let Repeat { counter: Some(counter), while_: None, until: None, body, .. } = repeat else { return None };
        let Expr::Builtin(Builtin::HiIndex | Builtin::SizeOf, arguments) = &counter.to else { return None };
        let [Expr::Variable(list)] = arguments.as_slice() else { return None };
        let counts_from_one = counter.from.as_integer() == Some(1) && counter.by.as_integer() == Some(1);
        counts_from_one.then_some(Self { list: *list, counter: Variable::local(counter.slot), body })
    }

    /// Whether the expression is `list[i]`.
    pub fn is_element(&self, expression: &Expr) -> bool {
        matches!(expression, Expr::Index { base, from, to: None }
            if base.is_variable(self.list) && from.is_variable(self.counter))
    }
}

/// The `x` of `SIZEOF(x) > 0`, `SIZEOF(x) >= 1` or `SIZEOF(x) <> 0`.
pub fn required_not_empty(condition: &Expr) -> Option<&Expr> {
    let (size, operator, bound) = condition.as_binary()?;
    match (operator, bound.as_integer()?) {
        (Operator::Greater | Operator::NotEqual, 0) | (Operator::GreaterOrEqual, 1) => size.as_size_of(),
        _ => None,
    }
}

/// Replaces each loop that only adds the elements of one aggregate to another.
pub fn merge_additions(statements: &mut [Statement]) {
    visit_statements(statements, &mut |statement| {
        if let Some(each) = ForEach::recognize(statement)
            && let [Statement::Extend(target, operands)] = each.body
            && matches!(operands.as_slice(), [added] if each.is_element(added))
            && target.is_plain()
            && target.variable != each.list
        {
            let as_written = Box::new(statement.clone());
            *statement = Statement::AddEach { target: target.clone(), list: each.list, as_written };
        }
    });
}
