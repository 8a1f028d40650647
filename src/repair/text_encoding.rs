//! The encoding of a repaired file.

use encoding_rs::{CoderResult, Encoding};

#[derive(Clone, Copy, PartialEq)]
pub enum TextEncoding {
    /// The file was UTF-8, and stays so.
    Utf8,
    /// The file was in another encoding, which is known. It becomes ASCII, with escapes for all other characters.
    Escaped,
    /// The file stays in its encoding, and all text beyond ASCII keeps its bytes.
    Legacy(&'static Encoding),
}

/// Gives the text in the encoding, piece by piece.
pub fn encode(text: &[u8], encoding: &'static Encoding, mut write: impl FnMut(&[u8])) {
    let mut encoder = encoding.new_encoder();
    let mut rest = str::from_utf8(text).unwrap_or_default();
    let mut buffer = [0; 1 << 12];
    loop {
        let (result, read, written, _) = encoder.encode_from_utf8(rest, &mut buffer, true);
        write(&buffer[..written]);
        rest = &rest[read..];
        if result == CoderResult::InputEmpty {
            return;
        }
    }
}

/// Whether encoding the text gives the bytes that it came from. Some encodings have two ways to write a character,
/// a line end may have stood inside one, and UTF-16 has no encoder.
pub fn can_be_restored(text: &[u8], encoding: &'static Encoding, checksum: u32) -> bool {
    let mut hasher = crc32fast::Hasher::new();
    encode(text, encoding, |piece| hasher.update(piece));
    hasher.finalize() == checksum
}
