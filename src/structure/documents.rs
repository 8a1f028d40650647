//! The model file and the documents of a part, from all the views that are that part.

use foldhash::{HashSet, HashSetExt};

use super::join::Joins;
use super::types::{Arrival, DeliveredFile, PartDocument};
use super::views::Views;

/// `definition` is the view that defines the part, and `is_joined` says whether a stub leads to it.
pub fn model_file(definition: usize, is_joined: bool, views: &Views<'_>) -> Option<DeliveredFile> {
    if let Some((reference, model)) = views.stub_model(definition) {
        return Some(views.file_of(reference, model).clone());
    }
    let view = &views.all[definition];
    let file = &views.files[view.file];
    let arrival = if file.is_cut_off_or_unreadable { Arrival::Damaged } else { Arrival::Arrived };
    (view.node.has_shape || view.has_components || is_joined)
        .then(|| DeliveredFile { path: file.path.to_owned(), arrival })
}

pub fn of_part(members: &[usize], views: &Views<'_>, joins: &Joins<'_>) -> Vec<PartDocument> {
    let count = members.iter().map(|&view| views.all[view].references.len()).sum();
    let mut seen = HashSet::with_capacity(count);
    let mut documents = Vec::with_capacity(count);
    for &view in members {
        let joined = joins.all[view].as_ref().map(|join| join.document);
        let model = joined.or_else(|| views.stub_model(view).map(|(reference, _)| reference.document));
        for reference in &views.all[view].references {
            let document = &views.documents[reference.document].document;
            if document.is_file && Some(reference.document) == model {
                continue;
            }
            let role = reference.edge.role_name();
            let portion = reference.edge.portion();
            // A parent and its child may both name the same drawing.
            let first_path = document.files.first().map(|file| &file.path);
            let id = Some(&document.id).filter(|_| !document.is_file);
            if seen.insert((id, &document.version, first_path, role, portion.map(|it| (&it.element, &it.value)))) {
                documents.push(PartDocument {
                    document: reference.document,
                    role: role.map(str::to_owned),
                    portion: portion.cloned().map(Box::new),
                });
            }
        }
    }
    documents
}
