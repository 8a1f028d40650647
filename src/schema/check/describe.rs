//! Types and values in the words of a message.

use crate::express::ast::{Collection, Simple};
use crate::part21::{Kind, Value};
use crate::schema::{Dictionary, Type, TypeId};
use crate::text::wording::listed;

pub fn found(value: Value<'_>) -> String {
    let noun = match value.kind() {
        Kind::Reference | Kind::ValueName => "the reference",
        Kind::String | Kind::CurlyString => "the string",
        Kind::Real => "the real number",
        Kind::Integer => "the integer",
        Kind::Enumeration => "the enumeration item",
        Kind::Binary => "the binary",
        Kind::List => "the list",
        Kind::Typed => "the typed value",
        _ => return value.shown(40),
    };
    format!("{noun} {}", value.shown(40))
}

/// The entities that a type accepts.
pub fn entities(dictionary: &Dictionary, type_: TypeId) -> Vec<String> {
    let members = dictionary.select_members(type_).into_iter();
    members.filter(|&member| dictionary.is_entity(member)).map(|member| dictionary.keyword(member)).collect()
}

/// The defined types that a select accepts.
pub fn defined_types(dictionary: &Dictionary, select: TypeId) -> Vec<TypeId> {
    dictionary.select_members(select).into_iter().filter(|&member| !dictionary.is_entity(member)).collect()
}

/// What a type requires, to follow the word "expected".
pub fn expected(dictionary: &Dictionary, type_: TypeId) -> String {
    match dictionary.underlying(type_) {
        Type::Entity => format!("a reference to {}", dictionary.keyword(type_)),
        Type::Select(_) | Type::Alias(_) => format!("a value of the select {}", dictionary.name(type_).unwrap_or("")),
        Type::Enumeration(_) => format!("an item of {}", dictionary.name(type_).unwrap_or("")),
        Type::Simple { simple: Simple::Integer, .. } => "an integer".into(),
        Type::Simple { simple: Simple::Real, .. } => "a real number".into(),
        Type::Simple { simple, .. } => format!("a {}", simple.word()),
        Type::Aggregate { collection: Collection::Array, .. } => "an array".into(),
        Type::Aggregate { collection, .. } => format!("a {}", collection.word()),
    }
}

/// What to write for a type, to follow the word "Write" or "requires".
pub fn remedy(dictionary: &Dictionary, type_: TypeId) -> String {
    match dictionary.underlying(type_) {
        Type::Aggregate { element, .. } => {
            format!("a list in brackets, in which each element is {}", expected(dictionary, *element))
        }
        Type::Enumeration(items) => listed(&items.iter().map(|item| format!(".{item}.")).collect::<Vec<_>>(), "or", 12),
        Type::Simple { simple, .. } => match simple {
            Simple::String => "a string between apostrophes, or '' for an empty one",
            Simple::Real | Simple::Number => "a real number with a decimal point, like 1. or 2.5E-3",
            Simple::Integer => "a whole number with no decimal point",
            Simple::Boolean => ".T. or .F.",
            Simple::Logical => ".T., .F. or .U.",
            Simple::Binary => "a binary in double quotes, like \"0FF\"",
            Simple::Generic => "any value",
        }
        .into(),
        Type::Entity | Type::Select(_) | Type::Alias(_) => {
            let entities = entities(dictionary, type_);
            let typed: Vec<String> =
                defined_types(dictionary, type_).iter().map(|&id| format!("{}(…)", dictionary.keyword(id))).collect();
            let reference = (!entities.is_empty())
                .then(|| format!("a reference to {}, or to a subtype", listed(&entities, "or", 6)));
            let typed = (!typed.is_empty())
                .then(|| format!("a value inside the name of its type: {}", listed(&typed, "or", 4)));
            reference.into_iter().chain(typed).collect::<Vec<_>>().join(", or ")
        }
    }
}

/// "exactly 3", "at least 1", "1 to 3"
pub fn size_range(least: u64, most: Option<u64>) -> String {
    match most {
        Some(most) if most == least => format!("exactly {least}"),
        Some(most) if least == 0 => format!("at most {most}"),
        Some(most) => format!("{least} to {most}"),
        None => format!("at least {least}"),
    }
}

/// The usual help for a value that does not fit its type.
pub fn requirement(dictionary: &Dictionary, type_: TypeId) -> String {
    format!("{} requires {}.", dictionary.title, remedy(dictionary, type_))
}
