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
    bytes_given: u64,
    /// How many of those came before the current frame.
    frame_start: u64,
    packed: R,
    frame: FrameDecoder,
    is_in_frame: bool,
}

impl<R: BufRead> Decoder<R> {
    pub fn new(packed: R, origin: Origin) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(limits::DICTIONARY_BYTES);
        Self { origin, bytes_given: 0, frame_start: 0, packed, frame, is_in_frame: false }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        self.frame_start = self.bytes_given;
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
        // The library fills its whole window before it gives any output of a frame. So a look at a file's first bytes may be
        // much work, and that is counted against the limit too.
        if self.bytes_given == self.frame_start {
            let held_back = self.frame.blocks_decoded() as u64 * LARGEST_BLOCK;
            self.origin.count_unpacked(self.frame_start + held_back.min(limits::DICTIONARY_BYTES))?;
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
                return self.frame.read(buffer).inspect(|&count| self.bytes_given += count as u64);
            } else if self.frame.is_finished() {
                self.end_frame()?;
            } else {
                self.decode_block()?;
            }
        }
    }
}
