//! The findings as SARIF 2.1.0, for code review tools.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::Report;
use crate::finding::{Code, Finding, Impact, Place, codes, word};
use crate::guide;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// All but the unreserved characters of RFC 3986, and the slash between folders.
const ESCAPED_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// `locate` gives the path that a tool needs for a path of the report.
pub fn log(report: &Report, locate: &dyn Fn(&str) -> String) -> Value {
    let is_raised = |code: &&Code| report.causes.iter().any(|cause| cause.code == code.name);
    let rules: Vec<&Code> = codes::all().chain(guide::rules().map(|rule| &rule.code)).filter(is_raised).collect();
    let findings = report.causes.iter().flat_map(|cause| &cause.findings).map(|&index| report.finding(index));
    let results: Vec<Value> = findings.map(|(path, finding)| result(finding, &locate(path), &rules)).collect();
    let rules: Vec<Value> = rules
        .iter()
        .map(|code| json!({ "id": code.name, "shortDescription": message(code.explanation), "properties": { "tags": [word(code.layer)] } }))
        .collect();
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "steplens", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": results,
            "properties": { "decision": report.decision, "verdict": report.verdict, "profile": report.profile },
        }],
    })
}

/// Braces are doubled, since `{0}` is a placeholder (3.11.5). `[a](b)` would be a link (3.11.6).
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (") })
}

fn result(finding: &Finding, path: &str, rules: &[&Code]) -> Value {
    let uri = utf8_percent_encode(path, ESCAPED_IN_PATH).to_string();
    let level = match finding.impact {
        Impact::Blocks => "error",
        Impact::Review => "warning",
        Impact::Harmless => "note",
    };
    let mut result = json!({
        "ruleId": finding.code,
        "ruleIndex": rules.iter().position(|rule| rule.name == finding.code),
        "level": level,
        "message": message(&format!("{} {}", finding.message, finding.help)),
        "occurrenceCount": finding.count.max(1),
        "locations": [location(&uri, finding.places.first())],
        "properties": { "impact": finding.impact, "severity": finding.severity, "subject": finding.subject },
    });
    if let Some(regraded) = &finding.regraded {
        result["properties"]["regraded"] = json!(regraded);
    }
    if finding.places.len() > 1 {
        let numbered = |(id, place)| {
            let mut location = location(&uri, Some(place));
            location["id"] = json!(id);
            location
        };
        result["relatedLocations"] = finding.places.iter().enumerate().skip(1).map(numbered).collect();
    }
    result
}

fn location(uri: &str, place: Option<&Place>) -> Value {
    let mut physical = json!({ "artifactLocation": { "uri": uri } });
    if let Some(place) = place {
        physical["region"] = json!({ "startLine": place.line, "startColumn": place.column, "endLine": place.end_line, "endColumn": place.end_column });
    }
    json!({ "physicalLocation": physical })
}
