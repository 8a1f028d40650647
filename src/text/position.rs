//! Byte offsets to lines and columns. LF, CR LF and a lone CR each end a line.

use crate::text::simd::{self, Lanes, equal, within};

const BLOCK: usize = 2048;
/// Short enough that its count of line ends fits a byte.
const PIECE: usize = 240;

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
        match simd::last_position(span, |lanes| equal(lanes, b'\n') | equal(lanes, b'\r')) {
            None => Self { line: self.line, column: self.column + characters(span) },
            Some(last) => {
                Self { line: self.line + line_ends(&span[..=last]), column: 1 + characters(&span[last + 1..]) }
            }
        }
    }
}

pub fn characters(span: &[u8]) -> u32 {
    let continues = |chunk| simd::mask(chunk, |lanes| within(lanes, 0x80, 0xbf)).count_ones();
    let (chunks, rest) = span.as_chunks();
    (span.len() - rest.iter().filter(|byte| (0x80..0xc0).contains(*byte)).count()) as u32
        - chunks.iter().map(continues).sum::<u32>()
}

/// `span` ends with a line end.
fn line_ends(span: &[u8]) -> u32 {
    let (mut count, mut rest) = (0, span);
    while let Some(piece) = rest.first_chunk::<{ PIECE + 1 }>() {
        count += line_ends_in(piece);
        rest = &rest[PIECE..];
    }
    let mut last = [0; PIECE + 1];
    last[..rest.len()].copy_from_slice(rest);
    count + line_ends_in(&last)
}

/// The last byte only shows what follows.
#[inline(never)]
fn line_ends_in(piece: &[u8; PIECE + 1]) -> u32 {
    let (chunks, nexts) = (piece.as_chunks::<16>().0, piece[1..].as_chunks::<16>().0);
    let mut counts = Lanes::splat(0);
    for number in 0..PIECE / 16 {
        let (bytes, next) = (Lanes::from(chunks[number]), Lanes::from(nexts[number]));
        counts -= equal(bytes, b'\n') | equal(bytes | equal(next, b'\n'), b'\r');
    }
    simd::sum(counts)
}

/// The start of the character that holds a byte, or the end of the text.
pub fn character_start(text: &[u8], offset: usize) -> usize {
    let starts = |&at: &usize| text.get(at).is_none_or(|byte| !(0x80..0xc0).contains(byte));
    (0..=offset.min(text.len())).rev().find(starts).unwrap_or(0)
}

/// The position at the start of each block, so that any other is a short count away.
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
