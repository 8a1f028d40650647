//! A list for each node of a graph. One vector for all takes far less memory than one for each.

use super::NodeNumber;

#[derive(Clone, Debug, PartialEq)]
pub struct ByNode<T> {
    all: Vec<T>,
    /// Where the list of each node starts, and where that of the last one ends.
    starts: Vec<u32>,
}

impl<T: Copy> ByNode<T> {
    /// Each list keeps the order of its pairs.
    pub fn new(node_count: usize, pairs: &[(NodeNumber, T)]) -> Self {
        let mut starts = vec![0; node_count + 1];
        for (node, _) in pairs {
            starts[node.index()] += 1;
        }
        for number in 0..node_count {
            starts[number + 1] += starts[number];
        }
        // So far these are the ends. Filling each list from its end moves them to the starts.
        let mut all: Vec<T> = pairs.iter().map(|&(_, value)| value).collect();
        for &(node, value) in pairs.iter().rev() {
            starts[node.index()] -= 1;
            all[starts[node.index()] as usize] = value;
        }
        Self { all, starts }
    }

    pub fn of(&self, node: NodeNumber) -> &[T] {
        &self.all[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}
