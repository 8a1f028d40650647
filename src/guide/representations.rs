//! Representations of documents, and the relationships between them or between files.

use super::{Check, Relationship, Rule, code};
use crate::finding::Severity::{Note, Warning};
use crate::finding::Spot;
use crate::graph::NodeKind::{self, File, PartView, Representation};
use crate::graph::cycles;
use crate::text::wording::{listed, quoted};

const RELATIONSHIP: &str = "product_definition_relationship";
const RELATIONSHIP_PAGE: &str = "PDM Usage Guide, Relationships between document representations";
/// The first six cannot lead back to where they began.
const NAMES: [&str; 9] =
    ["copy", "derivation", "decomposition", "sequence", "substitution", "translation", "addition", "peer", "reference"];

pub const RULES: &[Rule] = &[CONTEXT, NAME, MIXED, CYCLE];

fn are_alike(from: NodeKind, to: NodeKind) -> bool {
    from == to && matches!(from, Representation | File)
}

fn name_spot(check: &Check<'_>, relationship: Relationship<'_>) -> Spot {
    let entity = if relationship.from.kind == File { "document_relationship" } else { RELATIONSHIP };
    check.spot(relationship.edge.instance, entity, "name")
}

const CONTEXT: Rule = Rule {
    code: code(
        "representation-context",
        Note,
        "The context of a representation is not named 'digital document definition' or 'physical document definition'.",
    ),
    source: "PDM Usage Guide, on document representations",
    needs: "product_definition",
    covers: &[],
    check: |check| {
        for (_, node) in check.nodes(Representation).filter(|(_, node)| node.medium.is_none()) {
            let Some(definition) = check.view(node.id, "product_definition") else { continue };
            if let Some(name) = definition
                .follow("frame_of_reference", "product_definition_context")
                .and_then(|it| it.sound()?.text("name"))
            {
                check.fail(definition.spot("frame_of_reference"), &name, || {
                    let aside = if name == "document definition" {
                        " The guide's own version example has this slip."
                    } else {
                        ""
                    };
                    let help =
                        format!("Name it 'digital document definition' or 'physical document definition'.{aside}");
                    (
                        format!(
                            "A document's representation has the context {}, which names no medium.",
                            quoted(&name)
                        ),
                        help,
                    )
                });
            }
        }
    },
};

const NAME: Rule = Rule {
    code: code(
        "relationship-name",
        Note,
        "A relationship between representations or files has none of the guide's nine names.",
    ),
    source: RELATIONSHIP_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        for relationship in check.relationships(are_alike).into_iter().filter(|it| !NAMES.contains(&it.name)) {
            check.fail(name_spot(check, relationship), relationship.name, || {
                let message = format!(
                    "A relationship between documents is named {}, which a receiver may not know.",
                    quoted(relationship.name)
                );
                (message, format!("Where one fits, write {}.", listed(&NAMES.map(quoted), "or", 9)))
            });
        }
    },
};

const MIXED: Rule = Rule {
    code: code("relationship-mixed", Warning, "One of the guide's nine names joins a representation to a part's view."),
    source: RELATIONSHIP_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        let is_mixed = |from, to| matches!((from, to), (Representation, PartView) | (PartView, Representation));
        for relationship in check.relationships(is_mixed).into_iter().filter(|it| NAMES.contains(&it.name)) {
            check.fail(name_spot(check, relationship), relationship.name, || {
                let help =
                    "Join two representations with it. To tie a document to a part, use APPLIED_DOCUMENT_REFERENCE.";
                (
                    format!(
                        "A '{}' relationship joins a document's representation to a part's view.",
                        relationship.name
                    ),
                    help.into(),
                )
            });
        }
    },
};

const CYCLE: Rule = Rule {
    code: code(
        "relationship-cycle",
        Warning,
        "A chain of 'copy', 'derivation', 'decomposition', 'sequence', 'substitution' or 'translation' leads back to where it began.",
    ),
    source: RELATIONSHIP_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: |check| {
        let all = check.relationships(are_alike);
        for name in &NAMES[..6] {
            let named: Vec<_> = all.iter().filter(|it| it.name == *name).collect();
            for cycle in cycles::find(&named.iter().map(|it| (it.from.id, it.to.id)).collect::<Vec<_>>()) {
                let closing = *named[cycle.edge];
                check.fail(name_spot(check, closing), name, || {
                    let message = format!(
                        "A chain of '{name}' relationships leads from {} back to itself.",
                        quoted(&closing.to.label)
                    );
                    (message, "Remove or reverse one. The related end is the dependent one.".into())
                });
            }
        }
    },
};
