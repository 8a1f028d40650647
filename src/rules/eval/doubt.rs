//! A value is doubtful if it depends on a lost record or on a bad value. If a doubtful rule is FALSE, the cause is a
//! fault that is already reported, so the rule is not.

use super::{Machine, Outcome};
use crate::rules::value::Value;

/// A value, with what `Machine::is_doubtful` said about it.
#[derive(Clone)]
pub struct Evaluated {
    pub value: Value,
    pub is_doubtful: bool,
}

impl Machine<'_> {
    /// Evaluates something, and says whether it is doubtful by itself.
    #[inline(always)]
    pub(super) fn with_own_doubt(&mut self, compute: impl FnOnce(&mut Self) -> Outcome) -> Outcome<Evaluated> {
        let was_doubtful = std::mem::take(&mut self.is_doubtful);
        let result = compute(self);
        let is_doubtful = std::mem::replace(&mut self.is_doubtful, was_doubtful);
        Ok(Evaluated { value: result?, is_doubtful })
    }

    /// Gives the value, and makes what is being evaluated as doubtful as it is.
    pub(super) fn adopt(&mut self, cached: Evaluated) -> Value {
        self.is_doubtful |= cached.is_doubtful;
        cached.value
    }
}
