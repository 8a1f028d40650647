//! Representations of documents, and the relationships between them or between files.

use foldhash::HashSet;

use super::indexed_graph::{IndexedGraph, Relationship};
use super::reporter::Report;
use super::rule::{Check, Part21File, Rule, code};
use crate::finding::Grade::{Harmless, Review};
use crate::finding::Severity::{Note, Warning};
use crate::finding::say;
use crate::graph::NodeKind::{File, Part, PartView, Representation};
use crate::graph::{Field, cycles};
use crate::schema::{Attribute, Entity};
use crate::text::wording::{clipped, listed, quoted};

const RELATIONSHIP: Entity = Entity::product_definition_relationship;
const RELATIONSHIP_PAGE: &str = "PDM Usage Guide, Relationships between document representations";
/// A chain of these must not lead back to where it began.
const ONE_WAY_NAMES: [&str; 6] = ["copy", "derivation", "decomposition", "sequence", "substitution", "translation"];
const MUTUAL_NAMES: [&str; 3] = ["addition", "peer", "reference"];

pub const RULES: &[Rule] = &[CONTEXT, CATEGORY, NAME, MIXED, CYCLE];

fn is_guide_name(name: &str) -> bool {
    ONE_WAY_NAMES.contains(&name) || MUTUAL_NAMES.contains(&name)
}

/// Those between two representations or between two files.
fn between_documents<'g>(graph: &IndexedGraph<'g>) -> impl Iterator<Item = Relationship<'g>> {
    graph.other_relationships().filter(|it| matches!(it.kinds, [Representation, Representation] | [File, File]))
}

const CONTEXT: Rule = Rule {
    code: code(
        "representation-context",
        Note,
        &[Harmless],
        "The context of a representation is not named 'digital document definition' or 'physical document definition'.",
    ),
    source: "PDM Usage Guide, on document representations",
    needs: Entity::product_definition,
    covers: &[],
    check: Check::Part21(check_context),
};

fn check_context(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    for node in file.graph.nodes(Representation).filter(|node| node.medium.is_none()) {
        let Some(definition) = file.view(node.id, Entity::product_definition) else { continue };
        let context = definition.follow(Attribute::frame_of_reference, Entity::product_definition_context);
        let Some(name) = context.and_then(|context| context.if_well_counted()?.text(Attribute::name)) else { continue };
        report.fail_at(definition.spot(Attribute::frame_of_reference), &name, || {
            let aside = if name == "document definition" { " One example in the guide has this mistake." } else { "" };
            say(
                format!("A document's representation has the context {}, which names no medium.", quoted(&name)),
                format!("Name it 'digital document definition' or 'physical document definition'.{aside}"),
            )
            .subject(clipped(&name))
        });
    }
}

const CATEGORY: Rule = Rule {
    code: code(
        "document-category",
        Warning,
        &[Review],
        "A product has a document's definition, but no category 'document' lists it and no equivalence points at it. It is read as a part.",
    ),
    source: "PDM Usage Guide, on managed documents",
    needs: Entity::document_product_equivalence,
    covers: &[],
    check: Check::Part21(check_category),
};

fn check_category(file: &Part21File<'_>, report: &mut Report<'_, '_>) {
    const CATEGORY: Entity = Entity::product_related_product_category;
    let views = &file.documents.views_in_document_context;
    // A category whose name cannot be read may be the one.
    if views.is_empty() || file.statements().categories.iter().any(|category| category.name.is_none()) {
        return;
    }
    let mut seen = HashSet::default();
    for &view in views {
        let Some(product) = file.documents.node(view).map(|view| file.graph.all.top(view.number)) else { continue };
        let Some(key) = file.model.kept(product.id).filter(|_| product.kind == Part) else { continue };
        if seen.insert(key)
            && file.is_surely_without(key, CATEGORY, Attribute::products, report)
            && file.is_surely_without(key, Entity::document_product_equivalence, Attribute::related_product, report)
        {
            report.fail(product.id, Field::Whole, (), || {
                say(
                    format!("The product {} has a document's definition, but it is in no category named 'document'. It was read as a part.", quoted(&product.label)),
                    format!("Add PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,({})).", product.id),
                )
            });
        }
    }
}

const NAME: Rule = Rule {
    code: code(
        "relationship-name",
        Note,
        &[Harmless],
        "A relationship between representations or files has none of the guide's nine names.",
    ),
    source: RELATIONSHIP_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_name),
};

fn check_name(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    for Relationship { instance, name, .. } in between_documents(graph).filter(|it| !is_guide_name(it.name)) {
        report.fail(instance, Field::Name, name, || {
            let names: Vec<String> = ONE_WAY_NAMES.into_iter().chain(MUTUAL_NAMES).map(quoted).collect();
            say(
                format!("A relationship between documents is named {}, which a receiver may not know.", quoted(name)),
                format!("If one of these names fits, use it: {}.", listed(&names, "or", names.len())),
            )
            .subject(clipped(name))
        });
    }
}

const MIXED: Rule = Rule {
    code: code(
        "relationship-mixed",
        Warning,
        &[Review],
        "A relationship with one of the guide's nine names joins a representation to a part's view.",
    ),
    source: RELATIONSHIP_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_mixed),
};

fn check_mixed(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    for Relationship { instance, name, kinds, .. } in graph.other_relationships() {
        let is_mixed = matches!(kinds, [Representation, PartView] | [PartView, Representation]);
        if is_mixed && is_guide_name(name) {
            report.fail(instance, Field::Name, name, || {
                say(
                    format!("A '{name}' relationship joins a document's representation to a part's view."),
                    "Use it only between two representations. To link a document to a part, use a document reference.",
                )
                .subject(name)
            });
        }
    }
}

const CYCLE: Rule = Rule {
    code: code(
        "relationship-cycle",
        Warning,
        &[Review],
        "A chain of 'copy', 'derivation', 'decomposition', 'sequence', 'substitution' or 'translation' leads back to where it began.",
    ),
    source: RELATIONSHIP_PAGE,
    needs: RELATIONSHIP,
    covers: &[],
    check: Check::Graph(check_cycle),
};

fn check_cycle(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let mut by_name = ONE_WAY_NAMES.map(|_| Vec::new());
    for relationship in between_documents(graph) {
        if let Some(number) = ONE_WAY_NAMES.iter().position(|&name| name == relationship.name) {
            by_name[number].push(relationship);
        }
    }
    for (name, named) in ONE_WAY_NAMES.into_iter().zip(by_name) {
        let ends: Vec<_> = named.iter().map(|it| (it.from, it.to)).collect();
        for cycle in cycles::find(&ends) {
            let closing = named[cycle.edge];
            report.fail(closing.instance, Field::Name, name, || {
                say(
                    format!(
                        "A chain of '{name}' relationships leads from {} back to itself.",
                        quoted(&graph.all.node(closing.to).label)
                    ),
                    "Remove or reverse one of them. The related end is the one that depends on the other.",
                )
                .subject(name)
            });
        }
    }
}
