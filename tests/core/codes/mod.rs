//! Every code has an input that raises it, and a similar one that does not. A snapshot shows what each one says.

mod guide;
mod package;
mod rules;
mod schema;
mod syntax;
mod xml;

use std::collections::BTreeSet;
use std::fmt::Write;

use steplens::Report;

use crate::support::*;

/// A code, the report of an input that raises it, and the report of an input that does not.
type Case = (&'static str, Report, Report);

/// The codes that docs/codes.md lists under a layer's heading.
fn documented(layer: &str) -> BTreeSet<&'static str> {
    let mut sections = include_str!("../../../docs/codes.md").split("\n## ");
    let section = sections.find(|section| section.to_lowercase().starts_with(layer)).unwrap();
    section.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect()
}

fn assert_layer(layer: &str, cases: Vec<Case>) {
    let mut tested = BTreeSet::new();
    let mut texts = String::new();
    for (code, failing, passing) in cases {
        let finding = findings(&failing).into_iter().find(|finding| finding.code == code);
        let finding = finding.unwrap_or_else(|| panic!("{code} is not among {:?}", codes(&failing)));
        assert!(!finding.message.is_empty() && !finding.help.is_empty(), "{code}");
        assert_eq!(finding.subject, finding.subject.to_lowercase());
        assert!(!codes(&passing).contains(&code), "{code} is raised by the passing input");
        tested.insert(code);
        let heading = format!("{code} ({:?}) {}", finding.impact, finding.subject);
        writeln!(texts, "{}\n  {}\n  help: {}\n", heading.trim_end(), finding.message, finding.help).unwrap();
    }
    assert_eq!(tested, documented(layer));
    insta::assert_snapshot!(layer, texts);
}

#[test]
fn syntax_codes() {
    assert_layer("syntax", syntax::cases().into_iter().chain(xml::syntax_cases()).collect());
}

#[test]
fn schema_codes() {
    assert_layer("schema", schema::cases().into_iter().chain(xml::schema_cases()).collect());
}

#[test]
fn rules_codes() {
    assert_layer("rules", rules::cases());
}

#[test]
fn guide_codes() {
    assert_layer("guide", guide::cases());
}

#[test]
fn package_codes() {
    assert_layer("package", package::cases());
}

#[test]
fn the_clean_sample_has_no_fault() {
    assert_eq!(codes(&check_one(VALVE)), ["files-not-checked"]);
}
