//! Searches for a leftmost derivation of some tokens in any grammar, and reports each step.
//!
//! These are the parsers that a course teaches before LL(1), so that their cost can be seen.

pub mod backtrack;
pub mod breadth;

use ll1_analysis::model::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenId};
use ll1_explain::evidence::Shortest;

use crate::sample::saturated;

/// The most steps that a search takes, unless told otherwise. Without memoisation a search can
/// take exponential time, and a breadth-first one need not end.
pub const DEFAULT_MAX_STEPS: usize = 10_000;

/// What to search for.
pub struct Problem<'a> {
    /// Its preferences and guards play no part.
    grammar: &'a Grammar,
    /// The input, without its end. `None` is text that makes no token.
    tokens: &'a [Option<TokenId>],
    /// The fewest tokens that each rule can match.
    least: IdVec<RuleId, usize>,
    max_steps: usize,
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

impl<'a> Problem<'a> {
    /// The search for `tokens` in `grammar`, which gives up after `max_steps`.
    pub fn new(grammar: &'a Grammar, tokens: &'a [Option<TokenId>], max_steps: usize) -> Self {
        // `EOF` in a rule takes no token.
        let mut without_end = grammar.clone();
        for production in without_end.productions.values_mut() {
            production
                .symbols
                .retain(|&symbol| symbol != Symbol::Token(grammar.end()));
        }
        let shortest = Shortest::new(&without_end);
        let mut least = IdVec::default();
        for rule in grammar.rules.ids() {
            least.push(saturated(shortest.length(Symbol::Rule(rule))));
        }
        Self {
            grammar,
            tokens,
            least,
            max_steps,
        }
    }

    /// The position after `token`, if the input has it at `position`. The end of input stays to be matched again.
    fn after(&self, token: TokenId, position: usize) -> Option<usize> {
        match self.tokens.get(position) {
            Some(&next) => (next == Some(token)).then_some(position + 1),
            None => (token == self.grammar.end()).then_some(position),
        }
    }

    /// The fewest tokens that `symbols` can match.
    fn least_of(&self, symbols: &[Symbol]) -> usize {
        let least = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => usize::from(token != self.grammar.end()),
            Symbol::Rule(rule) => self.least[rule],
        };
        symbols.iter().map(least).fold(0, usize::saturating_add)
    }
}
