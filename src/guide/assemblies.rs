//! Assemblies within one file: cycles, and the sender's own validation properties.

use foldhash::{HashMap, HashSet};

use super::indexed_graph::IndexedGraph;
use super::reporter::Report;
use super::rule::{Check, Rule, code};
use crate::finding::Grade::{Blocks, Harmless, Review};
use crate::finding::Severity::{Error, Note, Warning};
use crate::finding::{Code, Spot, say};
use crate::graph::frame::{Point, difference, length};
use crate::graph::validation::{Recomputed, Stated};
use crate::graph::{Edge, Field, NodeNumber, Statement, cycles};
use crate::schema::Entity;
use crate::text::number::{plain, readable};
use crate::text::wording::quoted;

const USAGE: Entity = Entity::assembly_component_usage;
/// A centroid may be off by this much, and by `RELATIVE_TOLERANCE` of its distance from the origin, since some
/// exporters write only six digits.
const TOLERANCE_MILLIMETRES: f64 = 0.01;
const RELATIVE_TOLERANCE: f64 = 2e-5;

pub const RULES: &[Rule] = &[CYCLE, VALIDATION];

// For the structure over all files, and for the reasons of a decision.
pub const ASSEMBLY_CYCLE: Code = CYCLE.code;
pub const VALIDATION_CODE: Code = VALIDATION.code;

const CYCLE: Rule = Rule {
    code: code(
        "assembly-cycle",
        Error,
        &[Blocks],
        "An assembly contains itself. It is under the package layer if the cycle runs through several files.",
    ),
    source: "ISO 10303-44, on product structure",
    needs: USAGE,
    covers: &[(Entity::product_definition_usage.as_str(), "wr1")],
    check: Check::Graph(check_cycle),
};

fn check_cycle(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    let usages: Vec<&Edge> = graph.direct_usages().collect();
    let ends: Vec<_> = usages.iter().map(|usage| (usage.from, usage.to)).collect();
    for cycle in cycles::find_from_roots(&ends) {
        report.fail(usages[cycle.edge].instance, Field::Whole, (), || {
            cycle.wording_for_assembly(|&view| &graph.all.top(view).label)
        });
    }
}

/// The usages directly under an assembly.
#[derive(Clone, Copy, Default)]
struct Children {
    occurrences: f64,
    /// The same with each usage's quantity.
    pieces: f64,
}

const VALIDATION: Rule = Rule {
    code: code(
        "validation-property",
        Warning,
        &[Review, Blocks, Harmless],
        "The 'number of children' or 'notional solids centroid' that the sender states differs from the one that the usages give. It is a note when the value cannot be recomputed for sure.",
    ),
    source: "CAx-IF, Geometric and Assembly Validation Properties",
    needs: USAGE,
    covers: &[],
    check: Check::Graph(check_validation),
};

fn check_validation(graph: &IndexedGraph<'_>, report: &mut Report<'_, '_>) {
    if graph.assembly_properties.is_empty() {
        return;
    }
    let mut children: HashMap<NodeNumber, Children> = HashMap::default();
    for usage in graph.direct_usages() {
        let children = children.entry(usage.from).or_default();
        children.occurrences += 1.0;
        children.pieces += usage.quantity().unwrap_or(1.0);
    }
    let with_documents = graph.nodes_with_documents();
    // The components of an assembly that is only named here are in the file that it refers to.
    let is_elsewhere = |view: &NodeNumber| !children.contains_key(view) && with_documents.contains(view);
    let mut properties: Vec<_> = graph.assembly_properties.iter().filter(|it| !is_elsewhere(&it.view)).collect();
    properties.retain(|property| report.is_surely_without(graph.all.node(property.view).id, Statement::Usage));

    let mut miscounted = HashSet::default();
    for property in &properties {
        let Stated::NumberOfChildren(stated) = property.stated else { continue };
        let found = children.get(&property.view).copied().unwrap_or_default();
        if stated != found.occurrences && stated != found.pieces {
            miscounted.insert(property.view);
            report.fail_at(property.spot, ("count", property.view), || {
                let assembly = quoted(&graph.all.top(property.view).label);
                say(
                    format!(
                        "The assembly {assembly} has {} components, but the sender's 'number of children' is {}.",
                        readable(found.occurrences),
                        readable(stated)
                    ),
                    "Components were lost or added after the sender's system counted them. Export the assembly again.",
                )
                .subject("number of children")
                .grade(Blocks)
            });
        }
    }
    // With a component too many or too few, the centroid differs for the same reason.
    for property in properties.iter().filter(|property| !miscounted.contains(&property.view)) {
        if let Stated::Centroid { point, recomputed } = &property.stated {
            check_centroid(&graph.all.top(property.view).label, *point, recomputed, property.spot, report);
        }
    }
}

fn check_centroid(
    assembly: &str,
    stated: Point,
    recomputed: &Result<Recomputed, &'static str>,
    spot: Spot,
    report: &mut Report<'_, '_>,
) {
    let assembly = quoted(assembly);
    let reason = match recomputed {
        Ok(recomputed) if agrees(stated, recomputed) => return,
        Ok(Recomputed { doubt: Some(reason), .. }) | Err(reason) => reason,
        Ok(Recomputed { readings, unit_name, .. }) => {
            return report.fail_at(spot, ("centroid", &assembly), || {
                let distance = plain(length(difference(stated, readings[0])));
                say(
                    format!(
                        "The components of {assembly} are not where the sender's system had them. Their centroid is {distance} {unit_name} away from the stated one."
                    ),
                    format!(
                        "The file states ({}), and its placements give ({}). Look at the positions of the components, or export the assembly again.",
                        stated.map(plain).join(", "),
                        readings[0].map(plain).join(", ")
                    ),
                )
                .subject("notional solids centroid")
            });
        }
    };
    report.fail_at(spot, reason, || {
        say(
            format!("The stated centroid of {assembly} was not checked, because {reason}."),
            "This says nothing against the file. A CAD system that checks validation properties can verify it.",
        )
        .severity(Note)
        .grade(Harmless)
        .subject("centroid not recomputed")
    });
}

fn agrees(stated: Point, recomputed: &Recomputed) -> bool {
    let tolerance = TOLERANCE_MILLIMETRES / recomputed.unit_millimetres + RELATIVE_TOLERANCE * length(stated);
    recomputed.readings.iter().any(|&reading| length(difference(stated, reading)) <= tolerance)
}
