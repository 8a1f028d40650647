//! The rules of the PDM Usage Guide and of the CAx-IF's practices. Each rule stands in one place, with its check.

mod address_forms;
mod assemblies;
mod equivalences;
mod files;
mod indexed_graph;
mod locations;
mod references;
mod reporter;
mod representations;
mod rule;
mod shapes;
mod versions;
mod xml;

use crate::finding::{Coverage, Findings};
use crate::graph::part21::Documents;
use crate::graph::xml::Documents as XmlDocuments;
use crate::schema::{Entity, Model};
use crate::xml::Tree;
pub use assemblies::{ASSEMBLY_CYCLE, VALIDATION_CODE};
use indexed_graph::IndexedGraph;
pub use reporter::Reported;
use reporter::Reporter;
use rule::{Check, Part21File, Rule};
pub use shapes::{SHAPE_CODES, UNIT_CODES, UNIT_MISSING_CODE};

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [
        equivalences::RULES,
        references::RULES,
        files::RULES,
        locations::RULES,
        representations::RULES,
        versions::RULES,
        assemblies::RULES,
        shapes::RULES,
    ]
    .into_iter()
    .flatten()
}

pub fn check_part21(model: &Model, documents: &Documents, findings: &mut Findings) -> (Coverage, Reported) {
    // With no dictionary, only the file itself shows that its schema has an entity.
    let schema_has = |entity: Entity| match &model.choice {
        Some(choice) => choice.dictionary.entity_named(entity.as_str()).is_some(),
        None => model.shapes.iter().any(|shape| shape.is(entity)),
    };
    if !schema_has(Entity::document) && !schema_has(Entity::product_definition_formation) {
        return (Coverage::Skipped, Reported::default());
    }
    let graph = IndexedGraph::new(&documents.graph, &documents.assembly_properties, model);
    let file = Part21File { model, documents, graph: &graph };
    let mut reporter = Reporter::new(model, findings);
    for rule in rules().filter(|rule| schema_has(rule.needs)) {
        let mut report = reporter.for_rule(rule.code, rule.source, rule.covers);
        match rule.check {
            Check::Graph(check) => check(&graph, &mut report),
            Check::Part21(check) => check(&file, &mut report),
        }
    }
    let is_whole = model.choice.is_some() && model.exchange.is_whole() && !model.budget.is_spent() && reporter.is_whole;
    (Coverage::whole_if(is_whole), reporter.reported)
}

pub fn check_xml(tree: &Tree, documents: &XmlDocuments, findings: &mut Findings) -> Coverage {
    let graph = IndexedGraph::new(&documents.graph, &documents.assembly_properties, tree);
    let mut reporter = Reporter::new(tree, findings);
    for rule in rules() {
        if let Check::Graph(check) = rule.check {
            check(&graph, &mut reporter.for_rule(rule.code, rule.source, &[]));
        }
    }
    let file = xml::XmlFile { tree, units: &documents.units, graph: &graph };
    for rule in xml::RULES {
        (rule.check)(&file, &mut reporter.for_rule(rule.code, rule.source, &[]));
    }
    Coverage::whole_if(!tree.is_incomplete() && !tree.budget.is_spent() && reporter.is_whole)
}
