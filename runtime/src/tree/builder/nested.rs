//! Builds a tree from tokens and nodes that come in pre-order, so that no entry ever moves.
//!
//! This serves a parser that knows where each node starts before it reads the node's children, as
//! one with no left recursion, shared prefix or `precedence` does. It spares the pass that turns
//! post-order into pre-order. One builder takes either these calls or the others, never both.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{Builder, Class, Entry, FAR};

/// What building in pre-order keeps.
#[derive(Clone, Debug)]
pub(super) struct Nesting {
    /// The innermost open node. While a node is open, its `end` holds the one around it.
    parent: u32,
    /// The parent of the last of `runs`.
    far_parent: u32,
    /// The first entry and the parent of each run of [`FAR`] entries.
    runs: Vec<(u32, u32)>,
}

impl Default for Nesting {
    fn default() -> Self {
        Self {
            parent: 0,
            far_parent: u32::MAX,
            runs: Vec::new(),
        }
    }
}

impl Builder {
    /// Opens a node whose first token, if it has one, starts at `start`, and gives its index.
    #[inline]
    pub fn enter(&mut self, start: usize) -> u32 {
        let index = self.mark();
        self.adopt(Class::Rule, 0, start as u32, self.nesting.parent);
        self.nesting.parent = index;
        index
    }

    /// Adds token number `kind` to the innermost open node.
    #[inline]
    pub fn child(&mut self, kind: u16, start: usize, end: usize) {
        self.offset = end as u32;
        self.adopt(Class::Token, kind, start as u32, end as u32);
    }

    /// Closes the innermost open node, which is at `index`, as one of sort `node`.
    #[inline]
    pub fn leave(&mut self, node: u16, index: u32) {
        let after = self.mark();
        let entry = &mut self.entries[index as usize];
        self.nesting.parent = entry.end;
        (entry.kind, entry.end) = (node, after);
        if entry.start >= self.offset {
            self.move_empty_node(index as usize);
        }
    }

    #[inline]
    fn adopt(&mut self, class: Class, kind: u16, start: u32, end: u32) {
        let Nesting {
            parent, far_parent, ..
        } = self.nesting;
        let up = self.mark().wrapping_sub(parent).min(FAR.into()) as u8;
        // Near and far entries alternate with no pattern, but a new run is rare.
        if select_unpredictable(parent == far_parent, 0, up) == FAR {
            self.start_run();
        }
        self.entries.push(Entry {
            kind,
            class,
            up,
            start,
            end,
        });
    }

    #[cold]
    fn start_run(&mut self) {
        let first = self.mark();
        self.nesting.far_parent = self.nesting.parent;
        self.nesting.runs.push((first, self.nesting.parent));
    }

    /// Moves a node with no text, and all within it, to the end of the token before it. If its
    /// parent has no token yet, it stays at the next one, unless the parent proves empty too.
    fn move_empty_node(&mut self, index: usize) {
        if index == 0 || self.entries[self.nesting.parent as usize].start < self.offset {
            for entry in &mut self.entries[index..] {
                entry.start = self.offset;
            }
        }
    }

    /// The runs of far parents as a tree keeps them, if the entries came in pre-order.
    pub(super) fn far_runs(&self) -> Option<Vec<(u32, u32)>> {
        let mut after = self.mark();
        let runs = self.nesting.runs.iter().rev();
        let runs = runs.map(|&(first, parent)| (core::mem::replace(&mut after, first) - 1, parent));
        // In post-order, a first entry that is a branch has nothing in it, and so ends at 0.
        let root = self.entries.first()?;
        (root.is_branch() && root.end > 0).then(|| runs.collect())
    }
}
