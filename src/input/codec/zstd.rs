//! Unpacks Zstandard (RFC 8878): every frame, each against its checksum.

use std::io::{self, BufRead, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::input::problem::Limit;
use crate::input::{Origin, Problem};
use crate::limits;

const LARGEST_BLOCK: u64 = 128 << 10;

pub struct Decoder<R> {
    origin: Origin,
    has_output: bool,
    packed: R,
    frame: FrameDecoder,
    is_in_frame: bool,
}

impl<R: BufRead> Decoder<R> {
    pub fn new(packed: R, origin: Origin) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(limits::DICTIONARY_BYTES);
        Self { origin, has_output: false, packed, frame, is_in_frame: false }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink())?;
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => return Err(Problem::past(Limit::DictionaryBytes).into()),
            Err(_) => return Err(self.failure()),
        }
        Ok(())
    }

    fn decode_block(&mut self) -> io::Result<()> {
        // The library fills its whole window before it gives any output. So a look at a file's first bytes may be
        // much work, and that is counted against the limit too.
        if !self.has_output {
            let held_back = self.frame.blocks_decoded() as u64 * LARGEST_BLOCK;
            self.origin.count_unpacked(held_back.min(limits::DICTIONARY_BYTES))?;
        }
        match self.frame.decode_blocks(&mut self.packed, BlockDecodingStrategy::UptoBlocks(1)) {
            Ok(_) => Ok(()),
            Err(_) => Err(self.failure()),
        }
    }

    /// The library does not pass on an error of the source. If there was one, reading again shows it.
    fn failure(&mut self) -> io::Error {
        self.packed.fill_buf().err().unwrap_or_else(|| io::ErrorKind::InvalidData.into())
    }

    fn end_frame(&mut self) -> io::Result<()> {
        self.is_in_frame = false;
        match self.frame.get_checksum_from_data() {
            Some(stated) if Some(stated) != self.frame.get_calculated_checksum() => {
                Err(Problem::corrupt("its checksum is wrong").into())
            }
            _ => Ok(()),
        }
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                // No frame starts with a zero byte, so that is padding.
                if matches!(self.packed.fill_buf()?, [] | [0, ..]) {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.frame.can_collect() > 0 {
                self.has_output = true;
                return self.frame.read(buffer);
            } else if self.frame.is_finished() {
                self.end_frame()?;
            } else {
                self.decode_block()?;
            }
        }
    }
}
