//! Lists all the short sentences of a grammar.

use std::collections::BTreeSet;

use crate::{Grammar, Symbol};

impl Grammar {
    /// Every sentence of at most `length` tokens.
    pub fn sentences(&self, length: usize) -> BTreeSet<Vec<usize>> {
        // For each rule, its sentences of each length.
        let mut found = vec![vec![BTreeSet::new(); length + 1]; self.rules.len()];
        for exact in 0..=length {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (rule, symbols) in &self.productions {
                    for sentence in joined(symbols, exact, &found) {
                        changed |= found[*rule][exact].insert(sentence);
                    }
                }
            }
        }
        found
            .swap_remove(self.start)
            .into_iter()
            .flatten()
            .collect()
    }
}

/// The sentences of exactly `length` tokens that `symbols` make from those `found`.
fn joined(
    symbols: &[Symbol],
    length: usize,
    found: &[Vec<BTreeSet<Vec<usize>>>],
) -> BTreeSet<Vec<usize>> {
    let Some((&first, rest)) = symbols.split_first() else {
        return (length == 0).then(Vec::new).into_iter().collect();
    };
    let mut sentences = BTreeSet::new();
    for taken in 0..=length {
        let heads = match first {
            Symbol::Token(token) if taken == 1 => &BTreeSet::from([vec![token]]),
            Symbol::Rule(rule) if !found[rule][taken].is_empty() => &found[rule][taken],
            _ => continue,
        };
        for tail in joined(rest, length - taken, found) {
            sentences.extend(heads.iter().map(|head| [head.as_slice(), &tail].concat()));
        }
    }
    sentences
}
