//! Answers questions about a graph from the XML elements that it was read from.

use super::edges::usage;
use crate::finding::{Id, Place, Spot};
use crate::graph::{Field, FileFormat, GraphSource, Statement};
use crate::xml::{Element, Tree};

/// The child that holds a field. What an assignment is assigned to has none, since it is the parent.
fn find(element: Element<'_>, field: Field) -> Option<Element<'_>> {
    let names: &[&'static str] = match field {
        Field::Whole | Field::Items => &[],
        Field::Id => &["Id"],
        Field::Name => &["RelationType"],
        Field::Related => &["Related"],
        Field::Document => &["AssignedDocument"],
        Field::LocationName => &["Id", "ExternalId", "SourceId"],
        Field::LocationPath => &["Source", "SourceId"],
    };
    names.iter().find_map(|name| element.child(name))
}

impl GraphSource for Tree {
    fn format(&self) -> FileFormat {
        FileFormat::Xml
    }

    fn spot(&self, id: Id, field: Field) -> Spot {
        let Some(element) = self.element(id) else { return Spot::at(0) };
        Spot::within(find(element, field).unwrap_or(element).offset() + 1, id)
    }

    fn place(&self, spot: Spot) -> Place {
        spot.place(self.text.as_bytes(), &self.lines)
    }

    fn is_readable(&self, id: Id, field: Field) -> bool {
        let Some(element) = self.element(id).filter(|_| !self.budget.is_spent()) else { return false };
        let is_sound = |child: Element<'_>| child.is_closed() && child.children().all(|it| it.resolved().is_some());
        match field {
            Field::Id | Field::Name => find(element, field).is_some_and(is_sound),
            _ => true,
        }
    }

    fn are_all_readable(&self) -> bool {
        !self.budget.is_spent()
    }

    fn may_have_lost(&self, node: Id, statement: Statement) -> bool {
        let Some(element) = self.element(node) else { return true };
        let is_lost = |child: Element<'_>| self.budget.spend(1) && child.is_usage() && usage(child, element).is_none();
        match statement {
            Statement::Usage => !element.is_closed() || self.budget.is_spent() || element.children().any(is_lost),
            Statement::Location | Statement::Version => !element.is_closed(),
            Statement::Medium => false,
        }
    }

    fn is_incomplete(&self) -> bool {
        Tree::is_incomplete(self) || self.budget.is_spent()
    }
}
