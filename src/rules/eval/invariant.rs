//! Uses the last value of a costly expression again while its inputs are the same.

use super::doubt::Evaluated;
use super::{Machine, Outcome};
use crate::rules::tree::Invariant;
use crate::rules::value::Value;

#[derive(Clone)]
pub struct LastValue {
    inputs: Vec<Value>,
    result: Evaluated,
}

impl<'m> Machine<'m> {
    #[inline(never)]
    pub(super) fn invariant(&mut self, invariant: &'m Invariant) -> Outcome {
        let is_unchanged = |(value, &input): (&Value, _)| value.is_identical(&self.stack[self.place(input)]);
        if let Some(last) = &self.last_values[invariant.id]
            && last.inputs.iter().zip(&invariant.inputs).all(is_unchanged)
        {
            return Ok(self.adopt(last.result.clone()));
        }
        let result = self.with_own_doubt(|machine| machine.value(&invariant.value))?;
        self.spend(result.value.extent().size / 8)?;
        // Each evaluation of a constructor makes a new instance.
        if !result.value.has_built() {
            let inputs = invariant.inputs.iter().map(|&input| self.stack[self.place(input)].clone()).collect();
            self.last_values[invariant.id] = Some(Box::new(LastValue { inputs, result: result.clone() }));
        }
        Ok(self.adopt(result))
    }
}
