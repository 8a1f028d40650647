//! The scanner for short values, which are nearly all. It looks at one window of bytes and has no loop.
//! Any value that it does not accept is left to the general scanners in `scan`.

use super::scan::{eight_digits, leading_digits};
use super::token::Kind;
use crate::text::simd::{self, equal, within};

/// The value must end in the first 33 bytes or so. The window is longer, so that no index needs a bounds check.
pub type Window = [u8; 64];

pub struct Short {
    pub kind: Kind,
    pub length: usize,
    /// A reference's name, or else the length.
    pub payload: u32,
}

/// A value that is well formed and has no line end or escape in it.
#[inline(always)]
pub fn value(window: &Window) -> Option<Short> {
    let (kind, length) = if window[0] == b'#' {
        return reference(window);
    } else if window[0].is_ascii_digit() {
        number(window, 0)?
    } else if window[0] == b'\'' {
        (Kind::String, string(window)?)
    } else if window[0] == b'-' {
        number(window, 1)?
    } else if let [b'.', b'A'..=b'Z', b'.', ..] = window {
        (Kind::Enumeration, 3)
    } else if window[0] == b'*' {
        (Kind::Derived, 1)
    } else if window[0] == b'$' {
        (Kind::Unset, 1)
    } else {
        return None;
    };
    Some(Short { kind, length: length % window.len(), payload: length as u32 })
}

#[inline(always)]
fn at(window: &Window, position: usize) -> u8 {
    window[position % window.len()]
}

/// A line end does not count, because a token may continue on the next line.
#[inline(always)]
fn ends_value(byte: u8) -> bool {
    const ENDS: [bool; 256] = {
        let mut ends = [false; 256];
        ends[b',' as usize] = true;
        ends[b')' as usize] = true;
        ends[b' ' as usize] = true;
        ends
    };
    ENDS[byte as usize]
}

#[inline(always)]
fn reference(window: &Window) -> Option<Short> {
    let eight = *window[1..].first_chunk()?;
    let count = leading_digits(eight);
    (count > 0 && ends_value(window[count + 1])).then(|| Short {
        kind: Kind::Reference,
        length: count + 1,
        payload: eight_digits(eight, count),
    })
}

#[inline(always)]
fn number(window: &Window, first_digit: usize) -> Option<(Kind, usize)> {
    let digits = u64::from(simd::mask(window.first_chunk()?, |lanes| within(lanes, b'0', b'9')));
    let after_digits = |start: usize| start + (!(digits >> start)).trailing_zeros() as usize;
    let mut end = after_digits(first_digit);
    if end == first_digit {
        return None;
    }
    if at(window, end) != b'.' {
        return ends_value(at(window, end)).then_some((Kind::Integer, end));
    }
    end = after_digits(end + 1);
    if at(window, end) == b'E' {
        let start = end + 1 + usize::from(matches!(at(window, end + 1), b'+' | b'-'));
        end = Some(after_digits(start)).filter(|&end| end > start)?;
    }
    ends_value(at(window, end)).then_some((Kind::Real, end))
}

#[inline(always)]
fn string(window: &Window) -> Option<usize> {
    let last = match window[1] {
        b'\'' => 1,
        _ => {
            let marks = simd::mask(window[1..].first_chunk()?, |lanes| equal(lanes, b'\'') | equal(lanes, b'\\'));
            Some(1 + marks.trailing_zeros() as usize).filter(|&last| window[last] == b'\'')?
        }
    };
    ends_value(window[last + 1]).then_some(last + 1)
}

#[cfg(test)]
mod tests {
    use crate::part21::Record;

    /// The values and quirks of a list, or where it fails.
    fn reading(list: &[u8], padding: usize) -> String {
        let text = [list, &vec![b';'; padding]].concat();
        let mut record = Record::new(&text);
        match record.list(&text, 0) {
            Ok((rest, count)) => {
                let values: Vec<_> = record.values().map(|it| (it.kind(), it.offset(), it.token().payload())).collect();
                format!("{:?}", (rest.len() - padding, count, values, record.quirks.len(), record.has_notable_string))
            }
            Err(fault) => fault.map(|it| (text.len() - it.remaining as usize, it.expected)).to_string(),
        }
    }

    /// With no window's length of text after it, a value is left to `scan`.
    #[track_caller]
    fn assert_read_as_by_scan(value: &[u8]) {
        let list = [b"(", value, b",1)"].concat();
        assert_eq!(reading(&list, 64), reading(&list, 1), "{}", list.escape_ascii());
    }

    #[test]
    fn every_mix_of_five_signs_is_read_as_scan_reads_it() {
        const SIGNS: &[u8] = b"7-.E'#\\, \n$";
        for number in 0..SIGNS.len().pow(5) {
            assert_read_as_by_scan(&[0, 1, 2, 3, 4].map(|place| SIGNS[number / SIGNS.len().pow(place) % SIGNS.len()]));
        }
    }

    #[test]
    fn values_of_each_length_are_read_as_scan_reads_them() {
        for length in 0..45 {
            let digits = &"1234567890".repeat(5)[..length];
            for form in ["#_", "_", "-_.", "_.5", "1._", "1._E-7", "_.E+12", "1.E_", "'_'", "'_'''", "'_\\S\\''"] {
                assert_read_as_by_scan(form.replace('_', digits).as_bytes());
            }
        }
    }
}
