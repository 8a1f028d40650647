//! Checks one Part 21 file.

use encoding_rs::Encoding;

use super::file::{OnProgress, Outcome, Purpose, Settings};
use super::options::Phase;
use crate::finding::{Coverage, Decision, Findings, Impact, Spot, codes};
use crate::graph::part21::losses::Losses;
use crate::graph::part21::{Documents, digest};
use crate::graph::{FileFormat, Graph, GraphSource, NodeKind};
use crate::input::{self, Problem};
use crate::package::{self, Need, Needs};
use crate::part21::External;
use crate::report::{Checks, FileReport, SchemaUse, Verdict};
use crate::schema::{self, Budget, Model, StoredRecords};
use crate::{guide, rules};

/// The syntax and schema layers, which are one pass. Also gives the encoding that was used.
pub fn read(
    bytes: Vec<u8>,
    settings: &Settings,
    findings: &mut Findings,
    stored: Option<&mut StoredRecords>,
    on_progress: OnProgress<'_>,
) -> Result<(Model, &'static Encoding), Problem> {
    let decoded = input::decode(bytes, settings.encoding, settings.shared_encoding, findings)?;
    let length = decoded.text.len();
    let mut on_bytes_read = |done| on_progress(Phase::Checking, done, length);
    let model = schema::read(decoded.text, decoded.characters, &settings.offers, findings, stored, &mut on_bytes_read);
    Ok((model, decoded.encoding))
}

pub fn check(
    path: &str,
    bytes: Vec<u8>,
    settings: &Settings,
    on_progress: OnProgress<'_>,
) -> Result<(Outcome, Model), Problem> {
    let mut findings = Findings::default();
    let mut stored = StoredRecords::default();
    let (model, encoding) = read(bytes, settings, &mut findings, Some(&mut stored), on_progress)?;
    crate::repair::select(&model, &mut findings);
    let documents = Documents::read(&model, stored);
    let (guide, reported) = guide::check_part21(&model, &documents, &mut findings);
    if model.budget.is_spent() {
        findings.add(&codes::LIMIT_EXCEEDED, "graph", None, Budget::refusal);
    }
    let rules = check_rules(&model, settings, &reported, &mut findings, on_progress);

    let losses = Losses::new(&model);
    findings.grade_losses(|loss, spot| losses.impact(loss, spot));
    drop(losses);
    let is_guess = settings.encoding.is_none() && encoding.is_ascii_compatible();
    if is_guess && findings.has(codes::NOT_UTF8.name) && has_identity_beyond_ascii(&documents.graph) {
        findings.set_impact(&codes::NOT_UTF8, Impact::Review);
    }

    let exchange = &model.exchange;
    let length_units = documents.shapes.length_units();
    let graph = &documents.graph;
    let geometry = (settings.purpose == Purpose::Comparison).then(|| digest::read(&model, &documents.shapes, graph));
    if !settings.is_package {
        let uris =
            externals(&model).map(|external| (external.uri.as_str(), Spot::within(external.offset, external.name)));
        package::note_files_not_checked(path, graph, &model, uris, &mut findings);
    }
    let findings = findings.finish(&model.text, &model.lines);
    let needs = settings.is_package.then(|| needs(&model, graph));
    let report = FileReport {
        path: path.to_owned(),
        format: Some(FileFormat::Part21),
        verdict: Verdict::of(&findings),
        decision: Decision::of(findings.iter().map(|finding| finding.impact)),
        instances: exchange.kept_count(),
        lost: exchange.lost_count(),
        encoding: encoding.name().to_lowercase(),
        header: exchange.header.clone(),
        schema: SchemaUse {
            declared: exchange.header.as_ref().map_or_else(Vec::new, |header| header.schemas.clone()),
            checked_as: model.choice.as_ref().map(|choice| choice.dictionary.title.clone()),
        },
        checks: Checks {
            syntax: Coverage::whole_if(!exchange.is_cut_off && !exchange.has_unread_tail),
            schema: model.schema_coverage(),
            rules,
            guide,
            package: Coverage::Skipped,
        },
        findings,
        external_files: package::needed_files(graph).count() + externals(&model).count(),
        length_units,
        graph: documents.graph,
    };
    Ok((Outcome { report, needs, geometry }, model))
}

/// Whether an id or a file name would be read wrongly if the guess at the encoding is wrong.
fn has_identity_beyond_ascii(graph: &Graph) -> bool {
    let addresses = graph.locations().map(|(location, _)| location.address.as_str());
    // Not versions and views: some exporters write a translated word for 'any' or 'unknown' as their ids.
    let items = graph.nodes_of([NodeKind::Part, NodeKind::Document, NodeKind::File, NodeKind::PlainDocument]);
    let names = items.flat_map(|item| [item.stated_id(), item.inferred_address()]).flatten();
    addresses.chain(names).any(|text| !text.is_ascii())
}

/// Only a supplied schema file has rules.
fn check_rules(
    model: &Model,
    settings: &Settings,
    reported: &guide::Reported,
    findings: &mut Findings,
    on_progress: OnProgress<'_>,
) -> Coverage {
    let supplied = model.choice.as_ref().and_then(|choice| choice.offer);
    let Some(number) = supplied.filter(|_| !settings.skips_rules) else { return Coverage::Skipped };
    let is_reported = |owner: &str, label: &str, instance| reported.contains(owner, label, instance);
    let mut on_rule_done = |done, total| on_progress(Phase::Rules, done, total);
    rules::check(&settings.schemas[number].program, model, &is_reported, findings, &mut on_rule_done)
}

/// The entries of the REFERENCE section that refer to something in another file.
fn externals(model: &Model) -> impl Iterator<Item = &External> {
    model.exchange.externals.iter().filter(|external| model.exchange.is_elsewhere(external))
}

fn needs(model: &Model, graph: &Graph) -> Needs {
    let mut wanted = Need::all_in(graph, model);
    for external in externals(model) {
        let sign = if external.is_value { '@' } else { '#' };
        let place = model.place(Spot::within(external.offset, external.name));
        wanted.push(Need::for_uri(format!("{sign}{}", external.name.0), &external.address(), place));
    }
    Needs { wanted, anchors: model.exchange.anchors.clone(), is_whole: model.exchange.is_whole() }
}
