//! A comparison: the earlier delivery is added and read, and then the newer one.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::{Core, ReadAhead};
use crate::compare::{Delivery, compare};
use crate::report::changes;

#[wasm_bindgen]
impl Core {
    /// Takes the inputs that have been added so far.
    fn read_side(&mut self, encoding: Option<String>, on_progress: Function) -> Result<Delivery, JsError> {
        let inputs = std::mem::take(&mut self.inputs);
        // The next inputs are numbered from the start again.
        self.ahead = ReadAhead::default();
        Ok(Delivery::read(&inputs, &self.options(encoding, on_progress)?))
    }

    #[wasm_bindgen(js_name = readEarlier)]
    pub fn read_earlier(&mut self, encoding: Option<String>, on_progress: Function) -> Result<(), JsError> {
        self.earlier = Some(self.read_side(encoding, on_progress)?);
        Ok(())
    }

    /// Gives the `Comparison` as JSON in UTF-8.
    pub fn compare(&mut self, encoding: Option<String>, on_progress: Function) -> Result<Vec<u8>, JsError> {
        let earlier = self.earlier.take().ok_or_else(|| JsError::new("No earlier delivery has been read."))?;
        let comparison = compare(&earlier, &self.read_side(encoding, on_progress)?)?;
        Ok(serde_json::to_vec(self.comparison.insert(comparison))?)
    }

    #[wasm_bindgen(js_name = changesAsCsv)]
    pub fn changes_as_csv(&self) -> Result<Vec<u8>, JsError> {
        let comparison = self.comparison.as_ref().ok_or_else(|| JsError::new("Nothing has been compared."))?;
        let mut bytes = Vec::new();
        changes::write_csv(comparison, &mut bytes)?;
        Ok(bytes)
    }
}
