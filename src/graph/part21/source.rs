//! Answers questions about a graph from the Part 21 instances that it was read from.

use crate::finding::{Id, Place, Spot};
use crate::graph::{Field, GraphSource, Statement};
use crate::schema::{Model, View};

const LOCATION: &str = "applied_external_identification_assignment";
const VERSION_RELATIONSHIP: &str = "product_definition_formation_relationship";

/// The entities that may hold a field, each with the attribute that it is in.
fn holders(field: Field) -> &'static [(&'static str, &'static str)] {
    match field {
        Field::Whole => &[],
        Field::Id => &[("product_definition_formation", "id"), ("document_file", "id")],
        Field::Name => &[
            (VERSION_RELATIONSHIP, "name"),
            ("product_definition_relationship", "name"),
            ("document_relationship", "name"),
        ],
        Field::Related => &[(VERSION_RELATIONSHIP, "related_product_definition_formation")],
        Field::Items => {
            &[("document_usage_constraint_assignment", "items"), ("document_reference", "items"), (LOCATION, "items")]
        }
        Field::Document => &[("document_reference", "assigned_document")],
        Field::LocationName => &[(LOCATION, "assigned_id")],
        Field::LocationPath => &[(LOCATION, "source")],
    }
}

fn find(model: &Model, id: Id, field: Field) -> Option<(View<'_>, &'static str)> {
    let key = model.kept(id)?;
    holders(field).iter().find_map(|&(entity, attribute)| Some((model.view(key, entity)?, attribute)))
}

impl GraphSource for Model {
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
        if self.kept(id).is_none_or(|key| self.is_miscounted(key)) {
            return false;
        }
        match (field, find(self, id, field)) {
            (Field::Id | Field::Name | Field::LocationName, Some((view, attribute))) => view.text(attribute).is_some(),
            (Field::LocationPath, Some((view, attribute))) => {
                view.follow(attribute, "external_source").and_then(View::sound).is_some()
            }
            _ => true,
        }
    }

    fn may_have_lost(&self, node: Id, statement: Statement) -> bool {
        let (entity, link) = match statement {
            Statement::Location => (LOCATION, "items"),
            Statement::Medium => ("document_representation_type", "represented_document"),
            Statement::Version => ("product_definition_formation", "of_product"),
        };
        self.kept(node).is_some_and(|key| self.may_be_linked(key, entity, link))
    }

    fn is_cut_off(&self) -> bool {
        self.exchange.is_cut_off
    }
}
