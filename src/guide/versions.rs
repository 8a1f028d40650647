//! Versions of documents, and their sequence.

use foldhash::{HashMap, HashSet};

use super::{Check, Relationship, Rule, code};
use crate::finding::Severity::{Error, Warning};
use crate::graph::EdgeKind;
use crate::graph::NodeKind::{Document, DocumentVersion};
use crate::graph::cycles;
use crate::text::wording::quoted;

const VERSION: &str = "product_definition_formation";
pub const RELATIONSHIP: &str = "product_definition_formation_relationship";
pub const SEQUENCE_PAGE: &str = "PDM Usage Guide, 'Sequence' relationships between document versions";
const RELATED: &str = "related_product_definition_formation";

pub const RULES: &[Rule] =
    &[WITHOUT_VERSION, DUPLICATE, RELATIONSHIP_NAME, SEQUENCE_ID, ACROSS_DOCUMENTS, BRANCH, CYCLE];

pub(super) fn sequences<'c>(check: &Check<'c>) -> Vec<Relationship<'c>> {
    let mut found = check.relationships(|from, to| from == DocumentVersion || to == DocumentVersion);
    found.retain(|relationship| relationship.name == "sequence");
    found
}

const WITHOUT_VERSION: Rule = Rule {
    code: code("document-without-version", Warning, "A document has no version."),
    source: "PDM Usage Guide, on managed documents",
    needs: VERSION,
    covers: &[("product_requires_version", "wr1")],
    check: |check| {
        let versioned: HashSet<_> = check.edges(EdgeKind::Version).map(|edge| edge.from).collect();
        for (key, node) in check.nodes(Document) {
            if !versioned.contains(&node.id) && check.is_surely_without(key, VERSION, "of_product") {
                check.fail(check.model.spot(key), (), || {
                    (
                        format!("The document {} has no version.", quoted(&node.label)),
                        format!("Add PRODUCT_DEFINITION_FORMATION('1',$,{}).", node.id),
                    )
                });
            }
        }
    },
};

const DUPLICATE: Rule = Rule {
    code: code("version-duplicate", Error, "Two versions of one document share an id."),
    source: "the schema, product_definition_formation UR1",
    needs: VERSION,
    covers: &[(VERSION, "ur1")],
    check: |check| {
        let mut seen = HashSet::default();
        for (key, _) in check.nodes(DocumentVersion) {
            let Some(version) = check.model.view(key, VERSION) else { continue };
            let (Some(id), Some(product)) = (version.text("id"), version.target("of_product")) else { continue };
            if !seen.insert((id.clone(), product)) {
                let label = check.documents.node(product).map_or("", |node| &node.label);
                check.fail(version.spot("id"), (), || {
                    (
                        format!("The document {} has two versions with the id {}.", quoted(label), quoted(&id)),
                        "Give each version an id of its own.".into(),
                    )
                });
            }
        }
    },
};

const RELATIONSHIP_NAME: Rule = Rule {
    code: code(
        "version-relationship-name",
        Warning,
        "A relationship between document versions is not named 'sequence', 'hierarchy', 'derivation' or 'supplied document'.",
    ),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        for relationship in check.relationships(|from, to| from == DocumentVersion && to == DocumentVersion) {
            if !["sequence", "hierarchy", "derivation", "supplied document"].contains(&relationship.name) {
                check.fail(check.spot(relationship.edge.instance, RELATIONSHIP, "name"), relationship.name, || {
                    let help = "Write 'sequence' if one follows the other; also known are 'hierarchy', 'derivation' and 'supplied document'.";
                    (format!("A relationship between document versions is named {}.", quoted(relationship.name)), help.into())
                });
            }
        }
    },
};

const SEQUENCE_ID: Rule = Rule {
    code: code("sequence-id-duplicate", Warning, "Two 'sequence' relationships share an id."),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        let mut seen = HashSet::default();
        for sequence in sequences(check) {
            let Some(view) = check.view(sequence.edge.instance, RELATIONSHIP) else { continue };
            if let Some(id) = view.text("id").filter(|id| !seen.insert(id.clone())) {
                check.fail(view.spot("id"), (), || {
                    (
                        format!("Two 'sequence' relationships have the id {}.", quoted(&id)),
                        "Give each an id of its own.".into(),
                    )
                });
            }
        }
    },
};

const ACROSS_DOCUMENTS: Rule = Rule {
    code: code("sequence-across-documents", Warning, "The ends of a 'sequence' belong to different products."),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        let products: HashMap<_, _> = check.edges(EdgeKind::Version).map(|edge| (edge.to, edge.from)).collect();
        for sequence in sequences(check) {
            let product = |version: &crate::graph::Node| check.node(*products.get(&version.id)?);
            if let (Some(first), Some(second)) = (product(sequence.from), product(sequence.to))
                && first.id != second.id
            {
                check.fail(check.spot(sequence.edge.instance, RELATIONSHIP, RELATED), (), || {
                    let message = format!(
                        "A 'sequence' leads from a version of {} to one of {}.",
                        quoted(&first.label),
                        quoted(&second.label)
                    );
                    (
                        message,
                        "Keep a sequence within one document. Write 'derivation' where one is based on another.".into(),
                    )
                });
            }
        }
    },
};

const BRANCH: Rule = Rule {
    code: code("sequence-branch", Warning, "A version has two successors or two predecessors."),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        let (mut successors, mut predecessors) = (HashMap::default(), HashMap::default());
        for Relationship { edge, from, to, .. } in sequences(check) {
            let forks = *successors.entry(from.id).or_insert(to.id) != to.id;
            let merges = *predecessors.entry(to.id).or_insert(from.id) != from.id;
            if forks || merges {
                let (version, what) = if forks { (from, "successors") } else { (to, "predecessors") };
                check.fail(check.spot(edge.instance, RELATIONSHIP, RELATED), what, || {
                    let help = "Keep the sequence a single line. Write 'hierarchy' or 'derivation' for a branch.";
                    (format!("The version {} has two {what}.", quoted(&version.label)), help.into())
                });
            }
        }
    },
};

const CYCLE: Rule = Rule {
    code: code("sequence-cycle", Warning, "A sequence of versions leads back to where it began."),
    source: SEQUENCE_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        let sequences = sequences(check);
        for cycle in cycles::find(&sequences.iter().map(|it| (it.from.id, it.to.id)).collect::<Vec<_>>()) {
            let closing = sequences[cycle.edge];
            check.fail(check.spot(closing.edge.instance, RELATIONSHIP, RELATED), (), || {
                let message =
                    format!("The sequence of versions leads from {} back to itself.", quoted(&closing.to.label));
                (message, "Remove or reverse one relationship. The relating version comes first.".into())
            });
        }
    },
};
