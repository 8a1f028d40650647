//! Finds cycles in a directed graph, without recursion: chains may be very long.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};

use crate::finding::{Wording, say};
use crate::text::wording::quoted;

const LISTED_MEMBERS: usize = 8;

pub struct Cycle<N> {
    /// The number of the edge that closes it.
    pub edge: usize,
    /// Its first few nodes, starting where that edge ends.
    pub members: Vec<N>,
    pub length: usize,
}

impl<N> Cycle<N> {
    /// The same fault can be within one file or across files, so two layers say this.
    pub fn wording_for_assembly<'l>(&self, label: impl Fn(&N) -> &'l str) -> Wording {
        let mut labels: Vec<String> = self.members.iter().map(|member| quoted(label(member))).collect();
        if self.length > labels.len() {
            labels.push("…".into());
        }
        say(
            format!("The assembly {0} contains itself: {1} → {0}.", labels[0], labels.join(" → ")),
            "Remove one of these usages. A CAD system that follows them may stop with an error, or never finish.",
        )
    }
}

#[derive(Clone, Copy)]
enum Mark {
    NotReached,
    /// At this depth.
    OnPath(u32),
    Finished,
}

/// A node that some edge leaves. No other can be in a cycle.
struct Source {
    mark: Mark,
    /// The first of its edges that has not been followed.
    next_edge: Option<u32>,
}

/// Without the edges returned, the graph has no cycle.
pub fn find<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Vec<Cycle<N>> {
    search(edges, edges.iter().map(|&(from, _)| from))
}

/// Like `find`, but it starts at the nodes that no edge ends at. So the edge that closes a cycle is the one that
/// leads back up, and taking it out makes no new root.
pub fn find_from_roots<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Vec<Cycle<N>> {
    let children: HashSet<N> = edges.iter().map(|&(_, to)| to).collect();
    let parents = edges.iter().map(|&(from, _)| from);
    search(edges, parents.clone().filter(|parent| !children.contains(parent)).chain(parents))
}

fn search<N: Copy + Eq + Hash>(edges: &[(N, N)], starts: impl Iterator<Item = N>) -> Vec<Cycle<N>> {
    let mut sources: HashMap<N, Source> = HashMap::default();
    // For each edge, the next one that leaves the same node.
    let mut siblings = vec![None; edges.len()];
    for (number, &(from, _)) in edges.iter().enumerate().rev() {
        let source = sources.entry(from).or_insert(Source { mark: Mark::NotReached, next_edge: None });
        siblings[number] = source.next_edge.replace(number as u32);
    }
    let mut cycles = Vec::new();
    let mut path = Vec::new();
    for start in starts {
        path.push(start);
        while let Some(source) = path.last().and_then(|node| sources.get_mut(node)) {
            let Some(edge) = source.next_edge.map(|edge| edge as usize) else {
                source.mark = Mark::Finished;
                path.pop();
                continue;
            };
            source.next_edge = siblings[edge];
            source.mark = Mark::OnPath(path.len() as u32 - 1);
            let (_, to) = edges[edge];
            match sources.get(&to).map(|source| source.mark) {
                Some(Mark::NotReached) => path.push(to),
                Some(Mark::OnPath(depth)) => {
                    let cycle = &path[depth as usize..];
                    let members = cycle.iter().copied().take(LISTED_MEMBERS).collect();
                    cycles.push(Cycle { edge, members, length: cycle.len() });
                }
                Some(Mark::Finished) | None => {}
            }
        }
    }
    cycles
}
