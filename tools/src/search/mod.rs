//! Searches for a leftmost derivation of some tokens in any grammar, and reports each step.
//!
//! These are the parsers that a course teaches before LL(1), so that their cost can be seen.

pub mod backtrack;
pub mod breadth;

use ll1_analysis::model::{Grammar, ProductionId, Symbol, TokenId};
use ll1_explain::evidence::Shortest;

/// The most steps that a search takes, unless told otherwise. Without memoisation a search can
/// take exponential time, and a breadth-first one need not end.
pub const DEFAULT_MAX_STEPS: usize = 10_000;

/// What to search for.
pub struct Problem<'a> {
    /// The grammar. Its preferences and guards play no part.
    pub grammar: &'a Grammar,
    /// The input, without its end.
    pub tokens: &'a [TokenId],
    /// The grammar's shortest sentences.
    pub shortest: Shortest<'a>,
    /// When to give up.
    pub max_steps: usize,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// With a leftmost derivation of the input; `None` if that is longer than the step limit.
    Accepted(Option<Vec<ProductionId>>),
    /// With everything tried.
    Rejected,
    /// At the step limit.
    GaveUp,
}

impl Problem<'_> {
    /// The fewest tokens that `symbols` can match.
    fn least_of(&self, symbols: &[Symbol]) -> usize {
        crate::sample::saturated(self.shortest.length_of(symbols))
    }
}
