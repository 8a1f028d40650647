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
    let text = text.trim();
    let number = ["ISBN-10", "ISBN-13", "ISBN"].iter().find_map(|label| after_prefix(text, label)).unwrap_or(text);
    let digits = number.bytes().filter(|byte| !matches!(byte, b' ' | b'-' | b':'));
    let value = |digit: u8| char::from(digit).to_digit(10);
    let (sum, modulus): (Option<u32>, u32) = match digits.clone().count() {
        10 => {
            // Only the last digit, which has the weight 1, may be an X for ten.
            let weighted = |(digit, weight)| match digit {
                b'X' | b'x' if weight == 1 => Some(10),
                _ => Some(value(digit)? * weight),
            };
            (digits.zip((1..=10).rev()).map(weighted).sum(), 11)
        }
        13 => (digits.zip([1, 3].into_iter().cycle()).map(|(digit, weight)| Some(value(digit)? * weight)).sum(), 10),
        _ => return false,
    };
    sum.is_some_and(|sum| sum % modulus == 0)
}

#[cfg(test)]
mod tests {
    use super::is_isbn;

    #[test]
    fn an_isbn_has_10_or_13_digits_and_the_right_check_digit() {
        for text in ["0-306-40615-2", " isbn 080442957x ", "ISBN-10: 0-8044-2957-X", "ISBN-13: 978-0-306-40615-7"] {
            assert!(is_isbn(text), "{text}");
        }
        for text in ["", "0-306-40615-3", "978-0-306-40615-8", "X-000-00000-X", "978-0-306-40614-X", "0-306-40615-ä"] {
            assert!(!is_isbn(text), "{text}");
        }
    }
}
