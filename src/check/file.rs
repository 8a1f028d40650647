//! Checks one file. This is the seam: bytes go in, and an outcome that owns its data comes out.

use encoding_rs::Encoding;

use super::options::{Phase, Schema};
use super::{part21, xml};
use crate::graph::geometry::Geometry;
use crate::input::{self, Problem, SharedEncoding};
use crate::package::Needs;
use crate::report::FileReport;
use crate::schema::{Model, Offer};
use crate::xml::Tree;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Report,
    /// Digests are made, and the rules of a schema file are not evaluated.
    Comparison,
}

/// How each file of a delivery is checked.
#[derive(Clone)]
pub struct Settings {
    pub schemas: Vec<Schema>,
    /// One for each of the schemas.
    pub offers: Vec<Offer>,
    pub encoding: Option<&'static Encoding>,
    /// What the delivery's files suggest together, for those whose encoding has to be guessed.
    pub shared_encoding: Option<SharedEncoding>,
    pub skips_rules: bool,
    pub purpose: Purpose,
    /// A file that was given alone has no others to look for, so its needs are not worked out.
    pub is_package: bool,
}

/// All that is kept of a file once it has been checked.
pub struct Outcome {
    pub report: FileReport,
    /// `None` for a file that was given alone.
    pub needs: Option<Needs>,
    /// Only for a comparison.
    pub geometry: Option<Geometry>,
}

// An outcome may be made on another thread than the one that reads the file.
const _: fn(Outcome) -> Box<dyn Send> = |outcome| Box::new(outcome);

/// Is told the phase, how much of it is done, and how much there is.
pub type OnProgress<'p> = &'p mut dyn FnMut(Phase, usize, usize);

/// A file's text with its index. It is only for a viewer, which may keep it.
#[cfg_attr(not(any(test, feature = "wasm")), expect(dead_code))]
pub enum ParsedFile {
    Part21(Box<Model>),
    Xml(Box<Tree>),
}

/// Runs every layer that looks at one file alone.
pub fn check_file(
    path: &str,
    bytes: Vec<u8>,
    settings: &Settings,
    on_progress: OnProgress<'_>,
) -> Result<(Outcome, ParsedFile), Problem> {
    if let Some(edition) = input::xml_edition(&bytes) {
        let (outcome, tree) = xml::check(path, bytes, edition, settings, on_progress)?;
        return Ok((outcome, ParsedFile::Xml(Box::new(tree))));
    }
    let (outcome, model) = part21::check(path, bytes, settings, on_progress)?;
    Ok((outcome, ParsedFile::Part21(Box::new(model))))
}

/// Reads a file that was checked before, without judging it again.
#[cfg(any(test, feature = "wasm"))]
pub fn parse_file(bytes: Vec<u8>, settings: &Settings) -> Result<ParsedFile, Problem> {
    let findings = &mut crate::finding::Findings::default();
    let on_progress = &mut |_, _, _| {};
    Ok(match input::xml_edition(&bytes) {
        Some(_) => ParsedFile::Xml(Box::new(xml::read(bytes, settings, findings, on_progress)?.0)),
        None => ParsedFile::Part21(Box::new(part21::read(bytes, settings, findings, None, on_progress)?.0)),
    })
}
