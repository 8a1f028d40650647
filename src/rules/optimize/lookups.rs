//! Turns a QUERY or a loop that compares each element with a given value into a look-up.
//!
//! `QUERY(a <* approval | part IN a.items)` inside a loop over all parts is quadratic. With an index of the approvals
//! by their `items`, only the few that can match are tested.

use foldhash::HashMap;

use super::loops::{ForEach, required_not_empty};
use super::walk::{visit_statements, written_by};
use crate::express::ast::{Collection, Logic, Operator};
use crate::rules::program::{Body, GlobalCondition, Program, RuleKind};
use crate::rules::tree::{
    BodyId, Declared, DeclaredAggregate, Equality, Expr, Filter, Literal, Lookup, Repeat, Statement, Target, Variable,
};

/// A condition can be TRUE only if `keys` and `wanted` have an element in common.
#[derive(Clone)]
struct Link {
    /// Depends only on the element.
    keys: Expr,
    /// Does not depend on the element.
    wanted: Expr,
    equality: Equality,
}

/// How a condition refers to the element that it tests: by one variable, or as `list[variable]`.
#[derive(Clone, Copy)]
struct Tested {
    variable: Variable,
    list: Option<Variable>,
}

impl From<Variable> for Tested {
    fn from(variable: Variable) -> Self {
        Self { variable, list: None }
    }
}

/// What was made from a BOOLEAN function, for one of its parameters.
#[derive(Clone)]
struct Inverted {
    /// Reads only that parameter.
    keys: Expr,
    /// Takes the same arguments as the function, ignores that one, and returns all that the keys are compared with.
    wanted: BodyId,
    equality: Equality,
}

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
        let has_inner_functions = planner.bodies[id].has_inner_functions || planner.bodies[id].is_nested;
        visit_statements(&mut statements, &mut |statement| {
            statement.expressions_mut().into_iter().for_each(|expression| planner.plan(expression));
            // A function that is declared inside this one could change any variable during the loop.
            if let Statement::Repeat(repeat) = statement
                && !has_inner_functions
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

/// Recognizes `a :=: b`, `a = b`, `a IN b` and `SIZEOF(a * b) > 0`, where only one side depends on the element.
fn direct_link(condition: &Expr, tested: Tested, bodies: &[Body]) -> Option<Link> {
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
fn without_argument(arguments: &[Expr], position: usize, variable: Variable) -> Option<Vec<Expr>> {
    let mut arguments = arguments.to_vec();
    arguments[position] = Expr::INDETERMINATE;
    (!arguments.iter().any(|argument| argument.reads(variable))).then_some(arguments)
}

/// Inverts a function that returns TRUE as soon as one comparison with the parameter holds, or a call of itself does.
///
/// The copy that is made runs as if none of them ever held, and collects the other sides of the comparison.
fn invert(bodies: &mut Vec<Body>, function: BodyId, position: usize) -> Option<Inverted> {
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
