//! Builds a tree from tokens and nodes that come in pre-order, so that no entry ever moves.
//!
//! This serves a parser that knows where each node starts before it reads the node's children, as
//! one with no left recursion, shared prefix or `precedence` does. It spares the pass that turns
//! post-order into pre-order. One builder takes either these calls or the others, never both.

use super::{Builder, Class, Entry};

impl Builder {
    /// Opens a node whose first token, if it has one, starts at `start`, and gives its index.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, start: usize) -> u32 {
        let (index, node) = (self.mark(), self.adopt(Class::Rule, 0, start, self.parent));
        self.parent = index;
        node.push_to(&mut self.entries);
        index
    }

    /// Adds token number `kind` to the innermost open node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn child(&mut self, kind: u16, start: usize, end: usize) {
        self.offset = end as u32;
        self.adopt(Class::Token, kind, start, end as u32)
            .push_to(&mut self.entries);
    }

    /// Closes the innermost open node, which is at `index`, as one of sort `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self, node: u16, index: u32, may_be_empty: bool) {
        let after = self.mark();
        let entry = &mut self.entries[index as usize];
        self.parent = entry.end;
        entry.add_kind(node);
        entry.end = after;
        if may_be_empty && entry.start >= self.offset {
            self.move_empty_node(index as usize);
        }
    }

    /// The next entry, as a child of the innermost open node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn adopt(&self, class: Class, kind: u16, start: usize, end: u32) -> Entry {
        let mut entry = Entry::new(class, kind, start as u32, end);
        entry.set_up(self.mark().wrapping_sub(self.parent));
        entry
    }

    /// Moves a node with no text, and all within it, to the end of the token before it. If its
    /// parent has no token yet, it stays at the next one, unless the parent proves empty too.
    #[inline(never)]
    fn move_empty_node(&mut self, index: usize) {
        if index == 0 || self.entries[self.parent as usize].start < self.offset {
            for entry in &mut self.entries[index..] {
                entry.start = self.offset;
            }
        }
    }
}
