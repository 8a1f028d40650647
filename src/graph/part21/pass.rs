//! One pass over the file, which reads the instances that most of the graph is made of.
//!
//! The instances of one entity lie far apart, so a pass for each entity would spend much of its time waiting for
//! memory. What depends on other instances is worked out afterwards, since those may come later in the file.

use super::files;
use super::locations::Locations;
use super::nodes::Nodes;
use super::products::{self, Products};
use super::relationships::Relationships;
use super::statements::Statements;
use crate::part21::Key;
use crate::schema::{Entity, Model, Shape, StoredRecords, View};

pub struct Pass<'m> {
    pub nodes: Nodes<'m>,
    pub products: Products,
    /// The DOCUMENTs that are not files. They have no nodes yet, because an equivalence may show that one is a stand-in.
    pub plain_documents: Vec<Key>,
    pub relationships: Relationships,
    pub locations: Locations,
    pub statements: Statements,
}

/// What is done with each instance of an entity. `schema/stored.rs` lists the entities too, to make this fast.
type Step = (Entity, fn(&mut Pass<'_>, &View<'_>));

/// An instance has only one node, so the first of these that fits it is used.
const NODE_STEPS: [Step; 4] = [
    (Entity::product, |pass, view| products::add_product(view, &mut pass.nodes)),
    (Entity::product_definition_formation, |pass, view| pass.products.add_version(view, &mut pass.nodes)),
    (Entity::product_definition, |pass, view| pass.products.add_definition(view, &mut pass.nodes)),
    (Entity::document, |pass, view| pass.add_document(view)),
];

/// Each of these that fits an instance is used.
const OTHER_STEPS: [Step; 16] = [
    (Entity::product_definition_context, |pass, view| pass.products.add_context(view)),
    (Entity::product_definition_formation_relationship, |pass, view| pass.relationships.add_between_versions(view)),
    (Entity::product_definition_relationship, |pass, view| pass.relationships.add_between_definitions(view)),
    (Entity::document_relationship, |pass, view| pass.relationships.add_between_documents(view)),
    (Entity::document_product_equivalence, |pass, view| pass.statements.add_equivalence(view)),
    (Entity::product_related_product_category, |pass, view| pass.statements.add_category(view)),
    (Entity::document_file, |pass, view| pass.statements.add_file(view)),
    (Entity::product_definition_with_associated_documents, |pass, view| pass.statements.add_document_list(view)),
    (Entity::document_reference, |pass, view| pass.statements.add_reference(view)),
    (Entity::document_usage_constraint, |pass, view| pass.statements.add_constraint(view)),
    (Entity::document_usage_constraint_assignment, |pass, view| pass.statements.add_constraint_assignment(view)),
    (Entity::object_role, |pass, view| pass.statements.add_role(view, Entity::object_role)),
    (Entity::document_usage_role, |pass, view| pass.statements.add_role(view, Entity::document_usage_role)),
    (Entity::role_association, |pass, view| pass.statements.add_role_association(view)),
    (Entity::document_representation_type, |pass, view| pass.statements.add_medium(view)),
    (Entity::applied_external_identification_assignment, |pass, view| pass.locations.add(view)),
];

fn steps_for(shape: &Shape) -> Vec<Step> {
    let fits = |&(entity, _): &Step| shape.is(entity);
    NODE_STEPS.into_iter().find(fits).into_iter().chain(OTHER_STEPS.into_iter().filter(fits)).collect()
}

impl<'m> Pass<'m> {
    pub fn run(model: &'m Model, stored: StoredRecords) -> Self {
        let node_count = model.count(|shape| NODE_STEPS.iter().any(|&(entity, _)| shape.is(entity)));
        let mut pass = Self {
            nodes: Nodes::with_capacity(model, node_count),
            products: Products::default(),
            plain_documents: Vec::new(),
            relationships: Relationships::default(),
            locations: Locations::default(),
            statements: Statements::default(),
        };
        let steps_by_form: Vec<Vec<Step>> = model.shapes.iter().map(steps_for).collect();
        for key in model.index().keys() {
            for &(entity, read) in &steps_by_form[model.index().form_id(key).0 as usize] {
                if let Some(view) = model.view_from(Some(&stored), key, entity) {
                    read(&mut pass, &view);
                }
            }
        }
        pass.statements.sort();
        pass
    }

    fn add_document(&mut self, document: &View<'_>) {
        if document.is(Entity::document_file) {
            files::add_file(document, &mut self.nodes);
        } else {
            self.plain_documents.push(document.key);
        }
    }
}
