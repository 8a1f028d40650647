//! Instances that are written with the same keywords share a form.

use super::record::{Part, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Kept,
    /// Kept, in a DATA section that another schema governs.
    Foreign,
    /// The record could not be read. Its name is kept, so that references to it are not reported as well.
    Lost,
    /// Declared in the REFERENCE section.
    External,
}

/// What instances written with the same keywords have in common.
pub struct Form {
    /// In upper case and in the order written.
    pub keywords: Vec<String>,
    pub is_complex: bool,
    /// The keywords are in alphabetical order, as ISO 10303-21 requires.
    pub is_in_order: bool,
    pub status: Status,
    pub count: usize,
}

impl Form {
    pub fn new(keywords: Vec<String>, is_complex: bool, status: Status) -> Self {
        Self { is_in_order: keywords.is_sorted(), keywords, is_complex, status, count: 0 }
    }

    /// Whether a record has exactly these keywords, written in the plain way.
    pub(super) fn is_written_as(&self, record: &Record<'_>) -> bool {
        let is_same = |(keyword, part): (&String, &Part)| {
            same_bytes(keyword.as_bytes(), &record.text[part.offset..part.keyword_end])
        };
        self.keywords.len() == record.parts.len() && self.keywords.iter().zip(&record.parts).all(is_same)
    }

    pub fn is_kept(&self) -> bool {
        matches!(self.status, Status::Kept | Status::Foreign)
    }
}

/// Eight bytes at a time. In WebAssembly, `==` compares one at a time.
fn same_bytes(one: &[u8], other: &[u8]) -> bool {
    let (words, rest) = one.as_chunks();
    let (other_words, other_rest) = other.as_chunks();
    one.len() == other.len()
        && words.iter().zip(other_words).all(|(&word, &other)| u64::from_ne_bytes(word) == u64::from_ne_bytes(other))
        && rest == other_rest
}
