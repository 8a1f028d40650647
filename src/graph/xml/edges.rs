//! The statements that join nodes. An element that lies inside another is linked to it: a version to its part,
//! an assignment to what it is assigned to, and a relationship to its relating end.

use foldhash::HashSet;

use super::nodes::kind_of;
use crate::finding::Id;
use crate::graph::{Edge, EdgeKind, Meaning, NodeKind, Portion};
use crate::xml::{Element, Tree};

pub fn read(tree: &Tree, language: Option<&str>) -> Vec<Edge<Id>> {
    let mut edges = Vec::new();
    let mut to_geometry = Vec::new();
    for element in tree.elements() {
        let Some(parent) = element.parent() else { continue };
        let edge = match element.name() {
            "PartVersion" | "DocumentVersion" | "PartView" | "DocumentDefinition" => containment(element, parent),
            "DigitalFile" | "Hardcopy" => constituent(element, parent),
            "DocumentAssignment" => assignment(element, parent, language),
            "DefiningGeometry" | "GeometricModel" => {
                to_geometry.extend(geometry_file(element, parent));
                None
            }
            _ if element.is_usage() => usage(element, parent),
            "PartVersionRelationship"
            | "PartViewRelationship"
            | "DocumentRelationship"
            | "DocumentVersionRelationship"
            | "DocumentDefinitionRelationship"
            | "FileRelationship" => relationship(element, parent),
            _ => None,
        };
        edges.extend(edge.filter(|_| tree.budget.spend_on_entry(0)));
    }
    if !to_geometry.is_empty() {
        // A view may name its file in both ways. Its geometry is needed even if an assignment says 'informative'.
        let assigned = edges.iter().filter(|edge| edge.kind() == EdgeKind::Reference && !edge.is_informative());
        let mut known: HashSet<(Id, Id)> = assigned.map(|edge| (edge.from, edge.to)).collect();
        edges.extend(to_geometry.into_iter().filter(|edge| known.insert((edge.from, edge.to))));
    }
    edges
}

fn edge(from: Element<'_>, to: Element<'_>, stated_by: Element<'_>, meaning: Meaning) -> Edge<Id> {
    Edge { from: from.id(), to: to.id(), instance: stated_by.id(), meaning }
}

/// `set` is the `Versions` or `Views` that holds the element.
fn containment(element: Element<'_>, set: Element<'_>) -> Option<Edge<Id>> {
    use NodeKind::{Document, DocumentVersion, Part, PartVersion, PartView, Representation};
    let owner = set.parent()?;
    let meaning = match (kind_of(owner)?, kind_of(element)?) {
        (Part, PartVersion) | (Document, DocumentVersion) => Meaning::Version,
        (PartVersion, PartView) | (DocumentVersion, Representation) => Meaning::Definition,
        _ => return None,
    };
    Some(edge(owner, element, element, meaning))
}

/// `set` is the `Files` or `Components` that holds the reference.
fn constituent(reference: Element<'_>, set: Element<'_>) -> Option<Edge<Id>> {
    let definition = set.parent().filter(|&it| kind_of(it) == Some(NodeKind::Representation))?;
    let file = reference.resolved().filter(|&it| kind_of(it) == Some(NodeKind::File))?;
    Some(edge(definition, file, definition, Meaning::Constituent))
}

fn assignment(assignment: Element<'_>, owner: Element<'_>, language: Option<&str>) -> Option<Edge<Id>> {
    let document = assignment.follow("AssignedDocument")?;
    kind_of(document).filter(|kind| kind.is_document_data())?;
    let portion = assignment.child("DocumentPortion").and_then(|portion| portion.words(language));
    let meaning = Meaning::Reference {
        role: assignment.child("Role").and_then(Element::class),
        portion: portion.map(|element| Box::new(Portion { element: element.into(), value: String::new() })),
    };
    Some(edge(owner, document, assignment, meaning))
}

/// The way from a view or an occurrence, through its geometric model, to the file that holds the geometry.
fn geometry_file(reference: Element<'_>, parent: Element<'_>) -> Option<Edge<Id>> {
    let owner = match (parent.name(), reference.name()) {
        ("AuxiliaryGeometry", "GeometricModel") => parent.parent()?,
        (_, "DefiningGeometry") => parent,
        _ => return None,
    };
    let file = reference.resolved()?.follow("ExternalFile").filter(|&it| kind_of(it) == Some(NodeKind::File))?;
    Some(edge(owner, file, reference, Meaning::Reference { role: None, portion: None }))
}

pub fn usage(usage: Element<'_>, assembly: Element<'_>) -> Option<Edge<Id>> {
    let is_view = |element: &Element<'_>| kind_of(*element) == Some(NodeKind::PartView);
    if !is_view(&assembly) {
        return None;
    }
    let related = usage.follow("Related").filter(|related| related.has_uid())?;
    // An occurrence lies inside the view of the part that occurs. One of a product configuration lies in no view.
    let component = related.lineage().find(is_view).unwrap_or(related);
    let holder = if is_view(&related) { usage } else { related };
    let quantity = holder.follow("Quantity").and_then(|quantity| quantity.child("ValueComponent")?.number());
    let meaning = Meaning::Usage {
        quantity: quantity.filter(|&quantity| quantity >= 0.0),
        is_indirect: related.is("SpecifiedOccurrence"),
    };
    Some(edge(assembly, component, usage, meaning))
}

fn relationship(relationship: Element<'_>, relating: Element<'_>) -> Option<Edge<Id>> {
    let related = relationship.follow("Related")?;
    kind_of(relating).and(kind_of(related))?;
    let name = relationship.child("RelationType").and_then(Element::class).unwrap_or_default();
    Some(edge(relating, related, relationship, Meaning::Relationship { name }))
}
