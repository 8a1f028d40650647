//! The impact of a value or a record that is lost, from what it is and from what needs it.

use std::cell::{OnceCell, RefCell};

use super::needed::{Use, Uses, is_start};
use crate::finding::{Id, Impact, Loss, Spot};
use crate::part21::{Key, LostRecord, Record, Status};
use crate::schema::significance::{Significance, matters};
use crate::schema::{Entity, Model};

pub struct Losses<'m> {
    model: &'m Model,
    /// For each form.
    significance: Vec<Significance>,
    uses: OnceCell<Uses>,
    /// The instance that was looked into last, since a long record may have many faults.
    parsed: RefCell<(Option<Key>, Record<'m>)>,
}

impl<'m> Losses<'m> {
    pub fn new(model: &'m Model) -> Self {
        let significance = model.shapes.iter().map(Significance::of).collect();
        Self { model, significance, uses: OnceCell::new(), parsed: RefCell::new((None, Record::new(&model.text))) }
    }

    pub fn impact(&self, loss: Loss, spot: Spot) -> Impact {
        let offset = spot.offset as usize;
        let index = self.model.index();
        let named = spot.instance.and_then(|name| index.find(name));
        // The fault of a lost record may be at the very start of the next one.
        let lost_start = named.filter(|&key| index.form(key).status == Status::Lost).map(|key| index.offset(key));
        if let Some(lost) = self.lost_record_at(lost_start.unwrap_or(offset)) {
            return self.of_lost_record(lost, named);
        }
        let is_in_header = index.last_before(offset).is_none()
            && self.model.exchange.lost.first().is_none_or(|lost| offset < lost.span.start as usize);
        // The header only describes the file. An anchor, which stands before the data too, may be needed.
        if is_in_header && loss != Loss::Target {
            return Impact::Harmless;
        }
        let key = named.or_else(|| index.last_before(offset));
        let Some(key) = key.filter(|&key| index.form(key).is_kept()) else { return Impact::Review };
        let significance = self.significance[self.model.index().form_id(key).0 as usize];
        match (loss, significance) {
            // No record was lost, but something between two records was skipped.
            (Loss::Record, _) => Impact::Review,
            (Loss::DraftEntity, _) if self.use_of(key) == Use::Needed => Impact::Review,
            (Loss::DraftEntity, _) => Impact::Harmless,
            (_, Significance::Appearance) | (Loss::Value | Loss::Instance, Significance::Bookkeeping) => {
                Impact::Harmless
            }
            (Loss::Target | Loss::Entity, Significance::Bookkeeping) => Impact::Review,
            (Loss::Value, Significance::Content) if !self.value_matters(key, offset) => Impact::Harmless,
            (Loss::Value | Loss::Instance, Significance::Content) => {
                let is_geometry = self.model.is(key, Entity::representation_item);
                if is_geometry && self.use_of(key) == Use::Unused { Impact::Harmless } else { Impact::Review }
            }
            (Loss::Target, Significance::Content) if !self.value_matters(key, offset) => Impact::Review,
            (Loss::Target | Loss::Entity, Significance::Content) => {
                if self.use_of(key) == Use::Needed {
                    Impact::Blocks
                } else {
                    Impact::Review
                }
            }
        }
    }

    fn use_of(&self, key: Key) -> Use {
        self.uses.get_or_init(|| Uses::find(self.model)).of(key)
    }

    fn lost_record_at(&self, offset: usize) -> Option<&'m LostRecord> {
        let lost = &self.model.exchange.lost;
        let before = &lost[..lost.partition_point(|lost| lost.span.start as usize <= offset)];
        before.last().filter(|lost| offset < lost.span.end as usize)
    }

    fn of_lost_record(&self, lost: &LostRecord, key: Option<Key>) -> Impact {
        let model = self.model;
        let form = lost.form.0 as usize;
        // An open string may have run on over the next records.
        let text = &model.text[lost.span.start as usize..lost.span.end as usize];
        let is_one_record = memchr::memchr_iter(b'=', text).nth(1).is_none();
        if self.significance[form] == Significance::Appearance && is_one_record {
            Impact::Harmless
        } else if is_start(&model.shapes[form]) || key.is_some_and(|key| self.use_of(key) == Use::Needed) {
            Impact::Blocks
        } else {
            Impact::Review
        }
    }

    /// True too where it cannot be told which attribute stands at the offset.
    fn value_matters(&self, key: Key, offset: usize) -> bool {
        let shape = self.model.shape(key);
        let (parsed_key, record) = &mut *self.parsed.borrow_mut();
        if parsed_key.replace(key) != Some(key) {
            self.model.index().read(key, record);
        }
        let Some(number) = record.parts.iter().rposition(|part| part.offset <= offset) else { return true };
        let part = &record.parts[number];
        let Some(slots) = shape.layout.parts.get(number).filter(|slots| slots.len() <= part.count) else { return true };
        let values = record.parameters(part).take(slots.len() + 1).take_while(|value| value.offset() <= offset);
        let Some((position, value)) = values.enumerate().last() else { return true };
        let is_left_empty = value.is_empty_parameter() || value.reference() == Some(Id::SOLIDWORKS_NONE);
        match slots.clone().nth(position) {
            // A comma too many at the end.
            None => !is_left_empty,
            Some(_) if part.count > slots.len() => true,
            Some(slot)
                if is_left_empty
                    && (shape.layout.slots[slot].is_optional || shape.layout.slots[slot].derived_by.is_some()) =>
            {
                false
            }
            Some(slot) => matters(shape, slot),
        }
    }
}
