use super::Case;
use crate::support::*;
use crate::xml::{WINCH, check_xml};

fn case(code: &'static str, from: &str, to: &str) -> Case {
    let failing = check_xml(changed(WINCH, from, to));
    assert_eq!(faults(&failing), [code]);
    (code, failing, check_xml(WINCH))
}

pub fn syntax_cases() -> Vec<Case> {
    vec![
        case("xml-malformed", "</Header>", "</header>"),
        case("xml-malformed", "&amp;", "&"),
        case("xml-entity", "&amp;", "&and;"),
        case("xml-doctype", "<!--", "<!DOCTYPE Uos><!--"),
        case("xml-encoding", "UTF-8", "ISO-8859-1"),
        case("cut-off", "</n0:Uos>", ""),
        case("uid-duplicate", r#"uid="then""#, r#"uid="left""#),
        case("uid-undefined", r#"uidRef="model""#, r#"uidRef="modell""#),
    ]
}

pub fn schema_cases() -> Vec<Case> {
    vec![
        case("uid-wrong-kind", r#"uidRef="model""#, r#"uidRef="mm""#),
        case("xml-required", r#"<AssignedDocument uidRef="model"/>"#, ""),
        case("xml-required", r#"uidRef="model""#, r#"uidref="model""#),
        case("xml-value", "1e+002 0 0", "100,5 0,0 0,0"),
        ("xsd-not-applied", check_xml(WINCH), check_one(VALVE)),
    ]
}
