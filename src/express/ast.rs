//! The syntax tree. Names are in lower case, since EXPRESS ignores case.

use std::ops::Range;

#[derive(Default)]
pub struct Schema {
    pub name: String,
    pub declarations: Declarations,
    pub rules: Vec<Rule>,
}

/// What a schema, or a function inside it, declares.
#[derive(Default)]
pub struct Declarations {
    pub constants: Vec<Variable>,
    pub types: Vec<TypeDeclaration>,
    pub entities: Vec<Entity>,
    pub functions: Vec<Function>,
    pub subtype_constraints: Vec<SubtypeConstraint>,
}

pub struct TypeDeclaration {
    pub name: String,
    pub offset: usize,
    pub underlying: Underlying,
    pub rules: Vec<DomainRule>,
}

pub enum Underlying {
    Type(Type),
    Enumeration { items: Vec<String>, based_on: Option<String> },
    Select { items: Vec<String>, based_on: Option<String> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Simple {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    /// GENERIC and GENERIC_ENTITY
    Generic,
}

impl Simple {
    pub const ALL: [Self; 8] = [
        Self::Integer,
        Self::Real,
        Self::Number,
        Self::Boolean,
        Self::Logical,
        Self::String,
        Self::Binary,
        Self::Generic,
    ];

    pub fn word(self) -> &'static str {
        ["integer", "real", "number", "boolean", "logical", "string", "binary", "generic"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Collection {
    Array,
    List,
    Bag,
    Set,
    /// AGGREGATE, and an initializer before it is assigned.
    Any,
}

impl Collection {
    pub const ALL: [Self; 5] = [Self::Array, Self::List, Self::Bag, Self::Set, Self::Any];

    pub fn word(self) -> &'static str {
        ["array", "list", "bag", "set", "aggregate"][self as usize]
    }
}

pub enum Type {
    Simple {
        simple: Simple,
        width: Option<Box<Expr>>,
        is_fixed: bool,
    },
    Named(String),
    Aggregate {
        collection: Collection,
        bounds: Option<Box<[Expr; 2]>>,
        is_unique: bool,
        is_optional: bool,
        element: Box<Type>,
    },
}

pub struct Entity {
    pub name: String,
    pub offset: usize,
    pub is_abstract: bool,
    pub subtypes: Option<Subtypes>,
    pub supertypes: Vec<String>,
    pub explicit: Vec<Explicit>,
    pub derived: Vec<Derived>,
    pub inverse: Vec<Inverse>,
    pub unique: Vec<UniqueRule>,
    pub rules: Vec<DomainRule>,
}

/// A supertype expression.
#[derive(Clone)]
pub enum Subtypes<Name = String> {
    Entity(Name),
    OneOf(Vec<Subtypes<Name>>),
    And(Vec<Subtypes<Name>>),
    AndOr(Vec<Subtypes<Name>>),
    /// At least one of them.
    TotalOver(Vec<Subtypes<Name>>),
}

pub struct SubtypeConstraint {
    pub entity: String,
    pub offset: usize,
    pub is_abstract: bool,
    pub constraints: Vec<Subtypes>,
}

/// `name`, or `SELF\owner.name RENAMED renamed`
#[derive(Clone)]
pub struct AttributeName {
    pub owner: Option<String>,
    pub name: String,
    pub renamed: Option<String>,
}

pub struct Explicit {
    pub names: Vec<AttributeName>,
    pub is_optional: bool,
    pub type_: Type,
    pub span: Range<usize>,
}

pub struct Derived {
    pub name: AttributeName,
    pub type_: Type,
    pub value: Expr,
}

pub struct Inverse {
    pub name: AttributeName,
    /// An entity, or a set or bag of one.
    pub type_: Type,
    pub for_entity: Option<String>,
    pub for_attribute: String,
    pub span: Range<usize>,
}

pub struct UniqueRule {
    pub label: Option<String>,
    pub attributes: Vec<AttributeName>,
    pub span: Range<usize>,
}

pub struct DomainRule {
    pub label: Option<String>,
    pub condition: Expr,
    pub span: Range<usize>,
}

/// Parameters, local variables or a constant, declared together.
pub struct Variable {
    pub names: Vec<String>,
    pub type_: Type,
    pub initial: Option<Expr>,
    /// A VAR parameter.
    pub is_var: bool,
}

#[derive(Default)]
pub struct Algorithm {
    pub declarations: Declarations,
    pub locals: Vec<Variable>,
    pub statements: Vec<Statement>,
}

/// A function, or with no result a procedure.
pub struct Function {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub result: Option<Type>,
    pub body: Algorithm,
}

pub struct Rule {
    pub name: String,
    pub entities: Vec<String>,
    pub body: Algorithm,
    pub rules: Vec<DomainRule>,
}

pub enum Statement {
    Alias { name: String, target: Expr, body: Vec<Statement> },
    Assign { target: Expr, value: Expr },
    Case { selector: Expr, actions: Vec<(Vec<Expr>, Statement)>, otherwise: Option<Box<Statement>> },
    Compound(Vec<Statement>),
    If { condition: Expr, then: Vec<Statement>, otherwise: Vec<Statement> },
    Call { name: String, arguments: Vec<Expr> },
    Repeat(Box<Repeat>),
    Return(Option<Expr>),
    Escape,
    Skip,
}

pub struct Counter {
    pub variable: String,
    pub from: Expr,
    pub to: Expr,
    pub by: Option<Expr>,
}

pub struct Repeat {
    pub counter: Option<Counter>,
    pub while_: Option<Expr>,
    pub until: Option<Expr>,
    pub body: Vec<Statement>,
}

/// Ordered as EXPRESS orders them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Logic {
    False,
    Unknown,
    True,
}

impl From<bool> for Logic {
    fn from(is_true: bool) -> Self {
        if is_true { Self::True } else { Self::False }
    }
}

impl std::ops::Not for Logic {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Same,
    NotSame,
    In,
    Like,
    Add,
    Subtract,
    Or,
    Xor,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
    Combine,
    Power,
}

pub enum Expr {
    Integer(i64),
    Real(f64),
    String(String),
    /// Its bits, as '0' and '1'.
    Binary(String),
    Logical(Logic),
    Indeterminate,
    Name(String),
    /// A function call or an entity constructor.
    Call(String, Vec<Expr>),
    Attribute(Box<Expr>, String),
    Group(Box<Expr>, String),
    Index(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    /// Operators of one precedence, applied from the left. Flat, so that a long chain is not deep.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// Each element, and how often it repeats.
    Aggregate(Vec<(Expr, Option<Expr>)>),
    Interval(Box<[Expr; 3]>, [Operator; 2]),
    Query {
        variable: String,
        source: Box<Expr>,
        condition: Box<Expr>,
    },
}
