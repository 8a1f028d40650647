//! Writes CSV in which no cell can act as a formula.

use std::io;

use crate::text::wording::printable;

pub struct CsvWriter<W: io::Write>(csv::Writer<W>);

impl<W: io::Write> CsvWriter<W> {
    pub fn new(writer: W) -> Self {
        Self(csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(writer))
    }

    pub fn write_row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        let cells = cells.into_iter().map(|cell| as_text(cell.as_ref()));
        self.0.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            _ => io::Error::other("the rows differ in length"),
        })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A leading apostrophe makes a spreadsheet take a cell as text. In many countries Excel splits a line at each
/// semicolon, whatever the quotes say, so what follows one may become a cell too.
fn as_text(cell: &str) -> String {
    let guarded = |piece: &str| if starts_formula(piece) { format!("'{piece}") } else { piece.to_owned() };
    let cell = printable(cell);
    if !cell.contains(';') && !starts_formula(&cell) {
        return cell;
    }
    cell.split(';').map(guarded).collect::<Vec<_>>().join(";")
}

fn starts_formula(text: &str) -> bool {
    let start = text.trim_start_matches(|character: char| character.is_whitespace() || character == '"');
    start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
