//! Source locations. Only those on nodes of the graph are judged: the entity has other uses too.

use foldhash::HashSet;

use super::{Check, Rule, code};
use crate::finding::Severity::{Note, Warning};
use crate::graph::address::url_after_scheme;
use crate::graph::{Location, NodeKind};
use crate::part21::Kind;
use crate::schema::View;
use crate::text::wording::{listed, quoted};

pub const ASSIGNMENT: &str = "applied_external_identification_assignment";
pub const SOURCE_PAGE: &str = "PDM Usage Guide, Document source property";
const MECHANISMS: [&str; 5] = ["URL", "FTP", "ISBN", "Technical Data Package", "tracking"];
const CONTEXTS: [&str; 3] = ["source system", "destination system", "access context"];
/// The role of the CAx-IF's external references, and AP214's companion to it.
const EXTERNAL_REFERENCE_ROLES: [&str; 2] =
    ["external document id and location", "alternative document id and location"];

pub const RULES: &[Rule] = &[CONTEXT, MECHANISM, WITHOUT_NAME, TARGET, MALFORMED];

/// Each assignment once, of those on nodes that `fits` accepts.
fn locations<'c>(check: &Check<'c>, fits: impl Fn(NodeKind) -> bool) -> Vec<&'c Location> {
    let mut seen = HashSet::default();
    let nodes = check.documents.graph.nodes.iter().filter(|node| fits(node.kind));
    nodes.flat_map(|node| &node.locations).filter(|location| seen.insert(location.instance)).collect()
}

/// Each role once, of the locations that `fits` accepts, the CAx-IF's aside.
fn roles<'c>(check: &Check<'c>, fits: impl Fn(&str, Option<&str>) -> bool) -> Vec<View<'c>> {
    let is_judged = |location: &&Location| {
        location
            .mechanism
            .as_deref()
            .is_some_and(|name| !EXTERNAL_REFERENCE_ROLES.contains(&name) && fits(name, location.context.as_deref()))
    };
    let (mut seen, judged) = (HashSet::default(), locations(check, |_| true).into_iter().filter(is_judged));
    let roles =
        judged.filter_map(|location| check.view(location.instance, ASSIGNMENT)?.follow("role", "identification_role"));
    roles.filter(|role| seen.insert(role.key)).collect()
}

const CONTEXT: Rule = Rule {
    code: code(
        "location-context",
        Warning,
        "The description of a location's role is not 'source system', 'destination system' or 'access context'. The CAx-IF's role needs none.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: |check| {
        for role in roles(check, |_, context| !context.is_some_and(|context| CONTEXTS.contains(&context))) {
            let context = role.text("description");
            if context.is_none()
                && role.value("description").is_some_and(|it| !matches!(it.kind(), Kind::Unset | Kind::Blank))
            {
                continue;
            }
            check.fail(role.spot("description"), &context, || {
                let found = context.as_deref().map_or("not set".into(), quoted);
                let help = format!("Write {}.", listed(&CONTEXTS.map(quoted), "or", 3));
                (
                    format!("IDENTIFICATION_ROLE.description is {found}, so it is not known whose location this is."),
                    help,
                )
            });
        }
    },
};

const MECHANISM: Rule = Rule {
    code: code(
        "location-mechanism",
        Note,
        "The name of a location's role is not 'URL', 'FTP', 'ISBN', 'Technical Data Package', 'tracking' or the CAx-IF's.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: |check| {
        for role in roles(check, |mechanism, _| !MECHANISMS.contains(&mechanism)) {
            let name = role.text("name").unwrap_or_default();
            check.fail(role.spot("name"), &name, || {
                let help = format!("The recommended names are {}.", listed(&MECHANISMS.map(quoted), "and", 5));
                (format!("A location has the mechanism {}, which a receiver may not know.", quoted(&name)), help)
            });
        }
    },
};

const WITHOUT_NAME: Rule = Rule {
    code: code("location-without-name", Warning, "The assigned_id of a location is blank."),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: |check| {
        for location in locations(check, |_| true).into_iter().filter(|location| location.name.trim().is_empty()) {
            let Some(assignment) =
                check.view(location.instance, ASSIGNMENT).filter(|it| it.text("assigned_id").is_some())
            else {
                continue;
            };
            check.fail(assignment.spot("assigned_id"), (), || {
                let help = "Write the file's name there, even if its id repeats it, and its folder in EXTERNAL_SOURCE.";
                (
                    "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT.assigned_id is blank, so the location names no file."
                        .into(),
                    help.into(),
                )
            });
        }
    },
};

const TARGET: Rule = Rule {
    code: code(
        "location-target",
        Warning,
        "One of the guide's mechanisms locates a part's view, not a file or a representation.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: |check| {
        for location in locations(check, |kind| kind == NodeKind::PartView) {
            if location.mechanism.as_deref().is_some_and(|mechanism| MECHANISMS.contains(&mechanism)) {
                check.fail(check.spot(location.instance, ASSIGNMENT, "items"), (), || {
                    let help =
                        "Assign it to a DOCUMENT_FILE or a document's representation, and refer to that from the part.";
                    (format!("The location {} is assigned to a part's view.", quoted(&location.address)), help.into())
                });
            }
        }
    },
};

const MALFORMED: Rule = Rule {
    code: code(
        "location-malformed",
        Note,
        "A 'URL' or 'FTP' address cannot be one, or the check digit of an ISBN is wrong.",
    ),
    source: SOURCE_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: |check| {
        for location in
            locations(check, |_| true).into_iter().filter(|it| it.path.is_some() && !it.address.trim().is_empty())
        {
            let source =
                check.view(location.instance, ASSIGNMENT).and_then(|it| it.follow("source", "external_source"));
            let Some(address) = source.and_then(View::sound).map(|_| location.address.as_str()) else { continue };
            let (what, help) = match location.mechanism.as_deref() {
                Some("URL") if !is_url(address) => {
                    ("is no URL", "Give scheme and host in EXTERNAL_SOURCE, like 'https://host/folder'.")
                }
                Some("FTP") if !is_url(address) && !starts_with_host_name(address) => {
                    ("is no FTP address", "Give the host in EXTERNAL_SOURCE, like 'ftp://host/folder'.")
                }
                Some("ISBN") if !is_isbn(address) => {
                    ("is no ISBN, or its check digit is wrong", "Check its 10 or 13 digits.")
                }
                _ => continue,
            };
            check.fail(check.spot(location.instance, ASSIGNMENT, "assigned_id"), what, || {
                (format!("The address {} {what}.", quoted(address)), help.into())
            });
        }
    },
};

fn has_host(address: &str) -> bool {
    address.split('/').next().is_some_and(|host| !host.is_empty() && !host.contains([' ', '\\']))
}

fn is_url(address: &str) -> bool {
    let lower = address.to_ascii_lowercase();
    url_after_scheme(address).is_some_and(has_host) || lower.starts_with("file:/") || lower.starts_with("urn:")
}

fn starts_with_host_name(address: &str) -> bool {
    has_host(address) && address.split_once('/').is_some_and(|(host, _)| host.contains('.'))
}

fn is_isbn(text: &str) -> bool {
    let text = text.trim().to_ascii_uppercase();
    let number = ["ISBN-10", "ISBN-13", "ISBN"].iter().find_map(|label| text.strip_prefix(label)).unwrap_or(&text);
    let digit = |character: char| if character == 'X' { Some(10) } else { character.to_digit(10) };
    let Some(digits) =
        number.chars().filter(|character| !" -:".contains(*character)).map(digit).collect::<Option<Vec<u32>>>()
    else {
        return false;
    };
    let weighted = |weights: &mut dyn Iterator<Item = u32>| {
        digits.iter().zip(weights).map(|(digit, weight)| digit * weight).sum::<u32>()
    };
    match digits.len() {
        10 => !digits[..9].contains(&10) && weighted(&mut (1..=10).rev()) % 11 == 0,
        13 => !digits.contains(&10) && weighted(&mut [1, 3].into_iter().cycle()) % 10 == 0,
        _ => false,
    }
}
