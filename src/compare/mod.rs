//! Compares two deliveries by meaning. It sees only the outcomes of their checks.
//!
//! [`Delivery::read`] checks one and makes its digests, with progress. [`compare`] then reads no file.

mod delivery;
mod documents;
mod files;
mod matching;
mod pairs;
mod parts;
mod placements;
mod references;
mod side;
mod types;

use std::collections::BTreeSet;

use crate::check::Error;
use crate::graph::geometry::Gaps;
use crate::sorting::Order;
use crate::text::wording::{clipped, counted, grouped, quoted};
pub use delivery::Delivery;
use documents::{Documents, Owner};
use matching::Matching;
use side::Side;
pub use types::{Aspect, Change, ChangeKind, Comparison, NotCompared, UnsureMatch};

/// It is an error if a delivery has no STEP file that can be read.
pub fn compare(old: &Delivery, new: &Delivery) -> Result<Comparison, Error> {
    let old = &readable(Side::new("earlier", old))?;
    let new = &readable(Side::new("newer", new))?;
    let old_documents = &Documents::collect(old);
    let new_documents = &Documents::collect(new);
    let matching = &Matching::find((old, old_documents), (new, new_documents));
    let mut comparer =
        Comparer { old, new, old_documents, new_documents, matching, changes: Vec::new(), not_compared: Vec::new() };
    comparer.note_damaged_files();
    comparer.compare_parts();
    comparer.compare_references();
    comparer.compare_files();
    Ok(comparer.finish())
}

fn readable(side: Side<'_>) -> Result<Side<'_>, Error> {
    if side.is_readable() {
        return Ok(side);
    }
    let cause = match side.delivery.report.findings().next() {
        Some((path, finding)) => format!("{}: {}", quoted(path), finding.message),
        None => "It has no STEP file.".to_owned(),
    };
    Err(Error::new(format!("The {} delivery cannot be read, so nothing was compared. {cause}", side.name)))
}

/// Where it takes a part's index and does not say otherwise, that is one of the newer delivery.
struct Comparer<'c> {
    old: &'c Side<'c>,
    new: &'c Side<'c>,
    old_documents: &'c Documents<'c>,
    new_documents: &'c Documents<'c>,
    matching: &'c Matching,
    changes: Vec<Change>,
    not_compared: Vec<NotCompared>,
}

impl Change {
    /// `kept` says what has kept its version, if the change is unversioned.
    fn new(kind: ChangeKind, subject: &str, what: String, kept: Option<String>) -> Self {
        Self {
            kind,
            subject: subject.to_owned(),
            before: None,
            after: None,
            unversioned: kept.is_some(),
            message: kept.map_or_else(|| format!("{what}."), |kept| format!("{what}, but {kept}.")),
            parts: Vec::new(),
            parents: Vec::new(),
        }
    }
}

fn kept_in_words(label: &str, version: Option<&str>) -> String {
    match version {
        Some(version) => format!("{} is still version {}", quoted(label), clipped(version)),
        None => format!("{} states no version", quoted(label)),
    }
}

impl<'c> Comparer<'c> {
    fn skip(&mut self, aspect: Aspect, subject: &str, what: String, reason: &str, parts: &[usize]) {
        let message = format!("{what} was not compared, because {reason}.");
        self.not_compared.push(NotCompared { aspect, subject: subject.to_owned(), message, parts: parts.to_vec() });
    }

    fn note_damaged_files(&mut self) {
        for side in [self.old, self.new] {
            for file in side.files.iter().filter(|file| file.gaps != Gaps::default()) {
                let path = &file.report.path;
                self.skip(Aspect::StepFile, path, "Some data".into(), &side.fault_in(path), &[]);
            }
        }
    }

    /// Says so if the part is in both deliveries with the same version.
    fn kept_version(&self, part: usize) -> Option<String> {
        let old = &self.old.parts[self.matching.old_of[part]?];
        let new = &self.new.parts[part];
        (old.own_version() == new.own_version()).then(|| kept_in_words(&new.part.id, new.own_version()))
    }

    fn kept_by(&self, owner: Owner<'_>) -> Option<String> {
        match owner {
            Owner::Part(part) => self.kept_version(part),
            _ => None,
        }
    }

    fn name(&self, owner: Owner<'_>) -> String {
        match owner {
            Owner::Part(part) => quoted(&self.new.parts[part].part.id),
            Owner::Document(label) | Owner::Item(label) => quoted(label),
        }
    }

    fn parts_of(&self, owner: Owner<'_>) -> Vec<usize> {
        match owner {
            Owner::Part(part) => vec![part],
            Owner::Document(label) => self.new_documents.users.get(label).cloned().unwrap_or_default(),
            Owner::Item(_) => Vec::new(),
        }
    }

    /// Each owner as the earlier and the newer delivery know it. A part that only one of them has is left out.
    fn shared_owners(
        &self,
        old: impl Iterator<Item = &'c Owner<'c>>,
        new: impl Iterator<Item = &'c Owner<'c>>,
    ) -> BTreeSet<(Owner<'c>, Owner<'c>)> {
        let partner = |owner: Owner<'c>, partners: &[Option<usize>]| match owner {
            Owner::Part(part) => partners[part].map(Owner::Part),
            other => Some(other),
        };
        let of_old = old.filter_map(|&old| Some((old, partner(old, &self.matching.new_of)?)));
        let of_new = new.filter_map(|&new| Some((partner(new, &self.matching.old_of)?, new)));
        of_old.chain(of_new).collect()
    }

    fn finish(self) -> Comparison {
        let Self { mut changes, mut not_compared, new, matching, .. } = self;
        changes.order_by_cached_key(|it| (!it.unversioned, it.kind, it.subject.clone(), it.message.clone()));
        not_compared.order_by_cached_key(|it| (it.aspect, it.subject.clone(), it.message.clone()));
        not_compared.dedup_by(|later, first| {
            let is_repeat = later.message == first.message;
            if is_repeat {
                first.parts.append(&mut later.parts);
            }
            is_repeat
        });
        for parts in changes.iter_mut().map(|it| &mut it.parts).chain(not_compared.iter_mut().map(|it| &mut it.parts)) {
            parts.sort_unstable();
            parts.dedup();
        }
        let unsure = matching.unsure.iter().map(|&part| {
            let id = &new.parts[part].part.id;
            let message = format!(
                "The id {} does not tell this part from others, so it may have been compared with the wrong one.",
                quoted(id)
            );
            UnsureMatch { subject: id.clone(), message, part }
        });
        let headline = headline(&changes, &not_compared);
        Comparison { format: 1, headline, changes, not_compared, unsure: unsure.collect() }
    }
}

fn headline(changes: &[Change], not_compared: &[NotCompared]) -> String {
    let unversioned = changes.iter().filter(|change| change.unversioned).count();
    let found = match (changes.len(), unversioned) {
        (0, _) if not_compared.is_empty() => return "The parts, shapes and documents are the same.".into(),
        (0, _) => "No change was found.".into(),
        (count, 0) => format!("{}.", counted(count, "change")),
        (count, _) => format!("{}, {} without a new version.", counted(count, "change"), grouped(unversioned as u64)),
    };
    match not_compared.len() {
        0 => found,
        count => format!("{found} {} could not be compared.", counted(count, "item")),
    }
}
