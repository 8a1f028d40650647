//! Walks over expressions and statements.

use crate::rules::tree::{Expr, Statement, Step, Target, Variable};

/// The body of `operands` and of `operands_mut`, which differ only in how they borrow.
macro_rules! operands {
    ($expression:expr, $($borrow:tt)+) => {{
        let mut operands = Vec::new();
        match $expression {
            Expr::Literal(_) | Expr::Variable(_) | Expr::Population(_) | Expr::Unresolved(_) => {}
            Expr::Attribute(inner, _)
            | Expr::Group(inner, _)
            | Expr::Partial(inner, _)
            | Expr::Not(inner)
            | Expr::Negate(inner)
            | Expr::IsA(inner, _)
            | Expr::TypesAmong(inner, _)
            | Expr::UsedIn(inner, _) => operands.push($($borrow)+ **inner),
            Expr::All(list)
            | Expr::Any(list)
            | Expr::Call(_, list)
            | Expr::Construct(_, list)
            | Expr::Builtin(_, list) => operands.extend(list),
            Expr::Index { base, from, to } => {
                operands.extend([$($borrow)+ **base, $($borrow)+ **from]);
                if let Some(to) = to {
                    operands.push($($borrow)+ **to);
                }
            }
            Expr::Chain(first, links) => {
                operands.push($($borrow)+ **first);
                for (_, operand) in links {
                    operands.push(operand);
                }
            }
            Expr::Aggregate(elements) => {
                for element in elements {
                    operands.push($($borrow)+ element.value);
                    operands.extend($($borrow)+ element.repetitions);
                }
            }
            Expr::Interval(three, _) => operands.extend($($borrow)+ **three),
            Expr::Query(query) => operands.extend([$($borrow)+ query.source, $($borrow)+ query.condition]),
            Expr::Invariant(invariant) => operands.push($($borrow)+ invariant.value),
        }
        operands
    }};
}

impl Expr {
    /// The expressions directly inside this one.
    pub(super) fn operands(&self) -> Vec<&Expr> {
        operands!(self, &)
    }

    pub(super) fn operands_mut(&mut self) -> Vec<&mut Expr> {
        operands!(self, &mut)
    }

    /// Whether it, or an expression at any depth inside it, passes the test.
    pub fn any(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|operand| operand.any(test))
    }

    /// Visits each expression inside it, and then itself.
    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        for operand in self.operands_mut() {
            operand.visit_mut(visit);
        }
        visit(self);
    }

    pub(super) fn is_variable(&self, wanted: Variable) -> bool {
        matches!(self, Expr::Variable(variable) if *variable == wanted)
    }

    pub(super) fn reads(&self, variable: Variable) -> bool {
        self.any(&|inner| inner.is_variable(variable))
    }

    /// The variables that it reads, without those that its own queries declare.
    pub(super) fn inputs(&self) -> Vec<Variable> {
        if let Expr::Variable(variable) = self {
            return vec![*variable];
        }
        let mut inputs = Vec::new();
        for variable in self.operands().into_iter().flat_map(Expr::inputs) {
            let is_own = matches!(self, Expr::Query(query) if query.variable() == variable);
            if !is_own && !inputs.contains(&variable) {
                inputs.push(variable);
            }
        }
        inputs
    }
}

impl Target {
    /// Whether it is a whole variable whose type reads no other variable.
    pub(super) fn is_plain(&self) -> bool {
        self.path.is_empty() && self.declared.aggregate.as_ref().is_none_or(|aggregate| !aggregate.is_computed)
    }

    fn indexes_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.path.iter_mut().filter_map(|step| if let Step::Index(index) = step { Some(index) } else { None })
    }
}

impl Statement {
    /// The expressions of the statement itself, without those of the statements inside it.
    pub(super) fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Assign(target, value) => target.indexes_mut().chain([value]).collect(),
            Self::Extend(_, operands) | Self::Call { arguments: operands, .. } => operands.iter_mut().collect(),
            Self::Case { selector, actions, .. } => {
                actions.iter_mut().flat_map(|action| &mut action.labels).chain([selector]).collect()
            }
            Self::If { condition: value, .. } | Self::Return(value) => vec![value],
            Self::Repeat(repeat) => {
                let range = repeat.counter.iter_mut().flat_map(|it| [&mut it.from, &mut it.to, &mut it.by]);
                range.chain(&mut repeat.while_).chain(&mut repeat.until).collect()
            }
            Self::AddEach { .. } | Self::Escape | Self::Skip => Vec::new(),
        }
    }
}

/// Visits each statement at any depth, the outer ones first.
pub fn visit_statements(statements: &mut [Statement], visit: &mut impl FnMut(&mut Statement)) {
    for statement in statements {
        visit(statement);
        for block in statement.blocks_mut() {
            visit_statements(block, visit);
        }
    }
}

/// The variables that the statements, or those inside them, change.
pub fn written_by(statements: &mut [Statement]) -> Vec<Variable> {
    let mut written = Vec::new();
    visit_statements(statements, &mut |inner| {
        written.extend(inner.targets().iter().map(|target| target.variable));
        if let Statement::Repeat(repeat) = inner {
            written.extend(repeat.counter.as_ref().map(|counter| Variable::local(counter.slot)));
        }
    });
    written
}
