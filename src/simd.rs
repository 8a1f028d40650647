//! Sixteen bytes at a time: SSE2, NEON or WebAssembly SIMD, whichever the target has.

pub use wide::u8x16 as Lanes;

#[inline(always)]
pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
    (lanes - Lanes::splat(low)).simd_le(Lanes::splat(high - low))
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

/// The first byte for which `test` holds. It must not hold for a space.
#[inline(always)]
pub fn position(bytes: &[u8], test: impl Fn(Lanes) -> Lanes + Copy) -> Option<usize> {
    let (chunks, rest) = bytes.as_chunks();
    let mut last = [b' '; 32];
    last[..rest.len()].copy_from_slice(rest);
    let first_in = |number: usize, chunk| {
        Some(mask(chunk, test)).filter(|&mask| mask != 0).map(|mask| 32 * number + mask.trailing_zeros() as usize)
    };
    chunks
        .iter()
        .enumerate()
        .find_map(|(number, chunk)| first_in(number, chunk))
        .or_else(|| first_in(chunks.len(), &last))
}
