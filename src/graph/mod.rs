//! The graph of parts, documents and files. Its types know no file format; each format has a reader here.

pub mod address;
pub mod cycles;
pub mod frame;
pub mod geometry;
mod lookup;
mod node_index;
pub mod part21;
mod source;
mod types;
pub mod validation;
pub mod xml;

pub use lookup::{HeldFile, Lookup};
pub use source::{Field, FileFormat, GraphSource, Statement};
pub use types::{Edge, EdgeKind, Graph, Location, Node, NodeKind, Portion, Property, PropertyKind};

/// Empty, only spaces, or the Usage Guide's placeholder for no value.
pub fn is_blank(text: &str) -> bool {
    matches!(text.trim(), "" | "/NULL")
}

fn non_blank(text: Option<String>) -> Option<String> {
    text.filter(|text| !is_blank(text))
}
