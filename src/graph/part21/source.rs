//! Answers questions about a graph from the Part 21 instances that it was read from.

use crate::finding::{Id, Place, Spot};
use crate::graph::{Field, FileFormat, GraphSource, Statement};
use crate::schema::{Attribute, Entity, Model, View};

const LOCATION: Entity = Entity::applied_external_identification_assignment;
const VERSION_RELATIONSHIP: Entity = Entity::product_definition_formation_relationship;

/// The entities that may hold a field, each with the attribute that it is in.
fn holders(field: Field) -> &'static [(Entity, Attribute)] {
    match field {
        Field::Whole => &[],
        Field::Id => &[(Entity::product_definition_formation, Attribute::id), (Entity::document_file, Attribute::id)],
        Field::Name => &[
            (VERSION_RELATIONSHIP, Attribute::name),
            (Entity::product_definition_relationship, Attribute::name),
            (Entity::document_relationship, Attribute::name),
        ],
        Field::Related => &[(VERSION_RELATIONSHIP, Attribute::related_product_definition_formation)],
        Field::Items => &[
            (Entity::document_usage_constraint_assignment, Attribute::items),
            (Entity::document_reference, Attribute::items),
            (LOCATION, Attribute::items),
        ],
        Field::Document => &[(Entity::document_reference, Attribute::assigned_document)],
        Field::LocationName => &[(LOCATION, Attribute::assigned_id)],
        Field::LocationPath => &[(LOCATION, Attribute::source)],
    }
}

fn find(model: &Model, id: Id, field: Field) -> Option<(View<'_>, Attribute)> {
    holders(field).iter().find_map(|&(entity, attribute)| Some((model.view(model.kept(id)?, entity)?, attribute)))
}

impl GraphSource for Model {
    fn format(&self) -> FileFormat {
        FileFormat::Part21
    }

    fn spot(&self, id: Id, field: Field) -> Spot {
        match find(self, id, field) {
            Some((view, attribute)) => view.spot(attribute),
            None => self.kept(id).map_or(Spot::at(0), |key| self.spot(key)),
        }
    }

    fn place(&self, spot: Spot) -> Place {
        spot.place(&self.text, &self.lines)
    }

    fn is_readable(&self, id: Id, field: Field) -> bool {
        if !self.are_all_well_counted() && self.kept(id).is_none_or(|key| self.is_miscounted(key)) {
            return false;
        }
        match (field, find(self, id, field)) {
            (Field::Id | Field::Name | Field::LocationName, Some((view, attribute))) => view.text(attribute).is_some(),
            (Field::LocationPath, Some((view, attribute))) => {
                view.follow(attribute, Entity::external_source).and_then(View::if_well_counted).is_some()
            }
            _ => true,
        }
    }

    fn are_all_readable(&self) -> bool {
        self.are_all_well_counted()
    }

    fn may_have_lost(&self, node: Id, statement: Statement) -> bool {
        let (entity, link) = match statement {
            // A usage is also left out when its component's record is lost.
            Statement::Usage if !self.exchange.is_whole() => return true,
            Statement::Usage => {
                let ends = [Attribute::relating_product_definition, Attribute::related_product_definition];
                let may_be_linked = |key, end| self.may_be_linked(key, Entity::assembly_component_usage, end);
                return self.kept(node).is_some_and(|key| ends.into_iter().any(|end| may_be_linked(key, end)));
            }
            Statement::Location => (LOCATION, Attribute::items),
            Statement::Medium => (Entity::document_representation_type, Attribute::represented_document),
            Statement::Version => (Entity::product_definition_formation, Attribute::of_product),
        };
        self.kept(node).is_some_and(|key| self.may_be_linked(key, entity, link))
    }

    fn is_incomplete(&self) -> bool {
        self.exchange.is_cut_off || self.budget.is_spent()
    }
}
