//! An edge as steplens keeps it.

use super::{EdgeKind, NodeNumber, Portion};
use crate::finding::Id;
use crate::text::{Text, is_word};

/// Until the graph is made, its nodes have no numbers, so a reader names the ends in a way of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge<End = NodeNumber> {
    pub from: End,
    pub to: End,
    /// The instance that states it.
    pub instance: Id,
    pub meaning: Meaning,
}

/// An edge's kind, with what only that kind has.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Version,
    Definition,
    Constituent,
    Reference {
        role: Option<Text>,
        portion: Option<Box<Portion>>,
    },
    Relationship {
        name: Text,
    },
    Usage {
        /// Without one, the usage is one occurrence.
        quantity: Option<f64>,
        /// It only points at an occurrence further down, and so adds no piece.
        is_indirect: bool,
    },
}

impl<End> Edge<End> {
    /// The same edge with its ends named in another way. `None` if an end has no such name.
    pub fn with_ends<Other>(self, rename: impl Fn(End) -> Option<Other>) -> Option<Edge<Other>> {
        Some(Edge { from: rename(self.from)?, to: rename(self.to)?, instance: self.instance, meaning: self.meaning })
    }

    pub fn kind(&self) -> EdgeKind {
        match self.meaning {
            Meaning::Version => EdgeKind::Version,
            Meaning::Definition => EdgeKind::Definition,
            Meaning::Constituent => EdgeKind::Constituent,
            Meaning::Reference { .. } => EdgeKind::Reference,
            Meaning::Relationship { .. } => EdgeKind::Relationship,
            Meaning::Usage { .. } => EdgeKind::Usage,
        }
    }

    pub fn role_name(&self) -> Option<&str> {
        let Meaning::Reference { role, .. } = &self.meaning else { return None };
        role.as_deref()
    }

    pub fn is_mandatory(&self) -> bool {
        self.role_name().is_some_and(|role| is_word(role, "mandatory"))
    }

    pub fn is_informative(&self) -> bool {
        self.role_name().is_some_and(|role| is_word(role, "informative"))
    }

    pub fn portion(&self) -> Option<&Portion> {
        let Meaning::Reference { portion, .. } = &self.meaning else { return None };
        portion.as_deref()
    }

    pub fn quantity(&self) -> Option<f64> {
        let Meaning::Usage { quantity, .. } = self.meaning else { return None };
        quantity
    }

    pub fn is_direct_usage(&self) -> bool {
        matches!(self.meaning, Meaning::Usage { is_indirect: false, .. })
    }
}
