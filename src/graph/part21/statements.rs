//! The statements about documents that the nodes, the edges and the guide's rules all ask about.

use super::by_key::ByKey;
use super::keys::{Keys, distinct};
use crate::finding::Id;
use crate::graph::non_blank;
use crate::part21::Key;
use crate::schema::{Attribute, Entity, View};
use crate::text::Text;

/// Each list is in file order. A link or a text that cannot be read is `None`.
#[derive(Default)]
pub struct Statements {
    pub equivalences: Vec<Equivalence>,
    pub categories: Vec<Category>,
    pub files: Vec<File>,
    pub document_lists: Vec<DocumentList>,
    pub references: Vec<Reference>,
    pub constraints: Vec<Constraint>,
    pub constraint_assignments: Vec<ConstraintAssignment>,
    pub roles: Vec<Role>,
    /// For each DOCUMENT that stands in for a product, version or representation: which.
    pub equivalents: ByKey<Option<Key>>,
    /// For each item, the object_role of each role_association that points at it.
    pub roles_of_items: ByKey<Option<Key>>,
    /// For each document, the name of each of its representation types.
    pub media: ByKey<Option<Text>>,
}

/// A DOCUMENT_PRODUCT_EQUIVALENCE.
pub struct Equivalence {
    pub key: Key,
    pub name: Option<Text>,
    /// The DOCUMENT that stands in for the target.
    pub document: Option<Key>,
    /// Also `None` if the DOCUMENT or its type has too few or too many values.
    pub document_type: Option<Text>,
    pub has_document_id_or_name: bool,
    pub target: Option<Key>,
}

pub struct Category {
    pub key: Key,
    pub name: Option<Text>,
    pub products: Keys,
}

/// A DOCUMENT_FILE.
pub struct File {
    pub key: Key,
    /// Its two attributes as a characterized_object must be empty. This is the first that is not.
    pub filled_extra_attribute: Option<Attribute>,
}

/// The documents that a PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS lists.
pub struct DocumentList {
    pub key: Key,
    pub instance: Id,
    pub documents: Keys,
}

/// A DOCUMENT_REFERENCE.
pub struct Reference {
    pub key: Key,
    pub instance: Id,
    pub document: Option<Key>,
    /// Each once.
    pub items: Keys,
}

/// A DOCUMENT_USAGE_CONSTRAINT.
pub struct Constraint {
    pub key: Key,
    pub document: Option<Key>,
    pub element: Option<Text>,
    pub value: Option<Text>,
}

pub struct ConstraintAssignment {
    pub instance: Id,
    pub constraint: Option<Key>,
    pub role: Option<Key>,
    /// Each once.
    pub items: Keys,
}

/// One whose name can be read.
pub struct Role {
    pub key: Key,
    /// OBJECT_ROLE or DOCUMENT_USAGE_ROLE.
    pub entity: Entity,
    pub name: Text,
}

impl Statements {
    /// Call it after the last statement is added.
    pub(super) fn sort(&mut self) {
        self.equivalents.sort();
        self.roles_of_items.sort();
        self.media.sort();
    }

    pub fn constraint(&self, key: Key) -> Option<&Constraint> {
        self.constraints.binary_search_by_key(&key, |constraint| constraint.key).ok().map(|at| &self.constraints[at])
    }

    /// `None` if the instance is no `entity`.
    pub fn role_name(&self, key: Key, entity: Entity) -> Option<&Text> {
        let rest = &self.roles[self.roles.partition_point(|role| role.key < key)..];
        rest.iter().take_while(|role| role.key == key).find(|role| role.entity == entity).map(|role| &role.name)
    }

    pub(super) fn add_equivalence(&mut self, view: &View<'_>) {
        let document = view.follow(Attribute::relating_document, Entity::document);
        let has = |attribute| non_blank(document.as_ref().and_then(|document| document.text(attribute))).is_some();
        let equivalence = Equivalence {
            key: view.key,
            name: view.text(Attribute::name),
            document: view.target(Attribute::relating_document),
            has_document_id_or_name: has(Attribute::id) || has(Attribute::name),
            document_type: document.and_then(document_type),
            target: view.target(Attribute::related_product),
        };
        if let Some(document) = equivalence.document {
            self.equivalents.push(document, equivalence.target);
        }
        self.equivalences.push(equivalence);
    }

    pub(super) fn add_category(&mut self, view: &View<'_>) {
        let products = view.targets(Attribute::products).collect();
        self.categories.push(Category { key: view.key, name: view.text(Attribute::name), products });
    }

    pub(super) fn add_file(&mut self, file: &View<'_>) {
        let object = file.as_entity(Entity::characterized_object);
        let text = |attribute| object.as_ref()?.text(attribute);
        let filled_extra_attribute = if text(Attribute::name).is_some_and(|name| !name.is_empty()) {
            Some(Attribute::name)
        } else {
            text(Attribute::description).map(|_| Attribute::description)
        };
        self.files.push(File { key: file.key, filled_extra_attribute });
    }

    pub(super) fn add_document_list(&mut self, view: &View<'_>) {
        let documents = view.ends(Attribute::documentation_ids).collect();
        self.document_lists.push(DocumentList { key: view.key, instance: view.name(), documents });
    }

    pub(super) fn add_reference(&mut self, view: &View<'_>) {
        let document = view.ends(Attribute::assigned_document).last();
        self.references.push(Reference {
            key: view.key,
            instance: view.name(),
            document,
            items: distinct(view.ends(Attribute::items).collect()),
        });
    }

    pub(super) fn add_constraint(&mut self, view: &View<'_>) {
        self.constraints.push(Constraint {
            key: view.key,
            document: view.ends(Attribute::source).last(),
            element: view.text(Attribute::subject_element),
            value: view.text(Attribute::subject_element_value),
        });
    }

    pub(super) fn add_constraint_assignment(&mut self, view: &View<'_>) {
        self.constraint_assignments.push(ConstraintAssignment {
            instance: view.name(),
            constraint: view.target(Attribute::assigned_document_usage),
            role: view.target(Attribute::role),
            items: distinct(view.ends(Attribute::items).collect()),
        });
    }

    pub(super) fn add_role(&mut self, view: &View<'_>, entity: Entity) {
        self.roles.extend(view.text(Attribute::name).map(|name| Role { key: view.key, entity, name }));
    }

    pub(super) fn add_role_association(&mut self, view: &View<'_>) {
        if let Some(item) = view.target(Attribute::item_with_role) {
            self.roles_of_items.push(item, view.target(Attribute::role));
        }
    }

    pub(super) fn add_medium(&mut self, view: &View<'_>) {
        if let Some(document) = view.target(Attribute::represented_document) {
            self.media.push(document, view.text(Attribute::name));
        }
    }
}

fn document_type(document: View<'_>) -> Option<Text> {
    let kind = document.if_well_counted()?.follow(Attribute::kind, Entity::document_type)?;
    kind.if_well_counted()?.text(Attribute::product_data_type)
}
