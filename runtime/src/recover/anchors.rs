//! The tokens that some symbol on the stack can take.
//!
//! The set is kept for every height, so that each symbol is looked at once however many errors are
//! found above it.

use alloc::vec::Vec;

use crate::machine::Stack;
use crate::tables::{Symbol, Tables, TokenBits};

/// For each height from 0, the tokens that some symbol up to there can take.
#[derive(Default)]
pub(super) struct Anchors(Vec<u8>);

impl Anchors {
    /// The set for all of `stack`.
    pub fn of(&mut self, tables: &Tables<'_>, stack: &mut Stack) -> TokenBits<'_> {
        let width = tables.token_count().div_ceil(8);
        self.0.resize((stack.untouched + 1) * width, 0);
        for &symbol in &stack.symbols()[stack.untouched..] {
            let top = self.0.len();
            self.0.extend_from_within(top - width..);
            match symbol {
                Symbol::Token(token) => self.0[top + usize::from(token / 8)] |= 1 << (token % 8),
                Symbol::Rule(rule) => {
                    for (index, taken) in tables.takes(rule).0.iter().enumerate() {
                        self.0[top + index] |= taken;
                    }
                }
            }
        }
        stack.untouched = stack.symbols().len();
        TokenBits(&self.0[self.0.len() - width..])
    }
}
