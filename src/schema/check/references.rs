//! References wait here until their targets are read, and are then checked in batches.

use foldhash::HashSet;

use super::{Checker, describe};
use crate::finding::{Findings, Id, Spot, codes, say};
use crate::part21::{Exchange, FormId, Index, Key, Kinds, Token};
use crate::schema::TypeId;
use crate::text::wording::{grouped, listed, quoted};

const BATCH: usize = 4096;
const ANY: TypeId = TypeId(u32::MAX);

/// The instance that holds a value, and the number of its slot.
#[derive(Clone, Copy)]
pub struct Holder {
    pub user: Key,
    pub slot: u32,
}

#[derive(Clone, Copy)]
struct Reference {
    token: Token,
    holder: Holder,
    wanted: TypeId,
}

impl Reference {
    fn spot(&self, text: &[u8], index: &Index) -> Spot {
        Spot::within(self.token.offset(), index.name(text, self.holder.user))
    }
}

#[derive(Default)]
pub struct References {
    waiting: Vec<Reference>,
    /// Twice what the last batch left over, so that no reference is looked at often.
    backlog: usize,
    pub stray_links: HashSet<(FormId, usize)>,
}

impl References {
    #[inline(always)]
    pub fn note(&mut self, token: Token, holder: Holder, wanted: TypeId) {
        self.waiting.push(Reference { token, holder, wanted });
    }

    /// Notes the references among the tokens.
    #[inline(never)]
    pub fn note_all(&mut self, tokens: &[Token], holder: Holder, wanted: TypeId) {
        for &token in tokens {
            if token.is_among(Kinds::NAMES) {
                self.note(token, holder, wanted);
            }
        }
    }

    /// For values whose types are not known: their targets need only exist.
    pub fn note_untyped(&mut self, tokens: &[Token], user: Key) {
        self.note_all(tokens, Holder { user, slot: 0 }, ANY);
    }

    #[cold]
    #[inline(never)]
    fn note_stray(&mut self, reference: &Reference, index: &Index) {
        self.stray_links.insert((index.form_id(reference.holder.user), reference.holder.slot as usize));
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.waiting.len() >= self.backlog + BATCH
    }
}

impl Checker {
    #[inline(never)]
    pub(super) fn resolve_references(
        &mut self,
        text: &[u8],
        exchange: &Exchange,
        is_last: bool,
        findings: &mut Findings,
    ) {
        let index = &exchange.index;
        self.add_shapes(&index.forms);
        let mut waiting = std::mem::take(&mut self.references.waiting);
        // `retain`'s closure is not inlined in a build for size.
        let mut kept = 0;
        for number in 0..waiting.len() {
            let reference = waiting[number];
            if !self.resolve(&reference, text, index, is_last, findings) {
                waiting[kept] = reference;
                kept += 1;
            }
        }
        waiting.truncate(kept);
        if is_last && !exchange.is_cut_off {
            undefined(&mut waiting, text, exchange, findings);
            waiting.iter().filter(|it| it.wanted != ANY).for_each(|it| self.references.note_stray(it, index));
        }
        (self.references.backlog, self.references.waiting) = (2 * waiting.len(), waiting);
    }

    /// Gives whether the reference is done with.
    #[inline(always)]
    fn resolve(
        &mut self,
        reference: &Reference,
        text: &[u8],
        index: &Index,
        is_last: bool,
        findings: &mut Findings,
    ) -> bool {
        let Some(target) = index.find(reference.token.name(text)) else { return false };
        let form = index.form_id(target);
        let shape = &self.shapes[form.0 as usize];
        if !shape.layout.is_a(reference.wanted) && shape.is_known && reference.wanted != ANY {
            self.wrong_target(*reference, target, text, index, findings);
        }
        // The owner of an open SCOPE counts as lost until its record comes.
        form != Index::LOST || is_last
    }

    #[cold]
    #[inline(never)]
    fn wrong_target(&mut self, reference: Reference, target: Key, text: &[u8], index: &Index, findings: &mut Findings) {
        self.references.note_stray(&reference, index);
        let (user_form, target_form) = (index.form_id(reference.holder.user), index.form_id(target));
        let (name, spot) = (reference.token.name(text), reference.spot(text, index));
        let user = &self.shapes[user_form.0 as usize];
        let (dictionary, slot) = (&user.dictionary, &user.layout.slots[reference.holder.slot as usize]);
        let cause = (user.layout.written[slot.part], slot.attribute, target_form);
        self.tone.report(findings, &codes::REFERENCE_TYPE, cause, spot, &|| {
            let found = self.shapes[target_form.0 as usize].title(index.form(target));
            // A common slip: a style is put on a whole representation.
            let is_container = dictionary.name(reference.wanted) == Some("representation_item")
                && self.shapes[target_form.0 as usize].is("representation");
            let hint = if is_container { format!(": one of the items of {name}") } else { String::new() };
            let due = match dictionary.is_entity(reference.wanted) {
                true => dictionary.keyword(reference.wanted),
                false => format!("a member of the select {}", dictionary.name(reference.wanted).unwrap_or("")),
            };
            say(
                format!("{} refers to {name}, which is {found}, where {due} is due.", user.slot_name(slot)),
                format!(
                    "Write {}{hint}. {} demands it.",
                    describe::remedy(dictionary, reference.wanted),
                    dictionary.title
                ),
            )
        });
    }
}

#[inline(never)]
fn undefined(references: &mut Vec<Reference>, text: &[u8], exchange: &Exchange, findings: &mut Findings) {
    let index = &exchange.index;
    references.dedup_by_key(|reference| reference.token.offset());
    let used = references.iter().map(|it| (it.token.name(text), it.spot(text, index)));
    let anchored = exchange
        .anchored
        .iter()
        .map(|&(name, offset)| (name, Spot::at(offset)))
        .filter(|&(name, _)| index.find(name).is_none());
    let help = "Add the missing record, or correct the name. ISO 10303-21 demands that every name used is defined.";
    let mut names = Vec::new();
    for (name, spot) in anchored.chain(used) {
        findings.add(&codes::UNDEFINED_NAME, (), spot, || say(format!("{name} is used and never defined."), help));
        names.push(name);
    }
    names.sort_unstable();
    names.dedup();
    if names.len() > 1 {
        let first: Vec<String> = names.iter().take(8).map(Id::to_string).collect();
        let shown = if names.len() > first.len() {
            format!("{}, …", first.join(", "))
        } else {
            listed(&first, "and", 8) + "."
        };
        let message = format!("{} instance names are used and never defined: {shown}", grouped(names.len() as u64));
        findings.reword(&codes::UNDEFINED_NAME, (), message, help.into());
    }

    for external in &exchange.externals {
        let is_known = |anchor: &&str| {
            exchange.anchors.contains(*anchor) || anchor.parse().is_ok_and(|name| index.find(Id(name)).is_some())
        };
        if let Some(anchor) = external.uri.strip_prefix('#').filter(|anchor| !is_known(anchor)) {
            findings.add(&codes::UNDEFINED_NAME, "anchor", Spot::within(external.offset, external.name), || {
                say(
                    format!("This file has no anchor {}.", quoted(anchor)),
                    "Add it to the ANCHOR section, or name the file that has it.",
                )
            });
        }
    }
}
