//! A grammar in; the shortest sentence of each rule out.
//!
//! This is Knuth's extension of Dijkstra's algorithm to grammars. Lengths can double with each
//! rule, so they saturate, and a sentence is only ever spelled out up to a limit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_analysis::model::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenId};

/// The shortest sentence of each rule.
#[derive(Clone, Debug)]
pub struct Shortest<'a> {
    grammar: &'a Grammar,
    best: IdVec<RuleId, Option<ProductionId>>,
    lengths: IdVec<ProductionId, Option<u64>>,
}

impl<'a> Shortest<'a> {
    /// Finds them for `grammar`.
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut shortest = Self {
            grammar,
            best: grammar.rules.map(|_| None),
            lengths: grammar.productions.map(|_| None),
        };
        let uses = super::uses(grammar);
        let mut missing = grammar.productions.map(|it| it.rules().count());
        let mut ready: Vec<_> = missing.ids().filter(|&id| missing[id] == 0).collect();
        let mut queue = BinaryHeap::new();
        loop {
            for id in ready.drain(..) {
                shortest.lengths[id] = shortest.length_of(&grammar.productions[id].symbols);
                queue.push(Reverse((shortest.lengths[id], id)));
            }
            let Some(Reverse((_, id))) = queue.pop() else {
                return shortest;
            };
            let rule = grammar.productions[id].rule;
            if shortest.best[rule].is_none() {
                shortest.best[rule] = Some(id);
                for place in &uses[rule] {
                    missing[place.production] -= 1;
                    ready.extend((missing[place.production] == 0).then_some(place.production));
                }
            }
        }
    }

    /// The production that starts the shortest sentence of `rule`, if it has any sentence. Always
    /// taking this one ends a derivation.
    pub fn production(&self, rule: RuleId) -> Option<ProductionId> {
        self.best[rule]
    }

    /// The number of tokens in the shortest sentence of `symbol`.
    pub fn length(&self, symbol: Symbol) -> Option<u64> {
        match symbol {
            Symbol::Token(_) => Some(1),
            Symbol::Rule(rule) => self.lengths[self.best[rule]?],
        }
    }

    /// The number of tokens in the shortest sentence of `symbols`.
    pub fn length_of(&self, symbols: &[Symbol]) -> Option<u64> {
        let mut total = 0_u64;
        for &symbol in symbols {
            total = total.saturating_add(self.length(symbol)?);
        }
        Some(total)
    }

    /// The number of tokens in the shortest sentence that starts by `production`.
    pub fn length_of_production(&self, production: ProductionId) -> Option<u64> {
        self.lengths[production]
    }

    /// The shortest sentence of `symbols`, lazily. A rule with no sentence gives no tokens.
    pub fn tokens(&self, symbols: &[Symbol]) -> impl Iterator<Item = TokenId> + use<'_, 'a> {
        self.spell(symbols, false)
    }

    /// The same tokens, last first.
    pub(super) fn tokens_backwards(
        &self,
        symbols: &[Symbol],
    ) -> impl Iterator<Item = TokenId> + use<'_, 'a> {
        self.spell(symbols, true)
    }

    /// Adds the leftmost derivation of the shortest sentence of `symbols`, unless `derivation`
    /// would grow past `limit`.
    pub(super) fn derive(
        &self,
        symbols: &[Symbol],
        derivation: &mut Vec<ProductionId>,
        limit: usize,
    ) -> Option<()> {
        let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            if let Symbol::Rule(rule) = symbol {
                let id = self.best[rule].filter(|_| derivation.len() < limit)?;
                derivation.push(id);
                pending.extend(self.grammar.productions[id].symbols.iter().rev());
            }
        }
        Some(())
    }

    fn spell(
        &self,
        symbols: &[Symbol],
        backwards: bool,
    ) -> impl Iterator<Item = TokenId> + use<'_, 'a> {
        let push = move |pending: &mut Vec<Symbol>, symbols: &[Symbol]| {
            if backwards {
                pending.extend(symbols);
            } else {
                pending.extend(symbols.iter().rev());
            }
        };
        let mut pending = Vec::new();
        push(&mut pending, symbols);
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Symbol::Token(token) => return Some(token),
                    // Even the derivation of ε can be exponentially long, so it is not followed.
                    Symbol::Rule(rule) => {
                        if let Some(id) = self.best[rule].filter(|&id| self.lengths[id] > Some(0)) {
                            push(&mut pending, &self.grammar.productions[id].symbols);
                        }
                    }
                }
            }
        })
    }
}
