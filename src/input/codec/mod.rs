//! The compression methods that steplens can unpack.

mod gzip;
mod lzw;
mod zstd;

use std::io::{BufReader, Read};

use lzma_rust2::filter::bcj::BcjReader;
use lzma_rust2::filter::delta::DeltaReader;
use lzma_rust2::{Lzma2Reader, LzmaReader};

use super::problem::Limit;
use super::{Origin, Problem};
use crate::limits;

const BUFFER: usize = 1 << 15;
const SMALLEST_DICTIONARY: u64 = 4096;

/// Where a codec has a `size`, that is the length of its output, as the archive claims it.
#[derive(Clone, Copy)]
pub enum Codec {
    Gzip,
    Zstandard,
    /// The Unix program `compress`, whose files end in `.Z`.
    Lzw,
    Deflate,
    Deflate64,
    Lzma {
        properties: u8,
        dictionary: u64,
        size: u64,
    },
    Lzma2 {
        dictionary: u64,
        size: u64,
    },
    /// Filters that 7-Zip chooses by itself for programs and for sound files.
    X86Branches,
    Delta {
        distance: usize,
    },
}

impl Codec {
    /// `origin` is that of the output.
    pub fn decoder(self, packed: Box<dyn Read>, origin: &Origin) -> Result<Box<dyn Read>, Problem> {
        let packed = BufReader::with_capacity(BUFFER, packed);
        Ok(match self {
            Self::Gzip => Box::new(gzip::Decoder::new(packed)),
            Self::Zstandard => Box::new(zstd::Decoder::new(packed, origin.clone())),
            Self::Lzw => Box::new(lzw::Decoder::new(packed)?),
            Self::Deflate => Box::new(flate2::bufread::DeflateDecoder::new(packed)),
            Self::Deflate64 => Box::new(deflate64::Deflate64Decoder::with_buffer(packed)),
            Self::Lzma { properties, dictionary, size } => Box::new(LzmaReader::new_with_props(
                packed,
                size,
                properties,
                dictionary_size(dictionary, size)?,
                None,
            )?),
            Self::Lzma2 { dictionary, size } => {
                Box::new(Lzma2Reader::new(packed, dictionary_size(dictionary, size)?, None).take(size))
            }
            Self::X86Branches => Box::new(BcjReader::new_x86(packed, 0)),
            Self::Delta { distance } => Box::new(DeltaReader::new(packed, distance)),
        })
    }
}

/// A dictionary holds earlier output, so it never has to be larger than the whole output.
fn dictionary_size(dictionary: u64, output_size: u64) -> Result<u32, Problem> {
    let needed = dictionary.min(output_size).max(SMALLEST_DICTIONARY);
    if needed > limits::DICTIONARY_BYTES { Err(Problem::past(Limit::DictionaryBytes)) } else { Ok(needed as u32) }
}
