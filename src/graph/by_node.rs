//! A list for each node of a graph. One vector for all takes far less memory than one for each.

use std::ops::Range;

use super::NodeNumber;

#[derive(Clone, Debug, PartialEq)]
pub struct ByNode<T> {
    all: Vec<T>,
    starts: Vec<u32>,
}

impl<T: Copy> ByNode<T> {
    /// Each list keeps the order of its pairs.
    pub fn new(node_count: usize, pairs: &[(NodeNumber, T)]) -> Self {
        let starts = starts(node_count, pairs.iter().map(|&(node, _)| node));
        let mut next = starts.clone();
        let mut all: Vec<T> = pairs.iter().map(|&(_, value)| value).collect();
        for &(node, value) in pairs {
            all[next[node.index()] as usize] = value;
            next[node.index()] += 1;
        }
        Self { all, starts }
    }

    pub fn of(&self, node: NodeNumber) -> &[T] {
        &self.all[range(&self.starts, node)]
    }
}

/// Where the entries of each node start once they are sorted by node, and where those of the last one end.
pub(super) fn starts(node_count: usize, owners: impl Iterator<Item = NodeNumber>) -> Vec<u32> {
    let mut starts = vec![0; node_count + 1];
    for owner in owners {
        starts[owner.index() + 1] += 1;
    }
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    starts
}

pub(super) fn range(starts: &[u32], node: NodeNumber) -> Range<usize> {
    starts[node.index()] as usize..starts[node.index() + 1] as usize
}
