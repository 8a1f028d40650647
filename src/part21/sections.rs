//! Which section of the file is being read, and what has been seen of the others.

use super::form::Status;
use super::grammar::Marker;

#[derive(Default)]
pub struct Sections {
    pub open: Option<Marker>,
    pub has_ended: bool,
    /// Between the markers of a merge conflict, where repeated parts are not reported.
    pub is_in_conflict: bool,
    pub has_lost_header_record: bool,
    /// Where the header starts, if there is one.
    pub header: Option<usize>,
    /// The furthest that the file has come in the order of sections.
    pub reached: Option<Marker>,
    /// Instances with no frame around them, as people paste them.
    pub is_fragment: bool,
    pub data_names: foldhash::HashSet<String>,
    pub data_count: usize,
    /// The offset of the first DATA section that has no name.
    pub unnamed_data: Option<usize>,
    /// The schema that instances are checked against.
    pub checked_schema: Option<String>,
    /// The open DATA section names another schema than that one.
    pub is_foreign: bool,
}

impl Sections {
    pub fn has_started(&self) -> bool {
        self.reached.is_some()
    }

    pub fn may_hold_header(&self) -> bool {
        self.reached == Some(Marker::Start)
    }

    pub fn status(&self) -> Status {
        if self.is_foreign { Status::Foreign } else { Status::Kept }
    }
}
