//! One instance, with its values by attribute name.

use super::{Attribute, Entity, Model, Shape, StoredRecords};
use crate::finding::{Id, Spot};
use crate::part21::{Key, Kind, Record, Status, Token, Value};
use crate::text::Text;

pub struct View<'m> {
    pub key: Key,
    pub model: &'m Model,
    pub(super) stored: Option<&'m StoredRecords>,
    pub(super) shape: &'m Shape,
    /// `None` for the instance's most specific entity.
    pub(super) seen_as: Option<Entity>,
    pub(super) parameters: Parameters<'m>,
}

pub(super) enum Parameters<'m> {
    /// Of a simple record with a value for each attribute. Tokens of other records may follow.
    Stored(&'m [Token]),
    Parsed(Box<Record<'m>>),
}

impl Drop for View<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Parameters::Parsed(record) = &mut self.parameters {
            self.model.take_back(record);
        }
    }
}

impl<'m> View<'m> {
    pub fn is(&self, entity: Entity) -> bool {
        self.shape.is(entity)
    }

    /// The attribute may also be one of a subtype, as `items` often is.
    #[inline]
    pub fn value(&self, attribute: Attribute) -> Option<Value<'_>> {
        let slot = self.shape.slot_of(attribute, self.seen_as)?;
        match &self.parameters {
            Parameters::Stored(tokens) => Some(Value::nth(&self.model.text, tokens, slot.position)),
            Parameters::Parsed(record) => record.parameter(slot.part, slot.position),
        }
    }

    pub fn text(&self, attribute: Attribute) -> Option<Text> {
        self.value(attribute)?.untyped().text()
    }

    pub fn number(&self, attribute: Attribute) -> Option<f64> {
        self.value(attribute)?.untyped().real()
    }

    /// An enumeration item, in upper case.
    pub fn item(&self, attribute: Attribute) -> Option<String> {
        self.value(attribute).filter(|value| value.kind() == Kind::Enumeration).map(Value::name)
    }

    /// The instance that an attribute points at, if its record was kept.
    #[inline]
    pub fn target(&self, attribute: Attribute) -> Option<Key> {
        self.model.kept(self.value(attribute)?.reference()?)
    }

    /// The instance names in an attribute, whether they are defined or not.
    pub fn names(&self, attribute: Attribute) -> impl Iterator<Item = Id> {
        self.value(attribute).into_iter().flat_map(Value::flattened).filter_map(Value::reference)
    }

    pub fn targets(&self, attribute: Attribute) -> impl Iterator<Item = Key> {
        self.names(attribute).filter_map(|name| self.model.kept(name))
    }

    /// Like `targets`, together with the instances that the REFERENCE section says are in other files.
    pub fn ends(&self, attribute: Attribute) -> impl Iterator<Item = Key> {
        let index = self.model.index();
        let is_end = |&key: &Key| index.form(key).is_kept() || index.form(key).status == Status::External;
        self.names(attribute).filter_map(|name| index.find(name)).filter(is_end)
    }

    /// The instance that an attribute points at, if it is an `entity`.
    pub fn follow(&self, attribute: Attribute, entity: Entity) -> Option<View<'m>> {
        self.model.view_from(self.stored, self.target(attribute)?, entity)
    }

    /// The same instance, as another of its entities sees it.
    pub fn as_entity(&self, entity: Entity) -> Option<View<'m>> {
        self.model.view_from(self.stored, self.key, entity)
    }

    /// Itself, unless it has too many or too few values, so that they may be in the wrong positions.
    pub fn if_well_counted(self) -> Option<Self> {
        (!self.model.is_miscounted(self.key)).then_some(self)
    }

    pub fn name(&self) -> Id {
        self.model.name(self.key)
    }

    /// Where an attribute's value stands, or else the instance.
    pub fn spot(&self, attribute: Attribute) -> Spot {
        match self.value(attribute) {
            Some(value) => Spot::within(value.offset(), self.name()),
            None => self.model.spot(self.key),
        }
    }
}
