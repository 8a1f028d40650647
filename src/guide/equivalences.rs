//! How a managed document is made assignable: DOCUMENT_PRODUCT_EQUIVALENCE and its stand-in DOCUMENT.

use foldhash::{HashMap, HashSet};

use super::{Check, REFERENCE_PAGE, Rule, code};
use crate::finding::Severity::{Error, Note, Warning};
use crate::graph::{NodeKind, says_nothing};
use crate::part21::Key;
use crate::schema::View;
use crate::text::wording::quoted;

const EQUIVALENCE: &str = "document_product_equivalence";
const TYPE_RULES: &[(&str, &str)] = &[(EQUIVALENCE, "wr2"), (EQUIVALENCE, "wr3"), (EQUIVALENCE, "wr4")];
const TYPE_SOURCE: &str = "the schema, document_product_equivalence WR2 to WR4";

pub const RULES: &[Rule] = &[NAME, TYPE, TYPE_SPELLING, CATEGORY, UNUSED, LEVEL, STAND_IN_DATA, WITHOUT_EQUIVALENCE];

const NAME: Rule = Rule {
    code: code("equivalence-name", Error, "The name of an equivalence is not 'equivalence'."),
    source: "the schema, document_product_equivalence WR1",
    needs: EQUIVALENCE,
    covers: &[(EQUIVALENCE, "wr1")],
    check: |check| {
        for equivalence in check.model.all(EQUIVALENCE) {
            if let Some(name) = equivalence.text("name").filter(|name| name != "equivalence") {
                check.fail(equivalence.spot("name"), &name, || {
                    (format!("DOCUMENT_PRODUCT_EQUIVALENCE.name is {}.", quoted(&name)), "Write 'equivalence'.".into())
                });
            }
        }
    },
};

/// The document type that an equivalence has, the one that is due, and what it points at.
fn types(check: &Check<'_>, equivalence: &View<'_>) -> Option<(String, &'static str, &'static str)> {
    let found = equivalence
        .follow("relating_document", "document")?
        .sound()?
        .follow("kind", "document_type")?
        .sound()?
        .text("product_data_type")?;
    match check.documents.kind(equivalence.target("related_product")?)? {
        NodeKind::Document => Some((found, "configuration controlled document", "a whole document")),
        NodeKind::DocumentVersion => Some((found, "configuration controlled document version", "a version")),
        NodeKind::Representation => Some((found, "configuration controlled document definition", "a representation")),
        _ => None,
    }
}

const TYPE: Rule = Rule {
    code: code(
        "equivalence-type",
        Error,
        "The document type does not fit what the equivalence points at: a product, a version or a definition.",
    ),
    source: TYPE_SOURCE,
    needs: EQUIVALENCE,
    covers: TYPE_RULES,
    check: |check| {
        for equivalence in check.model.all(EQUIVALENCE) {
            if let Some((found, due, target)) =
                types(check, &equivalence).filter(|(found, due, _)| found.replace('_', " ") != *due)
            {
                check.fail(equivalence.spot("relating_document"), (&found, due), || {
                    let message =
                        format!("An equivalence points at {target}, but its DOCUMENT has the type {}.", quoted(&found));
                    (message, format!("Give that DOCUMENT the kind DOCUMENT_TYPE('{due}')."))
                });
            }
        }
    },
};

const TYPE_SPELLING: Rule = Rule {
    code: code("equivalence-type-spelling", Warning, "The document type fits, but has underscores for spaces."),
    source: TYPE_SOURCE,
    needs: EQUIVALENCE,
    covers: TYPE_RULES,
    check: |check| {
        for equivalence in check.model.all(EQUIVALENCE) {
            let Some((found, due, _)) = types(check, &equivalence) else { continue };
            if found != due && found.replace('_', " ") == due {
                check.fail(equivalence.spot("relating_document"), &found, || {
                    let message =
                        format!("The DOCUMENT of an equivalence has the type {}, with underscores.", quoted(&found));
                    (
                        message,
                        format!("Write '{due}'. The Usage Guide's prose has underscores, but the schema governs."),
                    )
                });
            }
        }
    },
};

const CATEGORY: Rule = Rule {
    code: code(
        "equivalence-category",
        Error,
        "The product behind an equivalence is not in exactly one category named 'document'.",
    ),
    source: TYPE_SOURCE,
    needs: EQUIVALENCE,
    covers: TYPE_RULES,
    check: |check| {
        let model = check.model;
        let mut listings: HashMap<Key, usize> = HashMap::default();
        for category in model
            .all("product_related_product_category")
            .filter(|it| it.text("name").is_none_or(|name| name == "document"))
        {
            let products: HashSet<Key> = category.targets("products").into_iter().collect();
            products.into_iter().for_each(|product| *listings.entry(product).or_default() += 1);
        }
        for equivalence in model.all(EQUIVALENCE) {
            let version = equivalence.follow("related_product", "product_definition").map_or_else(
                || equivalence.follow("related_product", "product_definition_formation"),
                |definition| definition.follow("formation", "product_definition_formation"),
            );
            let product = version.map_or_else(
                || equivalence.follow("related_product", "product"),
                |it| it.follow("of_product", "product"),
            );
            let Some(product) = product else { continue };
            let count = listings.get(&product.key).copied().unwrap_or(0);
            if count > 1
                || count == 0 && check.is_surely_without(product.key, "product_related_product_category", "products")
            {
                check.fail(equivalence.spot("related_product"), count == 0, || {
                    let (label, name) = (quoted(&product.text("id").unwrap_or_default()), product.name());
                    match count {
                        0 => (
                            format!("The document {label} is in no category named 'document'."),
                            format!("Add PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,({name}))."),
                        ),
                        _ => (
                            format!("The document {label} is in {count} categories named 'document'."),
                            format!("List {name} in just one."),
                        ),
                    }
                });
            }
        }
    },
};

const UNUSED: Rule = Rule {
    code: code("equivalence-unused", Warning, "No reference or constraint uses the DOCUMENT of an equivalence."),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: |check| {
        let referenced =
            check.model.all("document_reference").filter_map(|reference| reference.target("assigned_document"));
        let constrained =
            check.model.all("document_usage_constraint").filter_map(|constraint| constraint.target("source"));
        let used: HashSet<Key> = referenced.chain(constrained).collect();
        for equivalence in check.model.all(EQUIVALENCE) {
            let Some(document) = equivalence.follow("relating_document", "document") else { continue };
            if !used.contains(&document.key)
                && check.is_surely_without(document.key, "document_reference", "assigned_document")
                && check.is_surely_without(document.key, "document_usage_constraint", "source")
            {
                check.fail(equivalence.spot("relating_document"), (), || {
                    let help = format!(
                        "Assign it with APPLIED_DOCUMENT_REFERENCE({},'',(…)), or leave the equivalence out.",
                        document.name()
                    );
                    (
                        "Nothing refers to the DOCUMENT of an equivalence, so the document is assigned to nothing."
                            .into(),
                        help,
                    )
                });
            }
        }
    },
};

const LEVEL: Rule = Rule {
    code: code(
        "reference-level",
        Note,
        "An equivalence points at a product or a definition. The version is recommended.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: |check| {
        for equivalence in check.model.all(EQUIVALENCE) {
            let target = match equivalence.target("related_product").and_then(|target| check.documents.kind(target)) {
                Some(NodeKind::Document) => "a whole document",
                Some(NodeKind::Representation) => "one representation",
                _ => continue,
            };
            check.fail(equivalence.spot("related_product"), target, || {
                let help =
                    "This is legal, but pointing at the version, a PRODUCT_DEFINITION_FORMATION, is recommended.";
                (format!("An equivalence points at {target}, not at a version."), help.into())
            });
        }
    },
};

const STAND_IN_DATA: Rule = Rule {
    code: code(
        "stand-in-carries-data",
        Note,
        "The DOCUMENT of an equivalence has an id or a name, which readers ignore.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: |check| {
        let documents = check.documents;
        for document in check
            .model
            .all("document")
            .filter(|it| documents.equivalents.contains_key(&it.key) && documents.kind(it.key) != Some(NodeKind::File))
        {
            let filled = |attribute| Some((attribute, document.text(attribute).filter(|text| !says_nothing(text))?));
            if let Some((attribute, text)) = filled("id").or_else(|| filled("name")) {
                check.fail(document.spot(attribute), (), || {
                    let message = format!(
                        "The DOCUMENT of an equivalence has the {attribute} {}, which readers ignore.",
                        quoted(&text)
                    );
                    (message, "Write '' for its id and name, and give them on the document's PRODUCT.".into())
                });
            }
        }
    },
};

const WITHOUT_EQUIVALENCE: Rule = Rule {
    code: code(
        "document-without-equivalence",
        Warning,
        "A DOCUMENT of no subtype stands outside any equivalence. A note outside the PDM Schema.",
    ),
    source: REFERENCE_PAGE,
    needs: EQUIVALENCE,
    covers: &[],
    check: |check| {
        let is_pdm = check.model.choice.as_ref().is_some_and(|choice| choice.dictionary.name == "pdm_schema");
        for (key, node) in check.nodes(NodeKind::PlainDocument).filter(|(_, node)| &*node.entity == "document") {
            if check.is_surely_without(key, EQUIVALENCE, "relating_document") {
                check.fail_as(if is_pdm { Warning } else { Note }, check.model.spot(key), (), || {
                    let help = "Write a file as DOCUMENT_FILE. Tie a managed document to its version with DOCUMENT_PRODUCT_EQUIVALENCE.";
                    (format!("The DOCUMENT {} is no file, and stands for no managed document.", quoted(&node.label)), help.into())
                });
            }
        }
    },
};
