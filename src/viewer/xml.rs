//! One element of an AP242 XML file: its attributes and children, its source, and who refers to it.

use foldhash::HashMap;

use super::EntityCount;
use super::inspect::{Attribute, Inspection, PIECES, Piece, SOURCE_ROWS, TEXT_CHARACTERS, USERS, User, Users};
use super::source::{RowStart, SourceRow, rows_from};
use crate::finding::Id;
use crate::text::Text;
use crate::text::wording::{clipped, counted, quoted};
use crate::xml::{Element, Tree};

pub fn inspect(tree: &Tree, id: Id) -> Option<Inspection> {
    let element = tree.element(id)?;
    let row = |name: &str, value| Attribute { name: clipped(name), value };
    let mut attributes = Vec::new();
    attributes.extend(element.parent().map(|parent| row("(inside)", vec![link(parent.object())])));
    for (name, value) in element.attributes().take(PIECES) {
        attributes.push(row(name, vec![element.target_of(name).map_or_else(|| string(&value), link)]));
    }
    attributes.extend(element.plain_text().map(|text| row("(text)", vec![string(&text)])));
    let mut children = element.children();
    attributes.extend(children.by_ref().take(PIECES).map(|child| row(child.name(), value(child))));
    let rest = children.count();
    attributes.extend((rest > 0).then(|| row("…", vec![plain(counted(rest, "more element"))])));

    let text = tree.text.as_bytes();
    let end = element.following().map_or(text.len(), Element::offset);
    let start = RowStart { offset: element.offset(), position: tree.lines.position(text, element.offset()) };
    let rows = rows_from(&text[..end], start).take(SOURCE_ROWS);
    Some(Inspection {
        id,
        entity: element.type_name().to_string(),
        remark: (!element.is_closed()).then_some("Its end could not be read, so more may belong to it."),
        attributes,
        source: rows.map(|(start, end)| SourceRow::new(text, start, end)).collect(),
    })
}

/// A child as the value of its parent: a string, a link, or a list of those.
fn value(child: Element<'_>) -> Vec<Piece> {
    if child.has_uid() || child.children().next().is_none() {
        return single_value(child).into_iter().collect();
    }
    let mut pieces = Vec::new();
    for (position, piece) in child.children().filter_map(single_value).enumerate() {
        pieces.extend((position > 0).then(|| plain(", ".into())));
        if pieces.len() > PIECES {
            pieces.push(Piece { text: "…".into(), link: Some(child.id()) });
            break;
        }
        pieces.push(piece);
    }
    pieces
}

fn single_value(element: Element<'_>) -> Option<Piece> {
    if let Some(uid) = element.attribute("uidRef") {
        return Some(
            element.target_of("uidRef").map_or_else(|| plain(format!("{} (not defined)", quoted(&uid))), link),
        );
    }
    if element.has_uid() || element.children().next().is_some() {
        return Some(link(element));
    }
    element.attribute("id").map(String::from).or_else(|| element.text()).map(|text| string(&text))
}

fn plain(text: String) -> Piece {
    Piece { text, link: None }
}

fn string(text: &str) -> Piece {
    let cut = if text.chars().nth(TEXT_CHARACTERS).is_some() { "…" } else { "" };
    plain(format!("'{}{cut}'", text.chars().take(TEXT_CHARACTERS).collect::<String>()))
}

fn link(element: Element<'_>) -> Piece {
    Piece { text: summary(element), link: Some(element.id()) }
}

fn summary(element: Element<'_>) -> String {
    let attribute = |name| element.attribute(name).map(Text::from);
    let label = element.identifier().or_else(|| attribute("id")).or_else(|| attribute("uid"));
    clipped(element.type_name()) + &label.map_or(String::new(), |label| format!(" {}", quoted(&label)))
}

pub fn users(tree: &Tree, id: Id) -> Users {
    let Some(element) = tree.element(id) else { return Users::default() };
    let user = |reference: Element<'_>| User {
        id: reference.object().id(),
        summary: summary(reference.object()),
        attribute: clipped(reference.name()),
    };
    Users { count: element.referrers().count(), first: element.referrers().take(USERS).map(user).collect() }
}

/// The first, if the uid is used twice.
pub fn element_with_uid(tree: &Tree, uid: &str) -> Option<Id> {
    let has_it = |element: &Element<'_>| element.attribute("uid").is_some_and(|own| own.trim() == uid);
    tree.elements().filter(|element| element.has_uid()).find(has_it).map(Element::id)
}

/// By subtype, or else by name. In no order.
pub fn entity_counts(tree: &Tree) -> Vec<EntityCount> {
    let mut counts: HashMap<&str, usize> = HashMap::default();
    for element in tree.elements() {
        *counts.entry(element.type_name()).or_default() += 1;
    }
    counts.into_iter().map(|(entity, count)| EntityCount { entity: entity.to_owned(), count }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::Viewer;
    use crate::{Input, Options};

    const WINCH: &str = include_str!("../../tests/fixtures/winch.stpx");

    #[test]
    fn an_element_shows_its_values_its_source_and_its_users() {
        let inputs = ["a.stpx", "b.stpx"].map(|path| Input::new(path, WINCH.as_bytes().to_vec()));
        let mut viewer = Viewer::check(&inputs, Options::default());
        let id = viewer.report().files[0].graph.nodes.last().unwrap().id;
        let file = viewer.model("a.stpx").unwrap();
        let inspection = file.inspect(id).unwrap();
        let row = |it: &Attribute| format!("{}: {}", it.name, it.value[0].text);
        assert_eq!(
            inspection.attributes.iter().map(row).collect::<Vec<_>>(),
            [
                "(inside): AP242DataContainer",
                "uid: 'sheets'",
                "xsi:type: 'n0:DigitalFile'",
                "FileFormat: FormatProperty 'pdf-format'",
                "Id: 'F-1'",
                "Locations: ExternalItem 'guide.txt'",
                "VersionId: '3'"
            ]
        );
        assert_eq!(inspection.source[0].text, r#"<File uid="sheets" xsi:type="n0:DigitalFile">"#);
        assert_eq!(file.inspect(inspection.attributes[3].value[0].link.unwrap()).unwrap().entity, "FormatProperty");
        assert_eq!(file.users(id).first[0].summary, "DigitalDocumentDefinition 'guide-digital'");
        assert_eq!([file.element_with_uid("sheets"), file.element_with_uid("sheet")], [Some(id), None]);
        assert!(file.entity_counts().contains(&EntityCount { entity: "Part".into(), count: 2 }));
        assert!(file.inspect(Id(0)).is_none() && file.inspect(Id(10_000)).is_none());
        assert_eq!(viewer.source("b.stpx").unwrap().row_count(), WINCH.lines().count());
    }
}
