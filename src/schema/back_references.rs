//! Who refers to each instance. Built once, when a rule or the inspector first asks.

use super::shape::Shape;
use crate::part21::{Index, Key, Record, Value};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Use {
    user: u32,
    slot: u32,
}

impl Use {
    pub fn user(self) -> Key {
        Key(self.user)
    }

    /// The number of the slot in the user's layout; past the last where the layout has none for it.
    pub fn slot(self) -> usize {
        self.slot as usize
    }
}

pub struct BackReferences {
    /// Where each instance's uses start.
    starts: Vec<u32>,
    uses: Vec<Use>,
}

impl BackReferences {
    /// A counting sort in two passes, so that it needs no more memory than the result. The counts are stored two
    /// places to the right, and the second pass moves each start to its final place as it fills the list.
    pub(super) fn new(text: &[u8], index: &Index, shapes: &[Shape]) -> Self {
        let mut starts = vec![0u32; index.len() + 2];
        each_reference(text, index, shapes, |target, _| starts[target.0 as usize + 2] += 1);
        for position in 1..starts.len() {
            starts[position] += starts[position - 1];
        }
        let mut uses = vec![Use::default(); starts[starts.len() - 1] as usize];
        each_reference(text, index, shapes, |target, found| {
            let next = &mut starts[target.0 as usize + 1];
            uses[*next as usize] = found;
            *next += 1;
        });
        Self { starts, uses }
    }

    /// In file order, once for each time that it is named.
    pub fn to(&self, key: Key) -> &[Use] {
        &self.uses[self.starts[key.0 as usize] as usize..self.starts[key.0 as usize + 1] as usize]
    }
}

fn each_reference(text: &[u8], index: &Index, shapes: &[Shape], mut found: impl FnMut(Key, Use)) {
    let mut record = Record::new(text);
    for user in index.keys() {
        index.read(user, &mut record);
        for (part, slots) in record.parts.iter().zip(&shapes[index.form_id(user).0 as usize].layout.parts) {
            for (position, parameter) in record.parameters(part).enumerate() {
                let slot = slots.clone().nth(position).map_or(u32::MAX, |slot| slot as u32);
                let targets = parameter.flattened().filter_map(Value::reference).filter_map(|name| index.find(name));
                targets.for_each(|target| found(target, Use { user: user.0, slot }));
            }
        }
    }
}
