//! Where files are kept. Only the locations of nodes are checked: the same entity has other uses too.

use foldhash::HashSet;

use super::address_forms::{is_isbn, is_url, starts_with_host_name};
use super::indexed_graph::IndexedGraph;
use super::reporter::Report;
use super::rule::{Check, Part21File, Rule, code};
use crate::finding::Grade::{Harmless, Review};
use crate::finding::Severity::{Note, Warning};
use crate::finding::say;
use crate::graph::{Field, FileFormat, Location, NodeKind};
use crate::part21::Kind;
use crate::schema::{Attribute, Entity, View};
use crate::text::has_only_spaces;
use crate::text::wording::{clipped, listed, quoted};

const ASSIGNMENT: Entity = Entity::applied_external_identification_assignment;
pub const SOURCE_PAGE: &str = "PDM Usage Guide, Document source property";
const MECHANISMS: [&str; 5] = ["URL", "FTP", "ISBN", "Technical Data Package", "tracking"];
const CONTEXTS: [&str; 3] = ["source system", "destination system", "access context"];
/// The role that the CAx-IF uses for external references, and the one that AP214 adds for a second location.
const CAX_IF_ROLES: [&str; 2] = ["external document id and location", "alternative document id and location"];

pub const RULES: &[Rule] = &[CONTEXT, MECHANISM, WITHOUT_NAME, TARGET, MALFORMED];

/// The locations that are faulty for a node of that kind. One that is assigned to several nodes is given once.
fn faulty<'g>(graph: &IndexedGraph<'g>, is_faulty: impl Fn(&Location, NodeKind) -> bool) -> Vec<&'g Location> {
    let mut seen = HashSet::default();
    let faulty = graph.locations().filter(|&(location, kind)| is_faulty(location, kind));
    faulty.map(|(location, _)| location).filter(|location| seen.insert(location.instance)).collect()
}

/// The role of each faulty location of a document or file, once. The CAx-IF's roles follow another practice, and
/// so does the id that another system gives to a part.
fn faulty_roles<'f>(file: &Part21File<'f>, is_faulty: impl Fn(&Location) -> bool) -> Vec<View<'f>> {
    let mut seen = HashSet::default();
    let follows_guide =
        |location: &Location| location.mechanism.as_deref().is_some_and(|name| !CAX_IF_ROLES.contains(&name));
    faulty(file.graph, |location, kind| kind.is_document_data() && is_faulty(location) && follows_guide(location))
        .into_iter()
        .filter_map(|location| file.view(location.instance, ASSIGNMENT)?.target(Attribute::role))
        .filter(|&role| seen.insert(role))
        .filter_map(|role| file.model.view(role, Entity::identification_role))
        .collect()
}

fn is_one_of(text: Option<&str>, allowed: &[&str]) -> bool {
    text.is_some_and(|text| allowed.contains(&text))
}

const CONTEXT: Rule = Rule {
    code: code(
        "location-context",
        Warning,
        &[Harmless],
        "The description of a location's role is not 'source system', 'destination system' or 'access context'. The CAx-IF's role needs no description.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: Check::Part21(check_context),
};

fn check_context(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for role in faulty_roles(file, |location| !is_one_of(location.context.as_deref(), &CONTEXTS)) {
        let context = role.text(Attribute::description);
        let is_unset =
            role.value(Attribute::description).is_none_or(|it| matches!(it.kind(), Kind::Unset | Kind::Blank));
        // The schema layer reports a value that is not a string.
        if context.is_none() && !is_unset {
            continue;
        }
        report.fail_at(role.spot(Attribute::description), &context, || {
            let found = context.as_deref().map_or("not set".into(), quoted);
            say(
                format!(
                    "IDENTIFICATION_ROLE.description is {found}, so it is not clear whose system the location is in."
                ),
                format!("Write {}.", listed(&CONTEXTS.map(quoted), "or", 3)),
            )
            .subject(clipped(context.as_deref().unwrap_or("")))
        });
    }
}

const MECHANISM: Rule = Rule {
    code: code(
        "location-mechanism",
        Note,
        &[Harmless],
        "The name of a location's role is not 'URL', 'FTP', 'ISBN', 'Technical Data Package', 'tracking' or the one that the CAx-IF uses.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: Check::Part21(check_mechanism),
};

fn check_mechanism(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for role in faulty_roles(file, |location| !is_one_of(location.mechanism.as_deref(), &MECHANISMS)) {
        let name = role.text(Attribute::name).unwrap_or_default();
        report.fail_at(role.spot(Attribute::name), &name, || {
            say(
                format!("A location has the mechanism {}, which a receiver may not know.", quoted(&name)),
                format!("The recommended names are {}.", listed(&MECHANISMS.map(quoted), "and", 5)),
            )
            .subject(clipped(&name))
        });
    }
}

const WITHOUT_NAME: Rule = Rule {
    code: code("location-without-name", Warning, &[Harmless], "The name in a location, its assigned_id, is blank."),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: Check::Graph(check_without_name),
};

fn check_without_name(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let (name, folder) = match report.format() {
        FileFormat::Part21 => ("the assigned_id", "EXTERNAL_SOURCE"),
        FileFormat::Xml => ("the Id of an ExternalItem", "its Source"),
    };
    for location in faulty(graph, |location, _| has_only_spaces(&location.name)) {
        if report.is_readable(location.instance, Field::LocationName) {
            report.fail(location.instance, Field::LocationName, (), || {
                say(
                    "A location has a blank name, so it does not say which file is meant.",
                    format!(
                        "Write the file's name as {name}, even if the file's id is the same. Write its folder in \
                     {folder}."
                    ),
                )
            });
        }
    }
}

const TARGET: Rule = Rule {
    code: code(
        "location-target",
        Warning,
        &[Review],
        "A location with one of the guide's mechanisms is assigned to a part's view, not to a file or a representation.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: Check::Graph(check_target),
};

fn check_target(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let has_guide_mechanism = |location: &Location| is_one_of(location.mechanism.as_deref(), &MECHANISMS);
    for location in faulty(graph, |location, kind| kind == NodeKind::PartView && has_guide_mechanism(location)) {
        report.fail(location.instance, Field::Items, (), || {
            say(
                format!("The location {} is assigned to a part's view.", quoted(&location.address)),
                "Assign it to a file or to a document's representation, and refer to that from the part.",
            )
        });
    }
}

const MALFORMED: Rule = Rule {
    code: code(
        "location-malformed",
        Note,
        &[Harmless],
        "A 'URL' or 'FTP' address does not have the form of one, or the check digit of an ISBN is wrong.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: Check::Graph(check_malformed),
};

/// What is wrong with an address, and what to do.
fn malformation(location: &Location) -> Option<(&'static str, &'static str)> {
    let address = location.address.as_str();
    if location.path.is_none() || has_only_spaces(address) {
        return None;
    }
    match location.mechanism.as_deref()? {
        "URL" if !is_url(address) => {
            Some(("is not a URL", "Give the scheme and host in the path, like 'https://host/folder'."))
        }
        "FTP" if !is_url(address) && !starts_with_host_name(address) => {
            Some(("is not an FTP address", "Give the host in the path, like 'ftp://host/folder'."))
        }
        "ISBN" if !is_isbn(address) => {
            Some(("is not an ISBN, or its check digit is wrong", "Check its 10 or 13 digits."))
        }
        _ => None,
    }
}

fn check_malformed(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let mut seen = HashSet::default();
    for (location, _) in graph.locations() {
        let Some((fault, help)) = malformation(location).filter(|_| seen.insert(location.instance)) else { continue };
        let mechanism = location.mechanism.as_deref().unwrap_or_default();
        if report.is_readable(location.instance, Field::LocationPath) {
            report.fail(location.instance, Field::LocationName, mechanism, || {
                say(format!("The address {} {fault}.", quoted(&location.address)), help).subject(mechanism)
            });
        }
    }
}
