//! A schema's rules and functions with every name resolved. One program serves any number of files.

use std::sync::Arc;

use foldhash::HashMap;

use super::eval::Builtin;
use super::value::Value;
use crate::express::ast::{Collection, Operator};
use crate::schema::{AttributeId, Dictionary, TypeId};

/// The name of an attribute or an enumeration item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

/// An attribute of any kind, through all its redeclarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MemberId(pub u32);

pub type BodyId = usize;

pub struct Program {
    pub dictionary: Arc<Dictionary>,
    /// `SCHEMA.`, as TYPEOF and USEDIN write it before a name.
    pub prefix: String,
    /// In lower case.
    pub symbols: HashMap<String, Symbol>,
    pub bodies: Vec<Body>,
    /// For each entity, the attributes that it declares or redeclares.
    pub members: Vec<Vec<Member>>,
    pub inverses: Vec<Inverse>,
    pub rules: Vec<Rule>,
}

impl Program {
    /// The entity or type that TYPEOF would name so.
    pub fn type_named(&self, qualified: &str) -> Option<TypeId> {
        let name =
            qualified.strip_prefix(&self.prefix).filter(|name| !name.bytes().any(|byte| byte.is_ascii_lowercase()))?;
        self.dictionary.named(&name.to_ascii_lowercase())
    }

    /// The role that USEDIN means by `SCHEMA.ENTITY.ATTRIBUTE`.
    pub fn role(&self, qualified: &str) -> Option<Role> {
        let qualified = qualified.to_ascii_lowercase();
        let (entity, attribute) = qualified.strip_prefix(&self.dictionary.name)?.strip_prefix('.')?.split_once('.')?;
        let entity = self.dictionary.entity_named(entity)?;
        Some(Role { entity, attribute: self.dictionary.find_attribute(entity, attribute)? })
    }
}

#[derive(Clone, Copy)]
pub struct Member {
    pub id: MemberId,
    pub name: Symbol,
    pub definition: Definition,
    /// The entity of its value, or of its elements.
    pub entity: Option<TypeId>,
}

#[derive(Clone, Copy)]
pub enum Definition {
    /// With the body that gives its value the bounds that are expressions, if it has any.
    Explicit(AttributeId, Option<BodyId>),
    Derived(BodyId),
    Inverse(usize),
}

/// The instances of an entity that refer to another through one attribute.
#[derive(Clone, Copy, PartialEq)]
pub struct Role {
    pub entity: TypeId,
    pub attribute: AttributeId,
}

pub struct Inverse {
    /// `None` if the schema names an entity or attribute that it lacks.
    pub role: Option<Role>,
    /// `None` for exactly one user.
    pub collection: Option<Collection>,
}

/// A function, a procedure, a constant, a derived attribute or a rule: anything with variables.
#[derive(Default)]
pub struct Body {
    /// SELF is the first parameter where there is one.
    pub parameters: Vec<Declared>,
    /// The positions of VAR parameters.
    pub shared: Vec<usize>,
    pub variables: usize,
    pub statements: Vec<Statement>,
    /// It may read the variables of the function around it, so its result cannot be cached.
    pub is_nested: bool,
}

/// What assignment to a variable does to a value.
#[derive(Clone, Default)]
pub struct Declared {
    /// The defined type that the value then has.
    pub type_: Option<TypeId>,
    pub aggregate: Option<Box<DeclaredAggregate>>,
}

#[derive(Clone)]
pub struct DeclaredAggregate {
    pub collection: Collection,
    pub bounds: [Expr; 2],
    /// Its own or an element's bounds are expressions.
    pub is_computed: bool,
    pub element: Declared,
}

pub struct Rule {
    /// The entity, type or global rule.
    pub owner: String,
    pub label: String,
    pub text: String,
    pub kind: RuleKind,
}

pub enum RuleKind {
    /// For the instances of an entity, or the values of a type.
    Where(TypeId, BodyId),
    /// The body gives the values that must differ, as a list.
    Unique(TypeId, BodyId),
    /// The body gives the least and the most users, as a list.
    Inverse(TypeId, usize, BodyId),
    /// The body sets up the variables, and the condition reads them. An `Offenders` query must find nothing.
    Global(BodyId, Expr),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Variable {
    pub slot: usize,
    /// Set when it belongs to a body around the one that uses it.
    pub outer: Option<BodyId>,
}

#[derive(Clone, Copy)]
pub struct AttributeName {
    pub name: Symbol,
    /// What the name means for the declared type. It settles a name that two supertypes share.
    pub member: Option<MemberId>,
}

#[derive(Clone)]
pub struct Query {
    pub slot: usize,
    pub source: Expr,
    pub condition: Expr,
}

#[derive(Clone)]
pub enum Expr {
    Value(Value),
    Variable(Variable),
    Population(TypeId),
    Attribute(Box<Expr>, AttributeName),
    Group(Box<Expr>, TypeId),
    /// A group qualifier beside `||`: only that entity's part of the instance.
    Partial(Box<Expr>, TypeId),
    Index(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Aggregate(Vec<(Expr, Option<Expr>)>),
    Interval(Box<[Expr; 3]>, [Operator; 2]),
    Query(Box<Query>),
    /// `SIZEOF(QUERY(…)) = 0` as a global rule.
    Offenders(Box<Query>),
    Call(BodyId, Vec<Expr>),
    Construct(TypeId, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    /// `'SCHEMA.NAME' IN TYPEOF(x)`
    IsA(Box<Expr>, TypeId),
    /// `['SCHEMA.A', 'SCHEMA.B'] * TYPEOF(x)`
    TypesAmong(Box<Expr>, Vec<(TypeId, Value)>),
    /// USEDIN with a role that is written out; `None` for one that the schema lacks.
    UsedIn(Box<Expr>, Option<Role>),
    /// It fails if it is ever evaluated, and only then.
    Unresolved(String),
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
    /// Of the variable, or of the element that the path ends at.
    pub declared: Declared,
}

#[derive(Clone)]
pub struct Repeat {
    /// The variable's slot, and from, to and by.
    pub count: Option<(usize, [Expr; 3])>,
    pub while_: Option<Expr>,
    pub until: Option<Expr>,
    pub body: Vec<Statement>,
}

#[derive(Clone)]
pub enum Statement {
    Assign(Target, Expr),
    /// `x := x + y`, which extends an aggregate in place.
    Extend(Target, Vec<Expr>),
    Case(Expr, Vec<(Vec<Expr>, Vec<Statement>)>, Vec<Statement>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Repeat(Box<Repeat>),
    /// A procedure, its arguments, and where each VAR parameter goes afterwards.
    Call(BodyId, Vec<Expr>, Vec<Option<Target>>),
    Return(Expr),
    Escape,
    Skip,
}
