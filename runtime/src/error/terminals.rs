//! A list of tokens that owns their names, so that an error outlives its tables.

use alloc::string::String;
use alloc::vec::Vec;

use crate::names::{Spelling, Terminal};

/// Tokens whose names share one allocation.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Terminals {
    names: String,
    /// Each token's number, its spelling, and where its name ends.
    tokens: Vec<(u16, Spelling, u32)>,
}

impl Terminals {
    pub(super) fn new<'a>(tokens: impl IntoIterator<Item = Terminal<'a>>) -> Self {
        let mut list = Self::default();
        for token in tokens {
            list.names.push_str(token.name);
            let end = list.names.len() as u32;
            list.tokens.push((token.index, token.spelling, end));
        }
        list
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = Terminal<'_>> + Clone {
        (0..self.tokens.len()).map(|at| {
            let start = at.checked_sub(1).map_or(0, |last| self.tokens[last].2);
            let (index, spelling, end) = self.tokens[at];
            let name = &self.names[start as usize..end as usize];
            Terminal {
                index,
                name,
                spelling,
            }
        })
    }
}
