//! Where a walk puts the tokens and nodes that it finds.

use alloc::vec::Vec;

use crate::tree::Builder;

/// Takes the tokens and nodes that a walk finds. `()` drops them all.
///
/// A large grammar passes `false` for `INLINE`. A copy of the builder at each of its tokens would be
/// most of what the optimiser has to work through.
pub trait Sink {
    /// The current position.
    #[inline]
    fn mark(&self) -> u32 {
        0
    }

    /// Adds a token.
    #[inline]
    fn token<const INLINE: bool>(&mut self, _kind: u16, _start: usize, _end: usize) {}

    /// Wraps all that follows `mark` in a node.
    #[inline]
    fn close<const INLINE: bool>(&mut self, _node: u16, _mark: u32) {}

    /// Keeps a word until the end of a right-recursive list, when its nodes are closed.
    #[inline]
    fn save(&mut self, _word: u32) {}

    /// The number of words kept.
    #[inline]
    fn saved(&self) -> usize {
        0
    }

    /// The last word kept.
    #[inline]
    fn restore(&mut self) -> u32 {
        0
    }
}

impl Sink for () {}

/// The sink that builds a tree.
#[derive(Debug)]
pub struct TreeSink {
    /// The tree so far.
    pub builder: Builder,
    saved: Vec<u32>,
}

impl TreeSink {
    /// A sink that fills `builder`.
    #[inline]
    pub fn new(builder: Builder) -> Self {
        Self {
            builder,
            saved: Vec::new(),
        }
    }

    #[inline(never)]
    fn call_token(&mut self, kind: u16, start: usize, end: usize) {
        self.builder.token_of_text(kind, start, end);
    }

    #[inline(never)]
    fn call_close(&mut self, node: u16, mark: u32) {
        self.builder.close(node, mark);
    }
}

impl Sink for TreeSink {
    #[inline]
    fn mark(&self) -> u32 {
        self.builder.mark()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token<const INLINE: bool>(&mut self, kind: u16, start: usize, end: usize) {
        if INLINE {
            self.builder.token_of_text(kind, start, end)
        } else {
            self.call_token(kind, start, end)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close<const INLINE: bool>(&mut self, node: u16, mark: u32) {
        if INLINE {
            self.builder.close(node, mark)
        } else {
            self.call_close(node, mark)
        }
    }

    #[inline]
    fn save(&mut self, word: u32) {
        self.saved.push(word);
    }

    #[inline]
    fn saved(&self) -> usize {
        self.saved.len()
    }

    #[inline]
    fn restore(&mut self) -> u32 {
        self.saved.pop().unwrap_or(0)
    }
}
