//! The nodes of files, and of the DOCUMENTs that stand for nothing else.

use super::nodes::Nodes;
use super::statements::Statements;
use crate::graph::{Medium, NodeKind, non_blank};
use crate::part21::Key;
use crate::schema::{Attribute, Entity, View};
use crate::text::path::written_extension;
use crate::text::{Text, is_word};

pub fn add_file(file: &View<'_>, nodes: &mut Nodes<'_>) {
    let details = nodes.add(file, NodeKind::File).details_mut();
    details.document_type = document_type(file);
    details.inferred_address = non_blank(file.text(Attribute::id)).or_else(|| non_blank(file.text(Attribute::name)));
}

/// Adds the DOCUMENTs that are not the stand-ins of equivalences.
pub fn add_plain(mut keys: Vec<Key>, nodes: &mut Nodes<'_>, statements: &Statements) {
    keys.retain(|&key| !statements.equivalents.has(key));
    for document in nodes.model.views(keys, Entity::document) {
        let details = nodes.add(&document, NodeKind::PlainDocument).details_mut();
        details.document_type = document_type(&document);
        if details.document_type.as_deref() == Some("cad_filename") {
            details.inferred_address = cad_file_name(&document);
        }
    }
}

pub fn attach_media(nodes: &mut Nodes<'_>, statements: &Statements) {
    for (key, names) in statements.media.iter() {
        let Some(node) = nodes.get_mut(key) else { continue };
        if !matches!(node.kind, NodeKind::File | NodeKind::PlainDocument) {
            continue;
        }
        let is_marked = |medium| names.clone().flatten().any(|name| is_word(name, medium));
        node.medium = match (is_marked("digital"), is_marked("physical")) {
            (true, false) => Some(Medium::Digital),
            (false, true) => Some(Medium::Physical),
            _ => None,
        };
    }
}

fn document_type(document: &View<'_>) -> Option<Text> {
    non_blank(document.follow(Attribute::kind, Entity::document_type)?.text(Attribute::product_data_type))
}

/// AP203 exporters disagree on whether the file's name is the document's name or its id.
fn cad_file_name(document: &View<'_>) -> Option<Text> {
    let id = non_blank(document.text(Attribute::id));
    let name = non_blank(document.text(Attribute::name));
    let is_file_name = |text: &Text| !written_extension(text).is_empty();
    name.clone().filter(is_file_name).or(id.clone().filter(is_file_name)).or(name).or(id)
}
