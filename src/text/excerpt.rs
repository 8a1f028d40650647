//! The piece of a source line that a finding shows.

use std::ops::Range;

use serde::Serialize;

use super::position::character_start;

const BYTES_BEFORE: usize = 90;
const BYTES_MARKED: usize = 70;
const BYTES_AFTER: usize = 60;
/// How far the end of a token is looked for. It keeps the cost of a place small in a file of one long line.
const LONGEST_TOKEN: usize = 4096;

/// A source line around a spot. A side that was cut ends in '…'.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Excerpt {
    pub before: String,
    pub spot: String,
    pub after: String,
}

impl Excerpt {
    /// Only the first line of the span is shown.
    pub(crate) fn around(text: &[u8], span: Range<usize>) -> Self {
        let start = character_start(text, span.start);
        let first_shown = character_start(text, start.saturating_sub(BYTES_BEFORE));
        let before = String::from_utf8_lossy(&text[first_shown..start]);
        let before = match before.rsplit_once(['\n', '\r']) {
            Some((_, line)) => line.to_owned(),
            None if first_shown > 0 => format!("…{before}"),
            None => before.into_owned(),
        };

        let window = &text[start..character_start(text, start + BYTES_MARKED + BYTES_AFTER)];
        let line = first_line(window);
        let is_cut = line.len() == window.len() && start + line.len() < text.len();
        let marked_length = character_start(line, span.end.saturating_sub(start).min(BYTES_MARKED));
        let (spot, after) = line.split_at(marked_length);
        let mut after = String::from_utf8_lossy(after).into_owned();
        if is_cut {
            after.push('…');
        }
        Self { before, spot: String::from_utf8_lossy(spot).into_owned(), after }
    }
}

fn first_line(text: &[u8]) -> &[u8] {
    &text[..memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())]
}

/// Where the word, string or list that starts at `offset` ends. One that is never closed ends with its line.
pub fn token_end(text: &[u8], offset: usize) -> usize {
    let start = character_start(text, offset);
    let window = &text[start..character_start(text, start + LONGEST_TOKEN)];
    let line = first_line(window);
    let length = match line.first() {
        Some(b'(') => closed_length(window).unwrap_or(line.len()),
        // An open string would seem to end at the first apostrophe of a later record.
        Some(b'\'') => closed_length(line).unwrap_or(line.len()),
        _ => word_length(&String::from_utf8_lossy(line)),
    };
    start + length
}

/// The length of the string or list at the start of `text`, if it is closed.
fn closed_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0;
    let mut is_in_string = false;
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'\'' => is_in_string = !is_in_string,
            b'(' if !is_in_string => depth += 1,
            b')' if !is_in_string => depth -= 1,
            b';' if !is_in_string => return None,
            _ => {}
        }
        let is_doubled_apostrophe = text.get(at + 1) == Some(&b'\'');
        if depth == 0 && !is_in_string && !is_doubled_apostrophe {
            return Some(at + 1);
        }
    }
    None
}

/// Where no word starts, the length of one character.
fn word_length(line: &str) -> usize {
    let is_in_word = |character: char| character.is_alphanumeric() || "#@!_.+-\\".contains(character);
    match line.chars().next() {
        Some(first) if is_in_word(first) => line.find(|character| !is_in_word(character)).unwrap_or(line.len()),
        Some(first) => first.len_utf8(),
        None => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "x\n#1=A('it''s',(1,\n(2)),#20);\n#2=B((3,'open);\n#3=C('');";

    fn span(start: &str) -> Range<usize> {
        let offset = TEXT.find(start).unwrap();
        offset..token_end(TEXT.as_bytes(), offset)
    }

    #[test]
    fn a_token_is_one_value_even_over_several_lines() {
        assert_eq!(["'it", "(1", "#20"].map(|start| &TEXT[span(start)]), ["'it''s'", "(1,\n(2))", "#20"]);
    }

    #[test]
    fn a_token_that_is_not_closed_ends_with_its_line() {
        assert_eq!(["(3", "'open"].map(|start| &TEXT[span(start)]), ["(3,'open);", "'open);"]);
    }

    #[test]
    fn an_excerpt_shows_the_first_line_of_its_span() {
        let Excerpt { before, spot, after } = Excerpt::around(TEXT.as_bytes(), span("(1"));
        assert_eq!([before, spot, after], ["#1=A('it''s',", "(1,", ""]);
    }
}
