//! Runs a predict table on a sentence, honouring its preferences.
//!
//! The runtime's table machine cannot serve here. A grammar on its way to being fixed still has
//! conflicts and left recursion, which cannot be encoded for it, and every user would have to
//! compile the runtime a second time, for the macro. A test holds the two to the same answers.

use ll1_analysis::model::{ProductionId, RuleId, Symbol, TokenId};
use ll1_analysis::table::Table;

use super::ambiguity::MAX_DERIVATION;
use super::shortest::push_reversed;

/// The most comparisons of Earley items that go on one sentence.
const MAX_COMPARISONS: usize = 400_000;

/// Comparing so many items takes about as long as one prediction.
const COMPARISONS_PER_STEP: usize = 32;

/// Tells whether some way through the guards and conflicts of a table accepts a sentence.
pub struct Parser<'a> {
    table: &'a Table,
    /// A cell in which the preference is ignored.
    pub reopened: Option<(RuleId, TokenId)>,
    /// The work so far on all sentences, in predictions.
    pub(crate) steps: usize,
}

/// What the textbook's predictive parser does.
pub(crate) enum Prediction {
    /// It accepts, with this leftmost derivation.
    Accepted(Vec<ProductionId>),
    Rejected,
    /// It comes to a cell with several productions, or to [`MAX_DERIVATION`].
    Undecided,
}

#[derive(Clone, Copy, PartialEq)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

impl<'a> Parser<'a> {
    /// A parser that starts from any entry point of `table`.
    pub fn new(table: &'a Table) -> Self {
        Self {
            table,
            reopened: None,
            steps: 0,
        }
    }

    /// `None` if the sentence took too long.
    pub fn accepts(&mut self, sentence: &[TokenId]) -> Option<bool> {
        let mut answer = Some(false);
        for &entry in &self.table.grammar.entries {
            let own = match self.predict(entry, sentence) {
                Prediction::Accepted(_) => Some(true),
                Prediction::Rejected => Some(false),
                Prediction::Undecided => self.explore(entry, sentence),
            };
            match own {
                Some(true) => return own,
                Some(false) => {}
                None => answer = None,
            }
        }
        answer
    }

    pub(crate) fn predict(&mut self, entry: RuleId, mut sentence: &[TokenId]) -> Prediction {
        let grammar = &self.table.grammar;
        let (mut stack, mut derivation) = (vec![Symbol::Rule(entry)], Vec::new());
        while let Some(symbol) = stack.pop() {
            let next = sentence.first().copied().unwrap_or(grammar.end());
            match (symbol, sentence) {
                // `EOF` matches at the end of input, and takes nothing.
                (Symbol::Token(token), _) if token == next && next == grammar.end() => {}
                (Symbol::Token(token), [_, rest @ ..]) if token == next => sentence = rest,
                (Symbol::Token(_), _) => return Prediction::Rejected,
                (Symbol::Rule(rule), _) => match self.choices(rule, next)[..] {
                    [] => return Prediction::Rejected,
                    [only] if derivation.len() < MAX_DERIVATION => {
                        derivation.push(only);
                        push_reversed(&mut stack, &grammar.productions[only].symbols);
                    }
                    _ => return Prediction::Undecided,
                },
            }
        }
        match is_over(sentence, grammar.end()) {
            true => Prediction::Accepted(derivation),
            false => Prediction::Rejected,
        }
    }

    /// Earley's algorithm, predicting only what the table has in the cell for the next token.
    fn explore(&mut self, entry: RuleId, sentence: &[TokenId]) -> Option<bool> {
        let grammar = &self.table.grammar;
        let mut sets: Vec<Vec<Item>> = Vec::new();
        let (mut pending, mut comparisons) = (Vec::new(), 0);
        loop {
            let here = sets.len();
            let next = sentence.get(here).copied().unwrap_or(grammar.end());
            let (mut scanned, mut is_accepted) = (Vec::new(), false);
            // The rules that were predicted here, and those of them that have matched nothing.
            let (mut predicted, mut empty) = (Vec::new(), Vec::new());
            if here == 0 {
                self.start(entry, next, here, &mut pending);
            }
            sets.push(Vec::new());
            while let Some(item) = pending.pop() {
                comparisons += 1 + sets[here].len() + sets[item.origin].len();
                if comparisons > MAX_COMPARISONS {
                    self.steps += comparisons / COMPARISONS_PER_STEP;
                    return None;
                }
                if sets[here].contains(&item) {
                    continue;
                }
                sets[here].push(item);
                let production = &grammar.productions[item.production];
                match production.symbols.get(item.dot) {
                    Some(&Symbol::Token(token)) if token == next && next == grammar.end() => {
                        pending.push(item.advanced())
                    }
                    Some(&Symbol::Token(token)) if token == next => scanned.push(item.advanced()),
                    Some(Symbol::Token(_)) => {}
                    Some(Symbol::Rule(rule)) if empty.contains(rule) => {
                        pending.push(item.advanced());
                    }
                    Some(Symbol::Rule(rule)) if predicted.contains(rule) => {}
                    Some(&Symbol::Rule(rule)) => {
                        predicted.push(rule);
                        self.start(rule, next, here, &mut pending);
                    }
                    None => {
                        is_accepted |= production.rule == entry && item.origin == 0;
                        if item.origin == here {
                            empty.push(production.rule);
                        }
                        for caller in &sets[item.origin] {
                            let symbols = &grammar.productions[caller.production].symbols;
                            if symbols.get(caller.dot) == Some(&Symbol::Rule(production.rule)) {
                                pending.push(caller.advanced());
                            }
                        }
                    }
                }
            }
            if scanned.is_empty() {
                self.steps += comparisons / COMPARISONS_PER_STEP;
                return Some(is_accepted && is_over(&sentence[here..], grammar.end()));
            }
            pending = scanned;
        }
    }

    fn start(&mut self, rule: RuleId, next: TokenId, origin: usize, pending: &mut Vec<Item>) {
        for production in self.choices(rule, next) {
            pending.push(Item {
                production,
                dot: 0,
                origin,
            });
        }
    }

    fn choices(&mut self, rule: RuleId, next: TokenId) -> Vec<ProductionId> {
        self.steps += 1;
        let columns = match self.reopened == Some((rule, next)) {
            true => &self.table.select,
            false => &self.table.predicted,
        };
        let mut choices = Vec::new();
        for &id in &self.table.grammar.rules[rule].productions {
            if columns[id].contains(next) {
                choices.push(id);
            }
        }
        choices
    }
}

/// Whether nothing is left of a sentence. One from a rule that names `EOF` has the `end` in it.
fn is_over(rest: &[TokenId], end: TokenId) -> bool {
    rest.iter().all(|&token| token == end)
}

impl Item {
    fn advanced(mut self) -> Self {
        self.dot += 1;
        self
    }
}
