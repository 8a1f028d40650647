//! A comparison for a terminal or a spreadsheet.

mod csv;
#[cfg(feature = "cli")]
mod text;

pub use csv::write_csv;
#[cfg(feature = "cli")]
pub use text::write_text;
