//! The report as tables for a spreadsheet.

mod findings;
mod references;
mod writer;

use std::io;

use super::Report;
pub use writer::CsvWriter;

#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "the page writes the first two, the command line the third")]
pub enum Table {
    References,
    Findings,
    /// Both, with a first column that says which of them a row is.
    Both,
}

impl crate::Report {
    /// Writes the findings and the document references as one CSV table.
    pub fn write_csv(&self, writer: impl io::Write) -> io::Result<()> {
        write(&self.clone().converted(), Table::Both, writer)
    }
}

pub fn write(report: &Report, table: Table, writer: impl io::Write) -> io::Result<()> {
    let mut writer = CsvWriter::new(writer);
    let mut write_row =
        |kind: &str, path: &str, finding: &findings::Row, reference: &references::Row, grading: &findings::Grading| {
            let mut cells = Vec::new();
            if table == Table::Both {
                cells.push(kind);
            }
            cells.push(path);
            if table != Table::References {
                cells.extend(finding.iter().map(String::as_str));
            }
            if table != Table::Findings {
                cells.extend(reference.iter().map(String::as_str));
            }
            // Columns are only ever added at the end, since programs read them by position.
            if table != Table::References {
                cells.extend(grading.iter().map(String::as_str));
            }
            writer.write_row(cells)
        };
    write_row(
        "row",
        "step file",
        &findings::COLUMNS.map(String::from),
        &references::COLUMNS.map(String::from),
        &findings::GRADING_COLUMNS.map(String::from),
    )?;
    if table != Table::References {
        for (path, finding) in report.findings() {
            let grading = findings::grading(finding);
            for row in findings::rows(finding) {
                write_row("finding", path, &row, &references::Row::default(), &grading)?;
            }
        }
    }
    if table != Table::Findings {
        references::for_each_row(report, &mut |path, row| {
            write_row("reference", path, &findings::Row::default(), &row, &findings::Grading::default())
        })?;
    }
    writer.finish()
}
