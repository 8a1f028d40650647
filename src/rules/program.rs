//! A schema's rules and functions with every name resolved. One program is used for any number of files.

use std::sync::Arc;

use foldhash::HashMap;

use super::tree::{AttributeName, BodyId, Declared, Expr, MemberId, Query, Role, Roles, Statement, Symbol};
use crate::express::ast::Collection;
use crate::schema::{AttributeId, Dictionary, TypeId};

pub struct Program {
    pub dictionary: Arc<Dictionary>,
    /// `SCHEMA.`, as TYPEOF and USEDIN write it before a name.
    pub prefix: String,
    /// The keys are in lower case.
    pub symbols: HashMap<String, Symbol>,
    pub bodies: Vec<Body>,
    /// For each entity, the attributes that it declares or redeclares.
    pub members: Vec<Vec<Member>>,
    pub inverses: Vec<Inverse>,
    /// The global rules come last.
    pub rules: Vec<Rule>,
    pub invariant_count: usize,
}

impl Program {
    /// The entity or type that has this name in the result of TYPEOF.
    pub fn type_named(&self, qualified: &str) -> Option<TypeId> {
        let name = qualified.strip_prefix(&self.prefix)?;
        if name.bytes().any(|byte| byte.is_ascii_lowercase()) {
            return None;
        }
        self.dictionary.named(&name.to_ascii_lowercase())
    }

    /// What the second argument of USEDIN means: `SCHEMA.ENTITY.ATTRIBUTE`, or an empty string.
    pub fn roles(&self, qualified: &str) -> Roles {
        if qualified.is_empty() { Roles::All } else { self.role(qualified).map_or(Roles::Undeclared, Roles::Only) }
    }

    fn role(&self, qualified: &str) -> Option<Role> {
        let qualified = qualified.to_ascii_lowercase();
        let (entity, attribute) = qualified.strip_prefix(&self.dictionary.name)?.strip_prefix('.')?.split_once('.')?;
        let entity = self.dictionary.entity_named(entity)?;
        Some(Role { entity, attribute: self.dictionary.find_attribute(entity, attribute)? })
    }
}

/// An explicit, derived or inverse attribute, as one entity declares or redeclares it.
#[derive(Clone, Copy)]
pub struct Member {
    pub id: MemberId,
    pub name: Symbol,
    pub definition: Definition,
    /// The entity of its value, or of its elements.
    pub entity: Option<TypeId>,
}

impl Member {
    /// The expression `SELF.name`.
    pub fn of_self(&self) -> Expr {
        Expr::Attribute(Box::new(Expr::SELF), AttributeName { name: self.name, member: Some(self.id) })
    }
}

#[derive(Clone, Copy)]
pub enum Definition {
    Explicit {
        attribute: AttributeId,
        /// If its bounds are expressions, the body that sets them on the stored value.
        set_bounds: Option<BodyId>,
    },
    Derived(BodyId),
    Inverse(InverseId),
}

/// A position in `Program::inverses`.
pub type InverseId = usize;

pub struct Inverse {
    /// `None` if the schema names an entity or attribute that it does not declare.
    pub role: Option<Role>,
    /// `None` for exactly one user.
    pub collection: Option<Collection>,
    /// Returns the smallest and the largest number of users, as a list. `None` if there can be any number.
    pub bounds: Option<BodyId>,
}

/// A function, a procedure, a constant, a derived attribute or a rule: anything that has variables.
#[derive(Default)]
pub struct Body {
    /// If the body has SELF, that is the first parameter.
    pub parameters: Vec<Declared>,
    /// The positions of the VAR parameters.
    pub var_parameters: Vec<usize>,
    /// It includes the parameters, which come first.
    pub variable_count: usize,
    pub statements: Vec<Statement>,
    /// It may read the variables of the function around it, so its result cannot be cached.
    pub is_nested: bool,
    /// It declares functions or procedures, which may read and change its variables.
    pub has_inner_functions: bool,
    /// Set if the function collects all that can be reached from an instance. That body returns the neighbours of one.
    pub neighbours: Option<BodyId>,
}

pub struct Rule {
    /// The name of the entity, type or global rule.
    pub owner: String,
    pub label: String,
    /// As the schema file writes it.
    pub text: String,
    pub kind: RuleKind,
}

impl Rule {
    /// `owner.label`
    pub fn name(&self) -> String {
        format!("{}.{}", self.owner, self.label)
    }
}

pub enum RuleKind {
    /// A WHERE rule for the instances of an entity.
    Entity { entity: TypeId, condition: BodyId },
    /// A WHERE rule for the values of a defined type.
    Type { type_: TypeId, condition: BodyId },
    /// `values` returns a list, which must differ between any two instances.
    Unique { entity: TypeId, values: BodyId },
    /// The bounds of an inverse attribute.
    Inverse { entity: TypeId, inverse: InverseId },
    /// `setup` assigns the variables that the condition reads.
    Global { setup: BodyId, condition: GlobalCondition },
}

pub enum GlobalCondition {
    /// `SIZEOF(QUERY(…)) = 0`, the usual form. What the query finds are the instances that break the rule.
    FindsNothing(Query),
    Holds(Expr),
}
