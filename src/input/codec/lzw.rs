//! Unpacks the `.Z` files of Unix `compress`. It differs from the LZW of GIF and TIFF, which libraries offer:
//! codes have up to 16 bits, there is no end code, and a change of width skips to the next group of eight codes.

use std::io::{self, BufRead, Read};

const FIRST_WIDTH: u32 = 9;
const WIDTH_MASK: u8 = 0x1f;
const HAS_CLEAR_CODE: u8 = 0x80;
const CLEAR: usize = 256;

/// An earlier string and one more byte.
#[derive(Clone, Copy, Default)]
struct Phrase {
    prefix: u16,
    last: u8,
}

pub struct Decoder<R> {
    packed: R,
    max_width: u32,
    has_clear_code: bool,
    width: u32,
    /// The unread bits of the current group of eight codes, and how many there are.
    group: u128,
    group_bits: u32,
    /// By code. The places of single bytes and of the clear code are not used.
    phrases: Vec<Phrase>,
    previous: Option<u16>,
    /// What is still to be given out of the latest string, in reverse order.
    pending: Vec<u8>,
}

impl<R: BufRead> Decoder<R> {
    pub fn new(mut packed: R) -> io::Result<Self> {
        let mut header = [0; 3];
        packed.read_exact(&mut header)?;
        let max_width = u32::from(header[2] & WIDTH_MASK);
        if !(FIRST_WIDTH..=16).contains(&max_width) {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let has_clear_code = header[2] & HAS_CLEAR_CODE != 0;
        Ok(Self {
            packed,
            max_width,
            has_clear_code,
            width: FIRST_WIDTH,
            group: 0,
            group_bits: 0,
            phrases: vec![Phrase::default(); 256 + usize::from(has_clear_code)],
            previous: None,
            pending: Vec::new(),
        })
    }

    fn set_width(&mut self, width: u32) {
        self.width = width;
        self.group_bits = 0;
    }

    fn next_code(&mut self) -> io::Result<Option<u16>> {
        if self.phrases.len() >= 1 << self.width && self.width < self.max_width {
            self.set_width(self.width + 1);
        }
        if self.group_bits < self.width {
            let mut bytes = [0; 16];
            let length = io::copy(&mut self.packed.by_ref().take(self.width.into()), &mut &mut bytes[..])?;
            self.group = u128::from_le_bytes(bytes);
            self.group_bits = 8 * length as u32;
        }
        if self.group_bits < self.width {
            return Ok(None);
        }
        let code = self.group & ((1 << self.width) - 1);
        self.group >>= self.width;
        self.group_bits -= self.width;
        Ok(Some(code as u16))
    }

    /// Adds the string of a code to `pending`, and gives its first byte.
    fn push_string(&mut self, mut code: u16) -> u8 {
        while code > 255 {
            let phrase = self.phrases[usize::from(code)];
            self.pending.push(phrase.last);
            code = phrase.prefix;
        }
        self.pending.push(code as u8);
        code as u8
    }

    fn decode(&mut self, code: u16) -> io::Result<()> {
        if self.has_clear_code && usize::from(code) == CLEAR {
            self.phrases.truncate(CLEAR + 1);
            self.previous = None;
            self.set_width(FIRST_WIDTH);
            return Ok(());
        }
        let first = match self.previous {
            _ if usize::from(code) < self.phrases.len() => self.push_string(code),
            // The code that is about to be defined: the previous string, and its own first byte again.
            Some(previous) if usize::from(code) == self.phrases.len() => {
                let first = self.push_string(previous);
                self.pending.insert(0, first);
                first
            }
            _ => return Err(io::ErrorKind::InvalidData.into()),
        };
        if let Some(prefix) = self.previous.replace(code)
            && self.phrases.len() < 1 << self.max_width
        {
            self.phrases.push(Phrase { prefix, last: first });
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            if let Some(byte) = self.pending.pop() {
                buffer[filled] = byte;
                filled += 1;
            } else if let Some(code) = self.next_code()? {
                self.decode(code)?;
            } else {
                break;
            }
        }
        Ok(filled)
    }
}
