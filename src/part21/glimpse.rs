//! Recognizes a keyword that was seen before, without hashing or comparing it byte by byte.

/// A keyword of 4 to 32 bytes as its length and overlapping pieces, which cover all of it.
#[derive(Clone, Copy, Default)]
pub struct Glimpse([u64; 4], usize);

impl Glimpse {
    pub const SLOT_BITS: u32 = 10;

    #[inline(always)]
    pub fn of(keyword: &[u8]) -> Option<Self> {
        let length = keyword.len();
        let eight = |start: usize| Some(u64::from_le_bytes(*keyword.get(start.min(length - 8)..)?.first_chunk()?));
        let four = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes));
        match length {
            ..8 => Some(Self([four(keyword.first_chunk()?), 0, 0, four(keyword.last_chunk()?)], length)),
            8..=32 => Some(Self([eight(0)?, eight(8)?, eight(16)?, eight(24)?], length)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn slot(&self) -> usize {
        let mixed = self.0[0].wrapping_add(self.0[3].rotate_left(29)).wrapping_add(self.1 as u64);
        (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::SLOT_BITS)) as usize
    }

    /// `==` on arrays calls memcmp, which goes byte by byte in WebAssembly.
    #[inline(always)]
    pub fn is(&self, Self([a, b, c, d], length): &Self) -> bool {
        (self.0[0] ^ a) | (self.0[1] ^ b) | (self.0[2] ^ c) | (self.0[3] ^ d) == 0 && self.1 == *length
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_that_differ_in_any_byte_are_told_apart() {
        for length in 4..=32 {
            let keyword = vec![b'A'; length];
            let own = Glimpse::of(&keyword).unwrap();
            assert!(own.is(&own) && Glimpse::of(&keyword[1..]).is_none_or(|shorter| !own.is(&shorter)));
            for at in 0..length {
                let mut other = keyword.clone();
                other[at] = b'B';
                assert!(!own.is(&Glimpse::of(&other).unwrap()), "byte {at} of {length}");
            }
        }
    }
}
