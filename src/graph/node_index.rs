//! From a node's name to its number.

use super::{Node, NodeNumber};
use crate::finding::Id;

/// The nodes in the order of their names, with a table of contents. Names that are near one another are near in
/// memory too, which they are not in a hash table, and most questions are about a node near the previous one. It
/// takes 8 bytes for a node, where a hash table takes 20 to 39.
pub struct NodeIndex<'g> {
    nodes: &'g [Node],
    /// The positions of the nodes, sorted by name.
    positions: Vec<u32>,
    /// A name's group is the name without this many of its lowest bits.
    dropped_bits: u32,
    /// Where each group starts among the positions, and where the last one ends.
    group_starts: Vec<u32>,
}

impl<'g> NodeIndex<'g> {
    pub fn new(nodes: &'g [Node]) -> Self {
        let name_at = |&position: &u32| nodes[position as usize].id.0;
        let mut positions: Vec<u32> = (0..nodes.len() as u32).collect();
        positions.sort_unstable_by_key(name_at);
        // Groups are so wide that there are at most about as many as nodes.
        let largest = positions.last().map_or(0, name_at);
        let names_per_node = (largest / (nodes.len() as u64 + 2)).max(1);
        let dropped_bits = (names_per_node.ilog2() + 1).min(u64::BITS - 1);
        let mut group_starts = Vec::with_capacity((largest >> dropped_bits) as usize + 2);
        for (number, name) in positions.iter().map(name_at).enumerate() {
            group_starts.resize((name >> dropped_bits) as usize + 1, number as u32);
        }
        group_starts.push(nodes.len() as u32);
        Self { nodes, positions, dropped_bits, group_starts }
    }

    pub fn number(&self, id: Id) -> Option<NodeNumber> {
        let from_group = self.group_starts.get(usize::try_from(id.0 >> self.dropped_bits).ok()?..)?;
        let &[start, end] = from_group.first_chunk()?;
        let group = &self.positions[start as usize..end as usize];
        let found = group.binary_search_by_key(&id, |&position| self.nodes[position as usize].id).ok()?;
        Some(NodeNumber(group[found]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{EntityNames, NodeKind};

    #[test]
    fn every_node_is_found_however_the_names_are_spread() {
        let entity = EntityNames::default().find_or_add("product");
        let dense: Vec<u64> = (0..1000).collect();
        let shuffled = dense.iter().map(|name| name * 48_271_003 % 100_000_007).collect();
        let one_far_away = [&[u64::MAX], dense.as_slice()].concat();
        for names in [vec![0], vec![u64::MAX], shuffled, one_far_away, dense] {
            let node = |&name| Node::new(Id(name), NodeKind::Part, entity, "".into(), 1);
            let nodes: Vec<Node> = names.iter().map(node).collect();
            let index = NodeIndex::new(&nodes);
            assert!(names.iter().map(|&name| index.number(Id(name)).unwrap().0).eq(0..names.len() as u32));
            assert_eq!([1000, u64::MAX - 1].map(|name| index.number(Id(name))), [None, None]);
            assert!(index.group_starts.len() <= names.len() + 3);
        }
    }
}
