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
//! Read from the end, a branch comes before its children, so depths need only a stack. Leaves and
//! branches alternate with no pattern, so the loop treats both alike, and has no branch to mispredict.

use alloc::vec::Vec;
use core::hint::select_unpredictable as select;

use super::{Class, Entry, FAR};

/// How many entries are moved between two checks that the stack has room.
const CHUNK: usize = 128;

/// `entries` in pre-order. The last is the root.
pub(super) fn reorder(entries: &[Entry]) -> Vec<Entry> {
    let (mut ordered, mut stack) = (entries.to_vec(), Vec::new());
    let mut state = State::default();
    for from in (0..entries.len()).step_by(CHUNK).rev() {
        if stack.len() <= state.height + CHUNK {
            stack.resize(state.height + 2 * CHUNK, Slot::default());
        }
        let chunk = &entries[..entries.len().min(from + CHUNK)];
        state = move_chunk(chunk, from, &mut ordered, &mut stack, state);
    }
    if state.has_empty_start {
        move_empty_starts(&mut ordered);
    }
    ordered
}

/// Where an entry hangs: its parent's index in pre-order, and its own depth. One word holds both,
/// so that one instruction chooses between two.
#[derive(Clone, Copy, Default)]
struct Slot(u64);

impl Slot {
    fn new(parent: u32, depth: u32) -> Self {
        Self(u64::from(parent) << 32 | u64::from(depth))
    }

    fn parent_and_depth(self) -> (u32, u32) {
        ((self.0 >> 32) as u32, self.0 as u32)
    }
}

#[derive(Clone, Copy, Default)]
struct State {
    /// That of the next entry to move.
    slot: Slot,
    /// How many slots are on the stack, each for an earlier sibling of an unfinished subtree.
    height: usize,
    /// Whether some first child has no text.
    has_empty_start: bool,
}

/// Moves the entries from the index `from` on.
#[inline(never)]
fn move_chunk(
    entries: &[Entry],
    from: usize,
    ordered: &mut [Entry],
    stack: &mut [Slot],
    mut state: State,
) -> State {
    for position in (from..entries.len()).rev() {
        let (entry, position) = (entries[position], position as u32);
        let (parent, depth) = state.slot.parent_and_depth();
        let first = select(entry.is_branch(), entry.end, position);
        let (index, is_childless) = (first + depth, first == position);
        let (up, start) = (index - parent, entries[first as usize]);
        ordered[index as usize] = Entry {
            up: up.min(FAR.into()) as u8,
            start: start.start,
            end: select(entry.is_branch(), position + depth + 1, entry.end),
            ..entry
        };
        state.has_empty_start |= !start.has_text() & !is_childless;
        stack[state.height] = state.slot;
        state.height = state.height + usize::from(up != 1) - usize::from(is_childless);
        state.slot = select(
            is_childless,
            stack[state.height],
            Slot::new(index, depth + 1),
        );
    }
    state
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
