//! What is wrong and where: one finding for each cause, however often it occurs.

pub mod codes;
mod collect;
mod fix;
mod id;
mod impact;
mod place;

use serde::Serialize;

pub use collect::Findings;
pub use fix::{Decoding, Edit, Edits, Fix, Fixable, Fixes, Replacement};
pub use id::Id;
pub use impact::{Decision, Grade, Impact, Loss, Regraded};
pub use place::{Place, Spot};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Layer {
    Syntax,
    Schema,
    Rules,
    Guide,
    Package,
}

/// Ordered worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// How much of a layer ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Coverage {
    Done,
    Partial,
    Skipped,
}

impl Coverage {
    pub(crate) fn whole_if(is_whole: bool) -> Self {
        if is_whole { Self::Done } else { Self::Partial }
    }
}

/// The word that stands for a variant in the JSON report.
pub fn word(variant: impl Serialize) -> String {
    serde_json::to_string(&variant).unwrap_or_default().replace('"', "")
}

/// A kind of finding. A published name keeps its meaning.
#[derive(Clone, Copy)]
pub struct Code {
    pub name: &'static str,
    pub layer: Layer,
    pub severity: Severity,
    /// The first is the usual one. A check may state one of the others.
    pub grades: &'static [Grade],
    /// For SARIF, and for docs/codes.md, which a test writes.
    #[cfg_attr(not(any(test, feature = "cli")), allow(dead_code))]
    pub explanation: &'static str,
}

/// One cause, however often it occurs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Finding {
    pub code: &'static str,
    /// With the code, a key for the cause that is the same in every file, such as 'styled_item.item' or
    /// 'product_requires_id_owner.wr1'. It is in lower case, and empty where the code alone names the cause.
    pub subject: String,
    pub layer: Layer,
    pub severity: Severity,
    /// What it means for the receiver: the worst at any of its places.
    pub impact: Impact,
    /// Present if a profile has an entry for this finding.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub regraded: Option<Regraded>,
    /// What is wrong.
    pub message: String,
    /// What to write instead, and who requires it. Any lines after the first are the EXPRESS text of a rule.
    pub help: String,
    pub count: usize,
    /// How many of the `count` occurrences a repair fixes. It is 0 if the finding cannot be fixed.
    pub fixable: usize,
    /// The first 100, in file order.
    pub places: Vec<Place>,
}

/// What a check says about a fault.
#[derive(Clone, Debug)]
pub struct Wording {
    pub message: String,
    pub help: String,
    pub subject: String,
    /// Set where it differs from the code's usual severity.
    pub severity: Option<Severity>,
    /// Set where it differs from the code's usual grade.
    pub grade: Option<Grade>,
}

pub fn say(message: impl Into<String>, help: impl Into<String>) -> Wording {
    Wording { message: message.into(), help: help.into(), subject: String::new(), severity: None, grade: None }
}

impl Wording {
    pub fn severity(self, severity: Severity) -> Self {
        Self { severity: Some(severity), ..self }
    }

    pub fn grade(self, grade: Grade) -> Self {
        Self { grade: Some(grade), ..self }
    }

    fn grade_under(&self, code: &Code) -> Grade {
        let grade = self.grade.unwrap_or(code.grades[0]);
        debug_assert!(code.grades.contains(&grade), "the manual does not say that {} can be {grade:?}", code.name);
        grade
    }

    /// Sets [`Finding::subject`]. It must be the same for this cause in every file, so it holds no instance name.
    pub fn subject(self, subject: impl AsRef<str>) -> Self {
        Self { subject: subject.as_ref().to_lowercase(), ..self }
    }
}

impl Finding {
    /// A finding that occurs once, at a known place or at none.
    pub(crate) fn once(code: &Code, wording: Wording, place: Option<Place>) -> Self {
        let severity = wording.severity.unwrap_or(code.severity);
        let impact = wording.grade_under(code).impact(severity);
        Self {
            code: code.name,
            subject: wording.subject,
            layer: code.layer,
            severity,
            impact,
            regraded: None,
            message: wording.message,
            help: wording.help,
            count: 1,
            fixable: 0,
            places: place.into_iter().collect(),
        }
    }
}
