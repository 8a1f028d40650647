//! Takes the lines of a dictionary apart.

/// What stands before and after the first `mark`. It leaves an engine far less to compile than `split_once`.
#[inline(never)]
pub fn cut(text: &str, mark: u8) -> Option<(&str, &str)> {
    let at = text.bytes().position(|byte| byte == mark)?;
    Some((text.get(..at)?, text.get(at + 1..)?))
}

/// The pieces of a text between its marks.
pub struct Pieces<'t>(pub &'t str, pub u8);

impl<'t> Iterator for Pieces<'t> {
    type Item = &'t str;

    #[inline(never)]
    fn next(&mut self) -> Option<&'t str> {
        let piece;
        (piece, self.0) = cut(self.0, self.1).or((!self.0.is_empty()).then_some((self.0, "")))?;
        Some(piece)
    }
}

pub fn declared_name(line: &str) -> &str {
    cut(line, b' ').map_or(line, |(name, _)| name)
}

pub fn is_entity_line(line: &str) -> bool {
    matches!(Pieces(line, b' ').nth(1), Some("entity" | "abstract"))
}

pub fn without_optional_mark(name: &str) -> (&str, bool) {
    cut(name, b'?').map_or((name, false), |(name, _)| (name, true))
}
