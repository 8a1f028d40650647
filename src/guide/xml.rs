//! The rules that are about how a file writes something, for AP242 XML. Each has the code of its Part 21 rule.

use super::indexed_graph::IndexedGraph;
use super::reporter::Report;
use super::{files, references, shapes};
use crate::finding::Grade::{Blocks, Harmless};
use crate::finding::Severity::Note;
use crate::finding::{Code, say};
use crate::graph::frame::length;
use crate::graph::xml::placements::placement;
use crate::graph::xml::units::Units;
use crate::graph::{Edge, Field, NodeKind};
use crate::text::wording::quoted;
use crate::xml::{Element, Tree};

const SCHEMA: &str = "the schema of AP242 XML";

pub struct XmlRule {
    pub code: Code,
    pub source: &'static str,
    pub check: fn(&XmlFile<'_>, &mut Report<'_, '_>),
}

pub const RULES: &[XmlRule] = &[
    XmlRule { code: references::WITHOUT_ROLE.code, source: SCHEMA, check: check_without_role },
    XmlRule { code: references::ROLE_UNUSUAL.code, source: references::REFERENCE_PAGE, check: check_role_unusual },
    XmlRule { code: files::WITHOUT_MEDIUM.code, source: SCHEMA, check: check_without_medium },
    XmlRule { code: shapes::NOTHING_USABLE.code, source: SCHEMA, check: check_nothing_usable },
    XmlRule { code: shapes::UNIT_MISSING_CODE, source: SCHEMA, check: check_unit_missing },
];

pub struct XmlFile<'f> {
    pub tree: &'f Tree,
    pub units: &'f Units,
    pub graph: &'f IndexedGraph<'f>,
}

impl<'f> XmlFile<'f> {
    /// Each of the edges, with the element that states it.
    fn with_elements(&self, edges: impl Iterator<Item = &'f Edge>) -> impl Iterator<Item = (&'f Edge, Element<'f>)> {
        edges.filter_map(|edge| Some((edge, self.tree.element(edge.instance)?)))
    }
}

fn check_without_role(file: &XmlFile<'_>, report: &mut Report<'_, '_>) {
    for (edge, element) in file.with_elements(file.graph.references()) {
        // A role that refers to a missing class has a finding already.
        let is_lost = || element.members("Role").any(|class| class.resolved().is_none());
        if edge.role_name().is_none() && element.name() == "DocumentAssignment" && element.is_closed() && !is_lost() {
            report.fail(edge.instance, Field::Whole, (), || {
                say(
                    "A DocumentAssignment has no role, so it is not clear whether the document is mandatory.",
                    "Add <Role><ClassString>mandatory</ClassString></Role>, or 'informative'.",
                )
            });
        }
    }
}

fn check_role_unusual(file: &XmlFile<'_>, report: &mut Report<'_, '_>) {
    for (edge, element) in file.with_elements(file.graph.references()) {
        if let Some(name) = edge.role_name().filter(|&name| name != "mandatory" && name != "informative") {
            report.fail_at(element.child("Role").unwrap_or(element).spot(), name, || references::unusual_role(name));
        }
    }
}

fn check_without_medium(file: &XmlFile<'_>, report: &mut Report<'_, '_>) {
    for node in file.graph.nodes(NodeKind::File).filter(|node| node.medium.is_none()) {
        report.fail(node.id, Field::Whole, (), || {
            say(
                format!("The file {} is not marked as digital or physical.", quoted(&node.label)),
                "Give its File element the xsi:type DigitalFile, or Hardcopy for a paper copy.",
            )
        });
    }
}

fn check_nothing_usable(file: &XmlFile<'_>, report: &mut Report<'_, '_>) {
    const HELP: &str = "The export probably ran with nothing selected. Export it again.";
    let is_usable = file.graph.has_shape_or_document() || file.tree.elements().any(Element::is_usage);
    let container = file.tree.root().and_then(|root| root.child("DataContainer"));
    let Some(container) = container.filter(|_| !is_usable && report.is_sure()) else { return };
    match file.graph.nodes(NodeKind::Part).next() {
        Some(part) => report.fail(part.id, Field::Whole, (), || {
            let message = format!("The part {} has no geometry, components or documents.", quoted(&part.label));
            say(message, HELP).subject("no geometry")
        }),
        None => report.fail_at(container.spot(), (), || {
            say("The file has no part and no document.", HELP).subject("no content").grade(Blocks)
        }),
    }
}

/// The schema does not require a unit, and some exporters never write one. So this is only a note.
fn check_unit_missing(file: &XmlFile<'_>, report: &mut Report<'_, '_>) {
    if !file.units.names.is_empty() {
        return;
    }
    let is_moved = |usage| placement(usage).is_ok_and(|frame| length(frame.origin) > 0.0);
    if let Some((edge, _)) = file.with_elements(file.graph.usages()).find(|&(_, usage)| is_moved(usage))
        && report.is_sure()
    {
        report.fail(edge.instance, Field::Whole, (), || {
            say(
                "The file places components, but states no length unit. Importers will assume one.",
                "To state it, add a Unit, and refer to it from the DefaultUnit of the ExchangeContext.",
            )
            .severity(Note)
            .grade(Harmless)
            .subject("placement")
        });
    }
}
