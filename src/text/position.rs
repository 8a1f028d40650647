//! Byte offsets to lines and columns. LF, CR LF and a lone CR each end a line.

use std::ops::RangeInclusive;

use crate::text::simd::{self, Lanes, equal, within};

/// The position is stored at every multiple of this many bytes.
const BLOCK: usize = 2048;
/// Line ends are counted in pieces of this length, which is short enough for the count to fit in a byte.
const PIECE: usize = 240;
/// The bytes that are compared at once.
const CHUNK: usize = 16;

/// Both count from 1; columns count characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The position at `to`, given that `self` is the one at `from`.
    pub fn advanced(self, text: &[u8], from: usize, to: usize) -> Self {
        let span = &text[from..to];
        // A CR just before its LF has not ended the line yet.
        let is_pair_split = span.last() == Some(&b'\r') && text.get(to) == Some(&b'\n');
        let span = &span[..span.len() - usize::from(is_pair_split)];
        match memchr::memrchr2(b'\n', b'\r', span) {
            None => Self { line: self.line, column: self.column + characters(span) },
            Some(last) => {
                Self { line: self.line + line_ends(&span[..=last]), column: 1 + characters(&span[last + 1..]) }
            }
        }
    }
}

/// In UTF-8, every byte of a character but the first is in this range.
const CONTINUATION: RangeInclusive<u8> = 0x80..=0xbf;

pub fn characters(span: &[u8]) -> u32 {
    let is_continuation = |lanes| within(lanes, *CONTINUATION.start(), *CONTINUATION.end());
    let (chunks, rest) = span.as_chunks();
    let in_chunks: u32 = chunks.iter().map(|chunk| simd::mask(chunk, is_continuation).count_ones()).sum();
    let in_rest = rest.iter().filter(|byte| CONTINUATION.contains(byte)).count() as u32;
    span.len() as u32 - in_chunks - in_rest
}

/// A CR at the end of `span` counts, so no LF may follow it.
fn line_ends(span: &[u8]) -> u32 {
    let mut count = 0;
    let mut rest = span;
    while let Some(piece) = rest.first_chunk::<{ PIECE + 1 }>() {
        count += line_ends_in(piece);
        rest = &rest[PIECE..];
    }
    // What `line_ends_in` leaves of the rest is copied, so that it is one chunk with a byte after it.
    let last = &rest[rest.len().saturating_sub(1) / CHUNK * CHUNK..];
    let mut padded = [0; CHUNK + 1];
    padded[..last.len()].copy_from_slice(last);
    count + line_ends_in(rest) + line_ends_in(&padded)
}

/// It counts only in whole chunks that have another byte after them, which shows whether a CR at the end
/// is followed by LF.
#[inline(always)]
fn line_ends_in(piece: &[u8]) -> u32 {
    let chunks = piece.as_chunks::<CHUNK>().0;
    let following = piece.get(1..).unwrap_or_default().as_chunks::<CHUNK>().0;
    let mut counts = Lanes::splat(0);
    for (&chunk, &following) in chunks.iter().zip(following) {
        let bytes = Lanes::from(chunk);
        let is_lone_cr = equal(bytes, b'\r') & !equal(Lanes::from(following), b'\n');
        // A lane that matches holds -1, so subtracting it adds one.
        counts -= equal(bytes, b'\n') | is_lone_cr;
    }
    simd::sum(counts)
}

/// The start of the character that holds a byte, or the end of the text.
pub fn character_start(text: &[u8], offset: usize) -> usize {
    let starts = |&at: &usize| text.get(at).is_none_or(|byte| !CONTINUATION.contains(byte));
    (0..=offset.min(text.len())).rev().find(starts).unwrap_or(0)
}

/// The position at the start of each block, so that finding any other position needs only a short count.
pub struct Lines(Vec<Position>);

impl Lines {
    /// None of the text is counted yet.
    pub fn new(length: usize) -> Self {
        let mut starts = Vec::with_capacity(length / BLOCK + 1);
        starts.push(Position::START);
        Self(starts)
    }

    pub fn count_up_to(&mut self, text: &[u8], offset: usize) {
        for block in self.0.len() - 1..offset.min(text.len()) / BLOCK {
            self.0.push(self.0[block].advanced(text, block * BLOCK, (block + 1) * BLOCK));
        }
    }

    /// The text must be counted up to `offset`.
    pub fn position(&self, text: &[u8], offset: usize) -> Position {
        let offset = offset.min(text.len());
        self.0[offset / BLOCK].advanced(text, offset / BLOCK * BLOCK, offset)
    }
}

/// Finds the lines of many offsets. It counts on from the previous one, if that is nearer than the block's start.
pub struct LineFinder<'t> {
    text: &'t [u8],
    lines: &'t Lines,
    offset: usize,
    line: u32,
}

impl<'t> LineFinder<'t> {
    pub fn new(text: &'t [u8], lines: &'t Lines) -> Self {
        Self { text, lines, offset: 0, line: 1 }
    }

    /// `offset` must be where a token starts, and so not between a CR and its LF.
    pub fn line_at(&mut self, offset: usize) -> u32 {
        let block_start = offset / BLOCK * BLOCK;
        if !(block_start..=offset).contains(&self.offset) {
            self.offset = block_start;
            self.line = self.lines.0[offset / BLOCK].line;
        }
        self.line += line_ends(&self.text[self.offset..offset]);
        self.offset = offset;
        self.line
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_wherever_a_block_ends() {
        for line_end in ["\n", "\r\n", "\r"] {
            for padding in BLOCK - 4..BLOCK + 2 {
                let text = format!("{}{line_end}{line_end}äöx", "a".repeat(padding));
                let mut lines = Lines::new(text.len());
                lines.count_up_to(text.as_bytes(), text.len());
                let position = lines.position(text.as_bytes(), text.len() - 1);
                assert_eq!(position, Position { line: 3, column: 3 });
                let mut finder = LineFinder::new(text.as_bytes(), &lines);
                let offsets = [1, padding - 1, text.len() - 5, text.len() - 1, 2, text.len() - 1];
                assert_eq!(offsets.map(|offset| finder.line_at(offset)), [1, 1, 3, 3, 1, 3]);
            }
        }
    }

    #[test]
    fn a_long_run_of_line_ends_is_counted() {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = line_end.repeat(10_000);
            assert_eq!(Position::START.advanced(text.as_bytes(), 0, text.len()), Position { line: 10_001, column: 1 });
        }
    }
}
