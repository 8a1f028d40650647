#![no_main]

use steplens::{Input, Options};

/// A 7z archive guards its header with two checksums. They are set right, so that a changed header is still parsed.
fn set_7z_checksums(bytes: &mut [u8]) -> Option<()> {
    let (start, rest) = bytes.split_first_chunk_mut::<32>().filter(|(start, _)| start.starts_with(b"7z"))?;
    let number_at = |at: usize| usize::try_from(u64::from_le_bytes(*start[at..].first_chunk()?)).ok();
    let header = rest.get(number_at(12)?..)?.get(..number_at(20)?)?;
    start[28..].copy_from_slice(&crc32fast::hash(header).to_le_bytes());
    let own = crc32fast::hash(&start[12..]);
    start[8..12].copy_from_slice(&own.to_le_bytes());
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    set_7z_checksums(&mut bytes);
    steplens::check(&[Input::new("fuzz.zip", bytes)], &Options::default());
});
