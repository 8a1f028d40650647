//! The structure as a list of parts, for a terminal or a spreadsheet.

mod csv;
#[cfg(feature = "cli")]
mod text;

pub use csv::write_csv;
#[cfg(feature = "cli")]
pub use text::write_text;

use crate::structure::{Arrival, Document, Part, PartDocument, PartUse, Structure};
use crate::text::wording::grouped;

/// How many of a document's files are named in one line or cell.
const FILES_NAMED: usize = 10;

/// One line of the tree. A part's components and documents are listed only where it first appears, since a tree
/// that is unfolded in full can double with each level.
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
struct Line<'s> {
    part: &'s Part,
    /// 0 for a root.
    level: usize,
    /// `None` for a root.
    used: Option<&'s PartUse>,
    is_first: bool,
    has_components: bool,
    is_orphan: bool,
}

fn lines(structure: &Structure) -> Vec<Line<'_>> {
    struct Visit<'s> {
        part: usize,
        level: usize,
        used: Option<&'s PartUse>,
    }
    let uses_of = |part: usize| {
        let start = structure.uses.partition_point(|part_use| part_use.parent < part);
        let end = structure.uses.partition_point(|part_use| part_use.parent <= part);
        &structure.uses[start..end]
    };
    let orphans: foldhash::HashSet<usize> = structure.orphans.iter().copied().collect();
    let mut is_listed = vec![false; structure.parts.len()];
    let mut open: Vec<Visit<'_>> =
        structure.roots.iter().rev().map(|&part| Visit { part, level: 0, used: None }).collect();
    let mut lines = Vec::new();
    while let Some(Visit { part, level, used }) = open.pop() {
        let uses = uses_of(part);
        let is_first = !std::mem::replace(&mut is_listed[part], true);
        if is_first {
            open.extend(uses.iter().rev().map(|used| Visit { part: used.child, level: level + 1, used: Some(used) }));
        }
        let is_orphan = used.is_none() && orphans.contains(&part);
        lines.push(Line {
            part: &structure.parts[part],
            level,
            used,
            is_first,
            has_components: !uses.is_empty(),
            is_orphan,
        });
    }
    lines
}

fn arrival_in_words(arrival: Arrival) -> &'static str {
    match arrival {
        Arrival::Arrived => "arrived",
        Arrival::Outside => "kept elsewhere",
        Arrival::NotChecked => "not checked",
        Arrival::Ambiguous => "several files fit",
        Arrival::Damaged => "damaged",
        Arrival::Missing => "missing",
    }
}

/// Those that did not arrive come first, so that a long list cannot hide them.
fn files_in_words(document: &Document) -> String {
    let worst = document.files.iter().filter(|file| Some(file.arrival) == document.arrival);
    let others = document.files.iter().filter(|file| Some(file.arrival) != document.arrival);
    let named = worst.chain(others).take(FILES_NAMED);
    let mut words: Vec<String> =
        named.map(|file| format!("{} ({})", file.path, arrival_in_words(file.arrival))).collect();
    if document.files.len() > FILES_NAMED {
        words.push(format!("and {} more", grouped((document.files.len() - FILES_NAMED) as u64)));
    }
    words.join(", ")
}

fn portion_in_words(assigned: &PartDocument) -> String {
    assigned.portion.as_ref().map(|portion| portion.joined(" ")).unwrap_or_default()
}
