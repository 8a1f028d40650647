//! The tokens of the records that the graph is read from, kept so that those need not be parsed a second time.
//! Any other record is parsed again when it is needed. What is stored changes only the speed, never a result.

use super::{Entity, Shape};
use crate::part21::{Key, KeyTable, Record, Token};

/// In bytes. A longer record is mostly a list, whose tokens may take four times the memory of its text.
const LONGEST_RECORD: usize = 256;
/// They take 128 MB. WebAssembly has only 4 GB, and a very large file needs that for its graph.
const MOST_TOKENS: usize = 16 << 20;

/// Each stands for its subtypes too.
const ENTITIES: &[Entity] = &[
    Entity::product,
    Entity::product_definition,
    Entity::product_definition_context,
    Entity::product_definition_formation,
    Entity::product_definition_formation_relationship,
    Entity::product_definition_relationship,
    Entity::product_related_product_category,
    Entity::document,
    Entity::document_product_equivalence,
    Entity::document_reference,
    Entity::document_relationship,
    Entity::document_representation_type,
    Entity::document_type,
    Entity::document_usage_constraint,
    Entity::document_usage_constraint_assignment,
    Entity::document_usage_role,
    Entity::external_source,
    Entity::identification_assignment,
    Entity::identification_role,
    Entity::object_role,
    Entity::role_association,
];

pub fn is_worth_storing(shape: &Shape) -> bool {
    ENTITIES.iter().any(|&entity| shape.is(entity))
}

#[derive(Default)]
pub struct StoredRecords {
    /// The parameters of one record after another.
    tokens: Vec<Token>,
    starts: KeyTable,
}

impl StoredRecords {
    /// The record must have a value for each attribute. One that is complex or long is left out.
    pub fn add(&mut self, key: Key, record: &Record<'_>, length: usize) {
        if !record.is_complex && length <= LONGEST_RECORD && self.tokens.len() < MOST_TOKENS {
            self.starts.set(key, self.tokens.len() as u32);
            self.tokens.extend_from_slice(&record.tokens()[1..]);
        }
    }

    /// The parameters of a record, followed by those of others.
    pub fn get(&self, key: Key) -> Option<&[Token]> {
        self.starts.get(key).map(|start| &self.tokens[start as usize..])
    }
}
