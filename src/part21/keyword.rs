//! Recognizes keywords many bytes at a time. `==` calls memcmp, which goes byte by byte in WebAssembly.

use super::index::FormId;
use crate::text::simd;

const SLOT_BITS: u32 = 10;

/// The text from a keyword of 4 to 32 bytes on.
#[derive(Clone, Copy)]
pub struct Glimpse<'t> {
    window: &'t [u8; 32],
    length: usize,
}

impl<'t> Glimpse<'t> {
    #[inline(always)]
    pub fn of(text: &'t [u8], length: usize) -> Option<Self> {
        (4..=32).contains(&length).then_some(Self { window: text.first_chunk()?, length })
    }

    #[inline(always)]
    fn slot(self) -> usize {
        let four = |at: usize| self.window[at..].first_chunk().map_or(0, |four| u32::from_le_bytes(*four));
        let mixed = four(0) ^ four(self.length - 4).rotate_left(13) ^ self.length as u32;
        (mixed.wrapping_mul(0x9e37_79b9) >> (32 - SLOT_BITS)) as usize
    }
}

/// The forms of the simple records that were seen lately.
pub struct Familiar(Box<[([u8; 32], u32, FormId); 1 << SLOT_BITS]>);

impl Familiar {
    pub fn new() -> Self {
        Self(Box::new([([0; 32], 0, FormId(0)); _]))
    }

    #[inline(always)]
    pub fn get(&self, glimpse: Glimpse<'_>) -> Option<FormId> {
        let (window, length, form) = &self.0[glimpse.slot()];
        let alike = simd::same_bytes(window, glimpse.window).trailing_ones();
        (*length as usize == glimpse.length && alike >= *length).then_some(*form)
    }

    pub fn set(&mut self, glimpse: Glimpse<'_>, form: FormId) {
        self.0[glimpse.slot()] = (*glimpse.window, glimpse.length as u32, form);
    }
}

pub fn is_same(one: &[u8], other: &[u8]) -> bool {
    let (Some(last), true) = (one.last_chunk::<8>(), one.len() == other.len()) else { return one == other };
    let (ones, others) = (one.as_chunks::<8>().0, other.as_chunks::<8>().0);
    Some(last) == other.last_chunk() && ones.iter().zip(others).all(|(one, other)| one == other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_that_differ_in_any_byte_are_told_apart() {
        for length in 1..=40 {
            let text = [vec![b'A'; length], vec![b'('; 32]].concat();
            let mut familiar = Familiar::new();
            Glimpse::of(&text, length).into_iter().for_each(|glimpse| familiar.set(glimpse, FormId(7)));
            let form = |text: &[u8], length| Glimpse::of(text, length).and_then(|glimpse| familiar.get(glimpse));
            let same = [&text[..length], &[b' '; 32]].concat();
            assert_eq!(form(&same, length), (4..=32).contains(&length).then_some(FormId(7)));
            assert!(is_same(&text[..length], &same[..length]));
            assert!(form(&text, length - 1).is_none() && !is_same(&text[..length], &text[1..length]));
            for at in 0..length {
                let mut other = text.clone();
                other[at] = b'B';
                assert!(form(&other, length).is_none(), "byte {at} of {length}");
                assert!(!is_same(&text[..length], &other[..length]), "byte {at} of {length}");
            }
        }
    }
}
