//! A graph as JSON, with the fields of [`crate::graph::types`].

use std::io;

use super::buffer::Buffer;
use crate::finding::Id;
use crate::graph::{Edge, EdgeKind, Graph, Location, Meaning, Medium, Node, NodeKind, Property};

pub fn write(graph: &Graph, json: &mut Buffer<'_>) -> io::Result<()> {
    // The edges look their ends up here, because loading the nodes again took 2% of the time for a file of documents.
    let mut ids = Vec::with_capacity(graph.nodes.len());
    json.raw(r#"{"nodes":"#).array(&graph.nodes, |node, json| {
        ids.push(node.id);
        write_node(node, graph, json)
    })?;
    json.raw(r#","edges":"#).array(&graph.edges, |edge, json| write_edge(edge, &ids, json))?;
    json.raw("}");
    Ok(())
}

fn write_node(node: &Node, graph: &Graph, json: &mut Buffer<'_>) -> io::Result<()> {
    let details = node.details();
    json.raw(r#"{"id":"#).id(node.id);
    json.optional_text(r#","uid":"#, graph.uid(node))?;
    json.raw(r#","kind":""#).raw(node_kind(node.kind));
    json.raw(r#"","entity":"#).text(graph.entity_name(node))?;
    json.raw(r#","label":"#).text(&node.label)?;
    json.raw(r#","line":"#).number(node.line.into());
    json.raw(r#","locations":"#).array(graph.locations_of(node.number), write_location)?;
    json.optional_text(r#","name":"#, node.name.as_deref())?;
    json.optional_text(r#","stage":"#, details.stage.as_deref())?;
    json.optional_text(r#","medium":"#, node.medium.map(Medium::as_str))?;
    json.optional_text(r#","documentType":"#, details.document_type.as_deref())?;
    json.optional_text(r#","inferredAddress":"#, details.inferred_address.as_deref())?;
    json.raw(r#","properties":"#).array(&details.properties, write_property)?;
    json.raw("}");
    Ok(())
}

fn write_location(location: &Location, json: &mut Buffer<'_>) -> io::Result<()> {
    json.raw(r#"{"instance":"#).id(location.instance);
    json.raw(r#","name":"#).text(&location.name)?;
    json.raw(r#","path":"#).text_or_null(location.path.as_deref())?;
    json.raw(r#","mechanism":"#).text_or_null(location.mechanism.as_deref())?;
    json.raw(r#","context":"#).text_or_null(location.context.as_deref())?;
    json.raw(r#","address":"#).text(&location.address)?;
    json.raw("}");
    Ok(())
}

fn write_property(property: &Property, json: &mut Buffer<'_>) -> io::Result<()> {
    json.raw(r#"{"kind":"#).value(&property.kind)?;
    json.raw(r#","name":"#).text(&property.name)?;
    json.raw(r#","value":"#).text(&property.value)?;
    json.raw(r#","instance":"#).id(property.instance);
    json.raw("}");
    Ok(())
}

fn write_edge(edge: &Edge, ids: &[Id], json: &mut Buffer<'_>) -> io::Result<()> {
    json.raw(r#"{"kind":""#).raw(edge_kind(edge.kind()));
    json.raw(r#"","from":"#).id(ids[edge.from.index()]);
    json.raw(r#","to":"#).id(ids[edge.to.index()]);
    json.raw(r#","instance":"#).id(edge.instance);
    match &edge.meaning {
        Meaning::Reference { role, portion } => {
            json.raw(r#","role":"#).text_or_null(role.as_deref())?;
            if let Some(portion) = portion {
                json.raw(r#","portion":"#).value(portion)?;
            }
        }
        Meaning::Relationship { name } => json.raw(r#","name":"#).text(name)?,
        Meaning::Usage { quantity: Some(quantity), .. } => json.raw(r#","quantity":"#).quantity(*quantity)?,
        Meaning::Version | Meaning::Definition | Meaning::Constituent | Meaning::Usage { .. } => {}
    }
    json.raw("}");
    Ok(())
}

fn node_kind(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Part => "part",
        NodeKind::PartVersion => "part-version",
        NodeKind::PartView => "part-view",
        NodeKind::Document => "document",
        NodeKind::DocumentVersion => "document-version",
        NodeKind::Representation => "representation",
        NodeKind::File => "file",
        NodeKind::PlainDocument => "plain-document",
        NodeKind::Item => "item",
    }
}

fn edge_kind(kind: EdgeKind) -> &'static str {
    match kind {
        EdgeKind::Version => "version",
        EdgeKind::Definition => "definition",
        EdgeKind::Constituent => "constituent",
        EdgeKind::Reference => "reference",
        EdgeKind::Relationship => "relationship",
        EdgeKind::Usage => "usage",
    }
}
