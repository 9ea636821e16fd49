//! A table machine that trails recursive descent, so that it is ready to describe an error.

use alloc::boxed::Box;

use super::{Brackets, Fed, Lexeme, ParseError, Stack};
use crate::tables::Tables;

/// The machine's state after some lexemes, which it does not keep.
pub(crate) struct Follower {
    stack: Stack,
    brackets: Brackets,
    /// The number of lexemes matched.
    index: usize,
    pub error: Option<Box<ParseError>>,
}

impl Follower {
    pub fn new(tables: &Tables<'_>, entry: u16) -> Self {
        Self {
            stack: Stack::new(tables, entry),
            brackets: Brackets::default(),
            index: 0,
            error: None,
        }
    }

    /// Matches `lexemes` up to the first error. Each guard's answer is taken off `answers`.
    pub fn follow(&mut self, tables: &Tables<'_>, lexemes: &[Lexeme], answers: &mut &[bool]) {
        for &lexeme in lexemes {
            if self.error.is_some() {
                return;
            }
            let holds = |_| answers.split_off_first() == Some(&true);
            if self.stack.feed(tables, lexeme.kind, holds) == Fed::Matched {
                self.stack.moves.clear();
                self.brackets.pass(tables, lexeme);
                self.index += 1;
            } else {
                self.stack.undo_to(tables, 0);
                let (expected, open) = (self.stack.expected(tables), self.brackets.innermost());
                let error =
                    ParseError::new(tables, &self.stack, lexeme, self.index, expected, open);
                self.error = Some(Box::new(error));
            }
        }
    }
}
