//! A schema's entities and types, with every name resolved.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use foldhash::{HashMap, HashSet};

use crate::express::ast::{Collection, Simple, Subtypes};

/// Entities come first, then defined types, then the types that have no name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

impl TypeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub enum Type {
    Entity,
    Alias(TypeId),
    Select(Vec<TypeId>),
    /// In upper case.
    Enumeration(Vec<String>),
    Simple {
        simple: Simple,
        width: Option<usize>,
        is_fixed: bool,
    },
    /// A bound is `None` where it is open, or given by an expression.
    Aggregate {
        collection: Collection,
        low: Option<i64>,
        high: Option<i64>,
        is_unique: bool,
        is_optional: bool,
        element: TypeId,
    },
}

/// An explicit attribute, by the entity that first declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AttributeId {
    pub entity: TypeId,
    pub position: u32,
}

pub struct Attribute {
    pub name: String,
    pub type_: TypeId,
    pub is_optional: bool,
}

pub struct Redeclaration {
    pub attribute: AttributeId,
    pub renamed: Option<String>,
    /// `None` when the attribute becomes derived.
    pub type_: Option<TypeId>,
    pub is_optional: bool,
}

#[derive(Default)]
pub struct Entity {
    pub is_abstract: bool,
    pub supertypes: Vec<TypeId>,
    pub constraints: Vec<Subtypes<TypeId>>,
    pub attributes: Vec<Attribute>,
    pub redeclarations: Vec<Redeclaration>,
    lineage: OnceLock<Vec<TypeId>>,
}

#[derive(Default)]
pub struct Dictionary {
    /// The EXPRESS name, in lower case.
    pub name: String,
    /// What a person calls it.
    pub title: String,
    pub entities: Vec<Entity>,
    /// Of entities and defined types, in lower case.
    pub names: Vec<String>,
    /// The names of its constants, in lower case. They are known only for a supplied schema file.
    pub constants: Option<HashSet<String>>,
    pub(super) types: Vec<Type>,
    pub(super) by_name: HashMap<String, TypeId>,
    /// For each type, the one that its aliases end in.
    pub(super) resolved: Vec<TypeId>,
    /// For each named type, the selects that list it, and the aliases of it that admit instances.
    pub(super) admitted_by: Vec<Vec<TypeId>>,
}

impl Dictionary {
    pub fn named(&self, name: &str) -> Option<TypeId> {
        self.by_name.get(name).copied()
    }

    pub fn entity_named(&self, name: &str) -> Option<TypeId> {
        self.named(name).filter(|&id| self.is_entity(id))
    }

    pub fn is_entity(&self, id: TypeId) -> bool {
        id.index() < self.entities.len()
    }

    pub fn name(&self, id: TypeId) -> Option<&str> {
        self.names.get(id.index()).map(String::as_str)
    }

    /// The name as a Part 21 file writes it.
    pub fn keyword(&self, id: TypeId) -> String {
        self.name(id).unwrap_or("").to_uppercase()
    }

    pub fn entity(&self, id: TypeId) -> &Entity {
        &self.entities[id.index()]
    }

    pub fn attribute(&self, id: AttributeId) -> &Attribute {
        &self.entity(id.entity).attributes[id.position as usize]
    }

    pub fn declared(&self, id: TypeId) -> &Type {
        &self.types[id.index()]
    }

    /// The type that the aliases of `id` end in.
    pub fn underlying(&self, id: TypeId) -> &Type {
        &self.types[self.resolved[id.index()].index()]
    }

    /// A type, then what it is an alias of, and so on.
    pub fn aliases(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(
            Some(id),
            |&id| if let Type::Alias(next) = self.declared(id) { Some(*next) } else { None },
        )
    }

    /// An entity's supertypes and then itself, in the order of their attributes in a record.
    pub fn lineage(&self, id: TypeId) -> &[TypeId] {
        self.entity(id).lineage.get_or_init(|| {
            let mut seen = HashSet::default();
            let inherited = self.entity(id).supertypes.iter().flat_map(|&supertype| self.lineage(supertype));
            inherited.copied().chain([id]).filter(|&entity| seen.insert(entity)).collect()
        })
    }

    /// The explicit attribute that `entity` has, or inherits, under this name.
    pub fn find_attribute(&self, entity: TypeId, name: &str) -> Option<AttributeId> {
        let declared_by = |owner: TypeId| {
            let own = self.entity(owner).attributes.iter().position(|attribute| attribute.name == name);
            let renamed = || self.entity(owner).redeclarations.iter().find(|it| it.renamed.as_deref() == Some(name));
            own.map(|position| AttributeId { entity: owner, position: position as u32 })
                .or_else(|| Some(renamed()?.attribute))
        };
        declared_by(entity).or_else(|| self.lineage(entity).iter().find_map(|&owner| declared_by(owner)))
    }

    /// The given named types, and every select that admits one of them.
    pub fn memberships(&self, types: impl IntoIterator<Item = TypeId>) -> FixedBitSet {
        let mut members = FixedBitSet::with_capacity(self.names.len());
        let mut open: Vec<TypeId> = types.into_iter().filter(|id| id.index() < self.names.len()).collect();
        while let Some(id) = open.pop() {
            if !members.put(id.index()) {
                open.extend(&self.admitted_by[id.index()]);
            }
        }
        members
    }

    /// What a select admits, through nested selects.
    pub fn select_members(&self, select: TypeId) -> Vec<TypeId> {
        let mut seen = FixedBitSet::with_capacity(self.types.len());
        let mut open = vec![select];
        let mut members = Vec::new();
        while let Some(id) = open.pop() {
            if seen.put(id.index()) {
                continue;
            }
            match self.underlying(id) {
                Type::Select(nested) => open.extend(nested.iter().rev()),
                _ => members.push(id),
            }
        }
        members
    }
}
