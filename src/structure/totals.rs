//! The roots of the structure, and how many of each part there are under them. It takes linear time, however often
//! the parts are used.

use std::cmp::Reverse;

use super::types::PartUse;
use crate::sorting::Order;

/// Counting the different parts under a root is one walk through the graph, so only this many roots are counted.
const ROOTS_COUNTED: usize = 64;

pub struct Totals {
    pub quantities: Vec<f64>,
    /// The one with the most parts under it first.
    pub roots: Vec<usize>,
}

impl Totals {
    pub fn of(parts: usize, uses: &[PartUse]) -> Self {
        let mut children: Vec<Vec<&PartUse>> = vec![Vec::new(); parts];
        let mut parents_left = vec![0usize; parts];
        for part_use in uses.iter().filter(|part_use| !part_use.closes_cycle) {
            children[part_use.parent].push(part_use);
            parents_left[part_use.child] += 1;
        }
        let mut roots: Vec<usize> = (0..parts).filter(|&part| parents_left[part] == 0).collect();
        let mut quantities: Vec<f64> =
            parents_left.iter().map(|&parents| if parents == 0 { 1.0 } else { 0.0 }).collect();

        // A part joins this list when all its parents have, and so when its own total is known.
        let mut parents_first = roots.clone();
        let mut next = 0;
        while let Some(&parent) = parents_first.get(next) {
            next += 1;
            for &&PartUse { child, count, .. } in &children[parent] {
                // JSON has no infinity.
                quantities[child] = (quantities[child] + quantities[parent] * count).min(f64::MAX);
                parents_left[child] -= 1;
                if parents_left[child] == 0 {
                    parents_first.push(child);
                }
            }
        }

        // This counts a part once for each way to it, so it is never less than the number of different parts.
        let mut at_most_below = vec![0usize; parts];
        for &part in parents_first.iter().rev() {
            let below = children[part].iter().map(|part_use| at_most_below[part_use.child].saturating_add(1));
            at_most_below[part] = below.fold(0, usize::saturating_add);
        }
        roots.order_by_key(|&root| Reverse(at_most_below[root]));
        let counted = roots.len().min(ROOTS_COUNTED);
        if counted > 1 {
            roots[..counted].order_by_cached_key(|&root| Reverse(different_parts_below(root, &children)));
        }
        Self { quantities, roots }
    }
}

fn different_parts_below(root: usize, children: &[Vec<&PartUse>]) -> usize {
    let mut seen = foldhash::HashSet::default();
    let mut open = vec![root];
    while let Some(part) = open.pop() {
        open.extend(children[part].iter().map(|part_use| part_use.child).filter(|&child| seen.insert(child)));
    }
    seen.len()
}
