//! How the instances of one form are read: with which dictionary, in which layout.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::{Attribute, Dictionary, Entity, Layout, Slot, TypeId, builtin};
use crate::part21::{Form, Status};
use crate::text::wording::{clipped, listed};

pub struct Shape {
    pub dictionary: Arc<Dictionary>,
    pub layout: Layout,
    /// The file's own schema has all its entities. Otherwise it is read, for the graph, as AP242 would.
    pub is_known: bool,
    /// One bit for each [`Entity`], set for those that the instances are.
    entities: FixedBitSet,
    /// For each slot, its attribute, if steplens ever asks for one of that name.
    attributes: Vec<Option<Attribute>>,
    /// Where those attributes are. The first entry that fits counts.
    places: Vec<AttributePlace>,
}

struct AttributePlace {
    attribute: Attribute,
    /// Set where two supertypes each have an attribute of this name, and this is the one that an entity means.
    seen_as: Option<Entity>,
    /// `None` if a complex instance lacks the part with that entity's attribute.
    slot: Option<usize>,
}

/// The entity that a keyword or a short name stands for.
pub fn entity_for(dictionary: &Dictionary, keyword: &str) -> Option<TypeId> {
    dictionary
        .entity_named(&keyword.to_ascii_lowercase())
        .or_else(|| dictionary.entity_named(builtin::long_name(keyword)?))
}

impl Shape {
    pub fn new(form: &Form, own: Option<&Arc<Dictionary>>) -> Self {
        let resolve = |dictionary: &Dictionary| {
            form.keywords.iter().map(|keyword| entity_for(dictionary, keyword)).collect::<Vec<_>>()
        };
        let unknowns = |dictionary: &Dictionary| resolve(dictionary).iter().filter(|entity| entity.is_none()).count();
        let (dictionary, is_known) = match own {
            Some(own) if unknowns(own) == 0 => (own, form.status == Status::Kept),
            Some(own) if unknowns(own) <= unknowns(builtin::AP242_E1.dictionary()) => (own, false),
            _ => (builtin::AP242_E1.dictionary(), false),
        };
        let layout = Layout::new(dictionary, resolve(dictionary), form.is_complex);
        let mut entities = FixedBitSet::new();
        let names = layout.entities.iter().filter_map(|&entity| dictionary.name(entity));
        entities.extend(names.filter_map(Entity::named).map(|entity| entity as usize));
        let attributes: Vec<_> =
            layout.slots.iter().map(|slot| Attribute::named(&dictionary.attribute(slot.attribute).name)).collect();
        let places = places(dictionary, &layout, &attributes);
        Self { dictionary: Arc::clone(dictionary), layout, is_known, entities, attributes, places }
    }

    /// Whether any dictionary explains all of it.
    pub fn is_readable(&self) -> bool {
        !self.layout.written.is_empty() && self.layout.written.iter().all(Option::is_some)
    }

    pub fn is(&self, entity: Entity) -> bool {
        self.entities.contains(entity as usize)
    }

    pub fn attribute_in(&self, slot: usize) -> Option<Attribute> {
        self.attributes[slot]
    }

    /// The slot of an attribute. Where two supertypes each have one of that name, `seen_as` decides.
    pub fn slot_of(&self, attribute: Attribute, seen_as: Option<Entity>) -> Option<&Slot> {
        let fits = |it: &&AttributePlace| it.attribute == attribute && (it.seen_as.is_none() || it.seen_as == seen_as);
        Some(&self.layout.slots[self.places.iter().find(fits)?.slot?])
    }

    /// The entity in lower case, or for a complex instance its most specific ones, joined by '+'.
    pub fn entity_name(&self, form: &Form) -> String {
        if !self.is_readable() {
            return form.keywords.join("+").to_lowercase();
        }
        let leaves = self.layout.leaves(&self.dictionary);
        leaves.iter().filter_map(|&leaf| self.dictionary.name(leaf)).collect::<Vec<_>>().join("+")
    }

    /// The same for a message.
    pub fn title(&self, form: &Form) -> String {
        let names: Vec<String> = self.entity_name(form).to_uppercase().split('+').map(clipped).collect();
        listed(&names, "and", 4)
    }

    /// `ENTITY.attribute`, with the entity as the record names it.
    pub fn slot_name(&self, slot: &Slot) -> String {
        let entity = self.layout.written[slot.part].unwrap_or(slot.attribute.entity);
        format!("{}.{}", self.dictionary.keyword(entity), self.dictionary.attribute(slot.attribute).name)
    }
}

/// `attributes` has an entry for each slot.
fn places(dictionary: &Dictionary, layout: &Layout, attributes: &[Option<Attribute>]) -> Vec<AttributePlace> {
    let mut places: Vec<AttributePlace> = Vec::new();
    for (first, &attribute) in attributes.iter().enumerate() {
        let Some(attribute) = attribute.filter(|&it| places.iter().all(|place| place.attribute != it)) else {
            continue;
        };
        if !attributes[first + 1..].contains(&Some(attribute)) {
            places.push(AttributePlace { attribute, seen_as: None, slot: Some(first) });
            continue;
        }
        let slot_for = |entity| match dictionary.find_attribute(entity, attribute.as_str()) {
            Some(own) => layout.slots.iter().position(|slot| slot.attribute == own),
            None => Some(first),
        };
        for &entity in &layout.entities {
            if let Some(seen_as) = dictionary.name(entity).and_then(Entity::named) {
                places.push(AttributePlace { attribute, seen_as: Some(seen_as), slot: slot_for(entity) });
            }
        }
        let most_specific = layout.entities.last().copied();
        places.push(AttributePlace { attribute, seen_as: None, slot: most_specific.and_then(slot_for) });
    }
    places
}
