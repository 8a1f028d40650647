//! DOCUMENT_FILE.

use foldhash::HashSet;

use super::locations::{ASSIGNMENT, SOURCE_PAGE};
use super::{Check, Rule, code};
use crate::finding::Severity::{Error, Note, Warning};
use crate::graph::{EdgeKind, Node, NodeKind};
use crate::part21::{Key, Kind};
use crate::text::wording::{listed, quoted};

const FILE: &str = "document_file";

pub const RULES: &[Rule] = &[WITHOUT_MEDIUM, EXTRA_ATTRIBUTES, WITHOUT_LOCATION, ID_AMBIGUOUS];

const WITHOUT_MEDIUM: Rule = Rule {
    code: code(
        "file-without-medium",
        Error,
        "A file has not exactly one representation type named 'digital' or 'physical'.",
    ),
    source: "the schema, document_file WR3",
    needs: FILE,
    covers: &[(FILE, "wr3"), ("restrict_properties_of_document_file", "wr2")],
    check: |check| {
        for (key, node) in check.nodes(NodeKind::File) {
            let names = check.documents.media.get(&key).map_or(&[][..], Vec::as_slice);
            let count = names.iter().flatten().filter(|name| *name == "digital" || *name == "physical").count();
            if count > 1 {
                check.fail(check.model.spot(key), "several", || {
                    let message =
                        format!("The file {} is marked digital or physical {count} times.", quoted(&node.label));
                    (message, format!("Keep one DOCUMENT_REPRESENTATION_TYPE for {}.", node.id))
                });
            } else if count == 0
                && !names.contains(&None)
                && check.is_surely_without(key, "document_representation_type", "represented_document")
            {
                check.fail(check.model.spot(key), names, || {
                    let others: Vec<String> = names.iter().flatten().map(|name| quoted(name)).collect();
                    let only =
                        if others.is_empty() { String::new() } else { format!(", only {}", listed(&others, "and", 3)) };
                    let message =
                        format!("The file {} is marked neither digital nor physical{only}.", quoted(&node.label));
                    (
                        message,
                        format!(
                            "Add DOCUMENT_REPRESENTATION_TYPE('digital',{}), or 'physical' for a hard copy.",
                            node.id
                        ),
                    )
                });
            }
        }
    },
};

const EXTRA_ATTRIBUTES: Rule = Rule {
    code: code(
        "file-extra-attributes",
        Warning,
        "The fifth attribute of a file is not `''`, or the sixth is not `$`. Nothing is lost.",
    ),
    source: "the schema, document_file WR1 and WR2",
    needs: FILE,
    covers: &[(FILE, "wr1"), (FILE, "wr2")],
    check: |check| {
        for (key, _) in check.nodes(NodeKind::File) {
            let Some(object) = check.model.view(key, "characterized_object") else { continue };
            let has_name = object.text("name").is_some_and(|name| !name.is_empty());
            if has_name || object.value("description").is_some_and(|value| value.kind() == Kind::String) {
                let (attribute, which, due) =
                    if has_name { ("name", "fifth", "''") } else { ("description", "sixth", "$") };
                check.fail(object.spot(attribute), attribute, || {
                    let found = quoted(&object.text(attribute).unwrap_or_default());
                    let message = format!("The {which} attribute of DOCUMENT_FILE is {found}, where {due} is due.");
                    (message, "End the record with '',$. Nothing is lost as it stands.".into())
                });
            }
        }
    },
};

/// The digital files that have no location of their own or of their representation.
fn unlocated<'c>(check: &mut Check<'c>) -> Vec<(Key, &'c Node)> {
    let is_located = |id| check.node(id).is_some_and(|node| !node.locations.is_empty());
    let held: HashSet<_> =
        check.edges(EdgeKind::Constituent).filter(|edge| is_located(edge.from)).map(|edge| edge.to).collect();
    let files =
        check.nodes(NodeKind::File).filter(|(_, node)| node.medium == Some("digital") && node.locations.is_empty());
    files.filter(|(key, node)| !held.contains(&node.id) && check.is_surely_without(*key, ASSIGNMENT, "items")).collect()
}

const WITHOUT_LOCATION: Rule = Rule {
    code: code(
        "file-without-location",
        Note,
        "A digital file has no location, its own or its representation's, so its id is taken as its name.",
    ),
    source: SOURCE_PAGE,
    needs: FILE,
    covers: &[],
    check: |check| {
        for (key, node) in unlocated(check) {
            check.fail(check.model.spot(key), (), || {
                let help = "That is fine if the file lies beside this one. Otherwise give its name and path in an APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT.";
                (format!("The file {} has no location, so its id is taken as its name.", quoted(&node.label)), help.into())
            });
        }
    },
};

const ID_AMBIGUOUS: Rule = Rule {
    code: code("file-id-ambiguous", Warning, "Two digital files with no location share an id."),
    source: SOURCE_PAGE,
    needs: FILE,
    covers: &[],
    check: |check| {
        let mut seen = HashSet::default();
        for (_, node) in unlocated(check) {
            if let Some(id) = node.inferred_address.as_ref().filter(|&id| !seen.insert(id)) {
                check.fail(check.spot(node.id, FILE, "id"), (), || {
                    let help = "Give each an id or a location of its own. If they are one file, write it once.";
                    (
                        format!("Two files with no location have the id {}, so they cannot be told apart.", quoted(id)),
                        help.into(),
                    )
                });
            }
        }
    },
};
