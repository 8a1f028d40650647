//! Unpacks gzip (RFC 1952). Like the gzip program, it reads every member and ignores padding after the last.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

const FIRST_BYTE: u8 = 0x1f;

pub struct Decoder<R> {
    /// `None` after the last member.
    member: Option<GzDecoder<R>>,
}

impl<R: BufRead> Decoder<R> {
    pub fn new(packed: R) -> Self {
        Self { member: Some(GzDecoder::new(packed)) }
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = member.get_mut().fill_buf()?.first() == Some(&FIRST_BYTE);
            self.member = match self.member.take() {
                Some(finished) if has_more => Some(GzDecoder::new(finished.into_inner())),
                _ => None,
            };
        }
        Ok(0)
    }
}
