//! References wait here until their targets are read, and are then checked in batches.

use foldhash::HashSet;

use super::fault::Strictness;
use super::{describe, undefined};
use crate::finding::{Findings, Grade, Spot, codes, say};
use crate::part21::{Exchange, FormId, Index, Key, Kinds, Token};
use crate::schema::shape::Shape;
use crate::schema::{Entity, TypeId, significance};

const BATCH: usize = 4096;
/// The wanted type of a reference whose target only has to exist.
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
    /// Twice the number that the last pass left waiting. The next pass waits for that many, so that a file with
    /// many forward references still takes linear time.
    backlog: usize,
    /// The slots, by form and number, in which some instance has a reference that is missing or wrong.
    pub stray_links: HashSet<(FormId, usize)>,
}

impl References {
    #[inline(always)]
    pub fn note(&mut self, token: Token, holder: Holder, wanted: TypeId) {
        self.waiting.push(Reference { token, holder, wanted });
    }

    /// Notes the references among the tokens.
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
    fn note_stray(&mut self, reference: &Reference, index: &Index) {
        self.stray_links.insert((index.form_id(reference.holder.user), reference.holder.slot as usize));
    }

    pub fn has_enough_waiting(&self) -> bool {
        self.waiting.len() >= self.backlog + BATCH
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    Intermediate,
    /// The whole file is read, so a name that is not found is undefined.
    Last,
}

pub struct Resolver<'r> {
    pub text: &'r [u8],
    pub exchange: &'r Exchange,
    pub shapes: &'r [Shape],
    pub strictness: Strictness,
}

impl Resolver<'_> {
    /// Checks the waiting references whose targets have been read.
    pub fn resolve(&self, references: &mut References, pass: Pass, findings: &mut Findings) {
        let index = &self.exchange.index;
        let mut waiting = std::mem::take(&mut references.waiting);
        let must_wait = |reference: &Reference| {
            let Some(target) = index.target(reference.token, self.text) else { return true };
            let form = index.form_id(target);
            let shape = &self.shapes[form.0 as usize];
            if !shape.layout.is_a(reference.wanted) && shape.is_known && reference.wanted != ANY {
                references.note_stray(reference, index);
                self.wrong_target(reference, target, findings);
            }
            // The owner of an open SCOPE counts as lost until its record is read.
            form == Index::LOST && pass != Pass::Last
        };
        waiting.retain(must_wait);
        if pass == Pass::Last && !self.exchange.is_cut_off {
            // A value that must fit several types waits once for each.
            waiting.dedup_by_key(|reference| reference.token.offset());
            let uses = waiting.iter().map(|it| undefined::Use { token: it.token, spot: it.spot(self.text, index) });
            undefined::report(uses, self.text, self.exchange, findings);
            for reference in waiting.iter().filter(|reference| reference.wanted != ANY) {
                references.note_stray(reference, index);
            }
        }
        references.backlog = 2 * waiting.len();
        references.waiting = waiting;
    }

    #[cold]
    fn wrong_target(&self, reference: &Reference, target: Key, findings: &mut Findings) {
        let index = &self.exchange.index;
        let user_form = index.form_id(reference.holder.user);
        let target_form = index.form_id(target);
        let name = reference.token.name(self.text);
        let spot = reference.spot(self.text, index);
        let user = &self.shapes[user_form.0 as usize];
        let dictionary = &user.dictionary;
        let slot = &user.layout.slots[reference.holder.slot as usize];
        let cause = (user.layout.written[slot.part], slot.attribute, target_form);
        self.strictness.report(findings, &codes::REFERENCE_TYPE, cause, spot, &|| {
            let found = self.shapes[target_form.0 as usize].title(index.form(target));
            // A common mistake: a style is put on a whole representation.
            let is_container = dictionary.name(reference.wanted) == Some(Entity::representation_item.as_str())
                && self.shapes[target_form.0 as usize].is(Entity::representation);
            let hint = if is_container { format!(". Refer to one of the items of {name}") } else { String::new() };
            let expected = match dictionary.is_entity(reference.wanted) {
                true => dictionary.keyword(reference.wanted),
                false => format!("a member of the select {}", dictionary.name(reference.wanted).unwrap_or("")),
            };
            say(
                format!("{}: expected {expected}, found {found} ({name}).", user.slot_name(slot)),
                format!("{} requires {}{hint}.", dictionary.title, describe::remedy(dictionary, reference.wanted)),
            )
            .subject(user.slot_name(slot))
            .grade(if significance::matters(user, reference.holder.slot as usize) {
                Grade::INSTANCE
            } else {
                Grade::Harmless
            })
        });
    }
}
