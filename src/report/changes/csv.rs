//! A row for each change, for each thing that was not compared, and for each unsure match.

use std::io;

use crate::compare::Comparison;
use crate::finding::word;
use crate::report::csv::CsvWriter;

pub fn write_csv(comparison: &Comparison, writer: impl io::Write) -> io::Result<()> {
    let mut writer = CsvWriter::new(writer);
    writer.write_row(["row", "kind", "subject", "before", "after", "unversioned", "message"])?;
    for change in &comparison.changes {
        let [before, after] = [&change.before, &change.after].map(|value| value.as_deref().unwrap_or(""));
        let unversioned = if change.unversioned { "yes" } else { "no" };
        writer.write_row([
            "change",
            &word(change.kind),
            &change.subject,
            before,
            after,
            unversioned,
            &change.message,
        ])?;
    }
    for item in &comparison.not_compared {
        writer.write_row(["not compared", &word(item.aspect), &item.subject, "", "", "", &item.message])?;
    }
    for unsure in &comparison.unsure {
        writer.write_row(["unsure match", "part", &unsure.subject, "", "", "", &unsure.message])?;
    }
    writer.finish()
}
