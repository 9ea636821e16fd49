//! The tokens that the stack expects, and those that any of its symbols can take.
//!
//! Both sets are kept for every height, so that each symbol is looked at once however many errors
//! are found above it.

use alloc::vec::Vec;

use crate::machine::Stack;
use crate::tables::{Symbol, Tables, TokenBits};

pub(super) struct Summary {
    /// The bytes in one set.
    width: usize,
    /// For each height from 0, the tokens that the stack would accept if it ended there.
    expected: Vec<u8>,
    /// For each height from 0, the tokens that some symbol up to there can take.
    anchors: Vec<u8>,
}

impl Summary {
    pub fn new(tables: &Tables<'_>) -> Self {
        Self {
            width: tables.token_count().div_ceil(8),
            expected: Vec::new(),
            anchors: Vec::new(),
        }
    }

    /// Catches up with the part of `stack` that has changed.
    pub fn refresh(&mut self, tables: &Tables<'_>, stack: &mut Stack) {
        let kept = (stack.untouched + 1) * self.width;
        self.expected.resize(kept, 0);
        self.anchors.resize(kept, 0);
        for &symbol in &stack.symbols()[stack.untouched..] {
            for byte in 0..self.width {
                let of = |set: TokenBits<'_>| set.0.get(byte).copied().unwrap_or(0);
                let (takes, passes) = match symbol {
                    Symbol::Token(token) => {
                        (u8::from(usize::from(token / 8) == byte) << (token % 8), 0)
                    }
                    Symbol::Rule(rule) => (of(tables.takes(rule)), of(tables.passes(rule))),
                };
                let below = self.expected.len() - self.width;
                self.expected.push(takes | (passes & self.expected[below]));
                self.anchors.push(takes | self.anchors[below]);
            }
        }
        stack.untouched = stack.symbols().len();
    }

    pub fn expected(&self) -> TokenBits<'_> {
        TokenBits(&self.expected[self.expected.len() - self.width..])
    }

    pub fn anchors(&self) -> TokenBits<'_> {
        TokenBits(&self.anchors[self.anchors.len() - self.width..])
    }
}
