//! Small helpers for the lines of a dictionary. docs/schemas.md describes the notation.

pub fn declared_name(line: &str) -> &str {
    line.split_once(' ').map_or(line, |(name, _)| name)
}

pub fn is_entity_line(line: &str) -> bool {
    matches!(line.split(' ').nth(1), Some("entity" | "abstract"))
}
