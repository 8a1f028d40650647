//! Finds cycles in a directed graph, without recursion: chains may be very long.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use foldhash::HashMap;

const LISTED_MEMBERS: usize = 8;

pub struct Cycle<N> {
    /// The number of the edge that closes it.
    pub edge: usize,
    /// Its first few nodes, starting where that edge ends.
    pub members: Vec<N>,
    pub length: usize,
}

#[derive(Clone, Copy)]
enum Mark {
    OnPath(usize),
    Finished,
}

/// Without the edges returned, the graph has no cycle.
pub fn find<N: Copy + Eq + Hash>(edges: &[(N, N)]) -> Vec<Cycle<N>> {
    let mut leaving: HashMap<N, Vec<usize>> = HashMap::default();
    for (number, &(from, _)) in edges.iter().enumerate().rev() {
        leaving.entry(from).or_default().push(number);
    }
    let mut marks = HashMap::default();
    let mut cycles = Vec::new();
    let mut path = Vec::new();
    for &(start, _) in edges {
        if let Entry::Vacant(mark) = marks.entry(start) {
            mark.insert(Mark::OnPath(0));
            path.push(start);
        }
        while let Some(&node) = path.last() {
            let Some(edge) = leaving.get_mut(&node).and_then(Vec::pop) else {
                marks.insert(node, Mark::Finished);
                path.pop();
                continue;
            };
            match marks.get(&edges[edge].1) {
                Some(&Mark::OnPath(depth)) => {
                    let members = path[depth..].iter().copied().take(LISTED_MEMBERS).collect();
                    cycles.push(Cycle { edge, members, length: path.len() - depth });
                }
                Some(Mark::Finished) => {}
                None => {
                    marks.insert(edges[edge].1, Mark::OnPath(path.len()));
                    path.push(edges[edge].1);
                }
            }
        }
    }
    cycles
}
