//! How the faults of the schema layer become findings.

use std::hash::Hash;

use crate::finding::{Code, Findings, Fix, Layer, Severity, Spot, Wording, codes};
use crate::schema::choose::Choice;

/// Decides the severity of a fault.
#[derive(Clone, Copy, PartialEq)]
pub enum Strictness {
    Strict,
    /// FILE_SCHEMA names a second schema, which may have the entities that the first lacks.
    SecondSchema,
    /// The file names a draft of the schema, so every error is only a warning.
    Draft,
    /// Every fault in a header entity is a `header-attribute` warning.
    Header,
}

impl Strictness {
    pub fn of(choice: Option<&Choice>) -> Self {
        match choice {
            Some(Choice { is_for_draft: true, .. }) => Self::Draft,
            Some(Choice { has_second_schema: true, .. }) => Self::SecondSchema,
            _ => Self::Strict,
        }
    }

    #[cold]
    pub fn report(
        self,
        findings: &mut Findings,
        code: &Code,
        cause: impl Hash,
        spot: Spot,
        wording: &dyn Fn() -> Wording,
    ) {
        self.report_with_fix(findings, code, cause, spot, None, wording);
    }

    #[cold]
    pub fn report_with_fix(
        self,
        findings: &mut Findings,
        code: &Code,
        cause: impl Hash,
        spot: Spot,
        fix: Option<Fix<'_>>,
        wording: &dyn Fn() -> Wording,
    ) {
        let is_softened = self == Self::Draft || self == Self::SecondSchema && code.name == codes::UNKNOWN_ENTITY.name;
        if self == Self::Header {
            if fix.is_none() {
                findings.leave_record(spot.offset as usize);
            }
            let code = if code.layer == Layer::Schema { &codes::HEADER_ATTRIBUTE } else { code };
            findings.add_with_fix(code, (code.name, cause), spot.without_instance(), fix, wording);
        } else if is_softened && code.layer == Layer::Schema && code.severity == Severity::Error {
            findings.add_with_fix(code, cause, spot, fix, || wording().severity(Severity::Warning));
        } else {
            findings.add_with_fix(code, cause, spot, fix, wording);
        }
    }
}

/// A fault that every instance of a form has, so it is looked for only once. `part` is the faulty part of the record.
pub enum FormFault {
    Entities {
        code: &'static Code,
        part: usize,
        wording: Wording,
    },
    /// `has_neighbour` says that another built-in schema has the entity.
    Unknown {
        part: usize,
        has_neighbour: bool,
    },
}
