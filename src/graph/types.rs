//! The document graph as the report gives it to a caller. Inside steplens it has a smaller form: see `convert.rs`.

use std::sync::Arc;

use serde::Serialize;

use crate::finding::Id;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Graph {
    /// In file order.
    pub nodes: Vec<Node>,
    /// Every edge ends at nodes that exist.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NodeKind {
    Part,
    PartVersion,
    PartView,
    Document,
    DocumentVersion,
    Representation,
    File,
    /// A DOCUMENT with no equivalence, as in AP203.
    PlainDocument,
    /// Any other product data that a document is assigned to.
    Item,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Node {
    pub id: Id,
    /// In an AP242 XML file, the uid of its element.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uid: Option<String>,
    pub kind: NodeKind,
    /// In lower case. For a complex instance, its most specific entities joined by '+'. In XML, the type as written.
    pub entity: Arc<str>,
    /// The id, else the name, else the description, else the instance name.
    pub label: String,
    pub line: u32,
    pub locations: Vec<Location>,
    /// The name, where it says more than the label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The life cycle stage of a part's view.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stage: Option<String>,
    /// 'digital' or 'physical', where a file or representation is marked as just one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub medium: Option<&'static str>,
    /// The type of a file or plain document, such as 'drawing'.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub document_type: Option<String>,
    /// Where a file with no location of its own is looked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inferred_address: Option<String>,
    /// Of documents, their versions and representations, and files.
    pub properties: Vec<Property>,
    #[serde(skip)]
    pub(crate) is_label_id: bool,
    /// Of a part's view: it leads to geometry in its own file.
    #[serde(skip)]
    pub(crate) has_shape: bool,
}

/// One applied_external_identification_assignment on a node. In XML, an ExternalItem or FileLocationIdentification.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(T = String)))]
#[non_exhaustive]
pub struct Location<T = String> {
    pub instance: Id,
    pub name: T,
    /// Null if it cannot be reached.
    pub path: Option<T>,
    pub mechanism: Option<T>,
    pub context: Option<T>,
    /// Where a person would look.
    pub address: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PropertyKind {
    /// Content, creation, format, size and notes.
    Property,
    /// A version label, an alias or another identifier.
    Identifier,
    Category,
    Approval,
    Person,
    Organization,
    Date,
    Security,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(T = String)))]
#[non_exhaustive]
pub struct Property<T = String> {
    pub kind: PropertyKind,
    /// Such as 'data format', 'alias' or 'creator'.
    pub name: T,
    pub value: T,
    /// The instance that states it.
    pub instance: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EdgeKind {
    Version,
    Definition,
    Constituent,
    Reference,
    Relationship,
    Usage,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Edge {
    pub kind: EdgeKind,
    pub from: Id,
    pub to: Id,
    /// The instance that states it.
    pub instance: Id,
    /// Present on a reference: 'mandatory', 'informative', any other as written, or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<Option<String>>,
    /// On a constrained reference.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub portion: Option<Box<Portion>>,
    /// On a relationship.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// On a usage that states one. Any other usage is one occurrence.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "crate::text::number::serialize_optional")]
    pub quantity: Option<f64>,
    /// On a usage that only points at an occurrence further down, and so adds no piece.
    #[serde(skip)]
    pub(crate) is_indirect: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Portion {
    pub element: String,
    pub value: String,
}

impl Portion {
    /// AP242 XML has one text for a portion, so the value may be empty.
    pub(crate) fn joined(&self, separator: &str) -> String {
        if self.value.is_empty() { self.element.clone() } else { format!("{}{separator}{}", self.element, self.value) }
    }
}

impl NodeKind {
    /// A document, one of its versions or representations, or a file.
    pub(crate) fn is_document_data(self) -> bool {
        matches!(self, Self::Document | Self::DocumentVersion | Self::Representation | Self::File | Self::PlainDocument)
    }
}
