//! The children and parents that lie too far off for an entry to lead to them.
//!
//! All of those are *large* nodes, which have at least [`FAR`] descendants. The builder lists them,
//! so the other entries are never looked at.

use alloc::vec::Vec;

use super::{Entry, FAR};

#[derive(Clone)]
pub(super) struct Far {
    /// The first entry and the index of each large node, in reverse pre-order.
    nodes: Vec<(u32, u32)>,
    /// The parents of the entries that are far from them, from the end and in runs: the greatest
    /// index in the run, and the parent.
    parents: Vec<(u32, u32)>,
}

impl Far {
    /// `large` has the indices of the large nodes, in order.
    pub fn new(entries: &[Entry], large: &[u32]) -> Self {
        let (mut nodes, mut parents) = (Vec::with_capacity(large.len()), Vec::new());
        let (mut open, mut passed) = (Vec::<(u32, u32)>::new(), 0);
        for &index in large.iter().rev().chain([&0]) {
            // Each turn goes back over entries that lie in `parent` and in no large node within it.
            while let Some(&(first, parent)) = open.last() {
                let reached = first.max(index);
                let is_far = reached < passed && parent - reached > FAR.into();
                if is_far && parents.last().is_none_or(|&(_, last)| last != parent) {
                    parents.push((passed - 1, parent));
                }
                passed = reached;
                if first < index {
                    break;
                }
                nodes.extend(open.pop());
            }
            open.push((entries[index as usize].start, index));
            passed = index;
        }
        parents.shrink_to_fit();
        Self { nodes, parents }
    }

    /// The outermost large node that begins at the entry `first`, and lies before `limit`.
    #[cold]
    pub fn child(&self, first: usize, limit: usize) -> usize {
        let is_not_before = |&(begin, index): &(u32, u32)| {
            begin as usize > first || begin as usize == first && (index as usize) < limit
        };
        self.nodes[self.nodes.partition_point(is_not_before) - 1].1 as usize
    }

    /// The parent of the entry at `index`, which is more than [`FAR`] entries before it.
    pub fn parent(&self, index: usize) -> usize {
        let runs = self.parents.partition_point(|run| run.0 as usize >= index);
        self.parents[runs - 1].1 as usize
    }
}
