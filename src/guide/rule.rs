//! What a rule is, and what it is given to look at.

use super::indexed_graph::IndexedGraph;
use super::reporter::{Report, SchemaRule};
use crate::finding::{Code, Grade, Id, Layer, Severity, Spot};
use crate::graph::part21::Documents;
use crate::graph::part21::statements::Statements;
use crate::graph::{Node, NodeKind};
use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, View};

pub struct Rule {
    pub code: Code,
    /// Who requires it.
    pub source: &'static str,
    /// In a Part 21 file, the rule applies only if the schema has this entity.
    pub needs: Entity,
    /// The schemas' own rules on the same fault.
    pub covers: &'static [SchemaRule],
    pub check: Check,
}

pub enum Check {
    /// It needs only the graph, so it holds for every file format.
    Graph(fn(&IndexedGraph<'_>, &mut Report<'_, '_>)),
    /// It is about how Part 21 writes something.
    Part21(fn(&Part21File<'_>, &mut Report<'_, '_>)),
}

/// The first grade is the usual one.
pub const fn code(name: &'static str, severity: Severity, grades: &'static [Grade], explanation: &'static str) -> Code {
    Code { name, layer: Layer::Guide, severity, grades, explanation }
}

pub struct Part21File<'f> {
    pub model: &'f Model,
    pub documents: &'f Documents,
    pub graph: &'f IndexedGraph<'f>,
}

impl<'f> Part21File<'f> {
    pub fn view(&self, id: Id, entity: Entity) -> Option<View<'f>> {
        self.model.view(self.model.kept(id)?, entity)
    }

    pub fn statements(&self) -> &'f Statements {
        &self.documents.statements
    }

    /// Where an attribute of an instance stands.
    pub fn spot(&self, key: Key, entity: Entity, attribute: Attribute) -> Spot {
        self.model.view(key, entity).map_or_else(|| self.model.spot(key), |view| view.spot(attribute))
    }

    /// The nodes of a kind, each with its instance.
    pub fn nodes(&self, kind: NodeKind) -> impl Iterator<Item = (Key, &'f Node)> {
        self.graph.nodes(kind).filter_map(|node| Some((self.model.kept(node.id)?, node)))
    }

    /// Whether one can trust that no `entity` points at the instance with its attribute `link`.
    pub fn is_surely_without(&self, key: Key, entity: Entity, link: Attribute, report: &mut Report<'_, '_>) -> bool {
        report.is_sure_unless(self.model.may_be_linked(key, entity, link))
    }
}
