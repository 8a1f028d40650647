//! Applies edits to a text. Every byte that no edit covers is copied.

use std::io;
use std::ops::Range;

use super::text_encoding::TextEncoding;
use crate::finding::{Edit, Edits, Replacement};
use crate::part21::{escaped, raw_runs};

/// Where a change is, in the old text and in the new.
pub struct Applied {
    pub old: Range<usize>,
    pub new: Range<usize>,
    /// As in [`Edit`]. `None` for an escape that the change of encoding requires.
    pub fixable: Option<u32>,
}

pub struct Edited {
    pub text: Vec<u8>,
    /// The first changes, in file order.
    pub applied: Vec<Applied>,
}

/// At most `most_listed` changes are listed in the result.
pub fn apply(text: &[u8], edits: Edits, encoding: TextEncoding, most_listed: usize) -> io::Result<Edited> {
    let mut new_text = Vec::new();
    new_text.try_reserve_exact(text.len() + edits.growth())?;
    let Edits { mut list, texts, .. } = edits;
    // The checks add edits nearly in file order, which the stable sort is fast for.
    list.sort_by_key(|edit| (edit.span.start, edit.span.end));
    // A value that must fit several types is checked, and so fixed, once for each.
    list.dedup_by(|one, other| one.span == other.span && new_bytes(one, &texts) == new_bytes(other, &texts));
    let moves: Vec<Edit> = list.extract_if(.., |edit| matches!(edit.replacement, Replacement::Moved(_))).collect();

    let edited = Edited { text: new_text, applied: Vec::new() };
    let mut editor = Editor { old: text, edits: &list, texts: &texts, encoding, most_listed, edited };
    let mut done = 0;
    for edit in &moves {
        editor.write(done..edit.span.start as usize);
        editor.write_moved(edit);
        done = edit.span.end as usize;
    }
    editor.write(done..text.len());
    Ok(editor.edited)
}

fn new_bytes<'t>(edit: &Edit, texts: &'t [u8]) -> Option<&'t [u8]> {
    match &edit.replacement {
        Replacement::Text(range) => Some(&texts[wide(range)]),
        Replacement::Moved(_) => None,
    }
}

fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

struct Editor<'e> {
    old: &'e [u8],
    /// Sorted, and without the moves.
    edits: &'e [Edit],
    texts: &'e [u8],
    encoding: TextEncoding,
    most_listed: usize,
    edited: Edited,
}

impl Editor<'_> {
    /// Writes a range of the old text with the edits inside it.
    fn write(&mut self, range: Range<usize>) {
        let first = self.edits.partition_point(|edit| (edit.span.start as usize) < range.start);
        let mut done = range.start;
        for edit in self.edits[first..].iter().take_while(|edit| edit.span.end as usize <= range.end) {
            let span = wide(&edit.span);
            // An edit inside another one is already part of that one's text.
            if span.start >= done {
                self.copy(done..span.start);
                done = span.end;
                self.replace(span, new_bytes(edit, self.texts).unwrap_or_default(), Some(edit.fixable));
            }
        }
        self.copy(done..range.end);
    }

    /// It is listed as one change, whatever edits are inside it.
    fn write_moved(&mut self, edit: &Edit) {
        let Replacement::Moved(source) = &edit.replacement else { return };
        let start = self.edited.text.len();
        let listed = self.edited.applied.len();
        self.write(wide(source));
        self.edited.applied.truncate(listed);
        self.list(wide(&edit.span), start, Some(edit.fixable));
    }

    fn copy(&mut self, range: Range<usize>) {
        let old = self.old;
        let mut done = range.start;
        if self.encoding == TextEncoding::Escaped {
            for run in raw_runs(&old[range.clone()]) {
                let run = range.start + run.start..range.start + run.end;
                self.edited.text.extend_from_slice(&old[done..run.start]);
                done = run.end;
                self.replace(run.clone(), escaped(&String::from_utf8_lossy(&old[run])).as_bytes(), None);
            }
        }
        self.edited.text.extend_from_slice(&old[done..range.end]);
    }

    fn replace(&mut self, old: Range<usize>, text: &[u8], fixable: Option<u32>) {
        let start = self.edited.text.len();
        self.edited.text.extend_from_slice(text);
        self.list(old, start, fixable);
    }

    fn list(&mut self, old: Range<usize>, new_start: usize, fixable: Option<u32>) {
        if self.edited.applied.len() < self.most_listed {
            self.edited.applied.push(Applied { old, new: new_start..self.edited.text.len(), fixable });
        }
    }
}
