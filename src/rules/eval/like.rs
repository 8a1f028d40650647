//! LIKE (ISO 10303-11, 12.2.5).

/// It keeps the set of places in the text that the pattern so far can reach, so nothing backtracks.
pub fn is_like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(mut symbol) = pattern.next() {
        let is_negated = symbol == '!';
        if is_negated {
            symbol = pattern.next().unwrap_or('!');
        }
        let escaped = if symbol == '\\' { pattern.next() } else { None };
        let fits = |character: char| match symbol {
            '@' => character.is_alphabetic(),
            '^' => character.is_uppercase(),
            '#' => character.is_ascii_digit(),
            '?' => true,
            _ => character == escaped.unwrap_or(symbol),
        };
        // Whether a wildcard can have started at or before this place.
        let mut is_open = false;
        // Whether the pattern without this symbol reached the previous place.
        let mut was_reached = false;
        for place in 0..reached.len() {
            let here = reached[place];
            let next = text.get(place);
            is_open |= here;
            reached[place] = match symbol {
                '*' => is_open,
                '&' => is_open && next.is_none(),
                '$' if next.is_none_or(|&next| next == ' ') => std::mem::take(&mut is_open),
                '$' => false,
                _ => was_reached && fits(text[place - 1]) != is_negated,
            };
            was_reached = here;
        }
    }
    reached[text.len()]
}
