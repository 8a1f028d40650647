//! Passes the values whose token shows that they fit, and notes their references. It never reports a fault:
//! a value that does not pass here gets the full check in `value`.

use super::references::{Holder, References};
use super::repeats;
use crate::part21::{Kind, Token};
use crate::schema::TypeId;
use crate::schema::accepted::{Accepted, Elements};

#[inline(always)]
pub fn passes_value(
    token: Token,
    text: &[u8],
    accepted: Accepted,
    type_: TypeId,
    holder: Holder,
    references: &mut References,
) -> bool {
    if token.is_among(accepted.kinds) {
        return true;
    }
    if token.is(Kind::Reference) && accepted.takes_reference {
        references.note(token, holder, type_);
        return true;
    }
    accepted.takes_boolean
        && token.is(Kind::Enumeration)
        && matches!(text[token.offset()..], [_, b'T' | b'F', b'.', ..])
}

/// `items` are the tokens inside a list. References are noted only if all items pass. A nested list never passes.
#[inline(always)]
pub fn passes_list(
    items: &[Token],
    text: &[u8],
    elements: &Elements,
    holder: Holder,
    references: &mut References,
) -> bool {
    let Accepted { kinds, takes_reference, .. } = elements.accepted;
    let kinds = if takes_reference { kinds.with(Kind::Reference) } else { kinds };
    if !items.iter().all(|item| item.is_among(kinds))
        || !elements.allows(items.len())
        || elements.must_differ && items.len() > 1 && !repeats::are_surely_distinct(items, text)
    {
        return false;
    }
    if takes_reference {
        references.note_all(items, holder, elements.type_);
    }
    true
}
