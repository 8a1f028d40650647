//! What a check attaches to a fault that has one sure reading. `repair` chooses among these edits and applies them.

use std::ops::Range;

use encoding_rs::Encoding;

/// Writes the edits for one fault. It is called only when a repair was asked for.
pub type Fix<'f> = &'f dyn Fn(&mut Edits);

/// One fault that has a fix.
#[derive(Clone, Copy)]
pub struct Fixable {
    /// A byte of the record that has the fault. `None` for a fault of the file's encoding.
    pub offset: Option<u32>,
    /// The number of its finding.
    pub cause: u32,
}

/// How a file's bytes relate to the text that was checked.
#[derive(Clone, Copy, Default)]
pub enum Decoding {
    /// The bytes are the text, after any byte order mark.
    #[default]
    Utf8,
    Converted {
        encoding: &'static Encoding,
        is_guess: bool,
        /// The CRC-32 of the bytes. It shows whether the text can be turned back into them.
        checksum: u32,
    },
}

/// What the checks of one file say about repairing it.
#[derive(Default)]
pub struct Fixes {
    pub decoding: Decoding,
    pub fixable: Vec<Fixable>,
    /// Offsets in records that must stay as they are.
    pub obstacles: Vec<u32>,
    /// `None` unless a repair was asked for.
    pub edits: Option<Edits>,
}

impl Fixes {
    pub(super) fn add(&mut self, fixable: Fixable, fix: Fix<'_>) {
        if let Some(edits) = &mut self.edits {
            edits.fixable = self.fixable.len() as u32;
            fix(edits);
        }
        self.fixable.push(fixable);
    }
}

#[derive(Clone, PartialEq)]
pub enum Replacement {
    /// A range of [`Edits::texts`].
    Text(Range<u32>),
    /// Another range of the file, with the edits inside it.
    Moved(Range<u32>),
}

#[derive(Clone)]
pub struct Edit {
    pub span: Range<u32>,
    pub replacement: Replacement,
    /// An index into [`Fixes::fixable`].
    pub fixable: u32,
}

/// Offsets are those of the text before any edit.
#[derive(Default)]
pub struct Edits {
    pub list: Vec<Edit>,
    /// The new texts, one after another. A file may need millions of edits of a byte or two.
    pub texts: Vec<u8>,
    fixable: u32,
}

impl Edits {
    pub fn replace(&mut self, span: Range<usize>, text: impl AsRef<[u8]>) {
        let start = self.texts.len();
        self.texts.extend(text.as_ref());
        self.push(span, Replacement::Text(narrow(start..self.texts.len())));
    }

    pub fn insert(&mut self, offset: usize, text: &str) {
        self.replace(offset..offset, text);
    }

    /// `text` is the whole file.
    pub fn upper_case(&mut self, text: &[u8], span: Range<usize>) {
        self.replace(span.clone(), text[span].to_ascii_uppercase());
    }

    /// Puts what is written at `source` in the place of `span`.
    pub fn move_to(&mut self, span: Range<usize>, source: Range<usize>) {
        self.push(span, Replacement::Moved(narrow(source)));
    }

    /// By how many bytes the edits make the text longer, at most.
    pub fn growth(&self) -> usize {
        self.texts.len()
    }

    fn push(&mut self, span: Range<usize>, replacement: Replacement) {
        self.list.push(Edit { span: narrow(span), replacement, fixable: self.fixable });
    }
}

fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}
