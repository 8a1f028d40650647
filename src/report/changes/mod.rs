//! A comparison for a terminal or a spreadsheet.

mod csv;
mod text;

pub use csv::write_csv;
pub use text::write_text;
