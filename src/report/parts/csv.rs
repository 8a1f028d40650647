//! The bill of materials: a row for each part in the tree, and under it a row for each of its documents.

use std::io;

use super::{arrival_in_words, files_in_words, lines, portion_in_words};
use crate::report::csv::CsvWriter;
use crate::structure::Structure;
use crate::text::number::plain;

const PART_COLUMNS: [&str; 5] = ["level", "parent", "part", "name", "version"];
const AMOUNT_COLUMNS: [&str; 6] = ["each", "total", "model file", "model status", "part found", "version found"];
const DOCUMENT_COLUMNS: [&str; 7] =
    ["role", "document", "document name", "document version", "portion", "files", "status"];

pub fn write_csv(structure: &Structure, writer: impl io::Write) -> io::Result<()> {
    let mut writer = CsvWriter::new(writer);
    writer.write_row(["row"].into_iter().chain(PART_COLUMNS).chain(AMOUNT_COLUMNS).chain(DOCUMENT_COLUMNS))?;
    let no_amounts = AMOUNT_COLUMNS.map(|_| "");
    let no_document = DOCUMENT_COLUMNS.map(|_| "");
    for line in lines(structure) {
        let part = line.part;
        let level = line.level.to_string();
        let parent = line.used.map_or("", |used| &structure.parts[used.parent].id);
        let of_part = [level.as_str(), parent, &part.id, &part.name, &part.version];
        let each = plain(line.used.map_or(1.0, |used| used.count));
        // A total stands once, so that the column can be added up.
        let total = if line.is_first { plain(part.quantity) } else { String::new() };
        let amounts = [
            each.as_str(),
            &total,
            part.model.as_ref().map_or("", |model| &model.path),
            part.model.as_ref().map_or("", |model| arrival_in_words(model.arrival)),
            part.found_id.as_deref().unwrap_or(""),
            part.found_version.as_deref().unwrap_or(""),
        ];
        writer.write_row(["part"].into_iter().chain(of_part).chain(amounts).chain(no_document))?;
        for assigned in part.documents.iter().filter(|_| line.is_first) {
            let document = &structure.documents[assigned.document];
            let portion = portion_in_words(assigned);
            let files = files_in_words(document);
            let of_document = [
                assigned.role.as_deref().unwrap_or(""),
                &document.id,
                &document.name,
                &document.version,
                &portion,
                &files,
                document.arrival.map_or("", arrival_in_words),
            ];
            writer.write_row(["document"].into_iter().chain(of_part).chain(no_amounts).chain(of_document))?;
        }
    }
    writer.finish()
}
