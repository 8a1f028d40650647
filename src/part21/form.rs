//! Instances that are written with the same keywords share a form.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Kept,
    /// Kept, in a DATA section that another schema governs.
    Foreign,
    /// The record could not be read. Its name is kept, so that references to it are not reported as well.
    Lost,
    /// Declared in the REFERENCE section.
    External,
}

/// What instances written with the same keywords have in common.
pub struct Form {
    /// In upper case and in the order written.
    pub keywords: Vec<String>,
    pub is_complex: bool,
    pub status: Status,
    pub count: usize,
}

impl Form {
    pub fn is_kept(&self) -> bool {
        matches!(self.status, Status::Kept | Status::Foreign)
    }
}
