//! Writes the facts of an EXPRESS schema in the compact form that `link` reads: one line for each
//! entity or type, and no rule, function or remark. docs/schemas.md describes the notation.

use foldhash::{HashMap, HashSet};

use crate::express::ast::{Entity, Expr, Schema, SubtypeConstraint, Subtypes, Type, TypeDeclaration, Underlying};
use crate::express::{Error, Result};
use crate::limits;
use crate::text::wording::grouped;

pub struct Line {
    pub text: String,
    /// Where its declaration is in the schema file.
    pub offset: usize,
}

pub fn lines(schema: &Schema) -> Result<Vec<Line>> {
    let declarations = &schema.declarations;
    if declarations.entities.len() + declarations.types.len() > limits::SCHEMA_DECLARATIONS {
        let limit = grouped(limits::SCHEMA_DECLARATIONS as u64);
        return Err(Error {
            offset: 0,
            message: format!("it has more than {limit} entities and types, which is steplens's limit"),
        });
    }
    let mut constraints: HashMap<&str, Vec<&SubtypeConstraint>> =
        declarations.entities.iter().map(|entity| (entity.name.as_str(), Vec::new())).collect();
    for constraint in &declarations.subtype_constraints {
        let undeclared =
            || Error { offset: constraint.offset, message: format!("{} is not an entity", constraint.entity) };
        constraints.get_mut(constraint.entity.as_str()).ok_or_else(undeclared)?.push(constraint);
    }
    let extensions = Extensions::new(&declarations.types);
    let entities = declarations.entities.iter().map(|entity| {
        Ok(Line { text: entity_line(entity, &constraints[entity.name.as_str()]), offset: entity.offset })
    });
    let types = declarations.types.iter().map(|declaration| {
        let body = match &declaration.underlying {
            Underlying::Type(underlying) => format!("type {}", type_word(underlying)),
            Underlying::Enumeration { .. } => format!("enumeration {}", extensions.items(declaration)?.join(" ")),
            Underlying::Select { .. } => format!("select {}", extensions.items(declaration)?.join(" ")),
        };
        Ok(Line { text: format!("{} {}", declaration.name, body.trim_end()), offset: declaration.offset })
    });
    entities.chain(types).collect()
}

pub fn constants(schema: &Schema) -> HashSet<String> {
    schema.declarations.constants.iter().flat_map(|constant| constant.names.clone()).collect()
}

fn entity_line(entity: &Entity, constraints: &[&SubtypeConstraint]) -> String {
    let is_abstract = entity.is_abstract || constraints.iter().any(|constraint| constraint.is_abstract);
    let mut words = vec![entity.name.clone(), if is_abstract { "abstract" } else { "entity" }.to_owned()];
    words.extend(entity.supertypes.iter().map(|supertype| format!("<{supertype}")));
    let subtypes = entity.subtypes.iter().chain(constraints.iter().flat_map(|constraint| &constraint.constraints));
    words.extend(subtypes.map(|subtypes| format!(">{}", subtypes_word(subtypes))));
    for explicit in &entity.explicit {
        for name in &explicit.names {
            let owner = name.owner.as_ref().map_or(String::new(), |owner| format!("{owner}."));
            let renamed = name.renamed.as_ref().map_or(String::new(), |renamed| format!("~{renamed}"));
            let optional = if explicit.is_optional { "?" } else { "" };
            words.push(format!("{owner}{}{renamed}{optional}:{}", name.name, type_word(&explicit.type_)));
        }
    }
    let derived = entity.derived.iter().map(|derived| &derived.name);
    words.extend(derived.filter_map(|name| Some(format!("{}.{}:*", name.owner.as_ref()?, name.name))));
    words.join(" ")
}

fn subtypes_word(subtypes: &Subtypes) -> String {
    let (operator, operands) = match subtypes {
        Subtypes::Entity(name) => return name.clone(),
        Subtypes::OneOf(operands) => ("oneof", operands),
        Subtypes::And(operands) => ("and", operands),
        Subtypes::AndOr(operands) => ("andor", operands),
        Subtypes::TotalOver(operands) => ("total", operands),
    };
    format!("{operator}({})", operands.iter().map(subtypes_word).collect::<Vec<_>>().join(","))
}

/// The value of a bound or width that is written as a number.
pub fn literal(expression: &Expr) -> Option<i64> {
    match expression {
        Expr::Integer(value) => Some(*value),
        Expr::Negate(inner) => literal(inner).map(i64::wrapping_neg),
        _ => None,
    }
}

/// A bound that is an expression is left open here. The rules layer evaluates it.
fn type_word(type_: &Type) -> String {
    let flag = |is_set: bool, word: &'static str| if is_set { word } else { "" };
    match type_ {
        Type::Named(name) => name.clone(),
        Type::Simple { simple, width, is_fixed } => match width.as_deref().and_then(literal) {
            Some(width) => format!("{}({width}){}", simple.word(), flag(*is_fixed, "fixed")),
            None => simple.word().to_owned(),
        },
        Type::Aggregate { collection, bounds, is_unique, is_optional, element } => {
            let bound = |bound| literal(bound).map_or("?".to_owned(), |value| value.to_string());
            let [low, high] =
                bounds.as_deref().map_or(["0".into(), "?".into()], |[low, high]| [bound(low), bound(high)]);
            let flags = [flag(*is_optional, "optional"), flag(*is_unique, "unique")].concat();
            format!("{}[{low}:{high}]{flags}/{}", collection.word(), type_word(element))
        }
    }
}

/// BASED_ON: a type has the items of its bases and of its extensions.
struct Extensions<'s> {
    by_name: HashMap<&'s str, &'s TypeDeclaration>,
    by_base: HashMap<&'s str, Vec<&'s TypeDeclaration>>,
}

fn own_items(declaration: &TypeDeclaration) -> &[String] {
    match &declaration.underlying {
        Underlying::Enumeration { items, .. } | Underlying::Select { items, .. } => items,
        Underlying::Type(_) => &[],
    }
}

fn base_of(declaration: &TypeDeclaration) -> Option<&str> {
    match &declaration.underlying {
        Underlying::Enumeration { based_on, .. } | Underlying::Select { based_on, .. } => based_on.as_deref(),
        Underlying::Type(_) => None,
    }
}

impl<'s> Extensions<'s> {
    fn new(types: &'s [TypeDeclaration]) -> Self {
        let mut by_base: HashMap<_, Vec<_>> = HashMap::default();
        for (base, declaration) in types.iter().filter_map(|declaration| Some((base_of(declaration)?, declaration))) {
            by_base.entry(base).or_default().push(declaration);
        }
        Self { by_name: types.iter().map(|declaration| (declaration.name.as_str(), declaration)).collect(), by_base }
    }

    fn items(&self, declaration: &'s TypeDeclaration) -> Result<Vec<&'s str>> {
        let fault = |message| Error { offset: declaration.offset, message };
        let mut family = vec![declaration];
        while let Some(base) = base_of(family[0]) {
            if family.len() > limits::EXPRESS_DEPTH {
                return Err(fault(format!("{} is based on itself, or on too long a chain of types", declaration.name)));
            }
            family.insert(0, self.by_name.get(base).ok_or_else(|| fault(format!("the type {base} is not declared")))?);
        }
        let mut next = family.len() - 1;
        while let Some(member) = family.get(next) {
            family.extend(self.by_base.get(member.name.as_str()).into_iter().flatten());
            if family.len() > limits::SCHEMA_DECLARATIONS {
                return Err(fault(format!("{} is based on itself", declaration.name)));
            }
            next += 1;
        }
        let mut seen = HashSet::default();
        Ok(family.into_iter().flat_map(own_items).map(String::as_str).filter(|item| seen.insert(*item)).collect())
    }
}
