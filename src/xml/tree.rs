//! A file's text, and a small record for each of its elements.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Element;
use super::references::Link;
use crate::finding::Id;
use crate::schema::Budget;
use crate::text::position::Lines;

/// An index into [`Index::names`]. The first is the empty name.
pub(super) type Name = u16;

#[derive(Clone, Copy)]
pub(super) struct Record {
    /// The offset of its `<`.
    pub start: u32,
    /// The root is its own parent.
    pub parent: u32,
    /// The index of the first element that follows it and is not inside it.
    pub after: u32,
    pub name: Name,
    /// From `xsi:type`.
    pub subtype: Name,
}

#[derive(Default)]
pub(super) struct Index {
    /// In the order of their start tags.
    pub records: Vec<Record>,
    /// Without prefixes.
    pub names: Vec<Arc<str>>,
    pub with_uid: FixedBitSet,
    pub with_uid_ref: FixedBitSet,
    /// The elements whose end was not reached, outermost first.
    pub unclosed: Vec<u32>,
    /// Reading stopped at a fault or a limit, or the file is cut off.
    pub is_incomplete: bool,
}

pub struct Tree {
    pub text: String,
    pub lines: Lines,
    /// Looking up a child, an attribute or a text is paid from it, and finds nothing once it is spent.
    pub budget: Budget,
    pub(super) index: Index,
    /// The references that lead to an element, in file order.
    pub(super) links: Vec<Link>,
}

impl Tree {
    pub(super) fn new(text: String, index: Index) -> Self {
        let mut lines = Lines::new(text.len());
        lines.count_up_to(text.as_bytes(), text.len());
        Self { budget: Budget::for_file(text.len()), text, lines, index, links: Vec::new() }
    }

    pub(super) fn at(&self, index: u32) -> Element<'_> {
        Element { tree: self, index }
    }

    /// `#n` is the nth element of the file.
    pub fn element(&self, id: Id) -> Option<Element<'_>> {
        (1..=self.element_count() as u64).contains(&id.0).then(|| self.at(id.0 as u32 - 1))
    }

    pub fn element_count(&self) -> usize {
        self.index.records.len()
    }

    /// In file order.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        (0..self.element_count() as u32).map(|index| self.at(index))
    }

    pub fn root(&self) -> Option<Element<'_>> {
        self.elements().next()
    }

    /// The objects directly in the data containers that have this name.
    pub fn top_level(&self, name: &'static str) -> impl Iterator<Item = Element<'_>> {
        let containers = self.root().into_iter().flat_map(|root| root.all("DataContainer"));
        containers.flat_map(move |container| container.all(name))
    }

    pub fn is_incomplete(&self) -> bool {
        self.index.is_incomplete
    }
}
