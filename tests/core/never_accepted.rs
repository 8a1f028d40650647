//! A file with part of its shape, structure or documents gone is never accepted.
//!
//! The damage is random and seeded. Whether something is gone is decided here from the text alone, without the
//! product's own idea of what is needed.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use steplens::{Decision, Report};

use crate::models::*;
use crate::support::*;

/// A delivery that is ready to use. Its first file is the one that is damaged.
type Delivery = Vec<(&'static str, String)>;

fn deliveries() -> Vec<Delivery> {
    let pdf = || "%PDF-1.4\n%%EOF\n".to_owned();
    let valve = vec![
        ("valve.stp", VALVE.to_owned()),
        ("manual/manual.odt", "text".into()),
        ("manual/manual.pdf", pdf()),
        ("manual/exploded-view.svg", "<svg/>".into()),
        ("seat-ring.dxf", "0".into()),
    ];
    let mut rack = Model::new();
    let top = rack.empty("RACK", "A");
    let pin = rack.solid("PIN", "B", INCH);
    let foot = rack.stub("FOOT", "C", "foot.stp");
    rack.places(top, pin, "1.,2.,3.", "0.,1.,0.");
    rack.places(top, foot, "4.,5.,6.", "1.,0.,0.");
    rack.refer(pin, "pin.pdf", "mandatory");
    let rack = vec![("rack.stp", rack.text()), ("foot.stp", leaf("FOOT", "C")), ("pin.pdf", pdf())];
    vec![valve, rack, vec![("pins.stp", two_pins(2, "20.,10.,10."))]]
}

fn check_delivery(delivery: &Delivery) -> Report {
    check_files(&delivery.iter().map(|(path, text)| (*path, text.as_str())).collect::<Vec<_>>())
}

/// The records of a sound file by name. Our samples have no semicolon in a string or comment.
fn records(text: &str) -> BTreeMap<&str, &str> {
    let starts = text.match_indices('#').map(|(start, _)| &text[start..]);
    let record = |rest| {
        let record = str::split_inclusive(rest, ';').next()?;
        let (name, _) =
            record.split_once('=').filter(|(name, _)| name[1..].bytes().all(|byte| byte.is_ascii_digit()))?;
        Some((name, record))
    };
    starts.filter_map(record).collect()
}

/// The names after a record's own, each with where it starts.
fn references(record: &str) -> Vec<(usize, &str)> {
    let is_in_string = |start: usize| record[..start].matches('\'').count() % 2 == 1;
    let name =
        |start: usize| &record[start..start + 1 + record[start + 1..].bytes().take_while(u8::is_ascii_digit).count()];
    record
        .match_indices('#')
        .skip(1)
        .filter(|&(start, _)| !is_in_string(start))
        .map(|(start, _)| (start, name(start)))
        .collect()
}

/// The records that state a shape, a usage or a document, and all that they lead to.
fn content<'t>(records: &BTreeMap<&'t str, &'t str>) -> BTreeSet<&'t str> {
    const STATEMENTS: [&str; 8] = [
        "=SHAPE_DEFINITION_REP",
        "=CONTEXT_DEPENDENT_SHAPE",
        "=NEXT_ASSEMBLY",
        "=APPLIED_DOCUMENT_",
        "=DOCUMENT_PRODUCT_EQ",
        "=PRODUCT_DEFINITION_WITH",
        "=APPLIED_EXTERNAL_ID",
        "=PRODUCT_DEFINITION(",
    ];
    const CONTEXTS: [&str; 3] = ["=APPLICATION_CONTEXT", "=PRODUCT_CONTEXT", "=PRODUCT_DEFINITION_CONTEXT"];
    let is_any = |name: &str, starts: &[&str]| starts.iter().any(|start| records[name].contains(start));
    let mut open: Vec<&str> = records.keys().copied().filter(|name| is_any(name, &STATEMENTS)).collect();
    let mut found = BTreeSet::new();
    while let Some(name) = open.pop() {
        if !is_any(name, &CONTEXTS) && found.insert(name) {
            open.extend(references(records[name]).into_iter().map(|(_, name)| name));
        }
    }
    found
}

/// `None` where this kind of damage does not apply to the record, or takes nothing away.
fn damaged(text: &str, record: &str, is_referred_to: bool, kind: u8, at: Index) -> Option<String> {
    let records = records(text);
    let content = content(&records);
    let body = record.find('=')? + 1;
    let links: Vec<_> = references(record).into_iter().filter(|(_, name)| content.contains(name)).collect();
    let link = (!links.is_empty()).then(|| *at.get(&links)).map(|(start, name)| start..start + name.len());
    let with = |range: std::ops::Range<usize>, new: &str| {
        let mut changed = record.to_owned();
        changed.replace_range(range, new);
        Some(text.replacen(record, &changed, 1))
    };
    match kind {
        // A statement that nothing refers to can be taken out without a trace, and then the file is sound.
        0 if is_referred_to => with(0..record.len(), ""),
        1 => Some(text[..text.find(record)? + at.index(record.len())].to_owned()),
        2 => with(link?, "#77777"),
        // So can an optional direction.
        3 if !record.contains("AXIS2") => with(link?, "$"),
        4 => with(body + at.index(record.len() - body - 2)..record.len() - 1, "?"),
        5 => with(body + 1..body + 3, "QQ"),
        6 => with(0..record.len(), &"\0".repeat(record.len())),
        7 if record.contains("=CARTESIAN_POINT") || record.contains("=DIRECTION") => {
            with(record.rfind('(')?..record.len() - 2, at.get::<&str>(&["$", "()", "(NaN,0.,0.)", "*", "(1.,,3.)"]))
        }
        _ => None,
    }
}

#[test]
fn the_deliveries_are_accepted_before_they_are_damaged() {
    for delivery in deliveries() {
        let report = check_delivery(&delivery);
        assert_eq!(report.decision, Decision::Accept, "{:?}", codes(&report));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500, max_global_rejects: 10_000, rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_file_that_lost_content_is_never_accepted(which: Index, record: Index, kind in 0..8u8, at: Index) {
        let mut delivery = which.get(&deliveries()).clone();
        let sound = delivery[0].1.clone();
        let records = records(&sound);
        let content: Vec<&str> = content(&records).into_iter().collect();
        let name = *record.get(&content);
        let is_referred_to = content.iter().any(|user| references(records[user]).iter().any(|&(_, used)| used == name));
        let text = damaged(&sound, records[name], is_referred_to, kind, at);
        prop_assume!(text.is_some());
        delivery[0].1 = text.unwrap();
        let report = check_delivery(&delivery);
        prop_assert_ne!(report.decision, Decision::Accept, "damage {} to {}: {:?}", kind, records[name], codes(&report));
    }
}

#[test]
fn a_link_that_is_taken_out_whole_is_noticed_by_what_it_leaves_behind() {
    let rack = deliveries().remove(1);
    let links: Vec<&str> =
        records(&rack[0].1).into_values().filter(|it| it.contains("=CONTEXT_DEP") || it.starts_with("#127=")).collect();
    assert_eq!(links.len(), 3);
    for link in links {
        let mut delivery = rack.clone();
        // With a drawing, the pin would count as a part whose model is elsewhere.
        let text = rack[0].1.replace("(#122));", "(#112));").replace(",#10)", ",#20)");
        delivery[0].1 = with_more(&changed(&text, link, ""), "#20=GEOMETRIC_CURVE_SET('',(#10));");
        let report = check_delivery(&delivery);
        assert!(
            report.decision == Decision::Review && codes(&report).contains(&"link-missing"),
            "{link}: {:?}",
            codes(&report)
        );
    }
}
