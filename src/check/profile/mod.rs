//! A receiver's own terms, read from a TOML file. docs/profiles.md describes the format.

mod read;
mod requirements;
#[cfg(any(test, feature = "wasm"))]
pub mod write;

use std::sync::Arc;

use foldhash::HashMap;

use crate::finding::{Finding, Impact};
pub use requirements::Requirements;

/// A receiver's own terms. It changes impacts, and so the decision, but never a severity or the verdict.
/// Clones share it.
#[derive(Clone)]
pub struct Profile(Arc<Terms>);

#[derive(Default)]
struct Terms {
    name: String,
    /// In the order of the file.
    entries: Vec<Entry>,
    /// By code and subject: the last entry that has them.
    last_entries: HashMap<(&'static str, Option<String>), usize>,
    requirements: Requirements,
}

pub struct Entry {
    pub impact: Impact,
    pub reason: String,
}

impl Profile {
    pub(crate) fn name(&self) -> &str {
        &self.0.name
    }

    /// The last entry that fits.
    pub(crate) fn entry_for(&self, finding: &Finding) -> Option<&Entry> {
        let last = |subject| self.0.last_entries.get(&(finding.code, subject)).copied();
        let number = last(Some(finding.subject.clone())).max(last(None))?;
        Some(&self.0.entries[number])
    }

    pub(crate) fn requirements(&self) -> &Requirements {
        &self.0.requirements
    }
}
