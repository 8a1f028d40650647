//! How the instances of one form are read: with which dictionary, in which layout.

use std::sync::Arc;

use super::{Dictionary, Layout, Slot, TypeId, builtin};
use crate::part21::{Form, Status};
use crate::text::wording::{clipped, listed};

pub struct Shape {
    pub dictionary: Arc<Dictionary>,
    pub layout: Layout,
    /// The file's own schema has all its entities. Otherwise it is read, for the graph, as AP242 would.
    pub is_known: bool,
}

/// The entity that a keyword or a short name stands for.
pub fn entity_for(dictionary: &Dictionary, keyword: &str) -> Option<TypeId> {
    dictionary
        .entity_named(&keyword.to_ascii_lowercase())
        .or_else(|| dictionary.entity_named(builtin::long_name(keyword)?))
}

impl Shape {
    #[inline(never)]
    pub fn new(form: &Form, own: Option<&Arc<Dictionary>>) -> Self {
        let resolve = |dictionary: &Dictionary| {
            form.keywords.iter().map(|keyword| entity_for(dictionary, keyword)).collect::<Vec<_>>()
        };
        let unknowns = |dictionary: &Dictionary| resolve(dictionary).iter().filter(|entity| entity.is_none()).count();
        let (dictionary, is_known) = match own {
            Some(own) if unknowns(own) == 0 => (own, form.status == Status::Kept),
            Some(own) if unknowns(own) <= unknowns(builtin::AP242_E1.dictionary()) => (own, false),
            _ => (builtin::AP242_E1.dictionary(), false),
        };
        Self {
            layout: Layout::new(dictionary, resolve(dictionary), form.is_complex),
            dictionary: Arc::clone(dictionary),
            is_known,
        }
    }

    /// Whether any dictionary explains all of it.
    pub fn is_readable(&self) -> bool {
        !self.layout.written.is_empty() && self.layout.written.iter().all(Option::is_some)
    }

    pub fn is(&self, entity: &str) -> bool {
        self.dictionary.entity_named(entity).is_some_and(|entity| self.layout.is_a(entity))
    }

    /// The entity in lower case, or for a complex instance its most specific ones, joined by '+'.
    pub fn entity_name(&self, form: &Form) -> String {
        if !self.is_readable() {
            return form.keywords.join("+").to_lowercase();
        }
        let leaves = self.layout.leaves(&self.dictionary);
        leaves.iter().filter_map(|&leaf| self.dictionary.name(leaf)).collect::<Vec<_>>().join("+")
    }

    /// The same for a message.
    pub fn title(&self, form: &Form) -> String {
        let names: Vec<String> = self.entity_name(form).to_uppercase().split('+').map(clipped).collect();
        listed(&names, "and", 4)
    }

    /// `ENTITY.attribute`, with the entity as the record names it.
    pub fn slot_name(&self, slot: &Slot) -> String {
        let entity = self.layout.written[slot.part].unwrap_or(slot.attribute.entity);
        format!("{}.{}", self.dictionary.keyword(entity), self.dictionary.attribute(slot.attribute).name)
    }
}
