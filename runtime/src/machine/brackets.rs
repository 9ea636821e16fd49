//! Keeps track of the brackets that are still open.

use alloc::vec::Vec;

use crate::scan::Lexeme;
use crate::tables::Tables;

/// The open brackets, outermost first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Brackets(Vec<Lexeme>);

impl Brackets {
    #[inline(always)]
    pub fn pass(&mut self, tables: &Tables<'_>, lexeme: Lexeme) {
        if tables.closer(lexeme.kind).is_some() {
            self.0.push(lexeme);
        } else if tables.closes(lexeme.kind) {
            self.0
                .pop_if(|open| tables.closer(open.kind) == Some(lexeme.kind));
        }
    }

    pub fn innermost(&self) -> Option<Lexeme> {
        self.0.last().copied()
    }

    /// What the innermost bracket would be after passing `lexemes`.
    pub fn innermost_after(&self, tables: &Tables<'_>, lexemes: &[Lexeme]) -> Option<Lexeme> {
        let out_of_reach = self.0.len().saturating_sub(lexemes.len() + 1);
        let mut inner = Self(self.0[out_of_reach..].to_vec());
        lexemes
            .iter()
            .for_each(|&lexeme| inner.pass(tables, lexeme));
        inner.innermost()
    }
}
