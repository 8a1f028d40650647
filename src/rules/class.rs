//! Where an entity value has each of its attributes.

use foldhash::HashMap;

use super::program::{Definition, InverseId, Program};
use super::tree::{AttributeName, BodyId, MemberId, Symbol};
use crate::schema::{AttributeId, Layout};

/// How an attribute is read.
#[derive(Clone, Copy)]
pub enum Access {
    Stored {
        /// Past the last slot if a complex instance lacks the entity that declares the attribute.
        slot: usize,
        set_bounds: Option<BodyId>,
    },
    Derived(BodyId),
    Inverse(InverseId),
}

/// One combination of entities, with the latest redeclaration of each attribute.
pub struct Class {
    /// Different for each class that is used for one file.
    pub id: usize,
    pub layout: Layout,
    by_member: HashMap<MemberId, Access>,
    by_name: HashMap<Symbol, MemberId>,
}

impl Class {
    pub fn new(id: usize, program: &Program, layout: Layout) -> Self {
        let mut by_member = HashMap::default();
        let mut by_name = HashMap::default();
        for member in layout.entities.iter().flat_map(|entity| &program.members[entity.index()]) {
            let is_derived = matches!(by_member.get(&member.id), Some(Access::Derived(_)));
            let access = match member.definition {
                Definition::Explicit { .. } if is_derived => continue,
                Definition::Explicit { attribute, set_bounds } => {
                    let slot = layout.slots.iter().position(|slot| slot.attribute == attribute);
                    Access::Stored { slot: slot.unwrap_or(usize::MAX), set_bounds }
                }
                Definition::Derived(body) => Access::Derived(body),
                Definition::Inverse(inverse) => Access::Inverse(inverse),
            };
            by_member.insert(member.id, access);
            by_name.entry(member.name).or_insert(member.id);
        }
        Self { id, layout, by_member, by_name }
    }

    pub fn access(&self, name: AttributeName) -> Option<Access> {
        let as_declared = name.member.and_then(|member| self.by_member.get(&member));
        as_declared.or_else(|| self.by_member.get(self.by_name.get(&name.name)?)).copied()
    }

    /// The body that derives an attribute which a supertype declares as explicit.
    pub fn derivation(&self, program: &Program, wanted: AttributeId) -> Option<BodyId> {
        let member = program.members[wanted.entity.index()].iter().find(
            |member| matches!(member.definition, Definition::Explicit { attribute, .. } if attribute == wanted),
        )?;
        if let Access::Derived(body) = self.by_member.get(&member.id)? { Some(*body) } else { None }
    }

    pub fn stored_slot(&self, name: AttributeName) -> Option<usize> {
        if let Access::Stored { slot, .. } = self.access(name)? { Some(slot) } else { None }
    }
}
