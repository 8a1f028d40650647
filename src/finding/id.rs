//! The name by which the report points at an instance.

use std::fmt;

use serde::ser::Error as _;
use serde::{Serialize, Serializer};

/// An instance name, written `#70`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "string"))]
pub struct Id(pub u64);

impl Id {
    /// SolidWorks writes -1, as an unsigned 64-bit number, where it has no instance to refer to.
    pub(crate) const SOLIDWORKS_NONE: Self = Self(u64::MAX);
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}", self.0)
    }
}

impl Serialize for Id {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Not through `Display`, which took a third of the time of writing a graph as JSON.
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(self.0).as_bytes();
        let mut written = [b'#'; 21];
        written[1..=digits.len()].copy_from_slice(digits);
        serializer.serialize_str(str::from_utf8(&written[..=digits.len()]).map_err(S::Error::custom)?)
    }
}
