//! The scanner for short values, which are nearly all. It looks at one window of bytes and has no loop.
//! What it does not take, `scan` does.

use super::scan::{eight_digits, leading_digits};
use super::token::Kind;
use crate::simd::{self, equal, within};

/// A value must end in about the first half. The rest spares every look a check of its bounds.
pub type Window = [u8; 64];

pub struct Short {
    pub kind: Kind,
    pub length: usize,
    /// A reference's name, or else the length.
    pub payload: u32,
}

/// A value that is well formed and unbroken, and needs no closer look.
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

/// After a line end a token may go on, so that is no end.
#[inline(always)]
fn ends_value(byte: u8) -> bool {
    const ENDS: [bool; 256] = {
        let mut ends = [false; 256];
        (ends[b',' as usize], ends[b')' as usize], ends[b' ' as usize]) = (true, true, true);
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
