//! The name by which the report points at an instance.

use std::fmt;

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
        serializer.collect_str(self)
    }
}
