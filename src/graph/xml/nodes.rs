//! Which elements are nodes, and of what kind.

use fixedbitset::FixedBitSet;

use super::{locations, properties};
use crate::finding::Id;
use crate::graph::{Details, Edge, Medium, Node, NodeKind, NodeList};
use crate::text::Text;
use crate::text::position::LineFinder;
use crate::xml::{Element, Tree};

/// `None` for an element that is a node only if an edge needs it.
pub fn kind_of(element: Element<'_>) -> Option<NodeKind> {
    let (kind, usual_parent) = match element.name() {
        "Part" => (NodeKind::Part, "DataContainer"),
        "PartVersion" => (NodeKind::PartVersion, "Versions"),
        "PartView" => (NodeKind::PartView, "Views"),
        "Document" => (NodeKind::Document, "DataContainer"),
        "DocumentVersion" => (NodeKind::DocumentVersion, "Versions"),
        "DocumentDefinition" => (NodeKind::Representation, "Views"),
        "File" | "DigitalFile" | "Hardcopy" => (NodeKind::File, "DataContainer"),
        _ => return None,
    };
    // References have these names too, and the older editions do not require a uid.
    let is_object = element.has_uid() || element.parent().is_some_and(|parent| parent.name() == usual_parent);
    (is_object && !element.is_reference()).then_some(kind)
}

/// In file order.
pub fn read(tree: &Tree, edges: &[Edge<Id>], language: Option<&str>) -> NodeList {
    let mut ends = FixedBitSet::with_capacity(tree.element_count() + 1);
    ends.extend(edges.iter().flat_map(|edge| [edge.from.0 as usize, edge.to.0 as usize]));
    let kind = |element: Element<'_>| {
        let is_end = ends.contains(element.id().0 as usize);
        // A file whose element is cut off may have lost its name, and would be reported as missing.
        let kind = kind_of(element).filter(|&kind| kind != NodeKind::File || is_end || element.is_closed());
        kind.or(is_end.then_some(NodeKind::Item))
    };
    // Growing by doubling would waste much of the largest allocation.
    let count = tree.elements().filter_map(kind).count();
    let mut list =
        NodeList { nodes: Vec::with_capacity(count), uids: Vec::with_capacity(count), ..NodeList::default() };
    let mut lines = LineFinder::new(tree.text.as_bytes(), &tree.lines);
    for element in tree.elements() {
        let Some(kind) = kind(element) else { continue };
        if tree.budget.spend_on_entry(0) || ends.contains(element.id().0 as usize) {
            add_node(&mut list, element, kind, lines.line_at(element.offset()), language);
        }
    }
    list
}

fn add_node(list: &mut NodeList, element: Element<'_>, kind: NodeKind, line: u32, language: Option<&str>) {
    let words = |name| element.child(name)?.words(language);
    let locations = if kind == NodeKind::File { locations::of_file(element) } else { Vec::new() };
    let address = locations.iter().map(|location| &location.address).find(|address| !address.is_empty()).cloned();
    let uid = element.attribute("uid").map(|uid| Text::from(uid.trim())).filter(|uid| !uid.is_empty());
    let id = element.identifier();
    let mut name = words("Name");
    let label = (id.clone().or_else(|| name.take()).or_else(|| address.clone()).or_else(|| words("Description")))
        .or_else(|| uid.clone())
        .unwrap_or_else(|| element.id().to_string().into());

    let mut node = Node::new(element.id(), kind, list.entity_names.find_or_add(element.type_name()), label, line);
    node.is_label_id = id.is_some();
    node.name = name.filter(|name| *name != node.label);
    let mut details = Details::NONE;
    if kind == NodeKind::PartView {
        details.stage = element.follow("InitialContext").and_then(|context| context.child("LifeCycleStage")?.class());
        node.has_shape = element.follow("DefiningGeometry").is_some_and(has_own_geometry);
    }
    if kind == NodeKind::File {
        details.document_type = element.child("FileType").and_then(Element::class);
        details.inferred_address = id.filter(|_| address.is_none());
    }
    if kind.is_document_data() {
        node.medium = medium(element);
        details.properties = properties::of(element, language);
    }
    node.set_details(details);
    list.push(node, uid, locations);
}

fn medium(element: Element<'_>) -> Option<Medium> {
    match &**element.type_name() {
        "DigitalFile" | "DigitalDocumentDefinition" => Some(Medium::Digital),
        "Hardcopy" | "PhysicalDocumentDefinition" => Some(Medium::Physical),
        _ => None,
    }
}

/// Nearly every model only holds placements, or points to a file.
fn has_own_geometry(model: Element<'_>) -> bool {
    let is_geometry = |item: Element<'_>| {
        item.subtype()
            .is_some_and(|name| !matches!(name, "AxisPlacement" | "CartesianPoint" | "CartesianTransformation"))
    };
    model.child("ExternalFile").is_none() && model.members("Items").filter_map(Element::resolved).any(is_geometry)
}
