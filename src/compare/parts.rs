//! The changes to parts: which there are, their versions, their components and their shapes.

use super::pairs::Pairs;
use super::placements::{self, Outcome};
use super::side::{Component, PartFacts, Side};
use super::{Aspect, Change, ChangeKind, Comparer};
use crate::graph::geometry::ShapeDigest;
use crate::text::number::plain;
use crate::text::wording::{clipped, listed, quoted};

/// For each part that the other side lacks: why it may be there all the same. `None` if it is surely absent.
fn doubts(side: &Side<'_>, partners: &[Option<usize>], other: &Side<'_>) -> Vec<Option<String>> {
    let damaged = other.files.iter().find(|file| file.gaps.parts).map(|file| other.fault_in(&file.report.path));
    let mut doubts = vec![None; side.parts.len()];
    let mut is_sure = vec![false; side.parts.len()];
    // Each is a part, and the doubt that comes from one of its parents.
    let mut open: Vec<(usize, Option<String>)> = Vec::new();
    for (part, facts) in side.parts.iter().enumerate() {
        if let Some(partner) = partners[part] {
            let doubt = other.hidden_components(partner);
            open.extend(facts.components.iter().map(|component| (component.part, doubt.clone())));
        } else if facts.gaps.parts {
            // Its id may be what the fault hides.
            open.push((part, Some(side.fault_in(&facts.part.file))));
        }
    }
    open.extend(side.delivery.report.structure.roots.iter().map(|&root| {
        let facts = &side.parts[root];
        (root, damaged.clone().or_else(|| facts.gaps.parts.then(|| side.fault_in(&facts.part.file))))
    }));
    while let Some((part, doubt)) = open.pop() {
        if partners[part].is_some() || is_sure[part] || doubt.is_some() && doubts[part].is_some() {
            continue;
        }
        is_sure[part] = doubt.is_none();
        open.extend(side.parts[part].components.iter().map(|component| (component.part, doubt.clone())));
        doubts[part] = doubt;
    }
    doubts
}

fn version_in_words(facts: &PartFacts<'_>) -> Option<String> {
    let asked = facts.version()?;
    Some(
        facts
            .part
            .found_version
            .as_ref()
            .map_or_else(|| asked.to_owned(), |own| format!("{asked} ({own} in its file)")),
    )
}

fn shown(shape: ShapeDigest) -> Option<String> {
    match shape {
        ShapeDigest::Of(digest) => Some(format!("{digest:032x}")),
        _ => None,
    }
}

impl Comparer<'_> {
    pub(super) fn compare_parts(&mut self) {
        self.add_unmatched_parts();
        for new in 0..self.new.parts.len() {
            if let Some(old) = self.matching.old_of[new] {
                self.note_other_part(old, new);
                self.compare_versions(old, new);
                self.compare_components(old, new);
                self.compare_shapes(old, new);
            }
        }
        self.compare_loose_shapes();
    }

    fn add_unmatched_parts(&mut self) {
        let Self { old, new, matching, .. } = *self;
        for (part, doubt) in doubts(new, &matching.old_of, old).into_iter().enumerate() {
            if matching.old_of[part].is_none() {
                let facts = &new.parts[part];
                self.add_unmatched(ChangeKind::PartAdded, facts, vec![part], facts.parents.clone(), doubt);
            }
        }
        for (part, doubt) in doubts(old, &matching.new_of, new).into_iter().enumerate() {
            if matching.new_of[part].is_none() {
                let facts = &old.parts[part];
                let parents = facts.parents.iter().filter_map(|&parent| matching.new_of[parent]).collect();
                self.add_unmatched(ChangeKind::PartRemoved, facts, Vec::new(), parents, doubt);
            }
        }
    }

    fn add_unmatched(
        &mut self,
        kind: ChangeKind,
        facts: &PartFacts<'_>,
        parts: Vec<usize>,
        parents: Vec<usize>,
        doubt: Option<String>,
    ) {
        let id = &facts.part.id;
        if let Some(reason) = doubt {
            return self.skip(Aspect::Part, id, format!("Part {}", quoted(id)), &reason, &parts);
        }
        let version = Some(facts.version().unwrap_or_default().to_owned());
        let (verb, preposition, before, after) = match kind {
            ChangeKind::PartAdded => ("added", "to", None, version),
            _ => ("removed", "from", version, None),
        };
        let names: Vec<String> = parents.iter().map(|&parent| quoted(&self.new.parts[parent].part.id)).collect();
        let place =
            if names.is_empty() { String::new() } else { format!(" {preposition} {}", listed(&names, "and", 3)) };
        let kept = parents.iter().find_map(|&parent| self.kept_version(parent));
        let change = Change::new(kind, id, format!("Part {} was {verb}{place}", quoted(id)), kept);
        self.changes.push(Change { before, after, parts, parents, ..change });
    }

    /// A part is known by the id that its parent gives it, so another part in its file would go unnoticed.
    fn note_other_part(&mut self, old_part: usize, part: usize) {
        let old = &self.old.parts[old_part];
        let new = &self.new.parts[part];
        if old.part.found_id == new.part.found_id || old.absent_model.is_some() || new.absent_model.is_some() {
            return;
        }
        let id = &new.part.id;
        let [before, after] = [old, new].map(|facts| quoted(facts.part.found_id.as_ref().unwrap_or(id)));
        let reason =
            format!("its file holds {before} in the {} delivery, and {after} in the {}", self.old.name, self.new.name);
        self.skip(Aspect::Part, id, format!("Part {}", quoted(id)), &reason, &[part]);
    }

    fn compare_versions(&mut self, old: usize, part: usize) {
        let old = &self.old.parts[old];
        let new = &self.new.parts[part];
        let before = version_in_words(old);
        let after = version_in_words(new);
        let is_hidden =
            |facts: &PartFacts<'_>| facts.version().is_none() && (facts.absent_model.is_some() || facts.gaps.parts);
        let has_both_files = old.absent_model.is_none() && new.absent_model.is_none();
        let differs = if has_both_files { before != after } else { old.version() != new.version() };
        if !differs {
            return;
        }
        let id = &new.part.id;
        if is_hidden(old) || is_hidden(new) {
            let reason = "the file that states it could not be read in both deliveries";
            return self.skip(Aspect::Part, id, format!("The version of {}", quoted(id)), reason, &[part]);
        }
        let [from, to] = [&before, &after].map(|version| version.as_deref().map_or("none".into(), clipped));
        let message = format!("The version of {} changed from {from} to {to}", quoted(id));
        self.changes.push(Change {
            before,
            after,
            parts: vec![part],
            ..Change::new(ChangeKind::PartVersion, id, message, None)
        });
    }

    fn compare_components(&mut self, old_parent: usize, parent: usize) {
        let Self { old, new, matching, .. } = *self;
        let of_old = old.parts[old_parent].components.iter().filter_map(|it| Some((matching.new_of[it.part]?, it)));
        let of_new = new.parts[parent].components.iter().filter(|it| matching.old_of[it.part].is_some());
        let pairs = Pairs::of(of_old, of_new.map(|it| (it.part, it))).by(|(child, _)| child);
        let counts = (pairs.paired.iter().map(|&((child, old), (_, new))| (child, old.count, new.count)))
            .chain(pairs.only_old.iter().map(|&(child, old)| (child, old.count, 0.0)))
            .chain(pairs.only_new.iter().map(|&(child, new)| (child, 0.0, new.count)));
        for (child, before, after) in counts.filter(|&(_, before, after)| plain(before) != plain(after)) {
            let id = &new.parts[child].part.id;
            let what = format!("The quantity of {} in {}", quoted(id), quoted(&new.parts[parent].part.id));
            let doubt = if before < after { old.hidden_components(old_parent) } else { new.hidden_components(parent) };
            if let Some(reason) = doubt {
                self.skip(Aspect::Quantity, id, what, &reason, &[child]);
                continue;
            }
            let message = format!("{what} changed from {} to {}", plain(before), plain(after));
            let change = Change::new(ChangeKind::Quantity, id, message, self.kept_version(parent));
            let before = Some(plain(before));
            let after = Some(plain(after));
            self.changes.push(Change { before, after, parts: vec![child], parents: vec![parent], ..change });
        }
        for ((_, old), (_, new)) in pairs.paired {
            if plain(old.count) == plain(new.count) {
                self.compare_placements(old, new, parent);
            }
        }
    }

    fn compare_placements(&mut self, old: &Component, new: &Component, parent: usize) {
        let id = &self.new.parts[new.part].part.id;
        let what = format!("The placement of {} in {}", quoted(id), quoted(&self.new.parts[parent].part.id));
        let (Some(of_old), Some(of_new)) = (&old.placements, &new.placements) else {
            let side = if old.placements.is_none() { self.old.name } else { self.new.name };
            let reason = format!("it could not be read in the {side} delivery");
            return self.skip(Aspect::Placement, id, what, &reason, &[new.part]);
        };
        match placements::compare(of_old, of_new) {
            Outcome::Same => {}
            Outcome::NotComparable => {
                self.skip(Aspect::Placement, id, what, "the deliveries do not state it in the same way", &[new.part]);
            }
            Outcome::Moved { before, after } => {
                let message = format!("{what} changed from {before} to {after}");
                let change = Change::new(ChangeKind::Placement, id, message, self.kept_version(parent));
                let before = Some(before);
                let after = Some(after);
                self.changes.push(Change { before, after, parts: vec![new.part], parents: vec![parent], ..change });
            }
        }
    }

    fn compare_shapes(&mut self, old_part: usize, part: usize) {
        let old = &self.old.parts[old_part];
        let new = &self.new.parts[part];
        let has_geometry =
            matches!(old.shape, Some(ShapeDigest::Of(_))) || matches!(new.shape, Some(ShapeDigest::Of(_)));
        let in_hand = |side: &Side<'_>, facts: &PartFacts<'_>| match (&facts.absent_model, facts.shape) {
            (Some(reason), _) => Err(reason.clone()),
            (_, Some(ShapeDigest::Unreadable)) => Err(format!(
                "a faulty or unknown record in {} of the {} delivery hides some of it",
                quoted(&facts.part.file),
                side.name
            )),
            (_, None) if has_geometry => Err(format!("the {} delivery does not hold it", side.name)),
            (_, shape) => Ok(shape.unwrap_or(ShapeDigest::Empty)),
        };
        // A model that is not STEP is compared by its bytes.
        let has_model_bytes = |side: &Side<'_>, facts: &PartFacts<'_>| {
            facts.part.model.as_ref().is_some_and(|model| side.delivery.contents.contains_key(&model.path))
        };
        if has_model_bytes(self.old, old) && has_model_bytes(self.new, new) {
            return;
        }
        let id = &new.part.id;
        let what = format!("The shape of {}", quoted(id));
        match (in_hand(self.old, old), in_hand(self.new, new)) {
            (_, Err(reason)) | (Err(reason), _) => self.skip(Aspect::Shape, id, what, &reason, &[part]),
            (Ok(before), Ok(after)) if before == after => {}
            (Ok(before), Ok(after)) => {
                let verb = match (before, after) {
                    (ShapeDigest::Empty, _) => "was added",
                    (_, ShapeDigest::Empty) => "was removed",
                    _ => "changed",
                };
                let change = Change::new(ChangeKind::Shape, id, format!("{what} {verb}"), self.kept_version(part));
                self.changes.push(Change { before: shown(before), after: shown(after), parts: vec![part], ..change });
            }
        }
    }

    /// Geometry that belongs to no part is compared by the name of its file.
    fn compare_loose_shapes(&mut self) {
        let [old, new] = [self.old, self.new].map(|side| {
            let shapes = side.files.iter().filter_map(|file| Some((&file.report.path, file.geometry?.loose_shape?)));
            shapes.filter(|&(_, shape)| shape != ShapeDigest::Empty)
        });
        let mut pairs =
            Pairs::of(old, new).by(|(path, _)| crate::text::path::file_name(path)).by(|(_, shape)| shown(shape));
        if pairs.only_old.len() == 1 && pairs.only_new.len() == 1 {
            pairs = pairs.by(|_| ());
        }
        let what = |path: &str| format!("The geometry in {} that belongs to no part", quoted(path));
        for ((_, before), (path, after)) in pairs.paired {
            if before == ShapeDigest::Unreadable || after == ShapeDigest::Unreadable {
                self.skip(Aspect::Shape, path, what(path), "a faulty record hides some of it", &[]);
            } else if before != after {
                let change = Change::new(ChangeKind::Shape, path, format!("{} changed", what(path)), None);
                self.changes.push(Change { before: shown(before), after: shown(after), ..change });
            }
        }
        for (path, _) in pairs.only_old.into_iter().chain(pairs.only_new) {
            self.skip(Aspect::Shape, path, what(path), "the other delivery has no such file", &[]);
        }
    }
}
