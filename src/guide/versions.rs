//! Versions of documents, and their sequence.

use foldhash::{HashMap, HashSet};

use super::indexed_graph::{IndexedGraph, Relationship};
use super::reporter::Report;
use super::rule::{Check, Part21File, Rule, code};
use crate::finding::Grade::{Harmless, Review};
use crate::finding::Severity::{Error, Warning};
use crate::finding::say;
use crate::graph::NodeKind::{Document, DocumentVersion};
use crate::graph::{Field, FileFormat, Statement, cycles};
use crate::schema::{Attribute, Entity};
use crate::text::wording::{clipped, quoted};

const VERSION: Entity = Entity::product_definition_formation;
pub const RELATIONSHIP: Entity = Entity::product_definition_formation_relationship;
pub const SEQUENCE_PAGE: &str = "PDM Usage Guide, 'Sequence' relationships between document versions";

pub const RULES: &[Rule] =
    &[WITHOUT_VERSION, DUPLICATE, RELATIONSHIP_NAME, SEQUENCE_ID, ACROSS_DOCUMENTS, BRANCH, CYCLE];

pub fn sequences<'g>(graph: &IndexedGraph<'g>) -> impl Iterator<Item = Relationship<'g>> {
    graph.version_relationships().filter(|it| it.name == "sequence")
}

const WITHOUT_VERSION: Rule = Rule {
    code: code("document-without-version", Warning, &[Review], "A document has no version."),
    source: "PDM Usage Guide, on managed documents",
    needs: VERSION,
    covers: &[("product_requires_version", "wr1")],
    check: Check::Graph(check_without_version),
};

fn check_without_version(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let format = report.format();
    for document in graph.nodes(Document) {
        let has_version = graph.all.children(document.number).next().is_some();
        if !has_version && report.is_surely_without(document.id, Statement::Version) {
            report.fail(document.id, Field::Whole, (), || {
                say(
                    format!("The document {} has no version.", quoted(&document.label)),
                    match format {
                        FileFormat::Part21 => format!("Add PRODUCT_DEFINITION_FORMATION('1',$,{}).", document.id),
                        FileFormat::Xml => {
                            r#"Add <DocumentVersion uid="…"><Id id="1"/></DocumentVersion> to its Versions."#.into()
                        }
                    },
                )
            });
        }
    }
}

const DUPLICATE: Rule = Rule {
    code: code("version-duplicate", Error, &[Review], "Two versions of one document have the same id."),
    source: "ISO 10303-41, product_definition_formation UR1",
    needs: VERSION,
    covers: &[(VERSION.as_str(), "ur1")],
    check: Check::Graph(check_duplicate),
};

fn check_duplicate(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let mut seen = HashSet::default();
    for version in graph.nodes(DocumentVersion) {
        let Some(document) = graph.parent(version.number) else { continue };
        let id = match version.stated_id() {
            Some(id) => id,
            None if report.is_readable(version.id, Field::Id) => "",
            None => continue,
        };
        if !seen.insert((id, document.id)) {
            report.fail(version.id, Field::Id, (), || {
                say(
                    format!("The document {} has two versions with the id {}.", quoted(&document.label), quoted(id)),
                    "Give each version its own id.",
                )
            });
        }
    }
}

const RELATIONSHIP_NAME: Rule = Rule {
    code: code(
        "version-relationship-name",
        Warning,
        &[Harmless],
        "A relationship between document versions is not named 'sequence', 'hierarchy', 'derivation' or 'supplied document'.",
    ),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_relationship_name),
};

fn check_relationship_name(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    // ISO's reference data for AP242 XML has a shorter name for one of them.
    let is_xml = report.format() == FileFormat::Xml;
    let is_known = |name| {
        ["sequence", "hierarchy", "derivation", "supplied document"].contains(&name) || is_xml && name == "supplied"
    };
    for Relationship { instance, name, kinds, .. } in graph.version_relationships() {
        if kinds == [DocumentVersion; 2] && !is_known(name) {
            report.fail(instance, Field::Name, name, || {
                say(
                    format!("A relationship between document versions is named {}.", quoted(name)),
                    "Write 'sequence' if one version follows the other. The other known names are 'hierarchy', \
                     'derivation' and 'supplied document'.",
                )
                .subject(clipped(name))
            });
        }
    }
}

const SEQUENCE_ID: Rule = Rule {
    code: code("sequence-id-duplicate", Warning, &[Harmless], "Two 'sequence' relationships have the same id."),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Part21(check_sequence_id),
};

fn check_sequence_id(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let mut seen = HashSet::default();
    let keys = sequences(file.graph).filter_map(|sequence| file.model.kept(sequence.instance));
    for sequence in file.model.views(keys.collect(), RELATIONSHIP) {
        let Some(id) = sequence.text(Attribute::id) else { continue };
        if !seen.insert(id.clone()) {
            report.fail_at(sequence.spot(Attribute::id), (), || {
                say(format!("Two 'sequence' relationships have the id {}.", quoted(&id)), "Give each its own id.")
            });
        }
    }
}

const ACROSS_DOCUMENTS: Rule = Rule {
    code: code(
        "sequence-across-documents",
        Warning,
        &[Review],
        "The two ends of a 'sequence' belong to different products.",
    ),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_across_documents),
};

fn check_across_documents(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    for sequence in sequences(graph) {
        let Some(first) = graph.parent(sequence.from) else { continue };
        let Some(second) = graph.parent(sequence.to) else { continue };
        if first.number != second.number {
            report.fail(sequence.instance, Field::Related, (), || {
                let first = quoted(&first.label);
                let second = quoted(&second.label);
                say(
                    format!("A 'sequence' leads from a version of {first} to a version of {second}."),
                    "Keep a sequence within one document. Write 'derivation' if one document is based on another.",
                )
            });
        }
    }
}

const BRANCH: Rule = Rule {
    code: code("sequence-branch", Warning, &[Review], "A version has two successors or two predecessors."),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_branch),
};

fn check_branch(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let mut successors = HashMap::default();
    let mut predecessors = HashMap::default();
    for Relationship { instance, from, to, .. } in sequences(graph) {
        let first_successor = *successors.entry(from).or_insert(to);
        let first_predecessor = *predecessors.entry(to).or_insert(from);
        let (version, neighbours) = if first_successor != to {
            (from, "successors")
        } else if first_predecessor != from {
            (to, "predecessors")
        } else {
            continue;
        };
        report.fail(instance, Field::Related, neighbours, || {
            say(
                format!("The version {} has two {neighbours}.", quoted(&graph.all.node(version).label)),
                "A sequence must be a single line. Write 'hierarchy' or 'derivation' for a branch.",
            )
            .subject(neighbours)
        });
    }
}

const CYCLE: Rule = Rule {
    code: code("sequence-cycle", Warning, &[Review], "A sequence of versions leads back to where it began."),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_cycle),
};

fn check_cycle(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let sequences: Vec<_> = sequences(graph).collect();
    let ends: Vec<_> = sequences.iter().map(|it| (it.from, it.to)).collect();
    for cycle in cycles::find(&ends) {
        let closing = sequences[cycle.edge];
        report.fail(closing.instance, Field::Related, (), || {
            say(
                format!(
                    "The sequence of versions leads from {} back to itself.",
                    quoted(&graph.all.node(closing.to).label)
                ),
                "Remove or reverse one relationship. The relating version is the earlier one.",
            )
        });
    }
}
