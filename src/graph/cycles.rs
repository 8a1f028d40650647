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
    OnPath(usize),
    Finished,
}

/// A node that some edge leaves. No other can be in a cycle.
struct Source {
    mark: Mark,
    /// The first of its edges that has not been followed.
    next_edge: Option<usize>,
}

/// Without the edges returned, the graph has no cycle.
pub fn find<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Vec<Cycle<N>> {
    let mut sources: HashMap<N, Source> = HashMap::default();
    // For each edge, the next one that leaves the same node.
    let mut siblings = vec![None; edges.len()];
    for (number, &(from, _)) in edges.iter().enumerate().rev() {
        let source = sources.entry(from).or_insert(Source { mark: Mark::NotReached, next_edge: None });
        siblings[number] = source.next_edge.replace(number);
    }
    let mut cycles = Vec::new();
    let mut path = Vec::new();
    for &(start, _) in edges {
        path.push(start);
        while let Some(source) = path.last().and_then(|node| sources.get_mut(node)) {
            let Some(edge) = source.next_edge else {
                source.mark = Mark::Finished;
                path.pop();
                continue;
            };
            source.next_edge = siblings[edge];
            source.mark = Mark::OnPath(path.len() - 1);
            let (_, to) = edges[edge];
            match sources.get(&to).map(|source| source.mark) {
                Some(Mark::NotReached) => path.push(to),
                Some(Mark::OnPath(depth)) => {
                    let members = path[depth..].iter().copied().take(LISTED_MEMBERS).collect();
                    cycles.push(Cycle { edge, members, length: path.len() - depth });
                }
                Some(Mark::Finished) | None => {}
            }
        }
    }
    cycles
}

/// Like `find`, but it starts at the nodes that no edge ends at. So the edge that closes a cycle is the one that
/// leads back up, and taking it out makes no new root.
pub fn find_from_roots<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Vec<Cycle<N>> {
    let children: HashSet<N> = edges.iter().map(|&(_, to)| to).collect();
    let mut order: Vec<usize> = (0..edges.len()).collect();
    order.sort_by_key(|&edge| children.contains(&edges[edge].0));
    let ordered: Vec<(N, N)> = order.iter().map(|&edge| edges[edge]).collect();
    find(&ordered).into_iter().map(|cycle| Cycle { edge: order[cycle.edge], ..cycle }).collect()
}
