//! Turns a tree's entries from post-order into pre-order.
//!
//! In post-order a subtree is a run of entries that ends with its root, and in pre-order the same
//! run has moved on by one for each ancestor. So an entry's new index is the old index of its
//! subtree's first entry, plus its depth:
//!
//! ```text
//! entry   a  Term  +  b  Term  Sum
//! first   0  0     2  3  3     0
//! depth   2  1     1  2  1     0
//! index   2  1     3  5  4     0
//! ```
//!
//! Read from the end, the depth rises by one at each branch, and falls by the number of branches
//! that begin at an entry. The builder has counted those, so no jump here depends on the tree's shape.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{Class, Entry, FAR};

/// Entries are placed this many at a time, so that the loop over them never has to allocate.
const BATCH: usize = 256;

/// `entries` in pre-order. The last is the root.
pub(super) fn reorder(entries: &[Entry]) -> Vec<Entry> {
    let mut ordered = vec![Entry::new(Class::Token, 0, 0, 0); entries.len()];
    let (mut parents, mut depth, mut position) = (Vec::new(), 0, entries.len());
    for batch in entries.rchunks(BATCH) {
        parents.resize(parents.len().max(depth + BATCH + 1), 0);
        depth = place(batch, position, depth, &mut parents, &mut ordered);
        position -= batch.len();
    }
    ordered
}

/// Moves `batch`, which ends before `position` and at `depth`, and gives the depth before it.
/// `parents` has, for each depth, the new index of the parent of the entries there.
#[inline(never)]
fn place(
    batch: &[Entry],
    mut position: usize,
    mut depth: usize,
    parents: &mut [u32],
    ordered: &mut [Entry],
) -> usize {
    for &(mut entry) in batch.iter().rev() {
        let (is_branch, begun) = (entry.is_branch(), entry.up());
        let end = select_unpredictable(is_branch, (position + depth) as u32, entry.end);
        position -= 1;
        let index = select_unpredictable(is_branch, entry.end as usize, position) + depth;
        entry.set_up(index as u32 - parents[depth]);
        entry.end = end;
        (ordered[index], parents[depth + 1]) = (entry, index as u32);
        depth += usize::from(is_branch);
        depth -= match begun {
            FAR => count_begun(&parents[1..=depth], position),
            begun => begun.into(),
        };
    }
    depth
}

/// How many of `ancestors`, which are new indices from the root down, begin at the old `position`.
#[cold]
fn count_begun(ancestors: &[u32], position: usize) -> usize {
    let by_depth = ancestors.iter().enumerate().rev();
    by_depth
        .take_while(|&(depth, &index)| index as usize == position + depth)
        .count()
}

/// A node with no text sits at the end of the token before it. As a first child, it would make its
/// parent start before the whitespace, so both move up to the parent's first token.
pub(super) fn move_empty_starts(entries: &mut [Entry]) {
    let is_empty =
        |&(entry, index): &(&Entry, u32)| !entry.has_text() & (entry.after(index) == index + 1);
    let mut next = 0;
    while let Some((_, empty)) = entries[next..].iter().zip(next as u32..).find(is_empty) {
        let (before, after) = entries.split_at(empty as usize);
        let Some(distance) = after.iter().position(|entry| entry.has_text()) else {
            return;
        };
        let from = before
            .iter()
            .rposition(|entry| entry.has_text())
            .map_or(0, |last| last + 1);
        let token = before.len() + distance;
        let (offset, mut is_within) = (entries[token].start, false);
        for entry in &mut entries[from..token] {
            is_within |= entry.is_branch() && entry.end as usize > token;
            if is_within {
                entry.start = offset;
                if entry.class() == Class::Missing {
                    entry.end = offset;
                }
            }
        }
        next = token + 1;
    }
}
