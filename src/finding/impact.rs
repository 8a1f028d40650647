//! What a fault means for the receiver. It follows from what is lost, not from which standard is broken.

use serde::Serialize;

use super::Severity;

/// Ordered worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Impact {
    /// Something that the receiver needs is absent or cannot be read.
    Blocks,
    /// A person should look at it.
    Review,
    /// It breaks the letter of a standard, and nothing is lost.
    Harmless,
}

/// Ordered best first. It follows from the worst impact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Decision {
    /// Ready to use.
    Accept,
    /// Check first.
    Review,
    /// Send back.
    Reject,
}

impl Decision {
    pub(crate) fn of(impacts: impl IntoIterator<Item = Impact>) -> Self {
        match impacts.into_iter().min() {
            Some(Impact::Blocks) => Self::Reject,
            Some(Impact::Review) => Self::Review,
            Some(Impact::Harmless) | None => Self::Accept,
        }
    }
}

/// How a profile changed a finding's impact.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Regraded {
    /// The impact without the profile.
    pub from: Impact,
    pub reason: String,
}

/// How a check states the impact of its finding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grade {
    Blocks,
    Review,
    Harmless,
    /// An error blocks, a warning needs review, and a note is harmless.
    BySeverity,
    /// Something is lost at each place. The impact is worked out when the whole file is read, from what needs it.
    Loses(Loss),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Loss {
    /// The value at the place is missing or cannot be used.
    Value,
    /// The instance was kept, but any of its values may be wrong.
    Instance,
    /// The instance is of an entity that no schema has.
    Entity,
    /// The same, but the file names a draft or a second schema, which may well have the entity.
    DraftEntity,
    /// The reference at the place leads to nothing.
    Target,
    /// The record at the place could not be read.
    Record,
}

impl Grade {
    pub const VALUE: Self = Self::Loses(Loss::Value);
    pub const INSTANCE: Self = Self::Loses(Loss::Instance);
    pub const ENTITY: Self = Self::Loses(Loss::Entity);
    pub const DRAFT_ENTITY: Self = Self::Loses(Loss::DraftEntity);
    pub const TARGET: Self = Self::Loses(Loss::Target);
    pub const RECORD: Self = Self::Loses(Loss::Record);

    /// For a loss, the worst that it can be.
    pub fn impact(self, severity: Severity) -> Impact {
        match (self, severity) {
            (Self::Blocks, _) | (Self::BySeverity, Severity::Error) => Impact::Blocks,
            (Self::Review, _) | (Self::BySeverity, Severity::Warning) => Impact::Review,
            (Self::Harmless, _) | (Self::BySeverity, Severity::Note) => Impact::Harmless,
            (Self::Loses(Loss::Value | Loss::Instance | Loss::DraftEntity), _) => Impact::Review,
            (Self::Loses(Loss::Entity | Loss::Target | Loss::Record), _) => Impact::Blocks,
        }
    }
}
