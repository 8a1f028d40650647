//! The changes to what parts and other items refer to.

use super::documents::{Owner, Reference};
use super::pairs::Pairs;
use super::side::Side;
use super::{Aspect, Change, ChangeKind, Comparer};
use crate::text::wording::{clipped, quoted};

/// Why a side may have a reference that it does not show.
fn doubt(side: &Side<'_>, owner: Owner<'_>, reference: &Reference<'_>) -> Option<String> {
    match owner {
        Owner::Part(part) if !side.parts[part].gaps.documents => {
            side.parts[part].absent_model.clone().filter(|_| !reference.is_on_stub)
        }
        Owner::Part(part) => Some(format!(
            "a file that states {} in the {} delivery could not be read whole",
            quoted(&side.parts[part].part.id),
            side.name
        )),
        _ => side.hidden_documents.clone(),
    }
}

impl Comparer<'_> {
    pub(super) fn compare_references(&mut self) {
        let old = &self.old_documents.references;
        let new = &self.new_documents.references;
        for (old_owner, owner) in self.shared_owners(old.keys(), new.keys()) {
            let pairs = Pairs::of(old.get(&old_owner).into_iter().flatten(), new.get(&owner).into_iter().flatten())
                .by(Reference::statement)
                .by(|it| (it.label, &it.role, &it.portion))
                .by(|it| (it.label, it.version, &it.portion))
                .by(|it| (it.label, it.version))
                .by(|it| it.label)
                .by_some(|it| it.is_model.then_some(()));
            for (before, after) in pairs.paired {
                self.compare_reference(before, after, old_owner, owner);
            }
            for reference in pairs.only_old {
                self.add_reference(ChangeKind::ReferenceRemoved, reference, owner, self.new, owner);
            }
            for reference in pairs.only_new {
                self.add_reference(ChangeKind::ReferenceAdded, reference, owner, self.old, old_owner);
            }
        }
    }

    /// `lacking` is the side that does not have the reference, and `owner_there` the owner on that side.
    fn add_reference(
        &mut self,
        kind: ChangeKind,
        reference: &Reference<'_>,
        owner: Owner<'_>,
        lacking: &Side<'_>,
        owner_there: Owner<'_>,
    ) {
        // Whether a part is in its assembly's file or in one of its own is a matter of packing.
        if reference.is_model && matches!(owner_there, Owner::Part(part) if lacking.parts[part].part.model.is_some()) {
            return;
        }
        let what = format!("The reference from {} to {}", self.name(owner), quoted(reference.label));
        let parts = self.parts_of(owner);
        if let Some(reason) = doubt(lacking, owner_there, reference) {
            return self.skip(Aspect::Reference, reference.label, what, &reason, &parts);
        }
        let role = Some(reference.role.clone().unwrap_or_default());
        let (verb, before, after) = match kind {
            ChangeKind::ReferenceAdded => ("added", None, role),
            _ => ("removed", role, None),
        };
        let change = Change::new(kind, reference.label, format!("{what} was {verb}"), self.kept_by(owner));
        self.changes.push(Change { before, after, parts, ..change });
    }

    fn compare_reference(&mut self, old: &Reference<'_>, new: &Reference<'_>, old_owner: Owner<'_>, owner: Owner<'_>) {
        let fields = [
            (ChangeKind::DocumentVersion, "version", old.version, new.version),
            (ChangeKind::Role, "role", old.role.as_deref(), new.role.as_deref()),
            (ChangeKind::Portion, "portion", old.portion.as_deref(), new.portion.as_deref()),
        ];
        for (kind, field, before, after) in fields.into_iter().filter(|(.., before, after)| before != after) {
            let what = format!("The {field} of {} for {}", quoted(new.label), self.name(owner));
            let parts = self.parts_of(owner);
            let reason = match (before, after) {
                (None, _) => doubt(self.old, old_owner, new),
                (_, None) => doubt(self.new, owner, old),
                _ => None,
            };
            if let Some(reason) = reason {
                self.skip(Aspect::Reference, new.label, what, &reason, &parts);
                continue;
            }
            let [from, to] = [before, after].map(|value| value.map_or("none".into(), clipped));
            let change =
                Change::new(kind, new.label, format!("{what} changed from {from} to {to}"), self.kept_by(owner));
            let [before, after] = [before, after].map(|value| value.map(str::to_owned));
            self.changes.push(Change { before, after, parts, ..change });
        }
    }
}
