//! Checks one AP242 XML file.

use encoding_rs::Encoding;

use super::file::{OnProgress, Outcome, Purpose, Settings};
use super::options::Phase;
use crate::finding::{Coverage, Decision, Findings, codes};
use crate::graph::xml::{Documents, geometry};
use crate::graph::{FileFormat, GraphSource};
use crate::input::{self, Problem};
use crate::package::{self, Need, Needs};
use crate::report::{Checks, FileReport, SchemaUse, Verdict};
use crate::schema::Budget;
use crate::xml::{Edition, Tree};
use crate::{guide, xml};

/// The syntax and schema layers. Also gives the encoding that was used.
pub fn read(
    bytes: Vec<u8>,
    settings: &Settings,
    findings: &mut Findings,
    on_progress: OnProgress<'_>,
) -> Result<(Tree, &'static Encoding), Problem> {
    let (text, encoding) = input::decode_xml(bytes, settings.encoding, findings)?;
    let length = text.len();
    Ok((xml::read(text, findings, &mut |done| on_progress(Phase::Checking, done, length)), encoding))
}

pub fn check(
    path: &str,
    bytes: Vec<u8>,
    edition: Edition,
    settings: &Settings,
    on_progress: OnProgress<'_>,
) -> Result<(Outcome, Tree), Problem> {
    let mut findings = Findings::default();
    let (mut tree, encoding) = read(bytes, settings, &mut findings, on_progress)?;
    let header = xml::header(&tree, &edition);
    let documents = Documents::read(&tree);
    let guide = guide::check_xml(&tree, &documents, &mut findings);
    if tree.budget.is_spent() {
        findings.add(&codes::LIMIT_EXCEEDED, "graph", None, Budget::refusal);
    }

    let graph = &documents.graph;
    let geometry = (settings.purpose == Purpose::Comparison).then(|| geometry::read(&tree, graph, &documents.units));
    if !settings.is_package {
        package::note_files_not_checked(path, graph, &tree, std::iter::empty(), &mut findings);
    }
    let findings = findings.finish(tree.text.as_bytes(), &tree.lines);
    let needs = settings.is_package.then(|| Needs {
        wanted: Need::all_in(graph, &tree),
        anchors: Default::default(),
        is_whole: !GraphSource::is_incomplete(&tree),
    });
    let report = FileReport {
        path: path.to_owned(),
        format: Some(FileFormat::Xml),
        verdict: Verdict::of(&findings),
        decision: Decision::of(findings.iter().map(|finding| finding.impact)),
        instances: tree.element_count(),
        lost: 0,
        encoding: encoding.name().to_lowercase(),
        header,
        schema: SchemaUse { declared: vec![edition.namespace], checked_as: Some(edition.title) },
        checks: Checks {
            syntax: Coverage::whole_if(!tree.is_incomplete()),
            schema: Coverage::Partial,
            rules: Coverage::Skipped,
            guide,
            package: Coverage::Skipped,
        },
        findings,
        external_files: package::needed_files(graph).count(),
        length_units: documents.units.names,
        graph: documents.graph,
    };
    // What the check has spent must not keep a viewer from reading.
    tree.budget = Budget::for_file(tree.text.len());
    Ok((Outcome { report, needs, geometry }, tree))
}
