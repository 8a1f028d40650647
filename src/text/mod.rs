//! Text that belongs to no file format: positions in it, paths, the wording of messages, and byte scanning.

pub mod excerpt;
pub mod number;
pub mod path;
pub mod position;
pub mod simd;
pub mod wording;

/// A string that needs no memory of its own if it is short, as most in a graph are.
pub type Text = lean_string::LeanStr;

/// Empty, only spaces, or the Usage Guide's placeholder for no value.
pub fn is_blank(text: &str) -> bool {
    // Most texts show by their first byte that they are not, which is much faster than trimming them.
    !text.starts_with(|first: char| first.is_ascii_alphanumeric()) && matches!(text.trim(), "" | "/NULL")
}

/// Whether the text is the word, in any letter case and with any white space at its ends.
#[inline]
pub fn is_word(text: &str, word: &str) -> bool {
    // Most texts have no space at their ends, which is much faster to see than to trim them.
    let is_visible = |end: Option<&u8>| end.is_some_and(u8::is_ascii_graphic);
    let bytes = text.as_bytes();
    let text = if is_visible(bytes.first()) && is_visible(bytes.last()) { text } else { text.trim() };
    text.eq_ignore_ascii_case(word)
}

/// Empty, or only white space of any kind. Unlike trimming, it stops at the first other character.
pub fn has_only_spaces(text: &str) -> bool {
    text.chars().all(char::is_whitespace)
}

/// What decoding has found out about the characters of a file.
#[derive(Clone, Copy, PartialEq)]
pub enum Characters {
    Ascii,
    /// Some are beyond ASCII, and no finding says so yet.
    BeyondAscii,
    /// Some are beyond ASCII, and there is a finding about the encoding already.
    Reported,
}
