//! The tree of parts for a terminal.

use std::io;

use super::{Line, arrival_in_words, files_in_words, lines, portion_in_words};
use crate::structure::{PartDocument, Structure};
use crate::text::number::readable;
use crate::text::wording::{counted, printable};

/// Below this level the lines are numbered and not indented further.
const DEEPEST_INDENT: usize = 20;

pub fn write_text(structure: &Structure, mut writer: impl io::Write) -> io::Result<()> {
    for line in lines(structure) {
        let mut indent = "  ".repeat(line.level.min(DEEPEST_INDENT));
        if line.level > DEEPEST_INDENT {
            indent += &format!("[level {}] ", line.level);
        }
        writeln!(writer, "{indent}{}", printable(&part_in_words(&line)))?;
        for assigned in line.part.documents.iter().filter(|_| line.is_first) {
            writeln!(writer, "{indent}  - {}", printable(&document_in_words(assigned, structure)))?;
        }
    }
    writeln!(writer, "{}", counted(structure.parts.len(), "part"))
}

fn part_in_words(line: &Line<'_>) -> String {
    let part = line.part;
    let count = line.used.map(|used| format!("{} × ", readable(used.count))).unwrap_or_default();
    let mut facts = vec![format!("{count}{} {}", part.id, part.name).trim_end().to_owned()];
    if !part.version.is_empty() {
        facts.push(format!("version {}", part.version));
    }
    if line.used.is_some_and(|used| used.closes_cycle) {
        facts.push("contains itself".into());
    } else if !line.is_first {
        facts.push(if line.has_components { "its components are listed above" } else { "listed above" }.into());
    } else {
        if line.used.is_some_and(|used| used.count != part.quantity) {
            facts.push(format!("{} in total", readable(part.quantity)));
        }
        facts.push(match &part.model {
            Some(model) => format!("{} ({})", model.path, arrival_in_words(model.arrival)),
            None => "no model".into(),
        });
        facts.extend(part.found_id.as_ref().map(|id| format!("the file holds {id}")));
        facts.extend(part.found_version.as_ref().map(|version| format!("the file holds version {version}")));
    }
    if line.is_orphan {
        facts.push("no assembly that arrived uses it".into());
    }
    facts.join(" · ")
}

fn document_in_words(assigned: &PartDocument, structure: &Structure) -> String {
    let document = &structure.documents[assigned.document];
    let mut facts = Vec::new();
    if !document.is_file {
        facts.push(format!("{} {}", document.id, document.name).trim_end().to_owned());
    }
    if !document.version.is_empty() {
        facts.push(format!("version {}", document.version));
    }
    facts.push(portion_in_words(assigned));
    facts.push(files_in_words(document));
    facts.retain(|fact| !fact.is_empty());
    format!("{}: {}", assigned.role.as_deref().unwrap_or("document"), facts.join(" · "))
}
