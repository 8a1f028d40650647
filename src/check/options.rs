//! The arguments of `check`, beside its inputs.

use std::sync::Arc;

use encoding_rs::Encoding;
use serde::Serialize;

use super::error::Error;
use super::profile::Profile;
use crate::schema::{Dictionary, facts};
use crate::text::position::Position;
use crate::text::wording::{grouped, quoted};
use crate::{express, input, limits, rules};

/// An EXPRESS long form, ready to check against. Clones share it, also between threads.
#[derive(Clone)]
pub struct Schema {
    pub(crate) dictionary: Arc<Dictionary>,
    pub(crate) program: Arc<rules::Program>,
    /// It never stands in for a schema of another name.
    pub(crate) is_by_name_only: bool,
}

const _: fn(Schema) -> Box<dyn Send + Sync> = |schema| Box::new(schema);

impl Schema {
    /// `path` is only for messages.
    pub fn parse(path: &str, bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > limits::SCHEMA_BYTES {
            return Err(Error::new(format!(
                "{path} has more than {} bytes, which is steplens's limit for a schema.",
                grouped(limits::SCHEMA_BYTES as u64)
            )));
        }
        let text = input::decode_schema(bytes);
        Self::compile(&text).map_err(|express::Error { offset, message }| {
            let Position { line, column } = Position::START.advanced(text.as_bytes(), 0, offset);
            Error::new(format!(
                "{path}:{line}:{column}: this EXPRESS schema cannot be used. At line {line}, {message}."
            ))
        })
    }

    fn compile(text: &str) -> express::Result<Self> {
        let schema = express::parse(text)?;
        let facts = facts::lines(&schema)?;
        let lines: Vec<&str> = facts.iter().map(|fact| fact.text.as_str()).collect();
        let linked = Dictionary::link(&schema.name, &schema.name.to_uppercase(), &lines);
        let mut dictionary =
            linked.map_err(|fault| express::Error { offset: facts[fault.line].offset, message: fault.message })?;
        dictionary.constants = Some(facts::constants(&schema));
        let dictionary = Arc::new(dictionary);
        let program = Arc::new(rules::Program::compile(&schema, text, Arc::clone(&dictionary)));
        Ok(Self { dictionary, program, is_by_name_only: false })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Phase {
    /// `done` and `total` count bytes.
    Reading,
    /// `done` and `total` count bytes.
    Checking,
    /// `done` and `total` count rules.
    Rules,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Progress {
    /// The file at hand.
    pub path: String,
    pub files_done: usize,
    /// It grows as archives are opened.
    pub files_total: usize,
    pub phase: Phase,
    pub done: usize,
    pub total: usize,
}

type OnProgress<'o> = Box<dyn Fn(&Progress) + 'o>;

#[derive(Default)]
pub struct Options<'o> {
    pub(crate) schemas: Vec<Schema>,
    pub(crate) profile: Option<Profile>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) on_progress: Option<OnProgress<'o>>,
    /// The page shows the other layers first.
    pub(crate) skips_rules: bool,
    #[cfg(feature = "cli")]
    pub(crate) jobs: Option<std::num::NonZeroUsize>,
}

impl<'o> Options<'o> {
    /// Adds a schema. It replaces the dictionary for the files that name it, and its rules are
    /// evaluated. If it is the only one and no file names it, it is used for every file.
    pub fn schema(mut self, schema: Schema) -> Self {
        self.schemas.push(schema);
        self
    }

    /// Reads files in the encoding with this WHATWG label, and makes no guess.
    pub fn encoding(self, label: &str) -> Result<Self, Error> {
        match Encoding::for_label_no_replacement(label.as_bytes()) {
            Some(encoding) => Ok(Self { encoding: Some(encoding), ..self }),
            None => Err(Error::new(format!(
                "{} is no encoding. Try utf-8, windows-1252, shift_jis or gb18030.",
                quoted(label)
            ))),
        }
    }

    /// Grades the findings by a receiver's own terms.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Checks the files of a delivery on this many threads. The report is the same for any number. By default, no
    /// thread is started. With more than one, progress tells only of reading and of the files that are done.
    #[cfg(feature = "cli")]
    pub fn jobs(self, jobs: std::num::NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    pub fn on_progress(self, listener: impl Fn(&Progress) + 'o) -> Self {
        Self { on_progress: Some(Box::new(listener)), ..self }
    }
}
