//! Checks ISO 10303-21 (STEP) files and deliveries, and reads which documents belong to which part.
//!
//! ```
//! use steplens::{Input, Options, Verdict};
//!
//! let page = Input::new("valve.stp", b"<!DOCTYPE html>".to_vec());
//! let report = steplens::check(&[page], &Options::default());
//! assert_eq!(report.verdict, Verdict::Unreadable);
//! ```

mod delivery;
mod express;
mod finding;
#[cfg(test)]
mod generated;
mod graph;
mod guide;
mod input;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod limits;
mod options;
mod package;
mod part21;
mod report;
mod rules;
mod schema;
mod text;
#[cfg(any(test, feature = "wasm"))]
mod viewer;
#[cfg(feature = "wasm")]
mod wasm;

use finding::Findings;
pub use input::{Input, Source};
pub use options::{Error, Options, Phase, Progress, Schema};
pub use report::*;
use schema::{Model, Offer};

/// What the command line shares with the library. It is no part of the public surface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod for_cli {
    pub use crate::limits::{FILE_BYTES, SCHEMA_BYTES};
    pub use crate::text::wording::printable;
}

/// Checks one drop: a file, or the files of a folder, or several files and archives together.
pub fn check(inputs: &[Input], options: &Options<'_>) -> Report {
    delivery::check(inputs, options).report
}

type Tell<'t> = &'t mut dyn FnMut(Phase, usize, usize);

/// The syntax and schema layers, which are one pass.
fn read(
    bytes: Vec<u8>,
    options: &Options<'_>,
    offers: &[Offer],
    findings: &mut Findings,
    tell: Tell<'_>,
) -> Result<(Model, String), input::Problem> {
    let decoded = input::decode(bytes, options.encoding, findings)?;
    let length = decoded.text.len();
    let model = schema::read(decoded.text, decoded.has_raw_text, offers, findings, &mut |done| {
        tell(Phase::Checking, done, length)
    });
    Ok((model, decoded.encoding.name().to_lowercase()))
}

/// Every layer that looks at one file alone.
fn check_file(
    path: &str,
    bytes: Vec<u8>,
    options: &Options<'_>,
    offers: &[Offer],
    tell: Tell<'_>,
) -> Result<(FileReport, Model), input::Problem> {
    let mut findings = Findings::default();
    let (model, encoding) = read(bytes, options, offers, &mut findings, tell)?;
    let documents = graph::part21::Documents::read(&model);
    let (guide, reported) = guide::check(&model, &documents, &mut findings);
    let supplied = model.choice.as_ref().and_then(|choice| choice.offer).filter(|_| !options.skips_rules);
    let rules = supplied.map_or(Coverage::Skipped, |number| {
        let is_reported = |owner: &str, label: &str, instance| guide::is_reported(&reported, owner, label, instance);
        rules::check(&options.schemas[number].program, &model, &is_reported, &mut findings, &mut |done, total| {
            tell(Phase::Rules, done, total)
        })
    });

    let (exchange, findings) = (&model.exchange, findings.finish(&model.text, &model.lines));
    let syntax = Coverage::whole_if(!exchange.is_cut_off && !exchange.has_unread_tail);
    let report = FileReport {
        path: path.to_owned(),
        verdict: Verdict::of(&findings),
        instances: exchange.kept_count(),
        lost: exchange.lost_count(),
        encoding,
        header: exchange.header.clone(),
        schema: SchemaUse {
            declared: exchange.header.as_ref().map_or_else(Vec::new, |header| header.schemas.clone()),
            checked_as: model.choice.as_ref().map(|choice| choice.dictionary.title.clone()),
        },
        checks: Checks { syntax, schema: model.schema_coverage(), rules, guide, package: Coverage::Skipped },
        findings,
        external_files: package::Needs::count(&model, &documents.graph),
        graph: documents.graph,
    };
    Ok((report, model))
}
