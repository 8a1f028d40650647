//! What is wrong between a parent and its child files.

use foldhash::HashSet;

use super::join::{Join, Joins, Match};
use super::views::{View, Views};
use crate::finding::{Code, Finding, Grade, Layer, Severity, Wording, codes, say};
use crate::graph::cycles::Cycle;
use crate::package::{Link, PackageFinding};
use crate::text::wording::quoted;
use crate::{guide, limits};

/// `members` has the views of each part, and the cycles are of parts.
pub fn between_files(
    views: &Views<'_>,
    joins: &Joins<'_>,
    members: &[Vec<usize>],
    cycles: &[Cycle<usize>],
) -> Vec<PackageFinding> {
    let mut findings = Vec::new();
    for cycle in cycles.iter().take(limits::CAUSES_PER_CODE) {
        let wording = cycle.wording_for_assembly(|&part| &views.all[members[part][0]].product.label);
        let mut stubs = cycle.members.iter().flat_map(|&part| &members[part]);
        let finding = match stubs.find_map(|&view| joins.all[view].as_ref()) {
            Some(join) => at_link(&guide::ASSEMBLY_CYCLE, wording, join.link),
            None => PackageFinding {
                finding: Finding::once(&guide::ASSEMBLY_CYCLE, wording, None),
                file: views.files[views.all[members[cycle.members[0]][0]].file].path.to_owned(),
            },
        };
        findings.push(PackageFinding { finding: Finding { layer: Layer::Package, ..finding.finding }, ..finding });
    }

    // Some exporters write one stub for each occurrence.
    let mut seen = HashSet::default();
    let mut placeholders: Vec<&Join<'_>> = Vec::new();
    for (stub, join) in views.all.iter().zip(&joins.all) {
        let Some(join) = join.as_ref().filter(|join| join.outcome != Match::Same) else { continue };
        if !seen.insert((stub.file, &stub.product.label, stub.version, join.found)) {
            continue;
        }
        match join.outcome {
            Match::OtherPart => {
                findings.push(at_link(&codes::FILE_WRONG_PART, other_part(stub, join, views), join.link))
            }
            Match::OtherVersion => {
                findings.push(at_link(&codes::FILE_WRONG_VERSION, other_version(stub, join, views), join.link))
            }
            Match::PlaceholderId => placeholders.push(join),
            Match::Same => {}
        }
    }
    if let Some(first) = placeholders.first() {
        let mut finding = at_link(&codes::FILE_WRONG_PART, placeholder(first, views), first.link);
        finding.finding.count = placeholders.len();
        findings.push(finding);
    }
    findings
}

fn at_link(code: &Code, wording: Wording, link: &Link) -> PackageFinding {
    PackageFinding { finding: Finding::once(code, wording, Some(link.place.clone())), file: link.file.clone() }
}

fn path_of(view: &View<'_>, views: &Views<'_>) -> String {
    quoted(views.files[view.file].path)
}

fn other_part(stub: &View<'_>, join: &Join<'_>, views: &Views<'_>) -> Wording {
    let child = &views.all[join.found];
    let others = if join.child.is_some() { "" } else { " and others" };
    say(
        format!(
            "{} holds the part {}{others}, but {} asks for {}.",
            path_of(child, views),
            quoted(&child.product.label),
            path_of(stub, views),
            quoted(&stub.product.label)
        ),
        "One file may have been saved over another, or the part was renamed. Check that this is the right part.",
    )
}

fn other_version(stub: &View<'_>, join: &Join<'_>, views: &Views<'_>) -> Wording {
    let child = &views.all[join.found];
    say(
        format!(
            "{} holds version {} of the part {}, but {} asks for version {}.",
            path_of(child, views),
            quoted(child.version),
            quoted(&stub.product.label),
            path_of(stub, views),
            quoted(stub.version)
        ),
        "One of the two files is out of date. Export both again from the same state of the product.",
    )
}

fn placeholder(join: &Join<'_>, views: &Views<'_>) -> Wording {
    say(
        format!(
            "Several files give their part the same id, {}, so it was not checked that they hold the right parts.",
            quoted(&views.all[join.found].product.label)
        ),
        "Some exporters write one id into every file. The parts are listed under the ids that their parents give.",
    )
    .severity(Severity::Note)
    .grade(Grade::Harmless)
    .subject("placeholder id")
}
