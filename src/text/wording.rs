//! Small helpers for the text of messages.

const LONGEST_QUOTE: usize = 100;

/// A user's text, on one line and cut to a length that a message can carry.
pub fn clipped(text: &str) -> String {
    let mut kept = text
        .chars()
        .take(LONGEST_QUOTE)
        .map(|character| if character == '\n' { '␊' } else { character })
        .collect::<String>();
    kept.extend(text.chars().nth(LONGEST_QUOTE).map(|_| '…'));
    kept
}

pub fn quoted(text: &str) -> String {
    format!("'{}'", clipped(text))
}

/// `1234567` as "1,234,567".
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (position, digit) in digits.chars().enumerate() {
        if position > 0 && (digits.len() - position).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// "a, b or c", with at most `most` items spelt out.
pub fn listed<T: AsRef<str>>(items: &[T], conjunction: &str, most: usize) -> String {
    let mut words: Vec<String> = items.iter().take(most).map(|item| item.as_ref().to_owned()).collect();
    if items.len() > most {
        words.push(format!("{} more", grouped((items.len() - most) as u64)));
    }
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

/// The candidate that `wanted` is most likely a misspelling of, if any is close.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if wanted.len() > 2 * LONGEST_QUOTE {
        return None;
    }
    let wanted = wanted.to_lowercase();
    let allowed = (wanted.len() / 3).clamp(1, 4);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wanted.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Text that a terminal shows as it is: control and direction-changing characters become visible.
pub fn printable(text: &str) -> String {
    let visible = |character: char| match character {
        '\t' => ' ',
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        other => other,
    };
    text.chars().map(visible).collect()
}
