//! References from product data to documents, plain and constrained.

use std::cell::LazyCell;

use foldhash::{HashMap, HashSet};

use super::indexed_graph::IndexedGraph;
use super::reporter::Report;
use super::rule::{Check, Part21File, Rule, code};
use super::versions;
use crate::finding::Grade::{Harmless, Review};
use crate::finding::Severity::{Error, Note, Warning};
use crate::finding::{Wording, say};
use crate::graph::part21::statements::Role;
use crate::graph::{Field, FileFormat, NodeKind};
use crate::part21::Key;
use crate::schema::{Attribute, Entity};
use crate::text::has_only_spaces;
use crate::text::wording::{clipped, quoted};

const CONSTRAINT: Entity = Entity::document_usage_constraint;
const ASSIGNMENT: Entity = Entity::document_usage_constraint_assignment;
pub const REFERENCE_PAGE: &str = "PDM Usage Guide, Document Reference";
const CONSTRAINT_PAGE: &str = "PDM Usage Guide, Constrained Document or File Reference";

pub const RULES: &[Rule] =
    &[WITHOUT_ROLE, SEVERAL_ROLES, ROLE_UNUSUAL, TARGET, SUPERSEDED, CONSTRAINT_BLANK, CONSTRAINT_UNUSED];

pub const WITHOUT_ROLE: Rule = Rule {
    code: code(
        "reference-without-role",
        Warning,
        &[Harmless],
        "No role_association points at a document reference. In XML, a DocumentAssignment has no Role.",
    ),
    source: REFERENCE_PAGE,
    needs: Entity::role_association,
    covers: &[],
    check: Check::Part21(check_without_role),
};

fn check_without_role(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for reference in file.statements().references.iter().map(|reference| reference.key) {
        if !file.statements().roles_of_items.has(reference)
            && file.is_surely_without(reference, Entity::role_association, Attribute::item_with_role, report)
        {
            let name = file.model.name(reference);
            report.fail(name, Field::Whole, (), || {
                say(
                    "A document reference has no role, so it is not clear whether the document is mandatory.",
                    format!("Add #n=OBJECT_ROLE('mandatory',$) or 'informative', and ROLE_ASSOCIATION(#n,{name})."),
                )
            });
        }
    }
}

const SEVERAL_ROLES: Rule = Rule {
    code: code(
        "reference-with-several-roles",
        Error,
        &[Review],
        "More than one role_association points at a document reference.",
    ),
    source: "the schema, document_reference WR1",
    needs: Entity::role_association,
    covers: &[(Entity::document_reference.as_str(), "wr1")],
    check: Check::Part21(check_several_roles),
};

fn check_several_roles(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for reference in file.statements().references.iter().map(|reference| reference.key) {
        let count = file.statements().roles_of_items.of(reference).count();
        if count > 1 {
            let name = file.model.name(reference);
            report.fail(name, Field::Whole, (), || {
                say(
                    format!("A document reference has {count} roles. The first one is shown."),
                    format!("Keep only one ROLE_ASSOCIATION to {name}."),
                )
            });
        }
    }
}

pub const ROLE_UNUSUAL: Rule = Rule {
    code: code(
        "role-unusual",
        Note,
        &[Harmless],
        "The role of a reference is neither 'mandatory' nor 'informative'. This is allowed.",
    ),
    source: REFERENCE_PAGE,
    needs: Entity::role_association,
    covers: &[],
    check: Check::Part21(check_role_unusual),
};

fn check_role_unusual(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let statements = file.statements();
    let is_usual = |role: &&Role| role.name == "mandatory" || role.name == "informative";
    let used = LazyCell::new(|| {
        let of_references = statements.references.iter().flat_map(|it| statements.roles_of_items.of(it.key).flatten());
        let of_constraints = statements.constraint_assignments.iter().filter_map(|it| it.role.as_ref());
        of_references.chain(of_constraints).collect::<HashSet<&Key>>()
    });
    for role in statements.roles.iter().filter(|role| !is_usual(role) && used.contains(&role.key)) {
        report.fail_at(file.spot(role.key, role.entity, Attribute::name), &role.name, || unusual_role(&role.name));
    }
}

pub fn unusual_role(name: &str) -> Wording {
    say(
        format!("A reference to a document has the role {}.", quoted(name)),
        "This is allowed, and the role is shown as it is written. Only 'mandatory' and 'informative' are known to all \
         receivers.",
    )
    .subject(clipped(name))
}

const TARGET: Rule = Rule {
    code: code(
        "reference-target",
        Note,
        &[Harmless],
        "A document is assigned to a part or its version. The part's view is recommended.",
    ),
    source: REFERENCE_PAGE,
    needs: Entity::applied_document_reference,
    covers: &[],
    check: Check::Graph(check_target),
};

fn check_target(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let help = match report.format() {
        FileFormat::Part21 => "Assign it to the part's view, a PRODUCT_DEFINITION.",
        FileFormat::Xml => "Put the DocumentAssignment inside the PartView.",
    };
    let mut seen = HashSet::default();
    for edge in graph.references() {
        let (target, subject) = match graph.all.node_kind(edge.from) {
            NodeKind::Part => ("a whole part", "part"),
            NodeKind::PartVersion => ("a part's version", "part-version"),
            _ => continue,
        };
        if seen.insert(edge.instance) {
            report.fail(edge.instance, Field::Items, subject, || {
                say(
                    format!("A document is assigned to {target}."),
                    format!("{help} A receiver is only required to support that."),
                )
                .subject(subject)
            });
        }
    }
}

const SUPERSEDED: Rule = Rule {
    code: code(
        "reference-superseded",
        Note,
        &[Review],
        "A reference is to a version of a document that has a later version in a 'sequence'.",
    ),
    source: versions::SEQUENCE_PAGE,
    needs: versions::RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_superseded),
};

fn check_superseded(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let successors: HashMap<_, _> = versions::sequences(graph).map(|sequence| (sequence.from, sequence.to)).collect();
    let mut seen = HashSet::default();
    for edge in graph.references() {
        let Some(&successor) = successors.get(&edge.to) else { continue };
        if seen.insert(edge.instance) {
            report.fail(edge.instance, Field::Document, (), || {
                let earlier = quoted(&graph.all.node(edge.to).label);
                let later = quoted(&graph.all.node(successor).label);
                say(
                    format!("A reference is to version {earlier} of a document, but there is a later version {later}."),
                    "Check that the earlier version is the right one.",
                )
            });
        }
    }
}

const CONSTRAINT_BLANK: Rule = Rule {
    code: code(
        "constraint-blank",
        Warning,
        &[Review],
        "The subject_element of a constraint is blank, so it names no portion of the document.",
    ),
    source: CONSTRAINT_PAGE,
    needs: CONSTRAINT,
    covers: &[],
    check: Check::Part21(check_constraint_blank),
};

fn check_constraint_blank(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for constraint in &file.statements().constraints {
        if constraint.element.as_ref().is_some_and(|text| has_only_spaces(text)) {
            report.fail_at(file.spot(constraint.key, CONSTRAINT, Attribute::subject_element), (), || {
                say(
                    "DOCUMENT_USAGE_CONSTRAINT.subject_element is blank, so it names no portion of the document.",
                    "Name the portion, like 'sheet' or 'chapter', or refer to the whole document without a constraint.",
                )
            });
        }
    }
}

const CONSTRAINT_UNUSED: Rule = Rule {
    code: code("constraint-unused", Note, &[Review], "No assignment uses a constraint."),
    source: CONSTRAINT_PAGE,
    needs: ASSIGNMENT,
    covers: &[],
    check: Check::Part21(check_constraint_unused),
};

fn check_constraint_unused(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    let link = Attribute::assigned_document_usage;
    let used: HashSet<Key> = file.statements().constraint_assignments.iter().filter_map(|it| it.constraint).collect();
    for constraint in file.statements().constraints.iter().map(|constraint| constraint.key) {
        if !used.contains(&constraint) && file.is_surely_without(constraint, ASSIGNMENT, link, report) {
            let name = file.model.name(constraint);
            report.fail(name, Field::Whole, (), || {
                say(
                    "A DOCUMENT_USAGE_CONSTRAINT is not assigned to anything.",
                    format!("Assign it with APPLIED_DOCUMENT_USAGE_CONSTRAINT_ASSIGNMENT({name},…), or remove it."),
                )
            });
        }
    }
}
