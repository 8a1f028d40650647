//! The result of reading a file. ISO 10303-21 calls a file an exchange structure.

use std::ops::Range;

use foldhash::HashSet;

use super::form::FormId;
use super::header::Header;
use super::index::Index;
use super::token::Token;
use crate::finding::Id;

/// All that reading leaves behind, beside the text itself.
pub struct Exchange {
    pub header: Option<Header>,
    pub index: Index,
    pub lost: Vec<LostRecord>,
    /// The records that were read but cannot be found in the index by their offset, in file order: header entities,
    /// anchors, external references, second definitions, and the records after ENDSCOPE.
    pub other_records: Vec<Range<u32>>,
    pub anchors: HashSet<String>,
    /// The tokens of the instance names that anchors use.
    pub anchored: Vec<Token>,
    pub externals: Vec<External>,
    /// Instances may be missing at the end, so nothing can be concluded from one's absence.
    pub is_cut_off: bool,
    /// Text follows the end of the file.
    pub has_unread_tail: bool,
    pub(super) duplicates: usize,
    pub(super) lost_in_header: usize,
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

impl External {
    /// The UUID in `<#uuid>`. If the file has no such anchor, a registry is meant to say which file has it
    /// (ISO 10303-21:2016, 10.2.2).
    pub fn uuid(&self) -> Option<&str> {
        let fragment = self.uri.strip_prefix('#')?;
        let is_uuid = fragment.split('-').map(str::len).eq([8, 4, 4, 4, 12])
            && fragment.bytes().all(|byte| byte == b'-' || byte.is_ascii_hexdigit());
        is_uuid.then_some(fragment)
    }

    /// The address of what it refers to. A UUID is given as a URN, because it names no file.
    pub fn address(&self) -> String {
        self.uuid().map_or_else(|| self.uri.clone(), |uuid| format!("urn:uuid:{uuid}"))
    }
}

impl Exchange {
    pub(super) fn new(file_length: usize) -> Self {
        Self {
            header: None,
            index: Index::new(file_length),
            lost: Vec::new(),
            other_records: Vec::new(),
            anchors: HashSet::default(),
            anchored: Vec::new(),
            externals: Vec::new(),
            is_cut_off: false,
            has_unread_tail: false,
            duplicates: 0,
            lost_in_header: 0,
        }
    }

    /// Whether an entry of the REFERENCE section refers to something that is not in this file.
    pub fn is_elsewhere(&self, external: &External) -> bool {
        match external.uuid() {
            Some(uuid) => !self.anchors.contains(uuid),
            None => !external.uri.starts_with('#'),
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
