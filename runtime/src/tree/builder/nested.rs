//! Builds a tree from tokens and nodes that come in pre-order, so that no entry ever moves.
//!
//! This serves a parser that knows where each node starts before it reads the node's children, as
//! one with no left recursion, shared prefix or `precedence` does. It spares the pass that turns
//! post-order into pre-order. One builder takes either these calls or the others, never both.

use super::{Builder, Class, Entry, FAR};

impl Builder {
    /// Opens a node whose first token, if it has one, starts at `start`, and gives its index.
    #[inline]
    pub fn enter(&mut self, start: usize) -> u32 {
        let index = self.mark();
        self.adopt(Class::Rule, 0, start as u32, self.parent);
        self.parent = index;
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
        self.parent = entry.end;
        (entry.kind, entry.end) = (node, after);
        if entry.start >= self.offset {
            self.move_empty_node(index as usize);
        }
    }

    #[inline]
    fn adopt(&mut self, class: Class, kind: u16, start: u32, end: u32) {
        let up = self.mark().wrapping_sub(self.parent).min(FAR.into()) as u8;
        self.entries.push(Entry {
            kind,
            class,
            up,
            start,
            end,
        });
    }

    /// Moves a node with no text, and all within it, to the end of the token before it. If its
    /// parent has no token yet, it stays at the next one, unless the parent proves empty too.
    fn move_empty_node(&mut self, index: usize) {
        if index == 0 || self.entries[self.parent as usize].start < self.offset {
            for entry in &mut self.entries[index..] {
                entry.start = self.offset;
            }
        }
    }
}
