//! Collects JSON piece by piece, and passes it on in large blocks.

use std::io::{self, Write};

use serde::Serialize;

use crate::finding::Id;
use crate::text::number;
use crate::text::simd::{self, equal, within};

const BLOCK: usize = 64 << 10;

pub struct Buffer<'w> {
    bytes: Vec<u8>,
    output: &'w mut dyn Write,
}

impl<'w> Buffer<'w> {
    pub fn new(output: &'w mut dyn Write) -> Self {
        Self { bytes: Vec::new(), output }
    }

    /// Adds a piece of JSON as it is. It is inlined, so that a constant is copied without a call.
    #[inline(always)]
    pub fn raw(&mut self, json: &str) -> &mut Self {
        self.bytes.extend_from_slice(json.as_bytes());
        self
    }

    pub fn number(&mut self, number: u64) {
        self.raw(itoa::Buffer::new().format(number));
    }

    pub fn quantity(&mut self, quantity: f64) -> io::Result<()> {
        Ok(number::serialize(&quantity, &mut serde_json::Serializer::new(self))?)
    }

    pub fn id(&mut self, Id(name): Id) {
        self.raw("\"#").number(name);
        self.raw("\"");
    }

    pub fn text(&mut self, text: &str) -> io::Result<()> {
        if needs_escapes(text) {
            return self.value(&text);
        }
        self.raw("\"").raw(text).raw("\"");
        Ok(())
    }

    pub fn text_or_null(&mut self, text: Option<&str>) -> io::Result<()> {
        match text {
            Some(text) => self.text(text),
            None => self.value(&()),
        }
    }

    /// `key` is the JSON before the text. Without a text, it is left out too.
    #[inline(always)]
    pub fn optional_text(&mut self, key: &str, text: Option<&str>) -> io::Result<()> {
        text.map_or(Ok(()), |text| self.raw(key).text(text))
    }

    pub fn value(&mut self, value: &impl Serialize) -> io::Result<()> {
        Ok(serde_json::to_writer(self, value)?)
    }

    pub fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write_item: impl FnMut(T, &mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.raw("[");
        for (number, item) in items.into_iter().enumerate() {
            if number > 0 {
                self.raw(",");
            }
            write_item(item, self)?;
            self.flush_if_full()?;
        }
        self.raw("]");
        Ok(())
    }

    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.bytes.len() >= BLOCK { self.flush() } else { Ok(()) }
    }
}

/// For serde, which writes all that is not written directly.
impl Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.bytes.extend_from_slice(bytes);
        self.flush_if_full()
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.write_all(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }
}

fn needs_escapes(text: &str) -> bool {
    simd::any(text.as_bytes(), |lanes| within(lanes, 0, 0x1f) | equal(lanes, b'"') | equal(lanes, b'\\'))
}
