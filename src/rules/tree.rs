//! Expressions and statements with every name resolved.

use std::sync::Arc;

use super::builtin::Builtin;
use crate::express::ast::{Collection, Logic, Operator};
use crate::schema::{AttributeId, TypeId};

/// The name of an attribute or an enumeration item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

/// An attribute of any kind, through all its redeclarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MemberId(pub u32);

/// A position in `Program::bodies`.
pub type BodyId = usize;

/// The instances of an entity that refer to another instance through one attribute.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Role {
    pub entity: TypeId,
    pub attribute: AttributeId,
}

/// Which uses USEDIN asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Roles {
    All,
    Only(Role),
    /// The schema has no such role, so nothing is used in it.
    Undeclared,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Variable {
    pub slot: usize,
    /// Set when the variable belongs to a body around the one that uses it.
    pub outer: Option<BodyId>,
}

impl Variable {
    pub const fn local(slot: usize) -> Self {
        Self { slot, outer: None }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct AttributeName {
    pub name: Symbol,
    /// What the name means for the declared type. It decides between two supertypes that share the name.
    pub member: Option<MemberId>,
}

#[derive(Clone, PartialEq)]
pub enum Literal {
    /// `?`
    Indeterminate,
    Integer(i64),
    Real(f64),
    Logical(Logic),
    String(Arc<String>),
    /// Its bits, as '0' and '1'.
    Binary(Arc<String>),
    /// An enumeration item, with its type unless several types have the item.
    Item(Symbol, Option<TypeId>),
}

#[derive(Clone)]
pub enum Expr {
    Literal(Literal),
    Variable(Variable),
    /// All instances of an entity.
    Population(TypeId),
    Attribute(Box<Expr>, AttributeName),
    /// `value\entity`
    Group(Box<Expr>, TypeId),
    /// A group qualifier beside `||`: only that entity's part of the instance.
    Partial(Box<Expr>, TypeId),
    /// `base[from]` or `base[from:to]`
    Index {
        base: Box<Expr>,
        from: Box<Expr>,
        to: Option<Box<Expr>>,
    },
    Not(Box<Expr>),
    Negate(Box<Expr>),
    /// Operands joined by AND.
    All(Vec<Expr>),
    /// Operands joined by OR.
    Any(Vec<Expr>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Aggregate(Vec<Element>),
    /// `{low < item <= high}`
    Interval(Box<[Expr; 3]>, [Operator; 2]),
    Query(Box<Query>),
    Call(BodyId, Vec<Expr>),
    Construct(TypeId, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    /// `'SCHEMA.NAME' IN TYPEOF(x)`
    IsA(Box<Expr>, TypeId),
    /// `['SCHEMA.A', 'SCHEMA.B'] * TYPEOF(x)`
    TypesAmong(Box<Expr>, Vec<TypeName>),
    /// USEDIN with a role that is written out.
    UsedIn(Box<Expr>, Roles),
    Invariant(Box<Invariant>),
    /// A mistake in the schema. It is reported only if it is evaluated.
    Unresolved(String),
}

impl Expr {
    pub const INDETERMINATE: Self = Self::Literal(Literal::Indeterminate);
    /// SELF is the first variable of a body that has it.
    pub const SELF: Self = Self::Variable(Variable::local(0));

    pub fn integer(integer: i64) -> Self {
        Self::Literal(Literal::Integer(integer))
    }

    pub fn string(text: String) -> Self {
        Self::Literal(Literal::String(Arc::new(text)))
    }

    pub fn list(values: impl IntoIterator<Item = Expr>) -> Self {
        Self::Aggregate(values.into_iter().map(|value| Element { value, repetitions: None }).collect())
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Literal(Literal::String(text)) = self { Some(text) } else { None }
    }

    pub fn as_integer(&self) -> Option<i64> {
        if let Self::Literal(Literal::Integer(integer)) = self { Some(*integer) } else { None }
    }

    /// Whether it is `[]`.
    pub fn is_empty_aggregate(&self) -> bool {
        matches!(self, Self::Aggregate(elements) if elements.is_empty())
    }

    /// The parts of `left operator right`.
    pub fn as_binary(&self) -> Option<(&Expr, Operator, &Expr)> {
        let Self::Chain(left, links) = self else { return None };
        let [(operator, right)] = links.as_slice() else { return None };
        Some((left, *operator, right))
    }

    /// The `x` of `SIZEOF(x)`.
    pub fn as_size_of(&self) -> Option<&Expr> {
        if let Self::Builtin(Builtin::SizeOf, arguments) = self { arguments.first() } else { None }
    }
}

/// One element of an aggregate initializer.
#[derive(Clone)]
pub struct Element {
    pub value: Expr,
    pub repetitions: Option<Expr>,
}

/// A type, and its name as TYPEOF writes it.
#[derive(Clone)]
pub struct TypeName {
    pub type_: TypeId,
    pub name: Arc<String>,
}

#[derive(Clone)]
pub struct Query {
    /// The variable that stands for each element.
    pub slot: usize,
    pub source: Expr,
    pub condition: Expr,
    pub lookup: Option<Box<Lookup>>,
}

impl Query {
    pub fn variable(&self) -> Variable {
        Variable::local(self.slot)
    }
}

/// The condition of a query or a loop can be TRUE only for the elements whose `keys` have a value in common with `wanted`.
#[derive(Clone)]
pub struct Lookup {
    /// Different for each look-up in the program.
    pub id: usize,
    /// An aggregate that depends only on the element.
    pub keys: Expr,
    /// An aggregate that does not depend on the element.
    pub wanted: Expr,
    pub equality: Equality,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Equality {
    /// `:=:`
    Instance,
    /// `=`
    Value,
}

/// An expression that need not be evaluated again while its inputs stay the same.
#[derive(Clone)]
pub struct Invariant {
    /// Below `Program::invariant_count`.
    pub id: usize,
    pub inputs: Vec<Variable>,
    pub value: Expr,
}

/// What a variable's type does to a value that is assigned to it.
#[derive(Clone, Default)]
pub struct Declared {
    /// The defined type that the value then has.
    pub type_: Option<TypeId>,
    pub aggregate: Option<Box<DeclaredAggregate>>,
}

impl Declared {
    /// Whether an assignment can change the value at all.
    pub fn has_effect(&self) -> bool {
        self.type_.is_some() || self.aggregate.is_some()
    }

    pub fn collection(&self) -> Option<Collection> {
        self.aggregate.as_ref().map(|aggregate| aggregate.collection)
    }
}

#[derive(Clone)]
pub struct DeclaredAggregate {
    pub collection: Collection,
    pub low: Expr,
    pub high: Expr,
    /// The declaration writes the bounds out.
    pub has_bounds: bool,
    /// See `Aggregate::declared_levels`.
    pub levels: Option<u8>,
    /// Its own bounds, or those of its elements, are expressions.
    pub is_computed: bool,
    pub element: Declared,
}

#[derive(Clone)]
pub enum Step {
    Attribute(AttributeName),
    Index(Expr),
}

/// What an assignment or a VAR argument writes to.
#[derive(Clone)]
pub struct Target {
    pub variable: Variable,
    pub path: Vec<Step>,
    /// The type of the variable, or of the element that the path ends at.
    pub declared: Declared,
}

/// `variable := from TO to BY by`
#[derive(Clone)]
pub struct Counter {
    pub slot: usize,
    pub from: Expr,
    pub to: Expr,
    pub by: Expr,
}

#[derive(Clone)]
pub struct Repeat {
    pub counter: Option<Counter>,
    pub while_: Option<Expr>,
    pub until: Option<Expr>,
    pub body: Vec<Statement>,
    /// Set if the loop counts through an aggregate, and does nothing for the elements that the look-up rules out.
    pub filter: Option<Filter>,
}

#[derive(Clone)]
pub struct Filter {
    pub list: Variable,
    pub lookup: Lookup,
}

#[derive(Clone)]
pub struct CaseAction {
    pub labels: Vec<Expr>,
    pub body: Vec<Statement>,
}

#[derive(Clone)]
pub enum Statement {
    Assign(Target, Expr),
    /// `x := x + y + z`, which extends an aggregate in place.
    Extend(Target, Vec<Expr>),
    /// A loop that adds each element of `list` to `target`.
    AddEach {
        target: Target,
        list: Variable,
        /// The loop itself, for the values where one union would give another result.
        as_written: Box<Statement>,
    },
    Case {
        selector: Expr,
        actions: Vec<CaseAction>,
        otherwise: Vec<Statement>,
    },
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    Repeat(Box<Repeat>),
    Call {
        procedure: BodyId,
        arguments: Vec<Expr>,
        /// Where the value of each VAR parameter goes afterwards.
        outputs: Vec<Option<Target>>,
    },
    Return(Expr),
    Escape,
    Skip,
}

impl Statement {
    /// What the statement itself writes to, without the statements inside it.
    pub fn targets(&self) -> Vec<&Target> {
        match self {
            Self::Assign(target, _) | Self::Extend(target, _) | Self::AddEach { target, .. } => vec![target],
            Self::Call { outputs, .. } => outputs.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    /// The lists of statements directly inside it.
    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Statement>> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Case { actions, otherwise, .. } => {
                actions.iter_mut().map(|action| &mut action.body).chain([otherwise]).collect()
            }
            Self::Repeat(repeat) => vec![&mut repeat.body],
            _ => Vec::new(),
        }
    }
}
