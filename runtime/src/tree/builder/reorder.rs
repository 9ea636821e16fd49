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
//! Read from the end, a branch comes before its children, so depths need only a stack.

use alloc::vec::Vec;

use super::{Class, Entry, FAR};

/// A branch whose children are being moved.
#[derive(Clone, Copy)]
struct Open {
    /// Its index in pre-order.
    index: u32,
    /// The index in post-order of the first entry of its subtree.
    first: u32,
}

/// `entries` in pre-order. The last is the root.
#[inline(never)]
pub(super) fn reorder(entries: &[Entry]) -> Vec<Entry> {
    let (mut ordered, mut outer) = (entries.to_vec(), Vec::with_capacity(64));
    let (index, first) = (0, u32::MAX);
    let (mut parent, mut has_empty_start) = (Open { index, first }, false);
    for (position, &entry) in (0..entries.len() as u32).zip(entries).rev() {
        let depth = outer.len() as u32;
        let up = |index: u32| (index - parent.index).min(FAR.into()) as u8;
        if entry.is_branch() {
            let (first, index) = (entry.end, entry.end + depth);
            let start = entries[first as usize];
            ordered[index as usize] = Entry {
                up: up(index),
                start: start.start,
                end: position + depth + 1,
                ..entry
            };
            has_empty_start |= !start.has_text() && first != position;
            outer.push(parent);
            parent = Open { index, first };
        } else {
            let index = position + depth;
            let up = up(index);
            ordered[index as usize] = Entry { up, ..entry };
        }
        while parent.first == position
            && let Some(next) = outer.pop()
        {
            parent = next;
        }
    }
    if has_empty_start {
        move_empty_starts(&mut ordered);
    }
    ordered
}

/// A node with no text sits at the end of the token before it. As a first child, it would make its
/// parent start before the whitespace, so both move up to the parent's first token.
fn move_empty_starts(entries: &mut [Entry]) {
    let mut from = 0;
    for token in 0..entries.len() {
        if !entries[token].has_text() {
            continue;
        }
        let (offset, mut is_within) = (entries[token].start, false);
        for entry in &mut entries[from..token] {
            is_within |= entry.is_branch() && entry.end as usize > token;
            if is_within {
                entry.start = offset;
                if entry.class == Class::Missing {
                    entry.end = offset;
                }
            }
        }
        from = token + 1;
    }
}
