//! Reads an input from JavaScript, piece by piece.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::Source;

const READ_AHEAD: u64 = 1 << 16;

/// All inputs share one, so that memory does not grow with their number.
pub type ReadAhead = Rc<RefCell<Fetched>>;

/// The latest small read and what follows it.
#[derive(Default)]
pub struct Fetched {
    /// The number of the input.
    input: usize,
    start: u64,
    bytes: Vec<u8>,
}

impl Fetched {
    fn holds(&self, input: usize, offset: u64) -> bool {
        self.input == input && (self.start..self.start + self.bytes.len() as u64).contains(&offset)
    }
}

#[wasm_bindgen]
extern "C" {
    /// A function that fills the start of a buffer from an offset, and gives the number of bytes.
    type Fill;

    #[wasm_bindgen(method, catch)]
    fn call(fill: &Fill, this: JsValue, offset: f64, buffer: &mut [u8]) -> Result<usize, JsValue>;
}

/// A `Blob` in a browser's worker, or a `Fill` in Node.
pub struct JsSource {
    pub bytes: JsValue,
    pub size: u64,
    pub number: usize,
    pub ahead: ReadAhead,
}

impl JsSource {
    fn fetch(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let length = (self.size - offset).min(buffer.len() as u64) as usize;
        let buffer = &mut buffer[..length];
        let filled = if self.bytes.is_function() {
            self.bytes.unchecked_ref::<Fill>().call(JsValue::NULL, offset as f64, buffer)
        } else {
            read_blob(self.bytes.unchecked_ref(), offset as f64, buffer)
        };
        filled.map_err(|error| io::Error::other(String::from(error.unchecked_into::<js_sys::Error>().message())))
    }
}

fn read_blob(blob: &Blob, start: f64, buffer: &mut [u8]) -> Result<usize, JsValue> {
    let slice = blob.slice_with_f64_and_f64(start, start + buffer.len() as f64)?;
    let bytes = Uint8Array::new(&FileReaderSync::new()?.read_as_array_buffer(&slice)?.into());
    bytes.copy_to(&mut buffer[..bytes.length() as usize]);
    Ok(bytes.length() as usize)
}

impl Source for JsSource {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if offset >= self.size {
            return Ok(0);
        }
        if buffer.len() as u64 >= READ_AHEAD {
            return self.fetch(offset, buffer);
        }
        // Each read is a round trip to another thread or process.
        let mut ahead = self.ahead.borrow_mut();
        if !ahead.holds(self.number, offset) {
            let mut bytes = vec![0; READ_AHEAD as usize];
            let length = self.fetch(offset, &mut bytes)?;
            bytes.truncate(length);
            *ahead = Fetched { input: self.number, start: offset, bytes };
        }
        ahead.bytes.read_at(offset - ahead.start, buffer)
    }
}
