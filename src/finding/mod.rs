//! What is wrong and where: one finding for each cause, however often it occurs.

pub mod codes;
mod collect;

use std::fmt;

use serde::{Serialize, Serializer};

use crate::text::position::Excerpt;
pub use collect::{Findings, Spot, Wording, say};

/// An instance name, written `#70`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "string"))]
pub struct Id(pub u64);

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}", self.0)
    }
}

impl Serialize for Id {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // By hand, since a large graph is mostly names.
        let (mut text, mut start, mut rest) = ([b'#'; 21], 20, self.0);
        while start == 20 || rest > 0 {
            (text[start], start, rest) = (b'0' + (rest % 10) as u8, start - 1, rest / 10);
        }
        serializer.serialize_str(str::from_utf8(&text[start..]).unwrap_or_default())
    }
}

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
pub struct Code {
    pub name: &'static str,
    pub layer: Layer,
    pub severity: Severity,
    /// For docs/codes.md, which a test writes.
    #[cfg_attr(not(test), expect(dead_code))]
    pub explanation: &'static str,
}

/// One cause, however often it occurs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Finding {
    pub code: &'static str,
    pub layer: Layer,
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to write instead, and who demands it. Any lines after the first are the EXPRESS text of a rule.
    pub help: String,
    pub count: usize,
    /// The first 100, in file order.
    pub places: Vec<Place>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Place {
    /// From 1.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
    pub instance: Option<Id>,
    /// The source line, for the first three places.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub excerpt: Option<Excerpt>,
}

impl Finding {
    /// A finding that occurs once, at a known place or at none.
    pub(crate) fn once(code: &Code, wording: Wording, place: Option<Place>) -> Self {
        Self {
            code: code.name,
            layer: code.layer,
            severity: wording.severity.unwrap_or(code.severity),
            message: wording.message,
            help: wording.help,
            count: 1,
            places: place.into_iter().collect(),
        }
    }
}
