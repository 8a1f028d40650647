//! The graph of parts, documents and files. Its types know no file format; each format has a reader here.

pub mod address;
pub mod cycles;
pub mod frame;
pub mod geometry;
mod lookup;
mod node_index;
pub mod part21;
mod source;
pub mod types;
pub mod validation;
pub mod xml;

pub use lookup::{HeldFile, Lookup};
pub use source::{Field, FileFormat, GraphSource, Statement};
pub use types::{EdgeKind, NodeKind, Portion, PropertyKind};

use crate::text::{Text, is_blank};

pub type Graph = types::Graph<Text>;
pub type Node = types::Node<Text>;
pub type Edge = types::Edge<Text>;
pub type Location = types::Location<Text>;
pub type Property = types::Property<Text>;

fn non_blank<T: AsRef<str>>(text: Option<T>) -> Option<T> {
    text.filter(|text| !is_blank(text.as_ref()))
}
