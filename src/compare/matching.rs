//! Finds, for each part of the newer delivery, the same part in the earlier one.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::documents::Documents;
use super::pairs::Pairs;
use super::side::{Component, Side};
use crate::graph::geometry::Placement;

pub struct Matching {
    /// For each part of the earlier delivery, its index in the newer one.
    pub new_of: Vec<Option<usize>>,
    pub old_of: Vec<Option<usize>>,
    /// Parts of the newer delivery.
    pub unsure: Vec<usize>,
}

/// What tells a part from others with the same id.
#[derive(Clone, Copy)]
struct Candidate<'s> {
    part: usize,
    key: &'s str,
    version: Option<&'s str>,
    quantity: u64,
    /// A hash of its name, shape, documents and components.
    content: u64,
    /// A hash of its placements in the assembly at hand.
    position: u64,
}

fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// It only chooses among namesakes, so a value that is rounded the other way does no harm.
fn position(component: &Component) -> u64 {
    let of_placement = |placement: &Placement| match placement {
        Placement::At(frame) => {
            let rounded = |point: [f64; 3]| point.map(|number| (number * 1e3).round() as i64);
            hash((rounded(frame.origin), frame.axes.map(rounded)))
        }
        Placement::Written(digest) => hash(digest),
        Placement::Unstated => 0,
    };
    component.placements.iter().flatten().map(of_placement).fold(component.count.to_bits(), u64::wrapping_add)
}

fn candidates<'s>(side: &'s Side<'_>, documents: &Documents<'_>) -> Vec<Candidate<'s>> {
    let open_components = |part: usize| side.parts[part].components.iter().filter(|it| !it.closes_cycle);
    let mut waiting_parents = vec![0; side.parts.len()];
    for component in (0..side.parts.len()).flat_map(open_components) {
        waiting_parents[component.part] += 1;
    }
    let mut top_down: Vec<usize> = (0..side.parts.len()).filter(|&part| waiting_parents[part] == 0).collect();
    let mut done = 0;
    while let Some(&part) = top_down.get(done) {
        done += 1;
        for component in open_components(part) {
            waiting_parents[component.part] -= 1;
            if waiting_parents[component.part] == 0 {
                top_down.push(component.part);
            }
        }
    }
    let mut contents = vec![0; side.parts.len()];
    for &part in top_down.iter().rev() {
        let facts = &side.parts[part];
        let components = open_components(part).map(|it| hash((contents[it.part], position(it))));
        let references = documents.of_part(part).iter().map(|reference| hash(reference.statement()));
        let all = components.chain(references).fold(0, u64::wrapping_add);
        let name = if facts.key.is_empty() { "" } else { &facts.part.name };
        contents[part] = hash((facts.key, name, facts.version(), facts.shape, all));
    }
    let candidates = side.parts.iter().enumerate().map(|(part, facts)| Candidate {
        part,
        key: facts.key,
        version: facts.version(),
        quantity: facts.part.quantity.to_bits(),
        content: contents[part],
        position: 0,
    });
    candidates.collect()
}

fn key_counts<'s>(candidates: &[Candidate<'s>]) -> HashMap<&'s str, usize> {
    let mut counts = HashMap::default();
    for candidate in candidates {
        *counts.entry(candidate.key).or_default() += 1;
    }
    counts
}

struct Matcher<'s> {
    old: &'s Side<'s>,
    new: &'s Side<'s>,
    old_candidates: Vec<Candidate<'s>>,
    new_candidates: Vec<Candidate<'s>>,
    matching: Matching,
    /// The pairs whose components have not been matched yet.
    open: VecDeque<(usize, usize)>,
}

/// Whether the parts that are offered to each other have the same path from the root.
#[derive(Clone, Copy, PartialEq)]
enum Paths {
    Same,
    Different,
}

impl Matching {
    pub fn find(old: (&Side<'_>, &Documents<'_>), new: (&Side<'_>, &Documents<'_>)) -> Self {
        let mut matcher = Matcher {
            old: old.0,
            new: new.0,
            old_candidates: candidates(old.0, old.1),
            new_candidates: candidates(new.0, new.1),
            matching: Self {
                new_of: vec![None; old.0.parts.len()],
                old_of: vec![None; new.0.parts.len()],
                unsure: Vec::new(),
            },
            open: VecDeque::new(),
        };
        matcher.match_unique_ids();
        let roots = |side: &Side<'_>| side.delivery.report.structure.roots.clone();
        let old_roots = roots(old.0).into_iter().map(|root| matcher.old_candidates[root]).collect();
        let new_roots = roots(new.0).into_iter().map(|root| matcher.new_candidates[root]).collect();
        matcher.match_among(old_roots, new_roots, Paths::Same);
        matcher.match_components();
        matcher.match_among(matcher.old_candidates.clone(), matcher.new_candidates.clone(), Paths::Different);
        matcher.matching
    }
}

impl<'s> Matcher<'s> {
    fn add(&mut self, old: usize, new: usize) {
        self.matching.new_of[old] = Some(new);
        self.matching.old_of[new] = Some(old);
        self.open.push_back((old, new));
    }

    fn match_unique_ids(&mut self) {
        let counts = [key_counts(&self.old_candidates), key_counts(&self.new_candidates)];
        let is_unique = |key: &&str| !key.is_empty() && counts.iter().all(|counts| counts.get(key) == Some(&1));
        let pairs = Pairs::of(self.old_candidates.clone(), self.new_candidates.clone());
        for (old, new) in pairs.by_some(|candidate| Some(candidate.key).filter(is_unique)).paired {
            self.add(old.part, new.part);
        }
    }

    fn match_components(&mut self) {
        while let Some((old, new)) = self.open.pop_front() {
            let components = |side: &Side<'_>, candidates: &[Candidate<'s>], part: usize| {
                let components = side.parts[part].components.iter();
                components.map(|it| Candidate { position: position(it), ..candidates[it.part] }).collect()
            };
            let old = components(self.old, &self.old_candidates, old);
            let new = components(self.new, &self.new_candidates, new);
            self.match_among(old, new, Paths::Same);
        }
    }

    fn match_among(&mut self, mut old: Vec<Candidate<'s>>, mut new: Vec<Candidate<'s>>, paths: Paths) {
        old.retain(|candidate| self.matching.new_of[candidate.part].is_none());
        new.retain(|candidate| self.matching.old_of[candidate.part].is_none());
        let counts = [key_counts(&old), key_counts(&new)];
        let pairs = Pairs::of(old, new)
            .by(|it| (it.content, it.position, it.quantity))
            .by(|it| (it.content, it.position))
            // Of namesakes that look alike, one may have changed. Its place then says more than its content.
            .by_some(|it| (paths == Paths::Same).then_some((it.key, it.version, it.position)))
            .by(|it| it.content)
            .by_some(|it| (paths == Paths::Same || !it.key.is_empty()).then_some((it.key, it.version)))
            .by_some(|it| (paths == Paths::Same || !it.key.is_empty()).then_some(it.key));
        for (old, new) in pairs.paired {
            self.add(old.part, new.part);
            let has_namesakes = counts.iter().any(|counts| counts.get(new.key).is_some_and(|&count| count > 1));
            if old.content != new.content && (has_namesakes || paths == Paths::Different) {
                self.matching.unsure.push(new.part);
            }
        }
    }
}
