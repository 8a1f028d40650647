//! How a managed document is made assignable: DOCUMENT_PRODUCT_EQUIVALENCE and its stand-in DOCUMENT.

use foldhash::{HashMap, HashSet};

use super::references::REFERENCE_PAGE;
use super::reporter::{Report, SchemaRule};
use super::rule::{Check, Part21File, Rule, code};
use crate::finding::Grade::{Harmless, Review};
use crate::finding::Severity::{Error, Note, Warning};
use crate::finding::say;
use crate::graph::part21::keys::distinct;
use crate::graph::part21::statements::Equivalence;
use crate::graph::{Field, Node, NodeKind};
use crate::limits;
use crate::part21::Key;
use crate::schema::{Attribute, Entity};
use crate::text::wording::quoted;
use crate::text::{Text, is_blank};

const EQUIVALENCE: Entity = Entity::document_product_equivalence;
const TYPE_RULES: &[SchemaRule] =
    &[(EQUIVALENCE.as_str(), "wr2"), (EQUIVALENCE.as_str(), "wr3"), (EQUIVALENCE.as_str(), "wr4")];
const TYPE_SOURCE: &str = "the schema, document_product_equivalence WR2 to WR4";

pub const RULES: &[Rule] = &[
    NAME,
    TYPE,
    TYPE_SPELLING,
    CATEGORY,
    UNUSED,
    LEVEL,
    STAND_IN_DATA,
    STAND_IN_SHARED,
    STAND_IN_IS_FILE,
    WITHOUT_EQUIVALENCE,
];

fn target<'f>(file: &Part21File<'f>, equivalence: &Equivalence) -> Option<&'f Node> {
    file.documents.node(equivalence.target?)
}

const NAME: Rule = Rule {
    code: code("equivalence-name", Error, &[Harmless], "The name of an equivalence is not 'equivalence'."),
    source: "the schema, document_product_equivalence WR1",
    needs: EQUIVALENCE,
    covers: &[(EQUIVALENCE.as_str(), "wr1")],
    check: Check::Part21(check_name),
};

fn check_name(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for equivalence in &file.statements().equivalences {
        let Some(name) = equivalence.name.as_ref().filter(|&name| name != "equivalence") else { continue };
        report.fail_at(file.spot(equivalence.key, EQUIVALENCE, Attribute::name), name, || {
            say(format!("DOCUMENT_PRODUCT_EQUIVALENCE.name is {}.", quoted(name)), "Write 'equivalence'.")
        });
    }
}

/// The type of an equivalence's DOCUMENT.
struct DocumentType {
    found: Text,
    expected: &'static str,
    /// What the equivalence points at, in words.
    target: &'static str,
}

fn document_type(file: &Part21File<'_>, equivalence: &Equivalence) -> Option<DocumentType> {
    let (expected, target) = match target(file, equivalence)?.kind {
        NodeKind::Document => ("configuration controlled document", "a whole document"),
        NodeKind::DocumentVersion => ("configuration controlled document version", "a version"),
        NodeKind::Representation => ("configuration controlled document definition", "a representation"),
        _ => return None,
    };
    Some(DocumentType { found: equivalence.document_type.clone()?, expected, target })
}

const TYPE: Rule = Rule {
    code: code(
        "equivalence-type",
        Error,
        &[Harmless],
        "The document type does not fit what the equivalence points at: a product, a version or a definition.",
    ),
    source: TYPE_SOURCE,
    needs: EQUIVALENCE,
    covers: TYPE_RULES,
    check: Check::Part21(check_type),
};

fn check_type(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for equivalence in &file.statements().equivalences {
        let Some(DocumentType { found, expected, target }) = document_type(file, equivalence) else { continue };
        if found != expected && found.replace('_', " ") != expected {
            report.fail_at(
                file.spot(equivalence.key, EQUIVALENCE, Attribute::relating_document),
                (&found, expected),
                || {
                    say(
                        format!("An equivalence points at {target}, but its DOCUMENT has the type {}.", quoted(&found)),
                        format!("Give that DOCUMENT the kind DOCUMENT_TYPE('{expected}')."),
                    )
                },
            );
        }
    }
}

const TYPE_SPELLING: Rule = Rule {
    code: code(
        "equivalence-type-spelling",
        Warning,
        &[Harmless],
        "The document type fits, but has underscores in place of spaces.",
    ),
    source: TYPE_SOURCE,
    needs: EQUIVALENCE,
    covers: TYPE_RULES,
    check: Check::Part21(check_type_spelling),
};

fn check_type_spelling(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for equivalence in &file.statements().equivalences {
        let Some(DocumentType { found, expected, .. }) = document_type(file, equivalence) else { continue };
        if found != expected && found.replace('_', " ") == expected {
            report.fail_at(file.spot(equivalence.key, EQUIVALENCE, Attribute::relating_document), &found, || {
                say(
                    format!("The DOCUMENT of an equivalence has the type {}, with underscores.", quoted(&found)),
                    format!("Write '{expected}'. The Usage Guide shows underscores, but the schema requires spaces."),
                )
            });
        }
    }
}

const CATEGORY: Rule = Rule {
    code: code(
        "equivalence-category",
        Error,
        &[Harmless],
        "The product that an equivalence points at is not in exactly one category named 'document'.",
    ),
    source: TYPE_SOURCE,
    needs: EQUIVALENCE,
    covers: TYPE_RULES,
    check: Check::Part21(check_category),
};

fn check_category(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    const CATEGORY: Entity = Entity::product_related_product_category;
    let mut listings: HashMap<Key, usize> = HashMap::default();
    // A name that cannot be read may be 'document'.
    for category in
        file.statements().categories.iter().filter(|it| it.name.as_ref().is_none_or(|name| name == "document"))
    {
        for product in distinct(category.products.clone()) {
            *listings.entry(product).or_default() += 1;
        }
    }
    for equivalence in &file.statements().equivalences {
        let top = target(file, equivalence).map(|target| file.graph.all.top(target.number));
        let Some(product) = top.filter(|top| top.kind == NodeKind::Document) else { continue };
        let Some(key) = file.model.kept(product.id) else { continue };
        let spot = || file.spot(equivalence.key, EQUIVALENCE, Attribute::related_product);
        match listings.get(&key) {
            None if file.is_surely_without(key, CATEGORY, Attribute::products, report) => {
                report.fail_at(spot(), "none", || {
                    say(
                        format!("The document {} is in no category named 'document'.", quoted(&product.label)),
                        format!("Add PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,({})).", product.id),
                    )
                })
            }
            Some(count @ 2..) => report.fail_at(spot(), "several", || {
                say(
                    format!("The document {} is in {count} categories named 'document'.", quoted(&product.label)),
                    format!("List {} in only one of them.", product.id),
                )
            }),
            _ => {}
        }
    }
}

const UNUSED: Rule = Rule {
    code: code(
        "equivalence-unused",
        Warning,
        &[Review],
        "No reference or constraint uses the DOCUMENT of an equivalence.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: Check::Part21(check_unused),
};

fn check_unused(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let users = [
        (Entity::document_reference, Attribute::assigned_document),
        (Entity::document_usage_constraint, Attribute::source),
    ];
    let by_references = file.statements().references.iter().filter_map(|reference| reference.document);
    let by_constraints = file.statements().constraints.iter().filter_map(|constraint| constraint.document);
    let used: HashSet<Key> = by_references.chain(by_constraints).collect();
    for equivalence in &file.statements().equivalences {
        let Some(document) = equivalence.document else { continue };
        if !used.contains(&document)
            && file.model.is(document, Entity::document)
            && users.iter().all(|&(entity, link)| file.is_surely_without(document, entity, link, report))
        {
            let name = file.model.name(document);
            report.fail_at(file.spot(equivalence.key, EQUIVALENCE, Attribute::relating_document), (), || {
                say(
                    "Nothing refers to the DOCUMENT of an equivalence, so the document is not assigned to anything.",
                    format!("Assign it with APPLIED_DOCUMENT_REFERENCE({name},'',(…)), or remove the equivalence."),
                )
            });
        }
    }
}

const LEVEL: Rule = Rule {
    code: code(
        "reference-level",
        Note,
        &[Harmless],
        "An equivalence points at a product or a definition. The version is recommended.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: Check::Part21(check_level),
};

fn check_level(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for equivalence in &file.statements().equivalences {
        let (target, subject) = match target(file, equivalence).map(|target| target.kind) {
            Some(NodeKind::Document) => ("a whole document", "document"),
            Some(NodeKind::Representation) => ("one representation", "representation"),
            _ => continue,
        };
        report.fail_at(file.spot(equivalence.key, EQUIVALENCE, Attribute::related_product), subject, || {
            say(
                format!("An equivalence points at {target}, not at a version."),
                "This is allowed, but it is better to point at the version, a PRODUCT_DEFINITION_FORMATION.",
            )
            .subject(subject)
        });
    }
}

const STAND_IN_DATA: Rule = Rule {
    code: code(
        "stand-in-carries-data",
        Note,
        &[Harmless],
        "The DOCUMENT of an equivalence has an id or a name, which readers ignore.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: Check::Part21(check_stand_in_data),
};

fn check_stand_in_data(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let with_data = file.statements().equivalences.iter().filter(|it| it.has_document_id_or_name);
    for key in with_data.filter_map(|it| it.document).collect::<HashSet<Key>>() {
        if file.model.is(key, Entity::document_file) {
            continue;
        }
        let Some(document) = file.model.view(key, Entity::document) else { continue };
        let filled = |attribute| Some((attribute, document.text(attribute).filter(|text| !is_blank(text))?));
        let Some((attribute, text)) = filled(Attribute::id).or_else(|| filled(Attribute::name)) else { continue };
        report.fail_at(document.spot(attribute), (), || {
            let attribute = attribute.as_str();
            say(
                format!("The DOCUMENT of an equivalence has the {attribute} {}, which readers ignore.", quoted(&text)),
                "Write '' for its id and name, and give them in the document's PRODUCT.",
            )
        });
    }
}

const STAND_IN_SHARED: Rule = Rule {
    code: code(
        "stand-in-shared",
        Warning,
        &[Review],
        "One DOCUMENT is used in several equivalences that point at different things.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: Check::Part21(check_stand_in_shared),
};

fn check_stand_in_shared(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let mut first_targets: HashMap<Key, &Node> = HashMap::default();
    for equivalence in file.statements().equivalences.iter().filter(|it| !file.model.is_miscounted(it.key)) {
        let Some(document) = equivalence.document else { continue };
        let Some(target) = target(file, equivalence) else { continue };
        let first = *first_targets.entry(document).or_insert(target);
        if first.id != target.id && file.model.is(document, Entity::document) {
            report.fail_at(file.spot(equivalence.key, EQUIVALENCE, Attribute::relating_document), (), || {
                let name = file.model.name(document);
                say(
                    format!("The DOCUMENT {name} stands for both {} and {}, so a reference to it is not clear.", first.id, target.id),
                    format!(
                        "Give each equivalence its own DOCUMENT. Until then, a reference is shown with each thing that its \
                         DOCUMENT stands for, up to {}.",
                        limits::STAND_IN_TARGETS
                    ),
                )
            });
        }
    }
}

const STAND_IN_IS_FILE: Rule = Rule {
    code: code("stand-in-is-file", Warning, &[Review], "The DOCUMENT of an equivalence is a DOCUMENT_FILE."),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: Check::Part21(check_stand_in_is_file),
};

fn check_stand_in_is_file(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for equivalence in &file.statements().equivalences {
        let document = equivalence.document.and_then(|key| file.documents.node(key));
        let Some(document) = document.filter(|node| node.kind == NodeKind::File) else { continue };
        report.fail_at(file.spot(equivalence.key, EQUIVALENCE, Attribute::relating_document), (), || {
            say(
                format!("An equivalence uses the file {} where a plain DOCUMENT is expected.", quoted(&document.label)),
                "Write DOCUMENT('','',$,…) for the equivalence, and list the file in a representation of the version. \
                 As it is, a reference to the file is read as a reference to the document.",
            )
        });
    }
}

const WITHOUT_EQUIVALENCE: Rule = Rule {
    code: code(
        "document-without-equivalence",
        Warning,
        &[Harmless, Review],
        "A plain DOCUMENT is in no equivalence. This is a note in other schemas than the PDM Schema.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: Check::Part21(check_without_equivalence),
};

fn check_without_equivalence(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let is_pdm = file.model.choice.as_ref().is_some_and(|choice| choice.dictionary.name == "pdm_schema");
    for (key, node) in file.nodes(NodeKind::PlainDocument) {
        let has_no_subtype = &**file.graph.all.entity_name(node) == Entity::document.as_str();
        if has_no_subtype && file.is_surely_without(key, EQUIVALENCE, Attribute::relating_document, report) {
            // With this type it was meant to stand for a document, and which one is now lost.
            let is_stand_in = node.document_type().is_some_and(|name| name.starts_with("configuration"));
            report.fail(node.id, Field::Whole, is_stand_in, || {
                say(
                    format!(
                        "The DOCUMENT {} is not a file, and is not linked to a managed document.",
                        quoted(&node.label)
                    ),
                    "Write a file as DOCUMENT_FILE. For a managed document, link the DOCUMENT to the version with \
                     DOCUMENT_PRODUCT_EQUIVALENCE.",
                )
                .severity(if is_pdm { Warning } else { Note })
                .grade(if is_stand_in { Review } else { Harmless })
            });
        }
    }
}
