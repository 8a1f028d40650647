//! Whether an address has the form that its mechanism promises.

use crate::graph::address::{after_prefix, url_after_scheme};

fn has_host(address: &str) -> bool {
    address.split('/').next().is_some_and(|host| !host.is_empty() && !host.contains([' ', '\\']))
}

pub fn is_url(address: &str) -> bool {
    let starts_with = |prefix| after_prefix(address, prefix).is_some();
    url_after_scheme(address).is_some_and(has_host) || starts_with("file:/") || starts_with("urn:")
}

pub fn starts_with_host_name(address: &str) -> bool {
    has_host(address) && address.split_once('/').is_some_and(|(host, _)| host.contains('.'))
}

pub fn is_isbn(text: &str) -> bool {
    let text = text.trim().to_ascii_uppercase();
    let number = ["ISBN-10", "ISBN-13", "ISBN"].iter().find_map(|label| text.strip_prefix(label)).unwrap_or(&text);
    let digit = |character: char| if character == 'X' { Some(10) } else { character.to_digit(10) };
    let Some(digits) =
        number.chars().filter(|character| !" -:".contains(*character)).map(digit).collect::<Option<Vec<u32>>>()
    else {
        return false;
    };
    let weighted = |weights: &mut dyn Iterator<Item = u32>| {
        digits.iter().zip(weights).map(|(digit, weight)| digit * weight).sum::<u32>()
    };
    match digits.len() {
        10 => !digits[..9].contains(&10) && weighted(&mut (1..=10).rev()) % 11 == 0,
        13 => !digits.contains(&10) && weighted(&mut [1, 3].into_iter().cycle()) % 10 == 0,
        _ => false,
    }
}
