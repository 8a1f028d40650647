//! What is kept so that it need not be worked out again. Nothing in EXPRESS changes the file, so all of it stays true.

use foldhash::HashMap;

use super::doubt::Evaluated;
use super::{Machine, Outcome};
use crate::express::ast::Collection;
use crate::part21::Key;
use crate::rules::program::InverseId;
use crate::rules::tree::{BodyId, Roles};
use crate::rules::value::{Bounds, Data, Typing, Value};
use crate::schema::Model;

/// How many values the cache holds at least. A larger cache was measured to be no faster.
const CACHED_VALUES: u64 = 100_000;
/// An answer that took fewer steps is faster to work out again than to keep.
const FEWEST_STEPS_CACHED: i64 = 8;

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

pub struct Cache {
    /// The decoded attributes of each instance.
    records: Vec<Option<Box<[Evaluated]>>>,
    answers: HashMap<Question, Evaluated>,
    /// How many values those two hold.
    size: u64,
    /// The size of the largest record or answer so far.
    largest: u64,
}

impl Cache {
    pub fn new(model: &Model) -> Self {
        Self { records: vec![None; model.index().len()], answers: HashMap::default(), size: 0, largest: 0 }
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

impl Machine<'_> {
    /// One value for each slot of the instance's layout.
    #[inline]
    pub(super) fn record(&mut self, key: Key) -> &[Evaluated] {
        if self.cache.records[key.0 as usize].is_none() {
            let values = self.decode_record(key);
            let size = values.iter().map(|cached| 1 + cached.value.extent().size).sum();
            self.steps_left -= size as i64;
            self.cache.make_room(size);
            self.cache.records[key.0 as usize] = Some(values);
        }
        self.cache.records[key.0 as usize].as_deref().unwrap_or_default()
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
}
