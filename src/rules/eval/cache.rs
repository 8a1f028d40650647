//! What is kept so that it need not be worked out again. Nothing in EXPRESS changes the file, so all of it stays true.

use foldhash::HashMap;

use super::{Machine, Outcome};
use crate::express::ast::Collection;
use crate::part21::Key;
use crate::rules::program::{InverseId, Program};
use crate::rules::tree::{BodyId, Invariant, Roles};
use crate::rules::value::{Bounds, Data, Typing, Value};
use crate::schema::Model;

/// How many values the cache holds at least. A larger cache was measured to be no faster.
const CACHED_VALUES: u64 = 100_000;
/// An answer that took fewer steps is faster to work out again than to keep.
const FEWEST_STEPS_CACHED: i64 = 8;

/// A value, with what `Machine::is_doubtful` said about it.
#[derive(Clone)]
pub struct Cached {
    pub value: Value,
    pub is_doubtful: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    Call(u32, [Argument; 3]),
    UsedIn(Key, Roles),
    Inverse(Key, InverseId),
}

/// The kinds of argument that are quick to compare.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Argument {
    /// Also fills the places of a call with fewer arguments.
    Indeterminate,
    Instance(Key),
    EmptyAggregate {
        collection: Collection,
        levels: Option<u8>,
    },
}

impl Question {
    /// As for a constant.
    fn has_no_argument(self) -> bool {
        matches!(self, Self::Call(_, [Argument::Indeterminate, Argument::Indeterminate, Argument::Indeterminate]))
    }

    pub fn call(body: BodyId, values: &[Value]) -> Option<Self> {
        let mut arguments = [Argument::Indeterminate; 3];
        for (position, value) in values.iter().enumerate() {
            *arguments.get_mut(position)? = match &value.data {
                Data::Indeterminate => Argument::Indeterminate,
                Data::Instance(key) => Argument::Instance(*key),
                Data::Aggregate(empty)
                    if empty.items.is_empty() && empty.bounds == Bounds::default() && value.typing == Typing::None =>
                {
                    Argument::EmptyAggregate { collection: empty.collection, levels: empty.declared_levels }
                }
                _ => return None,
            };
        }
        Some(Self::Call(body as u32, arguments))
    }
}

#[derive(Clone)]
struct LastValue {
    inputs: Vec<Value>,
    result: Cached,
}

pub struct Cache {
    /// The decoded attributes of each instance.
    records: Vec<Option<Box<[Cached]>>>,
    answers: HashMap<Question, Cached>,
    /// How many values those two hold.
    size: u64,
    /// The size of the largest record or answer so far.
    largest: u64,
    /// By the id of an invariant.
    last_values: Vec<Option<Box<LastValue>>>,
}

impl Cache {
    pub fn new(program: &Program, model: &Model) -> Self {
        Self {
            records: vec![None; model.index().len()],
            answers: HashMap::default(),
            size: 0,
            largest: 0,
            last_values: vec![None; program.invariant_count],
        }
    }

    pub fn forget_answers(&mut self) {
        self.answers.clear();
    }

    /// Drops the records and answers, but for constant entity values, if there are too many, so that memory does not
    /// grow with the work done. The capacity grows with the file and with the largest entry, so that a costly entry is
    /// not dropped again and again.
    fn make_room(&mut self, size: u64) {
        self.largest = self.largest.max(size);
        if self.size > CACHED_VALUES + self.records.len() as u64 + 4 * self.largest {
            self.answers
                .retain(|question, answer| question.has_no_argument() && matches!(answer.value.data, Data::Built(_)));
            self.records.fill(None);
            self.size = 0;
        }
        self.size += size;
    }
}

impl<'m> Machine<'m> {
    /// One value for each slot of the instance's layout.
    #[inline]
    pub(super) fn record(&mut self, key: Key) -> &[Cached] {
        if self.cache.records[key.0 as usize].is_none() {
            let values = self.decode_record(key);
            let size = values.iter().map(|cached| 1 + cached.value.extent().size).sum();
            self.steps_left -= size as i64;
            self.cache.make_room(size);
            self.cache.records[key.0 as usize] = Some(values);
        }
        self.cache.records[key.0 as usize].as_deref().unwrap_or_default()
    }

    /// Evaluates something, and says whether it is doubtful by itself.
    #[inline(always)]
    pub(super) fn with_own_doubt(&mut self, compute: impl FnOnce(&mut Self) -> Outcome) -> Outcome<Cached> {
        let was_doubtful = std::mem::take(&mut self.is_doubtful);
        let result = compute(self);
        let is_doubtful = std::mem::replace(&mut self.is_doubtful, was_doubtful);
        Ok(Cached { value: result?, is_doubtful })
    }

    fn adopt(&mut self, cached: Cached) -> Value {
        self.is_doubtful |= cached.is_doubtful;
        cached.value
    }

    #[inline(always)]
    pub(super) fn cached(&mut self, question: Question, compute: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if let Some(answer) = self.cache.answers.get(&question).cloned() {
            return Ok(self.adopt(answer));
        }
        let steps_before = self.steps_left;
        let answer = self.with_own_doubt(compute)?;
        // An entity value is kept however cheap it is, since a constant must be the same instance wherever it is used.
        if steps_before - self.steps_left >= FEWEST_STEPS_CACHED || matches!(answer.value.data, Data::Built(_)) {
            self.cache.make_room(4 + answer.value.extent().size);
            self.cache.answers.insert(question, answer.clone());
        }
        Ok(self.adopt(answer))
    }

    #[inline(never)]
    pub(super) fn invariant(&mut self, invariant: &'m Invariant) -> Outcome {
        let is_unchanged = |(value, &input): (&Value, _)| value.is_identical(&self.stack[self.place(input)]);
        if let Some(last) = &self.cache.last_values[invariant.id]
            && last.inputs.iter().zip(&invariant.inputs).all(is_unchanged)
        {
            return Ok(self.adopt(last.result.clone()));
        }
        let result = self.with_own_doubt(|machine| machine.value(&invariant.value))?;
        self.spend(result.value.extent().size / 8)?;
        // Each evaluation of a constructor makes a new instance.
        if !result.value.has_built() {
            let inputs = invariant.inputs.iter().map(|&input| self.stack[self.place(input)].clone()).collect();
            self.cache.last_values[invariant.id] = Some(Box::new(LastValue { inputs, result: result.clone() }));
        }
        Ok(self.adopt(result))
    }
}
