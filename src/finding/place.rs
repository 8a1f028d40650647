//! Where a fault is: as bytes while a file is checked, and as lines and columns in the report.

use serde::Serialize;

use super::Id;
use crate::text::excerpt::{Excerpt, token_end};
use crate::text::position::Lines;

/// Where a fault starts, in bytes. Its span is the one word, string or list that starts there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub offset: u32,
    pub instance: Option<Id>,
}

impl Spot {
    pub fn new(offset: usize, instance: Option<Id>) -> Self {
        Self { offset: offset as u32, instance }
    }

    pub fn at(offset: usize) -> Self {
        Self::new(offset, None)
    }

    pub fn within(offset: usize, instance: Id) -> Self {
        Self::new(offset, Some(instance))
    }

    pub fn without_instance(self) -> Self {
        Self { instance: None, ..self }
    }

    pub fn place(self, text: &[u8], lines: &Lines) -> Place {
        let offset = self.offset as usize;
        let end = token_end(text, offset);
        let start_position = lines.position(text, offset);
        let end_position = lines.position(text, end);
        Place {
            line: start_position.line,
            column: start_position.column,
            end_line: end_position.line,
            end_column: end_position.column,
            instance: self.instance,
            excerpt: Some(Excerpt::around(text, offset..end)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Place {
    /// From 1.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
    pub end_line: u32,
    /// The column just after the faulty text.
    pub end_column: u32,
    pub instance: Option<Id>,
    /// The source line, for the first three places.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub excerpt: Option<Excerpt>,
}
