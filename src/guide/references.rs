//! References from product data to documents, plain and constrained.

use foldhash::{HashMap, HashSet};

use super::{Check, REFERENCE_PAGE, Rule, code, versions};
use crate::finding::Severity::{Error, Note, Warning};
use crate::graph::{EdgeKind, NodeKind};
use crate::part21::Key;
use crate::text::wording::quoted;

const CONSTRAINT: &str = "document_usage_constraint";
const ASSIGNMENT: &str = "document_usage_constraint_assignment";
const CONSTRAINT_PAGE: &str = "PDM Usage Guide, Constrained Document or File Reference";

pub const RULES: &[Rule] =
    &[WITHOUT_ROLE, SEVERAL_ROLES, ROLE_UNUSUAL, TARGET, SUPERSEDED, CONSTRAINT_BLANK, CONSTRAINT_UNUSED];

const WITHOUT_ROLE: Rule = Rule {
    code: code("reference-without-role", Warning, "No role_association points at a document reference."),
    source: REFERENCE_PAGE,
    needs: "role_association",
    covers: &[],
    check: |check| {
        for reference in check.model.all("document_reference") {
            if !check.documents.roles.contains_key(&reference.key)
                && check.is_surely_without(reference.key, "role_association", "item_with_role")
            {
                check.fail(check.model.spot(reference.key), (), || {
                    let help = format!(
                        "Add #n=OBJECT_ROLE('mandatory',$) or 'informative', and ROLE_ASSOCIATION(#n,{}).",
                        reference.name()
                    );
                    (
                        "A document reference has no role, so it is not known whether the document is mandatory."
                            .into(),
                        help,
                    )
                });
            }
        }
    },
};

const SEVERAL_ROLES: Rule = Rule {
    code: code("reference-with-several-roles", Error, "More than one role_association points at a document reference."),
    source: "the schema, document_reference WR1",
    needs: "role_association",
    covers: &[("document_reference", "wr1")],
    check: |check| {
        for reference in check.model.all("document_reference") {
            if let Some(roles) = check.documents.roles.get(&reference.key).filter(|roles| roles.len() > 1) {
                check.fail(check.model.spot(reference.key), (), || {
                    let help = format!("Keep one ROLE_ASSOCIATION to {}.", reference.name());
                    (format!("A document reference has {} roles. The first is shown.", roles.len()), help)
                });
            }
        }
    },
};

const ROLE_UNUSUAL: Rule = Rule {
    code: code(
        "role-unusual",
        Note,
        "The role of a reference is neither 'mandatory' nor 'informative'. That is legal.",
    ),
    source: REFERENCE_PAGE,
    needs: "role_association",
    covers: &[],
    check: |check| {
        let (model, documents) = (check.model, check.documents);
        let plain = documents
            .roles
            .iter()
            .filter(|(item, _)| model.is(**item, "document_reference"))
            .flat_map(|(_, roles)| roles.iter().flatten().copied());
        let used: HashSet<Key> =
            plain.chain(model.all(ASSIGNMENT).filter_map(|assignment| assignment.target("role"))).collect();
        for role in
            model.all("object_role").chain(model.all("document_usage_role")).filter(|role| used.contains(&role.key))
        {
            if let Some(name) = role.text("name").filter(|name| name != "mandatory" && name != "informative") {
                check.fail(role.spot("name"), &name, || {
                    let help = "That is legal, and it is shown as written. Only 'mandatory' and 'informative' are known to all receivers.";
                    (format!("A document is referred to in the role {}.", quoted(&name)), help.into())
                });
            }
        }
    },
};

fn statement_entity(check: &Check<'_>, edge: &crate::graph::Edge) -> &'static str {
    if check.view(edge.instance, ASSIGNMENT).is_some() { ASSIGNMENT } else { "document_reference" }
}

const TARGET: Rule = Rule {
    code: code(
        "reference-target",
        Note,
        "A document is assigned to a part or its version. The part's view is recommended.",
    ),
    source: REFERENCE_PAGE,
    needs: "applied_document_reference",
    covers: &[],
    check: |check| {
        let mut seen = HashSet::default();
        for edge in check.edges(EdgeKind::Reference) {
            let target = match check.node(edge.from).map(|node| node.kind) {
                Some(NodeKind::Part) => "a whole part",
                Some(NodeKind::PartVersion) => "a part's version",
                _ => continue,
            };
            if seen.insert(edge.instance) {
                check.fail(check.spot(edge.instance, statement_entity(check, edge), "items"), target, || {
                    let help = "Assign it to the part's view, a PRODUCT_DEFINITION, which is all that a receiver must support.";
                    (format!("A document is assigned to {target}."), help.into())
                });
            }
        }
    },
};

const SUPERSEDED: Rule = Rule {
    code: code("reference-superseded", Note, "The version referred to has a successor in a 'sequence'."),
    source: versions::SEQUENCE_PAGE,
    needs: versions::RELATIONSHIP,
    covers: &[],
    check: |check| {
        let successors: HashMap<_, _> = versions::sequences(check).into_iter().map(|it| (it.from.id, it)).collect();
        let mut seen = HashSet::default();
        for edge in check.edges(EdgeKind::Reference) {
            if let Some(sequence) = successors.get(&edge.to).filter(|_| seen.insert(edge.instance)) {
                check.fail(check.spot(edge.instance, statement_entity(check, edge), "assigned_document"), (), || {
                    let [version, later] = [sequence.from, sequence.to].map(|node| quoted(&node.label));
                    (
                        format!("A reference is to version {version} of a document, which {later} follows."),
                        "Check that the earlier version is meant.".into(),
                    )
                });
            }
        }
    },
};

const CONSTRAINT_BLANK: Rule = Rule {
    code: code("constraint-blank", Warning, "The subject_element of a constraint is blank, so no portion is named."),
    source: CONSTRAINT_PAGE,
    needs: CONSTRAINT,
    covers: &[],
    check: |check| {
        for constraint in check
            .model
            .all(CONSTRAINT)
            .filter(|it| it.text("subject_element").is_some_and(|text| text.trim().is_empty()))
        {
            check.fail(constraint.spot("subject_element"), (), || {
                let help =
                    "Name the portion, like 'sheet' or 'chapter', or refer to the whole document without a constraint.";
                ("DOCUMENT_USAGE_CONSTRAINT.subject_element is blank, so no portion is named.".into(), help.into())
            });
        }
    },
};

const CONSTRAINT_UNUSED: Rule = Rule {
    code: code("constraint-unused", Note, "No assignment uses a constraint."),
    source: CONSTRAINT_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: |check| {
        let used: HashSet<Key> =
            check.model.all(ASSIGNMENT).filter_map(|it| it.target("assigned_document_usage")).collect();
        for constraint in check.model.all(CONSTRAINT) {
            if !used.contains(&constraint.key)
                && check.is_surely_without(constraint.key, ASSIGNMENT, "assigned_document_usage")
            {
                check.fail(check.model.spot(constraint.key), (), || {
                    let help = format!(
                        "Assign it with APPLIED_DOCUMENT_USAGE_CONSTRAINT_ASSIGNMENT({},…), or leave it out.",
                        constraint.name()
                    );
                    ("A DOCUMENT_USAGE_CONSTRAINT is assigned to nothing.".into(), help)
                });
            }
        }
    },
};
