//! Passes the values that fit at a glance, and notes their references. It finds no faults.

use super::references::{Holder, References};
use super::repeats;
use crate::part21::{Kind, Token};
use crate::schema::TypeId;
use crate::schema::glance::{Elements, Glance};

#[inline(always)]
pub fn single(
    token: Token,
    text: &[u8],
    glance: Glance,
    type_: TypeId,
    holder: Holder,
    references: &mut References,
) -> bool {
    if token.is_among(glance.fitting) {
        return true;
    }
    if token.is(Kind::Reference) && glance.takes_reference {
        references.note(token, holder, type_);
        return true;
    }
    glance.takes_truth && token.is(Kind::Enumeration) && matches!(text[token.offset()..], [_, b'T' | b'F', b'.', ..])
}

/// `items` are the tokens inside a list. Nothing is noted unless all pass, which a list among them never does.
#[inline(always)]
pub fn list(items: &[Token], text: &[u8], elements: &Elements, holder: Holder, references: &mut References) -> bool {
    let Glance { fitting, takes_reference, .. } = elements.glance;
    let fitting = if takes_reference { fitting.with(Kind::Reference) } else { fitting };
    for item in items {
        if !item.is_among(fitting) {
            return false;
        }
    }
    if !elements.allows(items.len())
        || elements.must_differ && items.len() > 1 && !repeats::are_surely_distinct(items, text)
    {
        return false;
    }
    if takes_reference {
        references.note_all(items, holder, elements.type_);
    }
    true
}
