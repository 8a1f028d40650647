//! Finds an element that a list holds twice.

use foldhash::HashSet;

use crate::finding::Id;
use crate::part21::{Kind, Token, Value};

const COMPARED_IN_PAIRS: usize = 16;

/// True for references that rise, or are few and all differ. Nearly every set is one or the other.
#[inline(never)]
pub fn are_surely_distinct(items: &[Token], text: &[u8]) -> bool {
    let (mut earlier, mut count, mut largest) = ([0; COMPARED_IN_PAIRS], 0, 0);
    for item in items {
        if !item.is(Kind::Reference) {
            return false;
        }
        let Id(name) = item.name(text);
        if name <= largest && earlier.get(..count).is_none_or(|earlier| earlier.contains(&name)) {
            return false;
        }
        earlier[count % COMPARED_IN_PAIRS] = name;
        (count, largest) = (count + 1, largest.max(name));
    }
    true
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
