//! Between the graph that steplens works with and the one that a Rust program is given.
//!
//! The first takes less than half the memory: its short texts are inline, and its edges hold the numbers of nodes.

use serde::{Serialize, Serializer};

use super::{Details, Edge, EdgeKind, Graph, Meaning, Medium, Node, NodeList, types};
use crate::finding::Id;
use crate::text::Text;

impl From<&Graph> for types::Graph {
    fn from(graph: &Graph) -> Self {
        Self {
            nodes: graph.nodes.iter().map(|node| public_node(node, graph)).collect(),
            edges: graph.edges.iter().map(|edge| public_edge(edge, graph)).collect(),
        }
    }
}

impl From<&types::Graph> for Graph {
    fn from(graph: &types::Graph) -> Self {
        let mut list = NodeList::default();
        graph.nodes.iter().for_each(|node| add_own_node(node, &mut list));
        Self::with_named_ends(list, graph.edges.iter().map(own_edge).collect())
    }
}

impl Serialize for Graph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        types::Graph::from(self).serialize(serializer)
    }
}

fn public_node(node: &Node, graph: &Graph) -> types::Node {
    let details = node.details();
    types::Node {
        id: node.id,
        uid: graph.uid(node).map(String::from),
        kind: node.kind,
        entity: graph.entity_name(node).clone(),
        label: node.label.as_str().into(),
        line: node.line,
        locations: graph.locations_of(node.number).map(location).collect(),
        name: node.name.as_deref().map(String::from),
        stage: details.stage.as_deref().map(String::from),
        medium: node.medium.map(Medium::as_str),
        document_type: details.document_type.as_deref().map(String::from),
        inferred_address: details.inferred_address.as_deref().map(String::from),
        properties: details.properties.iter().map(property).collect(),
        is_label_id: node.is_label_id,
        has_shape: node.has_shape,
    }
}

fn add_own_node(public: &types::Node, list: &mut NodeList) {
    let entity = list.entity_names.find_or_add(&public.entity);
    let mut node = Node::new(public.id, public.kind, entity, public.label.as_str().into(), public.line);
    node.name = public.name.as_deref().map(Text::from);
    node.medium = [Medium::Digital, Medium::Physical].into_iter().find(|it| public.medium == Some(it.as_str()));
    node.is_label_id = public.is_label_id;
    node.has_shape = public.has_shape;
    node.set_details(Details {
        stage: public.stage.as_deref().map(Text::from),
        document_type: public.document_type.as_deref().map(Text::from),
        inferred_address: public.inferred_address.as_deref().map(Text::from),
        properties: public.properties.iter().map(property).collect(),
    });
    list.push(node, public.uid.as_deref().map(Text::from), public.locations.iter().map(location));
}

fn location<'t, U: From<&'t str>>(location: &'t types::Location<impl AsRef<str>>) -> types::Location<U> {
    let [path, mechanism, context] = [&location.path, &location.mechanism, &location.context]
        .map(|text| text.as_ref().map(|text| text.as_ref().into()));
    let name = location.name.as_ref().into();
    let address = location.address.as_ref().into();
    types::Location { instance: location.instance, name, path, mechanism, context, address }
}

fn property<'t, U: From<&'t str>>(property: &'t types::Property<impl AsRef<str>>) -> types::Property<U> {
    let types::Property { kind, name, value, instance } = property;
    types::Property { kind: *kind, name: name.as_ref().into(), value: value.as_ref().into(), instance: *instance }
}

fn public_edge(edge: &Edge, graph: &Graph) -> types::Edge {
    types::Edge {
        kind: edge.kind(),
        from: graph.node(edge.from).id,
        to: graph.node(edge.to).id,
        instance: edge.instance,
        role: (edge.kind() == EdgeKind::Reference).then(|| edge.role_name().map(String::from)),
        portion: edge.portion().cloned().map(Box::new),
        name: if let Meaning::Relationship { name } = &edge.meaning { Some(name.as_str().into()) } else { None },
        quantity: edge.quantity(),
        is_indirect: edge.kind() == EdgeKind::Usage && !edge.is_direct_usage(),
    }
}

fn own_edge(public: &types::Edge) -> Edge<Id> {
    let meaning = match public.kind {
        EdgeKind::Version => Meaning::Version,
        EdgeKind::Definition => Meaning::Definition,
        EdgeKind::Constituent => Meaning::Constituent,
        EdgeKind::Reference => {
            Meaning::Reference { role: public.role.clone().flatten().map(Text::from), portion: public.portion.clone() }
        }
        EdgeKind::Relationship => Meaning::Relationship { name: public.name.as_deref().unwrap_or_default().into() },
        EdgeKind::Usage => Meaning::Usage { quantity: public.quantity, is_indirect: public.is_indirect },
    };
    Edge { from: public.from, to: public.to, instance: public.instance, meaning }
}
