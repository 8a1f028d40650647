//! From a node's name to its position in the graph.

use super::Node;
use crate::finding::Id;

/// A sorted list with a table of contents. Names that are near one another are near in memory too, which they are
/// not in a hash table, and most questions are about a node near the previous one.
pub struct NodeIndex {
    /// Sorted.
    names: Vec<Id>,
    /// For each of the names.
    positions: Vec<u32>,
    /// A name's group is the name without this many of its lowest bits.
    dropped_bits: u32,
    /// Where each group starts among the names, and where the last one ends.
    group_starts: Vec<u32>,
}

impl NodeIndex {
    pub fn new(nodes: &[Node]) -> Self {
        let mut names: Vec<Id> = nodes.iter().map(|node| node.id).collect();
        let mut positions: Vec<u32> = (0..names.len() as u32).collect();
        if !names.is_sorted() {
            positions.sort_unstable_by_key(|&position| names[position as usize]);
            names = positions.iter().map(|&position| names[position as usize]).collect();
        }
        // So there are at most as many groups as names.
        let largest = names.last().map_or(0, |name| name.0);
        let dropped_bits = ((largest / (names.len() as u64 + 2)).max(1).ilog2() + 1).min(u64::BITS - 1);
        let mut group_starts = Vec::new();
        for (number, name) in names.iter().enumerate() {
            group_starts.resize((name.0 >> dropped_bits) as usize + 1, number as u32);
        }
        group_starts.push(names.len() as u32);
        Self { names, positions, dropped_bits, group_starts }
    }

    /// `id` must be a node's.
    pub fn position(&self, id: Id) -> u32 {
        let group = (id.0 >> self.dropped_bits) as usize;
        let start = self.group_starts[group] as usize;
        let end = self.group_starts[group + 1] as usize;
        let within = self.names[start..end].binary_search(&id).expect("every edge ends at a node");
        self.positions[start + within]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::NodeKind;

    #[test]
    fn every_node_is_found_however_the_names_are_spread() {
        let dense: Vec<u64> = (0..1000).collect();
        let shuffled = dense.iter().map(|name| name * 48_271_003 % 100_000_007).collect();
        let one_far_away = [&[u64::MAX], dense.as_slice()].concat();
        for names in [vec![0], vec![u64::MAX], shuffled, one_far_away, dense] {
            let node = |&name| Node::new(Id(name), NodeKind::Part, "product".into(), String::new(), 1);
            let index = NodeIndex::new(&names.iter().map(node).collect::<Vec<_>>());
            assert!(names.iter().map(|&name| index.position(Id(name))).eq(0..names.len() as u32));
            assert!(index.group_starts.len() <= names.len() + 3);
        }
    }
}
