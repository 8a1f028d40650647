//! A node as steplens keeps it. Its fields mean what those of [`types::Node`] do. Its graph has its uid, its
//! locations and the name of its entity.

use super::{EntityNumber, NodeKind, types};
use crate::finding::Id;
use crate::text::Text;

pub type Location = types::Location<Text>;
pub type Property = types::Property<Text>;

/// A node's position in its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeNumber(pub u32);

impl NodeNumber {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Medium {
    Digital,
    Physical,
}

impl Medium {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Digital => "digital",
            Self::Physical => "physical",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub id: Id,
    /// It is set once the nodes are in file order.
    pub number: NodeNumber,
    pub kind: NodeKind,
    pub entity: EntityNumber,
    pub label: Text,
    pub line: u32,
    pub name: Option<Text>,
    pub medium: Option<Medium>,
    pub is_label_id: bool,
    /// Of a part's view: it leads to geometry in its own file.
    pub has_shape: bool,
    details: Option<Box<Details>>,
}

/// What most nodes do not have. Keeping it apart halves the size of a node.
#[derive(Clone, Debug, PartialEq)]
pub struct Details {
    pub stage: Option<Text>,
    pub document_type: Option<Text>,
    pub inferred_address: Option<Text>,
    pub properties: Vec<Property>,
}

impl Details {
    pub const NONE: Self = Self { stage: None, document_type: None, inferred_address: None, properties: Vec::new() };
}

impl Node {
    pub fn new(id: Id, kind: NodeKind, entity: EntityNumber, label: Text, line: u32) -> Self {
        Self {
            id,
            number: NodeNumber(0),
            kind,
            entity,
            label,
            line,
            name: None,
            medium: None,
            is_label_id: false,
            has_shape: false,
            details: None,
        }
    }

    pub fn details(&self) -> &Details {
        static NONE: Details = Details::NONE;
        self.details.as_deref().unwrap_or(&NONE)
    }

    pub fn details_mut(&mut self) -> &mut Details {
        self.details.get_or_insert_with(|| Box::new(Details::NONE))
    }

    pub fn set_details(&mut self, details: Details) {
        self.details = (details != Details::NONE).then(|| Box::new(details));
    }

    pub fn document_type(&self) -> Option<&str> {
        self.details().document_type.as_deref()
    }

    pub fn inferred_address(&self) -> Option<&str> {
        self.details().inferred_address.as_deref()
    }

    /// The id that the file gives it, unless that is blank.
    pub fn stated_id(&self) -> Option<&str> {
        self.is_label_id.then_some(&self.label)
    }
}
