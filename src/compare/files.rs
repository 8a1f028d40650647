//! The changes to referenced files: their content, and where they are said to be.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::delivery::Content;
use super::documents::{File, Owner};
use super::pairs::Pairs;
use super::side::Side;
use super::{Aspect, Change, ChangeKind, Comparer, kept_in_words};
use crate::text::path::file_name;
use crate::text::wording::{clipped, quoted};

fn shown(content: Content) -> Option<String> {
    Some(format!("{} bytes, {:032x}", content.size, content.digest))
}

fn fault(side: &Side<'_>, file: &File<'_>) -> Option<String> {
    let step_file = &side.files[file.stated_in];
    step_file.gaps.documents.then(|| side.fault_in(&step_file.report.path))
}

/// Both spellings of a path name the same place.
fn comparable(addresses: &str) -> String {
    addresses.replace('\\', "/").trim_start_matches("./").to_owned()
}

impl Comparer<'_> {
    pub(super) fn compare_files(&mut self) {
        let old = &self.old_documents.files;
        let new = &self.new_documents.files;
        // Several parts may share a file. Its change is listed once.
        let mut changes: BTreeMap<_, Change> = BTreeMap::new();
        for (old_owner, owner) in self.shared_owners(old.keys(), new.keys()) {
            let (Some(old), Some(new)) = (old.get(&old_owner), new.get(&owner)) else { continue };
            let pairs = Pairs::of(old, new)
                .by(|file| (file.label, file.version, &file.addresses))
                .by(|file| (file.label, file.version))
                .by(|file| (file.label, &file.addresses))
                .by(|file| file.label)
                .by(|file| (file.version, &file.addresses))
                .by(|file| file_name(file.path))
                .by_some(|file| file.is_model.then_some(()));
            let parts = self.parts_of(owner);
            for &(old, new) in &pairs.paired {
                let found = [self.compare_locations(old, new, &parts), self.compare_contents(old, new, owner, &parts)];
                for mut change in found.into_iter().flatten() {
                    let key = (change.kind, change.subject.clone(), change.before.clone(), change.after.clone());
                    change.parts.clone_from(&parts);
                    if let Some(mut earlier) = changes.remove(&key) {
                        earlier.parts.append(&mut change.parts);
                        change = Change {
                            parts: std::mem::take(&mut earlier.parts),
                            ..if earlier.unversioned { earlier } else { change }
                        };
                    }
                    changes.insert(key, change);
                }
            }
            if let Owner::Document(document) = owner {
                self.add_files_of_document(ChangeKind::ReferenceRemoved, document, &pairs.only_old, new, &parts);
                self.add_files_of_document(ChangeKind::ReferenceAdded, document, &pairs.only_new, old, &parts);
            }
        }
        self.changes.extend(changes.into_values());
    }

    fn compare_locations(&mut self, old: &File<'_>, new: &File<'_>, parts: &[usize]) -> Option<Change> {
        if comparable(&old.addresses) == comparable(&new.addresses) {
            return None;
        }
        let what = format!("The location of {}", quoted(new.label));
        if let Some(reason) = fault(self.old, old).or_else(|| fault(self.new, new)) {
            self.skip(Aspect::Location, new.label, what, &reason, parts);
            return None;
        }
        let [before, after] = [old, new].map(|file| Some(file.addresses.clone()).filter(|it| !it.is_empty()));
        let [from, to] = [&before, &after].map(|addresses| addresses.as_deref().map_or("none".into(), clipped));
        let message = format!("{what} changed from {from} to {to}");
        Some(Change { before, after, ..Change::new(ChangeKind::Location, new.label, message, None) })
    }

    fn compare_contents(
        &mut self,
        old: &File<'_>,
        new: &File<'_>,
        owner: Owner<'_>,
        parts: &[usize],
    ) -> Option<Change> {
        let what = format!("The content of {}", quoted(new.path));
        let (before, after) = match (&old.content, &new.content) {
            (Ok(before), Ok(after)) if before == after => return None,
            (&Ok(before), &Ok(after)) => (before, after),
            // The part's shape is listed as not compared.
            _ if old.is_model || new.is_model => return None,
            (_, Err(reason)) | (Err(reason), _) => {
                self.skip(Aspect::FileContent, new.path, what, reason, parts);
                return None;
            }
        };
        let kept = match owner {
            Owner::Document(label) => (old.version == new.version).then(|| kept_in_words(label, new.version)),
            _ => self.kept_by(owner),
        };
        let change = Change::new(ChangeKind::FileContent, new.path, format!("{what} changed"), kept);
        Some(Change { before: before.and_then(shown), after: after.and_then(shown), ..change })
    }

    /// The files that a version of a document has on one side only. `others` are the document's files on the other.
    fn add_files_of_document(
        &mut self,
        kind: ChangeKind,
        document: &str,
        files: &[&File<'_>],
        others: &[File<'_>],
        parts: &[usize],
    ) {
        let (verb, lacking) = match kind {
            ChangeKind::ReferenceAdded => ("added", self.old),
            _ => ("removed", self.new),
        };
        let shared_versions: HashSet<_> = others.iter().map(|file| file.version).collect();
        for file in files.iter().filter(|file| shared_versions.contains(&file.version)) {
            let what = format!("The file {} of {}", quoted(file.label), quoted(document));
            if let Some(reason) = &lacking.hidden_documents {
                self.skip(Aspect::Reference, file.label, what, reason, parts);
                continue;
            }
            let kept = parts.iter().find_map(|&part| self.kept_version(part));
            let change = Change::new(kind, file.label, format!("{what} was {verb}"), kept);
            self.changes.push(Change { parts: parts.to_vec(), ..change });
        }
    }
}
