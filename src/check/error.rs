//! Why an option cannot be used.

use std::fmt;

use crate::text::wording::printable;

/// Why an option cannot be used. The message names the cause, and for a schema file or a profile its line.
#[derive(Clone, Debug)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(message: String) -> Self {
        Self(message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&printable(&self.0))
    }
}

impl std::error::Error for Error {}
