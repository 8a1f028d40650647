//! Files: their medium, and those that have no location.

use foldhash::HashSet;

use super::indexed_graph::IndexedGraph;
use super::locations::SOURCE_PAGE;
use super::reporter::Report;
use super::rule::{Check, Part21File, Rule, code};
use crate::finding::Grade::{Harmless, Review};
use crate::finding::Severity::{Error, Note, Warning};
use crate::finding::say;
use crate::graph::{Field, FileFormat, Medium, Node, NodeKind, Statement};
use crate::schema::{Attribute, Entity};
use crate::text::Text;
use crate::text::wording::{listed, quoted};

const FILE: Entity = Entity::document_file;

pub const RULES: &[Rule] = &[WITHOUT_MEDIUM, EXTRA_ATTRIBUTES, WITHOUT_LOCATION, ID_AMBIGUOUS];

pub const WITHOUT_MEDIUM: Rule = Rule {
    code: code(
        "file-without-medium",
        Error,
        &[Harmless],
        "A file does not have exactly one representation type named 'digital' or 'physical'. In XML, it is neither a DigitalFile nor a Hardcopy.",
    ),
    source: "the schema, document_file WR3",
    needs: FILE,
    covers: &[(FILE.as_str(), "wr3"), ("restrict_properties_of_document_file", "wr2")],
    check: Check::Part21(check_without_medium),
};

fn check_without_medium(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for key in file.statements().files.iter().map(|statement| statement.key) {
        let names = file.statements().media.of(key);
        let count = names.clone().flatten().filter(|name| *name == "digital" || *name == "physical").count();
        if count == 1 {
            continue;
        }
        let Some(node) = file.documents.node(key).filter(|node| node.kind == NodeKind::File) else { continue };
        if count > 1 {
            report.fail(node.id, Field::Whole, "several", || {
                say(
                    format!("The file {} is marked as digital or physical {count} times.", quoted(&node.label)),
                    format!("Keep only one DOCUMENT_REPRESENTATION_TYPE for {}.", node.id),
                )
            });
        } else if names.clone().all(Option::is_some) && report.is_surely_without(node.id, Statement::Medium) {
            let names: Vec<&Text> = names.flatten().collect();
            report.fail(node.id, Field::Whole, &names, || {
                let others: Vec<String> = names.iter().map(|name| quoted(name)).collect();
                let only =
                    if others.is_empty() { String::new() } else { format!(", only as {}", listed(&others, "and", 3)) };
                say(
                    format!("The file {} is not marked as digital or physical{only}.", quoted(&node.label)),
                    format!("Add DOCUMENT_REPRESENTATION_TYPE('digital',{}), or 'physical' for a paper copy.", node.id),
                )
            });
        }
    }
}

const EXTRA_ATTRIBUTES: Rule = Rule {
    code: code(
        "file-extra-attributes",
        Warning,
        &[Harmless],
        "The fifth attribute of a file is not `''`, or the sixth is not `$`. Nothing is lost.",
    ),
    source: "the schema, document_file WR1 and WR2",
    needs: FILE,
    covers: &[(FILE.as_str(), "wr1"), (FILE.as_str(), "wr2")],
    check: Check::Part21(check_extra_attributes),
};

fn check_extra_attributes(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for statement in &file.statements().files {
        let Some(attribute) = statement.filled_extra_attribute else { continue };
        let Some(object) = file.model.view(statement.key, Entity::characterized_object) else { continue };
        let (position, expected) = if attribute == Attribute::name { ("fifth", "''") } else { ("sixth", "$") };
        report.fail_at(object.spot(attribute), attribute, || {
            let found = quoted(&object.text(attribute).unwrap_or_default());
            say(
                format!("The {position} attribute of DOCUMENT_FILE must be {expected}, but it is {found}."),
                "End the record with '',$. Nothing is lost if it stays as it is.",
            )
            .subject(format!("document_file.{}", attribute.as_str()))
        });
    }
}

/// The digital files that have no location, neither their own nor their representation's.
fn without_location<'g>(graph: &IndexedGraph<'g>, report: &mut Report<'_, '_>) -> Vec<&'g Node> {
    let has_location = |file: &Node| {
        graph.all.has_location(file.number)
            || graph.all.holders(file.number).any(|holder| graph.all.has_location(holder.number))
    };
    graph
        .nodes(NodeKind::File)
        .filter(|file| file.medium == Some(Medium::Digital) && !has_location(file))
        .filter(|file| report.is_surely_without(file.id, Statement::Location))
        .collect()
}

const WITHOUT_LOCATION: Rule = Rule {
    code: code(
        "file-without-location",
        Note,
        &[Harmless],
        "Neither a digital file nor its representation has a location, so its id is used as its name.",
    ),
    source: SOURCE_PAGE,
    needs: FILE,
    covers: &[],
    check: Check::Graph(check_without_location),
};

fn check_without_location(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let location = match report.format() {
        FileFormat::Part21 => "an APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT",
        FileFormat::Xml => "an ExternalItem, inside its Locations",
    };
    for file in without_location(graph, report) {
        report.fail(file.id, Field::Whole, (), || {
            say(
                format!("The file {} has no location, so its id is used as its name.", quoted(&file.label)),
                format!(
                    "That is fine if the file is in the same folder as this one. Otherwise give its name and path in \
                 {location}."
                ),
            )
        });
    }
}

const ID_AMBIGUOUS: Rule = Rule {
    code: code("file-id-ambiguous", Warning, &[Review], "Two digital files with no location have the same id."),
    source: SOURCE_PAGE,
    needs: FILE,
    covers: &[],
    check: Check::Graph(check_id_ambiguous),
};

fn check_id_ambiguous(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let mut seen = HashSet::default();
    for file in without_location(graph, report) {
        let Some(id) = file.inferred_address() else { continue };
        if !seen.insert(id) {
            report.fail(file.id, Field::Id, (), || {
                say(
                    format!(
                        "Two files with no location have the id {}, so it is not clear which is which.",
                        quoted(id)
                    ),
                    "Give each its own id or location. If they are the same file, write it once.",
                )
            });
        }
    }
}
