//! A short plain text for the sender: what to send again, and what to correct.

use foldhash::HashSet;

use super::{Cause, Report};
use crate::finding::{Code, Decision, Finding, Impact, Layer, codes};
use crate::text::wording::{counted, grouped, printable};

/// The sender must know each file to send, but needs only examples of a fault that their exporter repeats.
const FILES_LISTED: usize = 50;
const CHANGES_LISTED: usize = 50;
const EXAMPLES_LISTED: usize = 3;
const CAUSES_LISTED: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Request {
    SendAgain,
    Correct,
    Confirm,
}

/// `None` where the sender has nothing to do.
fn request(cause: &Cause) -> Option<Request> {
    use codes::*;
    let is = |codes: &[Code]| codes.iter().any(|code| code.name == cause.code);
    // These say that the receiver's check was not complete, and nothing about the sender's work.
    let is_about_the_check =
        is(&[LIMIT_EXCEEDED, SCHEMA_NOT_CHECKED, RULE_NOT_EVALUATED, READ_FAILED, FILES_NOT_CHECKED]);
    if cause.impact == Impact::Harmless || is_about_the_check {
        None
    } else if is(&[FILE_MISSING, FILE_DAMAGED, CUT_OFF, NOT_PART21, NO_PART21_FILE])
        || is(&[ARCHIVE_DAMAGED, ARCHIVE_ENCRYPTED, ARCHIVE_UNSUPPORTED])
    {
        Some(Request::SendAgain)
    } else if cause.impact == Impact::Blocks {
        Some(Request::Correct)
    } else {
        Some(Request::Confirm)
    }
}

/// `delivery` is the name under which the delivery arrived. `unversioned` has a sentence for each change since an
/// earlier delivery that came with no new version.
pub fn write(report: &Report, delivery: &str, unversioned: &[String]) -> String {
    let mut requests = Vec::new();
    for (kind, heading) in [
        (Request::SendAgain, "Please send these files again:"),
        (Request::Correct, "Please correct the following, and send the corrected files:"),
        (Request::Confirm, "Please correct the following, or confirm that it is intended:"),
    ] {
        let causes: Vec<&Cause> = report.causes.iter().filter(|cause| request(cause) == Some(kind)).collect();
        if causes.is_empty() {
            continue;
        }
        requests.extend([String::new(), heading.to_owned()]);
        requests.extend(causes.iter().take(CAUSES_LISTED).flat_map(|cause| items(report, cause, kind)));
        if causes.len() > CAUSES_LISTED {
            let others = counted(causes.len() - CAUSES_LISTED, "more kind");
            requests.push(format!("- Our full report lists {others} of fault."));
        }
    }
    let headline = &report.headline;
    let opening = match report.decision {
        Decision::Accept if unversioned.is_empty() => {
            format!("We have checked your delivery \"{delivery}\", and it is ready to use.")
        }
        Decision::Review | Decision::Reject if requests.is_empty() => {
            format!("We have received your delivery \"{delivery}\". Our check is not finished: {headline}.")
        }
        Decision::Accept | Decision::Review => {
            format!("We have checked your delivery \"{delivery}\", and have questions about it.")
        }
        Decision::Reject => format!("We have checked your delivery \"{delivery}\", and cannot use it yet: {headline}."),
    };
    let lines = ["Hello,".to_owned(), String::new(), opening].into_iter().chain(requests).chain(changes(unversioned));
    lines.chain([String::new(), "Thank you.".to_owned()]).map(|line| printable(&line) + "\n").collect()
}

fn changes(unversioned: &[String]) -> Vec<String> {
    if unversioned.is_empty() {
        return Vec::new();
    }
    let heading = "The following changed since your earlier delivery, but has no new version. Please give it a new \
                   version, or undo the change:";
    let mut lines = vec![String::new(), heading.to_owned()];
    lines.extend(unversioned.iter().take(CHANGES_LISTED).map(|change| format!("- {change}")));
    if unversioned.len() > CHANGES_LISTED {
        lines.push(format!(
            "- Our full comparison lists {}.",
            counted(unversioned.len() - CHANGES_LISTED, "more change")
        ));
    }
    lines
}

fn items(report: &Report, cause: &Cause, kind: Request) -> Vec<String> {
    let most = if kind == Request::SendAgain { FILES_LISTED } else { EXAMPLES_LISTED };
    let mut seen = HashSet::default();
    let mut lines: Vec<String> =
        cause.findings.iter().map(|&index| report.finding(index)).map(|(path, it)| item(path, it, kind)).collect();
    lines.retain(|line| seen.insert(line.clone()));
    if lines.len() > most {
        let others = grouped((lines.len() - most) as u64);
        lines.truncate(most);
        lines.push(format!("  Our full report lists {others} more of this kind."));
    }
    let (_, first) = report.finding(cause.findings[0]);
    // The help on files and archives speaks to the receiver. The help on a file's content speaks to its writer.
    if kind != Request::SendAgain && first.layer != Layer::Package {
        lines.extend(first.help.lines().next().filter(|help| !help.contains("sender")).map(|help| format!("  {help}")));
    }
    if let Some(regraded) = first.regraded.as_ref().filter(|regraded| !regraded.reason.is_empty()) {
        lines.push(format!("  Our reason: {}", regraded.reason));
    }
    lines
}

fn item(path: &str, finding: &Finding, kind: Request) -> String {
    let message = &finding.message;
    let is_about_another_file = finding.layer == Layer::Package && !finding.places.is_empty();
    if path.is_empty() || (kind == Request::SendAgain && is_about_another_file) {
        return format!("- {message}");
    }
    let place = finding.places.first().filter(|_| kind != Request::SendAgain);
    let line = place.map(|place| format!(", line {}", place.line)).unwrap_or_default();
    let times = if finding.count > 1 { format!(" ({})", counted(finding.count, "time")) } else { String::new() };
    format!("- {path}{line}: {message}{times}")
}

#[cfg(test)]
mod tests {
    use crate::{Input, Options};

    const VALVE: &str = include_str!("../../samples/valve.stp");
    const SHAFT: &str = include_str!("../../samples/gearbox/parts/shaft.stp");

    fn reply(files: &[(&str, &str)]) -> String {
        let input = |&(path, text): &(&str, &str)| Input::new(path, text.as_bytes().to_vec()).in_folder();
        super::write(
            &crate::check::report_only(&files.iter().map(input).collect::<Vec<_>>(), &Options::default()),
            "order 7",
            &[],
        )
    }

    #[test]
    fn missing_and_cut_off_files_are_asked_for_in_words_for_the_sender() {
        let text = reply(&[("parts/shaft.stp", SHAFT), ("cut.stp", &SHAFT[..600])]);
        let (opening, requests) = text.split_once("Please send these files again:\n").unwrap();
        assert!(opening.contains("\"order 7\", and cannot use it yet"), "{text}");
        assert!(requests.contains("- cut.stp: ") && requests.contains("shaft-rev-b.svg' is missing"), "{text}");
        assert!(!text.contains("sender"), "{text}");
    }

    #[test]
    fn a_fault_in_many_files_is_given_by_examples() {
        let faulty = SHAFT.replace("('B',$,#10)", "('B',$,#999)");
        let paths: Vec<String> = (0..20).map(|number| format!("{number}.stp")).collect();
        let text = reply(&paths.iter().map(|path| (path.as_str(), faulty.as_str())).collect::<Vec<_>>());
        assert_eq!(text.matches(", line 14: ").count(), 3, "{text}");
        assert!(text.contains("17 more of this kind"), "{text}");
    }

    #[test]
    fn changes_without_a_new_version_are_asked_about_even_if_nothing_else_is_wrong() {
        let drawing = Input::new("drawings/shaft-rev-b.svg", b"<svg/>".to_vec());
        let inputs = [Input::new("parts/shaft.stp", SHAFT.as_bytes().to_vec()), drawing];
        let report = crate::check::report_only(&inputs, &Options::default());
        assert!(super::write(&report, "order 7", &[]).contains("it is ready to use"));
        let text = super::write(&report, "order 7", &vec!["The shape changed.".to_owned(); 52]);
        assert!(text.contains("have questions about it") && text.contains("lists 2 more changes"), "{text}");
        assert_eq!(text.matches("- The shape changed.").count(), 50);
    }

    #[test]
    fn nothing_is_asked_for_when_the_receiver_gave_only_one_file() {
        let report =
            crate::check::report_only(&[Input::new("valve.stp", VALVE.as_bytes().to_vec())], &Options::default());
        let text = super::write(&report, "a\u{1b}b", &[]);
        assert!(text.contains("\"a\u{241b}b\". Our check is not finished") && !text.contains("Please"), "{text}");
    }
}
