//! Which instances the shapes, the product structure and the documents of a file need.

use fixedbitset::FixedBitSet;

use crate::part21::{Key, Record, Value};
use crate::schema::significance::Significance;
use crate::schema::{Attribute, Entity, Model, Shape};

/// The statements that a receiver starts from. Nothing refers to them, so they cannot be found from anything else.
const STARTS: &[Entity] = &[
    Entity::product_definition,
    Entity::product_definition_formation,
    Entity::assembly_component_usage,
    Entity::shape_definition_representation,
    Entity::shape_representation_relationship,
    Entity::context_dependent_shape_representation,
    Entity::document_reference,
    Entity::document_usage_constraint_assignment,
    Entity::document_product_equivalence,
];

pub fn is_start(shape: &Shape) -> bool {
    STARTS.iter().any(|&entity| shape.is(entity))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// A part's shape, a usage or a document reference leads to it.
    Needed,
    /// Other content does, such as PMI or a property. Or it is such content itself.
    Used,
    /// It is geometry that nothing leads to.
    Unused,
}

/// Finding this parses most of the file again, so it is done only for a file that has lost something.
pub struct Uses {
    needed: FixedBitSet,
    /// It includes what is needed.
    used: FixedBitSet,
}

impl Uses {
    pub fn find(model: &Model) -> Self {
        let is_content: Vec<bool> =
            model.shapes.iter().map(|shape| Significance::of(shape) == Significance::Content).collect();
        let mut reached = FixedBitSet::with_capacity(model.index().len());
        let mut starts = model.matching(is_start);
        starts.retain(|&key| !describes_an_aspect(model, key));
        mark(model, starts, &is_content, &mut reached);
        let needed = reached.clone();
        let others = model.matching(|shape| {
            !shape.is(Entity::representation_item) && Significance::of(shape) == Significance::Content
        });
        mark(model, others, &is_content, &mut reached);
        Self { needed, used: reached }
    }

    pub fn of(&self, Key(key): Key) -> Use {
        if self.needed.contains(key as usize) {
            Use::Needed
        } else if self.used.contains(key as usize) {
            Use::Used
        } else {
            Use::Unused
        }
    }
}

/// PMI links its representations in the way that a part does, but from a plain property.
fn describes_an_aspect(model: &Model, key: Key) -> bool {
    let link = model.view(key, Entity::shape_definition_representation);
    let property = link.and_then(|link| link.target(Attribute::definition));
    property.is_some_and(|property| {
        model.is(property, Entity::property_definition) && !model.is(property, Entity::product_definition_shape)
    })
}

/// Marks the content that `open` leads to. `is_content` has an entry for each form.
fn mark(model: &Model, mut open: Vec<Key>, is_content: &[bool], reached: &mut FixedBitSet) {
    let index = model.index();
    let mut record = Record::new(&model.text);
    open.retain(|key| !reached.put(key.0 as usize));
    while let Some(key) = open.pop() {
        index.read(key, &mut record);
        for target in record.values().filter_map(Value::reference).filter_map(|name| index.find(name)) {
            if is_content[index.form_id(target).0 as usize] && !reached.put(target.0 as usize) {
                open.push(target);
            }
        }
    }
}
