//! Works out nullable, FIRST and FOLLOW round by round, as the textbook's iteration does.
//!
//! A round goes through the productions in order, and each sees what those before it added. The
//! last round is the one that changes nothing.

use ll1_analysis::model::{Grammar, IdVec, Production, RuleId, Symbol, TokenSet};
use ll1_analysis::sets::Sets;

/// The most rounds that are shown for one sort of set. A chain of n rules can take n rounds.
pub const MAX_ROUNDS: usize = 100;

/// The rounds of the three iterations.
pub struct Rounds {
    /// Nullable after each round.
    pub nullable: Iteration<bool>,
    /// FIRST after each round, given the final nullable.
    pub first: Iteration<TokenSet>,
    /// FOLLOW after each round, given the final FIRST.
    pub follow: Iteration<TokenSet>,
}

/// The rounds of one iteration.
pub struct Iteration<T> {
    /// The values after each round.
    pub rounds: Vec<IdVec<RuleId, T>>,
    /// Whether they reach the fixed point within [`MAX_ROUNDS`].
    pub complete: bool,
}

impl Rounds {
    /// Iterates towards `sets`, which are those of `grammar`.
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let empty = || grammar.rules.map(|_| TokenSet::default());
        let mut ends = empty();
        for &entry in &grammar.entries {
            ends[entry].insert(grammar.end());
        }
        Self {
            nullable: iterate(
                grammar,
                grammar.rules.map(|_| false),
                |nullable, production| {
                    let is_nullable =
                        |symbol: &Symbol| symbol.rule().is_some_and(|rule| nullable[rule]);
                    nullable[production.rule] |= production.symbols.iter().all(is_nullable);
                },
            ),
            first: iterate(grammar, empty(), |first, production| {
                for &symbol in sets.leading(&production.symbols) {
                    match symbol {
                        Symbol::Token(token) => first[production.rule].insert(token),
                        Symbol::Rule(rule) => include(first, production.rule, rule),
                    }
                }
            }),
            follow: iterate(grammar, ends, |follow, production| {
                for (index, symbol) in production.symbols.iter().enumerate() {
                    let Some(rule) = symbol.rule() else { continue };
                    let after = &production.symbols[index + 1..];
                    follow[rule] |= &sets.first_of(after);
                    if sets.all_nullable(after) {
                        include(follow, rule, production.rule);
                    }
                }
            }),
        }
    }
}

fn include(sets: &mut IdVec<RuleId, TokenSet>, outer: RuleId, inner: RuleId) {
    let inner = sets[inner].clone();
    sets[outer] |= &inner;
}

fn iterate<T: Clone + PartialEq>(
    grammar: &Grammar,
    mut values: IdVec<RuleId, T>,
    apply: impl Fn(&mut IdVec<RuleId, T>, &Production),
) -> Iteration<T> {
    let (mut rounds, mut complete) = (Vec::new(), false);
    while !complete && rounds.len() < MAX_ROUNDS {
        let before = values.clone();
        for production in grammar.productions.values() {
            apply(&mut values, production);
        }
        complete = values == before;
        rounds.push(values.clone());
    }
    Iteration { rounds, complete }
}
