//! The check of a repaired file against its original.

use foldhash::{HashMap, HashSet};

use crate::finding::{Finding, Layer};
use crate::report::FileReport;

/// What the repair would make worse, as the end of a sentence.
pub fn objection(before: &FileReport, after: &FileReport) -> Option<String> {
    if let Some(finding) = new_finding(&before.findings, &after.findings) {
        return Some(format!(
            "it would have a new finding, {}: {}",
            finding.code,
            finding.message.trim_end_matches('.')
        ));
    }
    if before.instances != after.instances || before.lost != after.lost {
        return Some("it would have other records".into());
    }
    (!is_same_graph(before, after)).then(|| "its parts, documents or units would read differently".into())
}

fn new_finding<'f>(before: &[Finding], after: &'f [Finding]) -> Option<&'f Finding> {
    let causes: HashSet<(&str, &str)> = before.iter().map(|finding| (finding.code, &*finding.subject)).collect();
    let mut allowed: HashMap<&str, usize> = HashMap::default();
    for finding in before {
        *allowed.entry(finding.code).or_default() += finding.count;
    }
    // That layer's notes on a file depend on how the file was delivered.
    after.iter().filter(|finding| finding.layer != Layer::Package).find(|finding| {
        let allowed = allowed.entry(finding.code).or_default();
        // Past the limit of causes for one code, the further ones share a finding that has no subject.
        let is_known = causes.contains(&(finding.code, &finding.subject)) || causes.contains(&(finding.code, ""));
        let is_new = !is_known || finding.count > *allowed;
        *allowed = allowed.saturating_sub(finding.count);
        is_new
    })
}

fn is_same_graph(before: &FileReport, after: &FileReport) -> bool {
    before.length_units == after.length_units && before.graph.is_same_but_for_lines(&after.graph)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Input, Options};

    #[test]
    fn a_changed_graph_a_lost_record_and_a_new_finding_are_each_an_objection() {
        let valve = include_str!("../../samples/valve.stp");
        let read = |text: &str| {
            crate::check::report_only(&[Input::new("a.stp", text.as_bytes().to_vec())], &Options::default())
                .files
                .remove(0)
        };
        let against =
            |from: &str, to: &str| objection(&read(valve), &read(&valve.replacen(from, to, 1))).unwrap_or_default();
        assert_eq!(against("DATA;", "DATA;\n\n"), "");
        assert!(against("PRODUCT('", "PRODUCT('x").contains("read differently"));
        assert!(against("DATA;", "DATA;#9999=DOCUMENT_TYPE('');").contains("other records"));
        assert!(against("DATA;", "data;").contains("lower-case"));
    }
}
