//! The text as rows of bounded length, so that a file of one long line scrolls like any other.

use serde::Serialize;

use crate::text::position::{Position, character_start, characters};

const ROW_BYTES: usize = 200;
const ROWS_PER_MARK: usize = 128;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SourceRow {
    pub line: u32,
    /// Above 1 where the row continues a long line.
    pub column: u32,
    pub text: String,
}

#[derive(Clone, Copy)]
pub struct RowStart {
    pub offset: usize,
    pub position: Position,
}

/// Where a row's text ends, and where the next row starts.
fn step(text: &[u8], start: RowStart) -> (usize, RowStart) {
    let RowStart { offset, position: Position { line, column } } = start;
    let window = &text[offset..text.len().min(offset + ROW_BYTES)];
    if let Some(length) = memchr::memchr2(b'\n', b'\r', window) {
        let next = offset + length + if text[offset + length..].starts_with(b"\r\n") { 2 } else { 1 };
        return (offset + length, RowStart { offset: next, position: Position { line: line + 1, column: 1 } });
    }
    // A long line breaks after each record, or else after a value.
    let mark =
        memchr::memchr(b';', window).or_else(|| memchr::memrchr(b',', window).filter(|_| window.len() == ROW_BYTES));
    let end = character_start(text, offset + mark.map_or(window.len(), |mark| mark + 1));
    (end, RowStart { offset: end, position: Position { line, column: column + characters(&text[offset..end]) } })
}

/// Each row from `start` on, with the offset where its text ends.
pub fn rows_from(text: &[u8], mut start: RowStart) -> impl Iterator<Item = (RowStart, usize)> {
    std::iter::from_fn(move || {
        let (end, next) = (start.offset < text.len()).then(|| step(text, start))?;
        Some((std::mem::replace(&mut start, next), end))
    })
}

impl SourceRow {
    pub fn new(text: &[u8], start: RowStart, end: usize) -> Self {
        Self {
            line: start.position.line,
            column: start.position.column,
            text: String::from_utf8_lossy(&text[start.offset..end]).into_owned(),
        }
    }
}

pub struct Rows {
    marks: Vec<RowStart>,
    count: usize,
}

impl Rows {
    pub fn new(text: &[u8]) -> Self {
        let (mut marks, mut count) = (Vec::new(), 0);
        for (start, _) in rows_from(text, RowStart { offset: 0, position: Position::START }) {
            marks.extend((count % ROWS_PER_MARK == 0).then_some(start));
            count += 1;
        }
        Self { marks, count }
    }
}

pub struct Source<'s> {
    pub text: &'s [u8],
    pub rows: &'s Rows,
}

impl Source<'_> {
    pub fn row_count(&self) -> usize {
        self.rows.count
    }

    fn starting_at(&self, row: usize) -> impl Iterator<Item = (RowStart, usize)> {
        let mark = self.rows.marks.get(row / ROWS_PER_MARK);
        mark.into_iter().flat_map(|&mark| rows_from(self.text, mark)).skip(row % ROWS_PER_MARK)
    }

    pub fn rows(&self, first: usize, count: usize) -> Vec<SourceRow> {
        self.starting_at(first).take(count).map(|(start, end)| SourceRow::new(self.text, start, end)).collect()
    }

    fn last_row_that(&self, has_started: impl Fn(&RowStart) -> bool) -> usize {
        let first = self.rows.marks.partition_point(&has_started).saturating_sub(1) * ROWS_PER_MARK;
        first + self.starting_at(first).take_while(|(start, _)| has_started(start)).count().saturating_sub(1)
    }

    pub fn row_at(&self, line: u32, column: u32) -> usize {
        self.last_row_that(|start| (start.position.line, start.position.column) <= (line, column))
    }

    /// The nearest row with the text, from `row` on or before it, and around the end. ASCII case is ignored.
    pub fn search(&self, wanted: &str, row: usize, is_backward: bool) -> Option<usize> {
        const BLOCK: usize = 1 << 16;
        let bytes = self.text;
        let wanted = Some(wanted.to_ascii_lowercase()).filter(|wanted| !wanted.is_empty())?;
        let from = self.starting_at(row).next().map_or(bytes.len(), |(start, _)| start.offset);
        let blocks = |start: usize, end: usize| (start..end).step_by(BLOCK).map(move |at| at..end.min(at + BLOCK));
        let mut order: Vec<_> = blocks(from, bytes.len()).chain(blocks(0, from)).collect();
        if is_backward {
            order.reverse();
        }
        let offset = order.into_iter().find_map(|block| {
            let lower = bytes[block.start..bytes.len().min(block.end + wanted.len() - 1)].to_ascii_lowercase();
            let found = if is_backward { memchr::memmem::rfind } else { memchr::memmem::find };
            found(&lower, wanted.as_bytes()).map(|at| block.start + at)
        })?;
        Some(self.last_row_that(|start| start.offset <= offset))
    }
}
