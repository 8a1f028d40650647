//! Sixteen bytes at a time: SSE2, NEON or WebAssembly SIMD, whichever the target has.

use wide::bytemuck::cast;
use wide::i8x16;
pub use wide::u8x16 as Lanes;

#[inline(always)]
pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
    // Moved so that `low` is the least signed byte, since SSE2 compares signed bytes only.
    let moved: i8x16 = cast(lanes + Lanes::splat(0x80u8.wrapping_sub(low)));
    cast(moved.simd_lt(i8x16::splat((high - low).wrapping_sub(0x7f) as i8)))
}

#[inline(always)]
pub fn equal(lanes: Lanes, byte: u8) -> Lanes {
    lanes.simd_eq(Lanes::splat(byte))
}

/// One bit for each of 32 bytes, set where `test` holds.
#[inline(always)]
pub fn mask(bytes: &[u8; 32], test: impl Fn(Lanes) -> Lanes) -> u32 {
    let (halves, _) = bytes.as_chunks();
    test(Lanes::from(halves[0])).to_bitmask() | test(Lanes::from(halves[1])).to_bitmask() << 16
}

/// One bit for each of 32 bytes, set where both have the same.
#[inline(always)]
pub fn same_bytes(one: &[u8; 32], other: &[u8; 32]) -> u32 {
    let ones = one.as_chunks().0;
    let others = other.as_chunks().0;
    let low = Lanes::from(ones[0]).simd_eq(Lanes::from(others[0]));
    let high = Lanes::from(ones[1]).simd_eq(Lanes::from(others[1]));
    low.to_bitmask() | high.to_bitmask() << 16
}

/// The first byte for which `test` holds. It must not hold for a space.
#[inline(always)]
pub fn position(bytes: &[u8], test: impl Fn(Lanes) -> Lanes + Copy) -> Option<usize> {
    let (chunks, rest) = bytes.as_chunks();
    let last = padded(rest);
    let number = chunks.iter().position(|chunk| mask(chunk, test) != 0).unwrap_or(chunks.len());
    let found = mask(chunks.get(number).unwrap_or(&last), test);
    (found != 0).then(|| 32 * number + found.trailing_zeros() as usize)
}

/// Whether `test` holds for every byte. It must hold for a space.
#[inline(always)]
pub fn all(bytes: &[u8], test: impl Fn(Lanes) -> Lanes + Copy) -> bool {
    let (chunks, rest) = bytes.as_chunks::<32>();
    let mut holds = Lanes::splat(0xff);
    for chunk in chunks {
        let (halves, _) = chunk.as_chunks();
        holds &= test(Lanes::from(halves[0])) & test(Lanes::from(halves[1]));
    }
    holds.to_bitmask() == 0xffff && position(rest, |lanes| !test(lanes)).is_none()
}

/// Whether `test` holds for any byte. It takes pieces from both ends, which may overlap, so that a text of under
/// 16 bytes needs no loop.
#[inline(always)]
pub fn any(bytes: &[u8], test: impl Fn(Lanes) -> Lanes) -> bool {
    let lanes = if let Some(last) = bytes.last_chunk::<16>() {
        return bytes.as_chunks().0.iter().chain([last]).any(|&chunk| test(Lanes::from(chunk)).any());
    } else if let Some((&first, &last)) = bytes.first_chunk::<8>().zip(bytes.last_chunk::<8>()) {
        cast([first, last])
    } else if let Some((&first, &last)) = bytes.first_chunk::<4>().zip(bytes.last_chunk::<4>()) {
        cast([first, last, first, last])
    } else if let Some((&first, &last)) = bytes.first().zip(bytes.last()) {
        cast([[first, bytes[bytes.len() / 2], last, last]; 4])
    } else {
        return false;
    };
    test(lanes).any()
}

fn padded(few: &[u8]) -> [u8; 32] {
    let mut chunk = [b' '; 32];
    chunk[..few.len()].copy_from_slice(few);
    chunk
}

/// The sum of all lanes, which must fit in a byte.
#[inline(always)]
pub fn sum(lanes: Lanes) -> u32 {
    let [low, high]: [u64; 2] = cast(lanes);
    ((low + high).wrapping_mul(0x0101_0101_0101_0101) >> 56) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_sees_each_byte_of_a_text_of_each_length() {
        let has_mark = |bytes: &[u8]| any(bytes, |lanes| equal(lanes, b'!') | equal(lanes, 0));
        for length in 0..50 {
            assert!(!has_mark(&vec![b'a'; length]));
            for position in 0..length {
                let mut bytes = vec![b'a'; length];
                bytes[position] = b'!';
                assert!(has_mark(&bytes), "byte {position} of {length}");
            }
        }
    }
}
