//! The two forms in which a file states where it is.

use crate::graph::Location;
use crate::graph::address::address;
use crate::text::Text;
use crate::xml::Element;

pub fn of_file(file: Element<'_>) -> Vec<Location> {
    let items = file.members("Locations").filter_map(Element::resolved).filter(|it| it.is_closed());
    let identifications = file.members("FileLocations").filter_map(Element::resolved).filter(|it| it.is_closed());
    items.map(external_item).chain(identifications.map(|it| identification(it, file))).collect()
}

/// `ExternalItem`, in every edition.
fn external_item(item: Element<'_>) -> Location {
    let path = item.child("Source").and_then(|source| source.identifiers().next());
    location(item, item.identifier(), path, None)
}

/// `FileLocationIdentification`, in the Domain Model. Exporters write the file's name as its `SourceId`.
fn identification(element: Element<'_>, file: Element<'_>) -> Location {
    let text = |name| element.child(name)?.identifiers().next();
    let source = text("SourceId");
    let is_folder = source.as_deref().is_some_and(|source| source == "." || source.ends_with(['/', '\\']));
    match text("ExternalId") {
        None if !is_folder => location(element, source, None, text("SourceType")),
        name => location(element, name.or_else(|| file.identifier()), source, text("SourceType")),
    }
}

fn location(element: Element<'_>, name: Option<Text>, path: Option<Text>, mechanism: Option<Text>) -> Location {
    let name = name.unwrap_or_default();
    let folder = path.as_deref().filter(|path| !matches!(*path, "." | "./" | ".\\")).unwrap_or("");
    let address = address(&name, folder, mechanism.as_deref());
    Location { instance: element.id(), name, path, mechanism, context: None, address }
}
