//! Finds an element that a list holds twice.

use foldhash::HashSet;

use crate::part21::{Kind, Token, Value};

const COMPARED_IN_PAIRS: usize = 16;

/// A quick test that needs no hash set. It is true for references that are in rising order, or that are few and
/// all different. Nearly every set is one or the other. If it is false, the items may still be distinct.
pub fn are_surely_distinct(items: &[Token], text: &[u8]) -> bool {
    if !items.iter().all(|item| item.is(Kind::Reference)) {
        return false;
    }
    let is_repeated = |at: usize| items[..at].iter().any(|earlier| earlier.name(text) == items[at].name(text));
    items.is_sorted_by(|one, next| one.name(text) < next.name(text))
        || items.len() <= COMPARED_IN_PAIRS && !(1..items.len()).any(is_repeated)
}

pub fn first(list: Value<'_>) -> Option<Value<'_>> {
    if list.items().all(|item| item.kind() == Kind::Reference) {
        let mut seen = HashSet::with_capacity_and_hasher(list.token().payload(), Default::default());
        return list.items().find(|item| !seen.insert(item.reference()));
    }
    let mut seen = HashSet::default();
    list.items()
        .filter(|item| !matches!(item.kind(), Kind::Unset | Kind::Blank | Kind::Derived))
        .find(|&item| !seen.insert(meaning(item)))
}

/// Equal for values that mean the same, however they are written.
fn meaning(value: Value<'_>) -> String {
    match value.kind() {
        Kind::String | Kind::CurlyString => format!("{:?}", value.string()),
        Kind::Integer if value.integer().is_some() => format!("{:?}", value.integer()),
        Kind::Integer | Kind::Real => format!("{:?}", value.real().map(|real| (real + 0.0).to_bits())),
        Kind::Enumeration => value.name(),
        Kind::List => format!("({})", value.items().map(meaning).collect::<Vec<_>>().join(",")),
        Kind::Typed => format!("{}({})", value.name(), value.items().map(meaning).collect::<String>()),
        _ => value.shown(usize::MAX),
    }
}
