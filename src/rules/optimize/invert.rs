//! Turns a BOOLEAN function that searches for its parameter into one that lists all that it would find.

use super::link::{Link, direct_link, without_argument};
use crate::express::ast::{Collection, Logic};
use crate::rules::program::Body;
use crate::rules::tree::{BodyId, Declared, DeclaredAggregate, Equality, Expr, Literal, Statement, Target, Variable};

/// What was made from a BOOLEAN function, for one of its parameters.
#[derive(Clone)]
pub struct Inverted {
    /// Reads only that parameter.
    pub keys: Expr,
    /// Takes the same arguments as the function, ignores that one, and returns all that the keys are compared with.
    pub wanted: BodyId,
    pub equality: Equality,
}

/// Inverts a function that returns TRUE as soon as one comparison with the parameter holds, or a call of itself does.
///
/// The copy treats every such comparison as FALSE. It returns the set of values that the parameter would be
/// compared with.
pub fn invert(bodies: &mut Vec<Body>, function: BodyId, position: usize) -> Option<Inverted> {
    let body = &bodies[function];
    let has_computed_type = |declared: &Declared| declared.aggregate.as_ref().is_some_and(|it| it.is_computed);
    if body.is_nested
        || body.has_inner_functions
        || body.parameters[position].has_effect()
        || body.parameters.iter().any(has_computed_type)
    {
        return None;
    }
    let mut inverter = Inverter {
        bodies,
        function,
        parameter: Variable::local(position),
        collected: set_variable(body.variable_count),
        link: None,
    };
    let mut statements = vec![Statement::Assign(inverter.collected.clone(), Expr::list([]))];
    statements.extend(inverter.block(&body.statements)?);
    statements.push(Statement::Return(Expr::Variable(inverter.collected.variable)));
    let Link { keys, equality, .. } = inverter.link?;
    let parameters = body.parameters.clone();
    bodies.push(Body { parameters, variable_count: body.variable_count + 1, statements, ..Body::default() });
    Some(Inverted { keys, wanted: bodies.len() - 1, equality })
}

fn set_variable(slot: usize) -> Target {
    let aggregate = DeclaredAggregate {
        collection: Collection::Set,
        low: Expr::integer(0),
        high: Expr::INDETERMINATE,
        has_bounds: false,
        levels: None,
        is_computed: false,
        element: Declared::default(),
    };
    let declared = Declared { type_: None, aggregate: Some(Box::new(aggregate)) };
    Target { variable: Variable::local(slot), path: Vec::new(), declared }
}

struct Inverter<'p> {
    /// The copy will be the next of these.
    bodies: &'p [Body],
    function: BodyId,
    parameter: Variable,
    collected: Target,
    /// The one comparison with the parameter.
    link: Option<Link>,
}

impl Inverter<'_> {
    /// `None` if the statements use the parameter in any other way, or can return TRUE in any other way.
    fn block(&mut self, statements: &[Statement]) -> Option<Vec<Statement>> {
        let mut copy = Vec::new();
        for statement in statements {
            match statement {
                Statement::If { condition, then, otherwise } if matches!(&then[..], [only] if returns(only, Logic::True)) =>
                {
                    copy.push(Statement::Extend(self.collected.clone(), vec![self.wanted_by(condition)?]));
                    copy.extend(self.block(otherwise)?);
                }
                _ if returns(statement, Logic::False) => {
                    copy.push(Statement::Return(Expr::Variable(self.collected.variable)));
                }
                Statement::Return(_) | Statement::Call { .. } => return None,
                _ => copy.push(self.other_statement(statement.clone())?),
            }
        }
        Some(copy)
    }

    fn other_statement(&mut self, mut statement: Statement) -> Option<Statement> {
        if statement.targets().iter().any(|target| target.variable == self.parameter || !target.is_plain())
            || statement.expressions_mut().iter().any(|expression| expression.reads(self.parameter))
        {
            return None;
        }
        // A filter would skip the rounds in which the copy has to collect.
        if let Statement::Repeat(repeat) = &mut statement {
            repeat.filter = None;
        }
        for block in statement.blocks_mut() {
            *block = self.block(block)?;
        }
        Some(statement)
    }

    fn wanted_by(&mut self, condition: &Expr) -> Option<Expr> {
        let position = self.parameter.slot;
        match condition {
            Expr::Call(called, arguments)
                if *called == self.function && arguments[position].is_variable(self.parameter) =>
            {
                Some(Expr::Call(self.bodies.len(), without_argument(arguments, position, self.parameter)?))
            }
            _ if self.link.is_some() => None,
            _ => Some(self.link.insert(direct_link(condition, self.parameter.into(), self.bodies)?).wanted.clone()),
        }
    }
}

fn returns(statement: &Statement, truth: Logic) -> bool {
    matches!(statement, Statement::Return(Expr::Literal(Literal::Logical(returned))) if *returned == truth)
}
