//! Finds the form of a simple record from its keyword, without hashing the whole keyword.

use super::form::FormId;
use crate::text::simd;

const SLOT_BITS: u32 = 10;

/// A keyword of 4 to 32 bytes, as the start of a window of 32 bytes of the file.
#[derive(Clone, Copy)]
pub struct KeywordWindow<'t> {
    window: &'t [u8; 32],
    length: usize,
}

impl<'t> KeywordWindow<'t> {
    /// `text` starts with the keyword, which is `length` bytes long.
    #[inline(always)]
    pub fn of(text: &'t [u8], length: usize) -> Option<Self> {
        (4..=32).contains(&length).then_some(Self { window: text.first_chunk()?, length })
    }

    /// A hash of the first four bytes, the last four and the length.
    #[inline(always)]
    fn slot(self) -> usize {
        let four = |at: usize| self.window[at..].first_chunk().map_or(0, |four| u32::from_le_bytes(*four));
        let mixed = four(0) ^ four(self.length - 4).rotate_left(13) ^ self.length as u32;
        (mixed.wrapping_mul(0x9e37_79b9) >> (32 - SLOT_BITS)) as usize
    }
}

#[derive(Clone, Copy)]
struct Cached {
    window: [u8; 32],
    length: u32,
    form: FormId,
}

/// The forms of recent simple records. A keyword replaces any other that has the same slot.
pub struct KeywordCache(Box<[Cached; 1 << SLOT_BITS]>);

impl KeywordCache {
    pub fn new() -> Self {
        Self(Box::new([Cached { window: [0; 32], length: 0, form: FormId(0) }; _]))
    }

    #[inline(always)]
    pub fn get(&self, keyword: KeywordWindow<'_>) -> Option<FormId> {
        let cached = &self.0[keyword.slot()];
        let common_prefix = simd::same_bytes(&cached.window, keyword.window).trailing_ones();
        (cached.length as usize == keyword.length && common_prefix >= cached.length).then_some(cached.form)
    }

    pub fn set(&mut self, keyword: KeywordWindow<'_>, form: FormId) {
        self.0[keyword.slot()] = Cached { window: *keyword.window, length: keyword.length as u32, form };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_that_differ_in_any_byte_are_told_apart() {
        for length in 1..=40 {
            let text = [vec![b'A'; length], vec![b'('; 32]].concat();
            let mut cache = KeywordCache::new();
            if let Some(keyword) = KeywordWindow::of(&text, length) {
                cache.set(keyword, FormId(7));
            }
            let form = |text: &[u8], length| KeywordWindow::of(text, length).and_then(|keyword| cache.get(keyword));
            let same = [&text[..length], &[b' '; 32]].concat();
            assert_eq!(form(&same, length), (4..=32).contains(&length).then_some(FormId(7)));

            assert!(form(&text, length - 1).is_none());
            for at in 0..length {
                let mut other = text.clone();
                other[at] = b'B';
                assert!(form(&other, length).is_none(), "byte {at} of {length}");
            }
        }
    }
}
