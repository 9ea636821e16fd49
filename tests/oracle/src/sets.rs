//! Works out the sets by repeating each definition until nothing changes.

use std::collections::BTreeSet;

use crate::{Grammar, Symbol};

/// The textbook's sets, over all productions. `None` is the end of input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sets {
    /// For each rule, whether it derives ε.
    pub nullable: Vec<bool>,
    /// For each rule, the tokens that can begin it.
    pub first: Vec<BTreeSet<Option<usize>>>,
    /// For each rule, the tokens that can follow it.
    pub follow: Vec<BTreeSet<Option<usize>>>,
    /// For each production, the lookaheads that select it.
    pub select: Vec<BTreeSet<Option<usize>>>,
}

impl Grammar {
    /// Nullable, FIRST, FOLLOW and SELECT.
    pub fn sets(&self) -> Sets {
        let none = vec![BTreeSet::new(); self.rules.len()];
        let mut sets = Sets {
            nullable: self.nullable(),
            first: none.clone(),
            follow: none,
            select: Vec::new(),
        };
        sets.follow[self.start].insert(None);
        loop {
            let old = sets.clone();
            sets.select.clear();
            for (rule, symbols) in &self.productions {
                sets.first[*rule].extend(old.first_then(symbols, &BTreeSet::new()));
                sets.select
                    .push(old.first_then(symbols, &old.follow[*rule]));
                for (index, symbol) in symbols.iter().enumerate() {
                    if let Symbol::Rule(inner) = *symbol {
                        sets.follow[inner]
                            .extend(old.first_then(&symbols[index + 1..], &old.follow[*rule]));
                    }
                }
            }
            if sets == old {
                return sets;
            }
        }
    }

    /// Whether no two productions of a rule share a lookahead.
    pub fn is_ll1(&self) -> bool {
        let mut cells = BTreeSet::new();
        let mut rows = self.productions.iter().zip(self.sets().select);
        rows.all(|((rule, _), select)| select.into_iter().all(|token| cells.insert((*rule, token))))
    }

    /// For each rule, whether it derives ε.
    pub fn nullable(&self) -> Vec<bool> {
        self.derives(false)
    }

    /// For each rule, whether it derives a sentence.
    pub fn productive(&self) -> Vec<bool> {
        self.derives(true)
    }

    /// Whether every rule derives a sentence and is reached from the start.
    pub fn is_reduced(&self) -> bool {
        let mut reached = BTreeSet::from([Symbol::Rule(self.start)]);
        for _ in &self.rules {
            for (rule, symbols) in &self.productions {
                if reached.contains(&Symbol::Rule(*rule)) {
                    reached.extend(symbols);
                }
            }
        }
        let productive = self.productive();
        (0..self.rules.len()).all(|rule| productive[rule] && reached.contains(&Symbol::Rule(rule)))
    }

    fn derives(&self, with_tokens: bool) -> Vec<bool> {
        let mut found = vec![false; self.rules.len()];
        while let Some((rule, _)) = self.productions.iter().find(|(rule, symbols)| {
            let known = |symbol: &Symbol| match *symbol {
                Symbol::Token(_) => with_tokens,
                Symbol::Rule(inner) => found[inner],
            };
            !found[*rule] && symbols.iter().all(known)
        }) {
            found[*rule] = true;
        }
        found
    }
}

impl Sets {
    /// FIRST of `symbols`, with `after` too if they are nullable.
    pub(crate) fn first_then(
        &self,
        symbols: &[Symbol],
        after: &BTreeSet<Option<usize>>,
    ) -> BTreeSet<Option<usize>> {
        match *symbols {
            [] => after.clone(),
            [Symbol::Token(token), ..] => BTreeSet::from([Some(token)]),
            [Symbol::Rule(rule), ref rest @ ..] if self.nullable[rule] => {
                &self.first[rule] | &self.first_then(rest, after)
            }
            [Symbol::Rule(rule), ..] => self.first[rule].clone(),
        }
    }
}
