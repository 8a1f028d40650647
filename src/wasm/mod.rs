//! The only Rust that knows JavaScript. Plain data goes out.

mod comparison;
// The lints run natively, and should see it too.
#[cfg_attr(not(target_arch = "wasm32"), expect(dead_code))]
mod memory;
mod repair;
mod source;

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Function;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::check::{NewEntry, Profile};
use crate::report::csv::{self, Table};
use crate::report::{json, parts, reply};
use crate::schema::Offer;
use crate::viewer::Viewer;
use crate::{Id, Input, Options, Phase, Schema, express, input};
use source::{JsSource, ReadAhead};

const PROGRESS_INTERVAL_MS: f64 = 50.0;

fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

fn instance_name(id: &str) -> Result<Id, JsError> {
    id.trim_start_matches('#').parse().map(Id).map_err(|_| JsError::new("That is no instance name."))
}

/// Whether an EXPRESS file is the schema that one of these FILE_SCHEMA identifiers names.
#[wasm_bindgen(js_name = isNamedBy)]
pub fn is_named_by(schema: &[u8], identifiers: Vec<String>) -> bool {
    let name = express::schema_name(&input::decode_schema(schema));
    name.is_some_and(|name| identifiers.iter().any(|identifier| Offer::is_named(&name, identifier)))
}

/// The text of a profile with one more `[[finding]]`. `profile` is empty if there is none yet.
#[wasm_bindgen(js_name = withProfileEntry)]
pub fn with_profile_entry(
    path: &str,
    profile: &[u8],
    code: &str,
    subject: &str,
    impact: &str,
    reason: &str,
) -> Result<String, JsError> {
    Ok(NewEntry { code, subject, impact, reason }.add_to(path, profile)?)
}

/// One delivery: its inputs and schemas are added, it is checked, and then it answers questions.
#[wasm_bindgen]
#[derive(Default)]
pub struct Core {
    inputs: Vec<Input>,
    schemas: Vec<Schema>,
    profile: Option<Profile>,
    ahead: ReadAhead,
    viewer: Option<Viewer>,
    earlier: Option<crate::compare::Delivery>,
    comparison: Option<crate::Comparison>,
}

#[wasm_bindgen]
impl Core {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        console_error_panic_hook::set_once();
        Self::default()
    }

    #[wasm_bindgen(js_name = addInput)]
    pub fn add_input(
        &mut self,
        path: &str,
        #[wasm_bindgen(unchecked_param_type = "Blob | ((offset: number, buffer: Uint8Array) => number)")]
        bytes: JsValue,
        size: f64,
        is_in_folder: bool,
        is_late: bool,
    ) {
        let input = Input::new(
            path,
            JsSource { bytes, size: size as u64, number: self.inputs.len(), ahead: Rc::clone(&self.ahead) },
        );
        self.inputs.push(Input { is_in_folder, is_late, ..input });
    }

    /// Gives what a report's `checkedAs` calls the schema.
    #[wasm_bindgen(js_name = addSchema)]
    pub fn add_schema(&mut self, path: &str, bytes: &[u8], is_by_name_only: bool) -> Result<String, JsError> {
        let schema = Schema { is_by_name_only, ..Schema::parse(path, bytes)? };
        let title = schema.dictionary.title.clone();
        self.schemas.push(schema);
        Ok(title)
    }

    /// A report that already exists is graded again. A profile that cannot be used changes nothing.
    #[wasm_bindgen(js_name = setProfile)]
    pub fn set_profile(&mut self, path: &str, bytes: Option<Vec<u8>>) -> Result<(), JsError> {
        self.profile = bytes.map(|bytes| Profile::parse(path, &bytes)).transpose()?;
        if let Some(viewer) = &mut self.viewer {
            viewer.grade(self.profile.as_ref());
        }
        Ok(())
    }

    fn options(&self, encoding: Option<String>, on_progress: Function) -> Result<Options<'static>, JsError> {
        let mut options =
            Options { schemas: self.schemas.clone(), profile: self.profile.clone(), ..Options::default() };
        if let Some(label) = encoding {
            options = options.encoding(&label)?;
        }
        let told_at = Cell::new(0.0);
        let last_phase = Cell::new(Phase::Reading);
        Ok(options.on_progress(move |progress| {
            let now = js_sys::Date::now();
            // A slow rule may keep the next message away for long, so the start of the rules is always told.
            let starts_rules = last_phase.replace(progress.phase) != progress.phase && progress.phase == Phase::Rules;
            if starts_rules || (now - told_at.get()).abs() >= PROGRESS_INTERVAL_MS {
                told_at.set(now);
                _ = to_js(progress).map(|progress| on_progress.call1(&JsValue::NULL, &progress));
            }
        }))
    }

    pub fn check(&mut self, encoding: Option<String>, skips_rules: bool, on_progress: Function) -> Result<(), JsError> {
        let options = Options { skips_rules, ..self.options(encoding, on_progress)? };
        self.viewer = Some(Viewer::check(&self.inputs, options));
        Ok(())
    }

    fn viewer(&mut self) -> Result<&mut Viewer, JsError> {
        self.viewer.as_mut().ok_or_else(|| JsError::new("Nothing has been checked."))
    }

    /// The report in UTF-8: `format` is 'json', 'parts', 'references' or 'findings'.
    pub fn export(&mut self, format: &str) -> Result<Vec<u8>, JsError> {
        let (report, mut bytes) = (self.viewer()?.report(), Vec::new());
        match format {
            "json" => json::write(report, &mut bytes)?,
            "parts" => parts::write_csv(&report.structure, &mut bytes)?,
            "references" => csv::write(report, Table::References, &mut bytes)?,
            _ => csv::write(report, Table::Findings, &mut bytes)?,
        }
        Ok(bytes)
    }

    pub fn reply(&mut self, delivery: &str, unversioned: Vec<String>) -> Result<String, JsError> {
        Ok(reply::write(self.viewer()?.report(), delivery, &unversioned))
    }

    pub fn content(&mut self, path: &str) -> Result<Vec<u8>, JsError> {
        self.viewer()?.content(path).map_err(|message| JsError::new(&message))
    }

    #[wasm_bindgen(js_name = pathForLateFile)]
    pub fn path_for_late_file(&mut self, name: &str) -> Result<String, JsError> {
        Ok(self.viewer()?.path_for_late_file(name))
    }

    fn model(&mut self, path: &str) -> Result<&crate::check::ParsedFile, JsError> {
        self.viewer()?.model(path).map_err(|message| JsError::new(&message))
    }

    #[wasm_bindgen(unchecked_return_type = "unknown")]
    pub fn inspect(&mut self, path: &str, id: &str) -> Result<JsValue, JsError> {
        to_js(&self.model(path)?.inspect(instance_name(id)?))
    }

    #[wasm_bindgen(unchecked_return_type = "unknown")]
    pub fn users(&mut self, path: &str, id: &str) -> Result<JsValue, JsError> {
        to_js(&self.model(path)?.users(instance_name(id)?))
    }

    #[wasm_bindgen(js_name = elementWithUid)]
    pub fn element_with_uid(&mut self, path: &str, uid: &str) -> Result<Option<String>, JsError> {
        Ok(self.model(path)?.element_with_uid(uid).map(|id| id.to_string()))
    }

    #[wasm_bindgen(js_name = entityCounts, unchecked_return_type = "unknown")]
    pub fn entity_counts(&mut self, path: &str) -> Result<JsValue, JsError> {
        to_js(&self.model(path)?.entity_counts())
    }

    fn source(&mut self, path: &str) -> Result<crate::viewer::Source<'_>, JsError> {
        self.viewer()?.source(path).map_err(|message| JsError::new(&message))
    }

    #[wasm_bindgen(js_name = rowCount)]
    pub fn row_count(&mut self, path: &str) -> Result<usize, JsError> {
        Ok(self.source(path)?.row_count())
    }

    #[wasm_bindgen(unchecked_return_type = "unknown")]
    pub fn rows(&mut self, path: &str, first: usize, count: usize) -> Result<JsValue, JsError> {
        to_js(&self.source(path)?.rows(first, count))
    }

    #[wasm_bindgen(js_name = rowAt)]
    pub fn row_at(&mut self, path: &str, line: u32, column: u32) -> Result<usize, JsError> {
        Ok(self.source(path)?.row_at(line, column))
    }

    pub fn search(&mut self, path: &str, text: &str, row: usize, is_backward: bool) -> Result<Option<usize>, JsError> {
        Ok(self.source(path)?.search(text, row, is_backward))
    }
}
