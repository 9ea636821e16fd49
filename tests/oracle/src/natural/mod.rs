//! Random grammars as people write them, and what each input must give.
//!
//! A grammar is turned into plain BNF (`plain`), which is narrowed to the trees that precedence
//! allows (`precedence`). Earley's parser finds the trees of an input, `guards` sorts out those
//! that a guard forbids, and `reading` works out their values. `judge` holds a parser to all that.

mod guards;
mod input;
mod judge;
mod operators;
mod plain;
mod precedence;
mod random;
mod reading;
mod written;

pub use guards::Guard;
pub use input::{Input, braces, primes};
pub use judge::Answer;
pub use reading::{Log, Outline, Show};

use self::plain::Meaning;
use self::precedence::Narrowed;
use self::written::Written;
use crate::Grammar;

/// A grammar in the token form of `ll1_grammar!`. It displays as the body of a call, without a
/// header. Its tokens are single letters.
pub struct Natural {
    /// The same rules in plain BNF, with a rule for each group, repetition and instance. It knows
    /// nothing of precedence, guards and preferences.
    pub plain: Grammar,
    written: Written,
    /// For each production of `plain`.
    meanings: Vec<Meaning>,
    narrowed: Narrowed,
}

impl Natural {
    fn new(written: Written) -> Self {
        let (plain, meanings) = plain::lower(&written);
        Self {
            narrowed: Narrowed::new(&plain, &meanings),
            plain,
            written,
            meanings,
        }
    }

    /// Whether it has actions, which need a parser with the field `log: Log`.
    pub fn is_typed(&self) -> bool {
        self.written.rules[0].is_typed()
    }

    /// Whether it names the `then` functions [`primes`] and [`braces`].
    pub fn has_then(&self) -> bool {
        self.written.primed.is_some()
    }

    /// Whether it has `#[prefer]` or `#[greedy]`, and so may reject sentences.
    pub fn has_preferences(&self) -> bool {
        self.written.greedy || self.meanings.iter().any(|meaning| meaning.is_preferred)
    }

    /// Its guards.
    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        self.meanings.iter().filter_map(|meaning| meaning.guard)
    }

    /// The plain grammar with only the trees that the `precedence` block allows.
    pub fn with_precedence(&self) -> &Grammar {
        &self.narrowed.grammar
    }

    /// The token that `ll1` calls `name`.
    pub fn token(&self, name: &str) -> Option<usize> {
        let letter = name.strip_prefix("T_").unwrap_or(name);
        self.plain.tokens.iter().position(|token| token == letter)
    }
}

impl std::fmt::Display for Natural {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.written.fmt(f)
    }
}
