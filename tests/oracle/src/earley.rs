//! Earley's parser. It accepts a sentence, or finds the first token that no sentence has there.

use std::collections::{BTreeSet, HashSet};

use crate::{Grammar, Symbol};

/// Why some tokens are no sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The length of their longest prefix that begins some sentence.
    pub at: usize,
    /// What can follow that prefix. `None` is the end of input.
    pub expected: BTreeSet<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

/// The items at each position, as far as the input begins a sentence.
pub(crate) struct Chart<'a> {
    grammar: &'a Grammar,
    nullable: Vec<bool>,
    /// For each rule, its productions that derive a sentence. Any other would make a prefix look
    /// viable when it is not.
    usable: Vec<Vec<usize>>,
    columns: Vec<Vec<Item>>,
}

impl Grammar {
    /// Whether `tokens` are a sentence.
    pub fn accepts(&self, tokens: &[usize]) -> bool {
        self.check(tokens).is_ok()
    }

    /// Whether `tokens` are a sentence, and if not, where they go wrong.
    pub fn check(&self, tokens: &[usize]) -> Result<(), Rejection> {
        let chart = Chart::new(self, tokens);
        let (at, expected) = (chart.columns.len() - 1, chart.expected());
        if at == tokens.len() && expected.contains(&None) {
            Ok(())
        } else {
            Err(Rejection { at, expected })
        }
    }

    /// What can follow `prefix`, where `None` is the end; nothing if it begins no sentence.
    pub fn expected_after(&self, prefix: &[usize]) -> BTreeSet<Option<usize>> {
        let chart = Chart::new(self, prefix);
        if chart.columns.len() > prefix.len() {
            chart.expected()
        } else {
            BTreeSet::new()
        }
    }
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &[usize]) -> Self {
        let productive = grammar.productive();
        let mut usable = vec![Vec::new(); grammar.rules.len()];
        for (index, (rule, symbols)) in grammar.productions.iter().enumerate() {
            if !symbols
                .iter()
                .any(|symbol| matches!(*symbol, Symbol::Rule(inner) if !productive[inner]))
            {
                usable[*rule].push(index);
            }
        }
        let mut chart = Self {
            grammar,
            nullable: grammar.nullable(),
            usable,
            columns: Vec::new(),
        };
        chart.add_column(chart.predict(grammar.start));
        for &token in tokens {
            let scanned = chart.advance(
                &chart.columns[chart.columns.len() - 1],
                Symbol::Token(token),
            );
            if scanned.is_empty() {
                break;
            }
            chart.add_column(scanned);
        }
        chart
    }

    /// Each rule that was found, with the positions at which it starts and ends.
    pub fn completed(&self) -> HashSet<(usize, usize, usize)> {
        let mut completed = HashSet::new();
        for (end, column) in self.columns.iter().enumerate() {
            for item in column.iter().filter(|&&item| self.next(item).is_none()) {
                completed.insert((self.rule(*item), item.origin, end));
            }
        }
        completed
    }

    fn expected(&self) -> BTreeSet<Option<usize>> {
        let items = self.columns.last().into_iter().flatten();
        items
            .filter_map(|&item| match self.next(item) {
                Some(Symbol::Token(token)) => Some(Some(token)),
                None if item.origin == 0 && self.rule(item) == self.grammar.start => Some(None),
                _ => None,
            })
            .collect()
    }

    /// Stepping over a nullable rule as it is predicted is Aycock and Horspool's fix for ε.
    fn add_column(&mut self, mut pending: Vec<Item>) {
        let (mut column, mut seen) = (Vec::new(), HashSet::new());
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            column.push(item);
            match self.next(item) {
                Some(Symbol::Rule(rule)) => {
                    pending.extend(self.predict(rule));
                    pending.extend(self.nullable[rule].then_some(Item {
                        dot: item.dot + 1,
                        ..item
                    }));
                }
                None if item.origin < self.columns.len() => {
                    pending.extend(
                        self.advance(&self.columns[item.origin], Symbol::Rule(self.rule(item))),
                    );
                }
                _ => {}
            }
        }
        self.columns.push(column);
    }

    fn predict(&self, rule: usize) -> Vec<Item> {
        let origin = self.columns.len();
        self.usable[rule]
            .iter()
            .map(|&production| Item {
                production,
                dot: 0,
                origin,
            })
            .collect()
    }

    fn advance(&self, items: &[Item], symbol: Symbol) -> Vec<Item> {
        let waiting = items
            .iter()
            .filter(|&&item| self.next(item) == Some(symbol));
        waiting
            .map(|&item| Item {
                dot: item.dot + 1,
                ..item
            })
            .collect()
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.grammar.productions[item.production]
            .1
            .get(item.dot)
            .copied()
    }

    fn rule(&self, item: Item) -> usize {
        self.grammar.productions[item.production].0
    }
}
