//! The parents that lie too far back for an entry to hold the distance.
//!
//! Only a large branch has such children, and a large branch spans a multiple of [`STRIDE`]. So
//! climbing from every such index finds them all, and most entries are never looked at.

use alloc::vec::Vec;

use super::{Entry, FAR};

/// The longest distance to a parent that an entry holds.
const STRIDE: usize = FAR as usize - 1;

/// The parents of the [`FAR`] entries, in runs: the index at which the run starts, and its parent.
#[derive(Clone)]
pub(super) struct FarParents(Vec<(u32, u32)>);

impl FarParents {
    /// `entries` are in pre-order.
    pub fn new(entries: &[Entry]) -> Self {
        let (mut runs, mut open, mut from) = (Vec::<(u32, u32)>::new(), Vec::new(), 0);
        let large = large_branches(entries).into_iter();
        for branch in large.chain([entries.len() as u32]) {
            // Each turn passes the entries that lie in `parent` and in no large branch within it.
            while let Some(&parent) = open.last() {
                let end = entries[parent as usize].end;
                let to = end.min(branch + 1);
                let reaches_far = from < to && to - parent > FAR.into();
                if reaches_far && runs.last().is_none_or(|run| run.1 != parent) {
                    runs.push((from, parent));
                }
                from = to;
                if branch < end {
                    break;
                }
                open.pop();
            }
            open.push(branch);
        }
        runs.shrink_to_fit();
        Self(runs)
    }

    /// The parent of the [`FAR`] entry at `index`.
    #[inline]
    pub fn of(&self, index: usize) -> usize {
        let runs = self.0.partition_point(|run| run.0 as usize <= index);
        self.0[runs - 1].1 as usize
    }
}

/// The branches of more than [`FAR`] entries, in order.
fn large_branches(entries: &[Entry]) -> Vec<u32> {
    let mut branches = Vec::new();
    for multiple in (STRIDE..entries.len()).step_by(STRIDE) {
        let (known, least, mut index) = (branches.len(), multiple - STRIDE, multiple);
        while index > least && usize::from(entries[index].up()) <= index - least {
            index -= usize::from(entries[index].up());
            if entries[index].end as usize - index > FAR.into() {
                branches.push(index as u32);
            }
        }
        branches[known..].reverse();
    }
    branches
}
