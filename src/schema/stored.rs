//! The tokens of the records that the graph is read from, kept until it is read, so that they are not parsed a second
//! time. Any other record is parsed again when it is needed.

use super::{Entity, Shape};
use crate::part21::{Key, KeyTable, Record, Token};

/// In bytes. A longer record is mostly a list, whose tokens may take four times the memory of its text.
const LONGEST_RECORD: usize = 256;
/// In tokens.
const BLOCK_LENGTH: usize = 8192;

/// Those that `graph/part21/pass.rs` reads or follows, each with its subtypes. One that is left out is only slower.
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
    /// The parameters of one record after another. Small blocks never have to be moved, and once they are freed, the
    /// allocator uses their memory for the graph. It would give one large block back to the system.
    blocks: Vec<Vec<Token>>,
    /// Where each record starts, counted as if all earlier blocks were full.
    starts: KeyTable,
}

impl StoredRecords {
    /// The record must have a value for each attribute. One that is complex or long is left out.
    pub fn add(&mut self, key: Key, record: &Record<'_>, length: usize) {
        if record.is_complex || length > LONGEST_RECORD {
            return;
        }
        let parameters = &record.tokens()[1..];
        if self.blocks.last().is_none_or(|block| block.len() + parameters.len() >= BLOCK_LENGTH) {
            self.blocks.push(Vec::with_capacity(BLOCK_LENGTH));
        }
        let number = self.blocks.len() - 1;
        let block = &mut self.blocks[number];
        self.starts.set(key, (number * BLOCK_LENGTH + block.len()) as u32);
        block.extend_from_slice(parameters);
    }

    /// The parameters of a record, followed by those of others.
    #[inline]
    pub fn get(&self, key: Key) -> Option<&[Token]> {
        let start = self.starts.get(key)? as usize;
        Some(&self.blocks[start / BLOCK_LENGTH][start % BLOCK_LENGTH..])
    }
}
