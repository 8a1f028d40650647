//! ISO 10303-21, editions 1 to 3: text to an index of instances. It knows no schema.

mod audit;
mod grammar;
mod header;
mod index;
mod keyword;
mod names;
mod parameter;
mod reader;
mod record;
mod recovery;
mod scan;
mod sections;
mod short;
mod string;
mod token;

use std::ops::Range;

use foldhash::HashSet;

use crate::finding::Id;
pub use audit::merged_strings;
pub use header::Header;
pub use index::{Form, FormId, Index, Key, Status};
pub use keyword::is_same;
pub use reader::{Instance, Reader};
pub use record::{Record, Value};
pub use recovery::CURLY_HELP;
pub use token::{Kind, Kinds, Token};

/// All that reading leaves behind, beside the text itself.
pub struct Exchange {
    pub header: Option<Header>,
    pub index: Index,
    pub lost: Vec<LostRecord>,
    pub anchors: HashSet<String>,
    /// The instance names that anchors use, and where.
    pub anchored: Vec<(Id, usize)>,
    pub externals: Vec<External>,
    /// Instances may be missing at the end, so nothing can be concluded from one's absence.
    pub is_cut_off: bool,
    /// Text follows the end of the file.
    pub has_unread_tail: bool,
    duplicates: usize,
    lost_in_header: usize,
}

pub struct LostRecord {
    pub span: Range<u32>,
    pub form: FormId,
}

/// An entry of the REFERENCE section.
pub struct External {
    pub name: Id,
    /// Named with `@`, not `#`.
    pub is_value: bool,
    pub uri: String,
    pub offset: usize,
}

impl Exchange {
    fn new(file_length: usize) -> Self {
        Self {
            header: None,
            index: Index::new(file_length),
            lost: Vec::new(),
            anchors: HashSet::default(),
            anchored: Vec::new(),
            externals: Vec::new(),
            is_cut_off: false,
            has_unread_tail: false,
            duplicates: 0,
            lost_in_header: 0,
        }
    }

    pub fn kept_count(&self) -> usize {
        self.index.forms.iter().filter(|form| form.is_kept()).map(|form| form.count).sum()
    }

    pub fn lost_count(&self) -> usize {
        self.lost.len() + self.duplicates + self.lost_in_header
    }

    /// Whether every instance of the file is in the index.
    pub fn is_whole(&self) -> bool {
        self.lost.is_empty() && !self.is_cut_off
    }
}

/// The instance names that seem to occur in text that did not parse.
pub fn names_in(text: &[u8]) -> impl Iterator<Item = Id> {
    memchr::memchr_iter(b'#', text).filter_map(|at| scan::name(&text[at + 1..])?.1.map(Id))
}

/// The name in a schema identifier, without its object identifier, in upper case.
pub fn schema_name(identifier: &str) -> String {
    let name = identifier.split('{').next().unwrap_or("").trim().trim_end_matches('.');
    name.split_whitespace().collect::<Vec<_>>().join("_").to_uppercase()
}
