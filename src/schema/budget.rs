//! Keeps the work of reading a graph in proportion to its file. One statement can give a long text to a long list
//! of items, and many statements can point at one long record, so a small file could otherwise take any time.

use std::cell::Cell;

use crate::finding::{Wording, say};
use crate::limits;
use crate::text::wording::grouped;

/// About what a node, an edge, a location or a property takes beside its text.
const ENTRY_BYTES: usize = 120;

pub struct Budget {
    /// `None` once it is spent.
    bytes_left: Cell<Option<u64>>,
}

impl Budget {
    pub fn for_file(length: usize) -> Self {
        Self { bytes_left: Cell::new(Some(limits::GRAPH_BYTES + limits::GRAPH_BYTES_PER_BYTE * length as u64)) }
    }

    /// Gives whether there was enough.
    pub fn spend(&self, bytes: usize) -> bool {
        self.bytes_left.set(self.bytes_left.get().and_then(|left| left.checked_sub(bytes as u64)));
        !self.is_spent()
    }

    /// For one more node, edge, location or property with so much text.
    pub fn spend_on_entry(&self, text_bytes: usize) -> bool {
        self.spend(ENTRY_BYTES + text_bytes)
    }

    pub fn is_spent(&self) -> bool {
        self.bytes_left.get().is_none()
    }

    pub fn refusal() -> Wording {
        say(
            format!(
                "Reading the parts and documents of this file takes more than {} bytes and {} times the file's size, \
                 which is steplens's limit. Some of them are not shown or checked.",
                grouped(limits::GRAPH_BYTES),
                limits::GRAPH_BYTES_PER_BYTE
            ),
            "This happens when many statements share one very long list or text. Export the data in smaller parts.",
        )
        .subject("graph")
    }
}
