//! The changed lines, before and after.

use std::ops::Range;

use super::apply::Applied;
use super::types::ChangedLine;
use crate::finding::codes;
use crate::text::position::{Position, character_start};

/// How much of a line is shown on each side of its changes, in bytes.
const CONTEXT: usize = 100;
/// Changes that are further apart than this are shown apart, even in one line.
const LONGEST_GROUP: usize = 200;
/// One change can be as long as a record. No more than this is shown of it.
const LONGEST_SHOWN: usize = 600;
/// The most changes that one shown line can have: each byte can be replaced, and have an insertion before it.
pub const CHANGES_PER_LINE: usize = 2 * LONGEST_GROUP + 2;

pub struct Changes<'c> {
    pub old: &'c [u8],
    pub new: &'c [u8],
    pub applied: &'c [Applied],
    /// Gives the code of [`Applied::fixable`].
    pub code_of: &'c dyn Fn(u32) -> &'static str,
}

impl Changes<'_> {
    pub fn lines(&self) -> impl Iterator<Item = ChangedLine> {
        let mut next = 0;
        let mut position = Position::START;
        let mut counted_to = 0;
        std::iter::from_fn(move || {
            let start = self.applied.get(next)?.old.start;
            position = position.advanced(self.old, counted_to, start);
            counted_to = start;
            let group = next..self.group_end(next);
            next = group.end;
            Some(self.line(group, position.line))
        })
        // A new encoding is an edit that changes no text.
        .filter(|line| line.before != line.after)
    }

    fn group_end(&self, first: usize) -> usize {
        let start = self.applied[first].old.start;
        let joins = |pair: &&[Applied]| {
            pair[1].old.end - start <= LONGEST_GROUP
                && !self.old[pair[0].old.end..pair[1].old.start].iter().any(is_line_end)
        };
        first + 1 + self.applied[first..].windows(2).take_while(joins).count()
    }

    fn line(&self, group: Range<usize>, line: u32) -> ChangedLine {
        let first = &self.applied[group.start];
        let last = &self.applied[group.end - 1];
        // The context ends at the neighbouring changes, so it is the same before and after.
        let earliest = self.applied[..group.start].last().map_or(0, |previous| previous.old.end);
        let latest = self.applied.get(group.end).map_or(self.old.len(), |next| next.old.start);
        let lead = self.lead(earliest.max(first.old.start.saturating_sub(CONTEXT))..first.old.start);
        let trail = self.trail(last.old.end..latest.min(last.old.end + CONTEXT));
        let shown = |text: &[u8]| match text.len() {
            ..=LONGEST_SHOWN => format!("{lead}{}{trail}", String::from_utf8_lossy(text)),
            _ => format!("{lead}{}…", String::from_utf8_lossy(&text[..character_start(text, LONGEST_SHOWN)])),
        };

        let mut codes = Vec::new();
        for applied in &self.applied[group] {
            let code = applied.fixable.map_or(codes::NOT_UTF8.name, self.code_of);
            if !codes.contains(&code) {
                codes.push(code);
            }
        }
        let mark = if codes.contains(&codes::BYTE_ORDER_MARK.name) { "\u{feff}" } else { "" };
        let before = format!("{mark}{}", shown(&self.old[first.old.start..last.old.end]));
        ChangedLine { line, codes, before, after: shown(&self.new[first.new.start..last.new.end]) }
    }

    /// The end of the range, from its last line end.
    fn lead(&self, range: Range<usize>) -> String {
        let line_start = self.old[range.clone()].iter().rposition(is_line_end).map(|at| range.start + at + 1);
        let start = line_start.unwrap_or_else(|| character_start(self.old, range.start));
        let cut = if self.old[..start].last().is_none_or(is_line_end) { "" } else { "…" };
        format!("{cut}{}", String::from_utf8_lossy(&self.old[start..range.end]))
    }

    /// The start of the range, up to its first line end.
    fn trail(&self, range: Range<usize>) -> String {
        let line_end = self.old[range.clone()].iter().position(is_line_end).map(|at| range.start + at);
        let end = line_end.unwrap_or_else(|| character_start(self.old, range.end));
        let cut = if self.old.get(end).is_none_or(is_line_end) { "" } else { "…" };
        format!("{}{cut}", String::from_utf8_lossy(&self.old[range.start..end]))
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
