//! AP242 XML: the Business Object Model (ISO/TS 10303-3001) and the Domain Model (ISO/TS 10303-4442).
//!
//! One pass checks that the text is well-formed and indexes its elements. Values are read from the text on demand.

mod content;
mod edition;
mod element;
mod header;
mod lexical;
mod reader;
mod references;
mod targets;
mod tree;
mod values;

use crate::finding::Findings;
pub use edition::{Edition, Root, root};
pub use element::Element;
pub use header::header;
pub use lexical::declared_encoding;
pub use tree::Tree;

/// The syntax and schema layers. `on_bytes_read` is told how far the reader is.
pub fn read(mut text: String, findings: &mut Findings, on_bytes_read: &mut dyn FnMut(usize)) -> Tree {
    // quick-xml would skip a byte order mark without counting it, and every offset would be wrong.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    let (index, identifiers) = reader::read(&text, findings, on_bytes_read);
    let mut tree = Tree::new(text, index);
    tree.links = references::resolve(&tree, identifiers, findings);
    content::check(&tree, findings);
    tree
}
