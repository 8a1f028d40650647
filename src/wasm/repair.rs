//! A repair, whose output goes to JavaScript piece by piece. So it may be larger than the core's memory.

use std::io::{self, BufWriter, Write};

use js_sys::{Function, Uint8Array};
use wasm_bindgen::prelude::*;

use super::Core;
use crate::repair::write_copy;

const PIECE_BYTES: usize = 4 << 20;

/// A function that takes each piece in a `Uint8Array` of its own.
struct JsOutput(Function);

impl Write for JsOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(PIECE_BYTES)];
        match self.0.call1(&JsValue::NULL, &Uint8Array::from(piece)) {
            Ok(_) => Ok(piece.len()),
            Err(error) => Err(io::Error::other(String::from(error.unchecked_into::<js_sys::Error>().message()))),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[wasm_bindgen]
impl Core {
    /// Gives the `Repair` as JSON in UTF-8.
    pub fn fix(&self, encoding: Option<String>, on_piece: Function, on_progress: Function) -> Result<Vec<u8>, JsError> {
        let output = BufWriter::with_capacity(PIECE_BYTES, JsOutput(on_piece));
        let repair = write_copy(&self.inputs, &self.options(encoding, on_progress)?, output)?;
        Ok(serde_json::to_vec(&repair)?)
    }
}
