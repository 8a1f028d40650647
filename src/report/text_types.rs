//! The same report with another type for the texts of its graphs.
//!
//! Rust programs were promised `String`s. Inside steplens a graph has [`Text`](crate::text::Text)s, which take a
//! third less memory. That counts most while the file is in memory too, so a report is converted only at the end.

use super::types::{FileReport, Report};
use crate::graph::types::{Edge, Graph, Location, Node, Property};

impl<T> Report<T> {
    pub(crate) fn converted<U: From<T>>(self) -> Report<U> {
        let Self { format, verdict, decision, headline, reasons, profile, causes, files, package, structure } = self;
        let files = files.into_iter().map(FileReport::converted).collect();
        Report { format, verdict, decision, headline, reasons, profile, causes, files, package, structure }
    }
}

impl<T> FileReport<T> {
    fn converted<U: From<T>>(self) -> FileReport<U> {
        FileReport {
            path: self.path,
            format: self.format,
            verdict: self.verdict,
            decision: self.decision,
            instances: self.instances,
            lost: self.lost,
            encoding: self.encoding,
            header: self.header,
            schema: self.schema,
            checks: self.checks,
            findings: self.findings,
            graph: Graph {
                nodes: self.graph.nodes.into_iter().map(Node::converted).collect(),
                edges: self.graph.edges.into_iter().map(Edge::converted).collect(),
            },
            external_files: self.external_files,
            length_units: self.length_units,
        }
    }
}

impl<T> Node<T> {
    fn converted<U: From<T>>(self) -> Node<U> {
        Node {
            id: self.id,
            uid: self.uid.map(U::from),
            kind: self.kind,
            entity: self.entity,
            label: self.label.into(),
            line: self.line,
            locations: self.locations.into_iter().map(Location::converted).collect(),
            name: self.name.map(U::from),
            stage: self.stage.map(U::from),
            medium: self.medium,
            document_type: self.document_type.map(U::from),
            inferred_address: self.inferred_address.map(U::from),
            properties: self.properties.into_iter().map(Property::converted).collect(),
            is_label_id: self.is_label_id,
            has_shape: self.has_shape,
        }
    }
}

impl<T> Location<T> {
    fn converted<U: From<T>>(self) -> Location<U> {
        Location {
            instance: self.instance,
            name: self.name.into(),
            path: self.path.map(U::from),
            mechanism: self.mechanism.map(U::from),
            context: self.context.map(U::from),
            address: self.address.into(),
        }
    }
}

impl<T> Property<T> {
    fn converted<U: From<T>>(self) -> Property<U> {
        Property { kind: self.kind, name: self.name.into(), value: self.value.into(), instance: self.instance }
    }
}

impl<T> Edge<T> {
    fn converted<U: From<T>>(self) -> Edge<U> {
        Edge {
            kind: self.kind,
            from: self.from,
            to: self.to,
            instance: self.instance,
            role: self.role.map(|role| role.map(U::from)),
            portion: self.portion,
            name: self.name.map(U::from),
            quantity: self.quantity,
            is_indirect: self.is_indirect,
        }
    }
}
