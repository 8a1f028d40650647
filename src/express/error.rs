//! What reading an EXPRESS file can fail with.

/// A fault in an EXPRESS file, at a byte offset.
#[derive(Debug)]
pub struct Error {
    pub offset: usize,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Error>;
