//! Finds the shortest sentence of each rule.
//!
//! This is Knuth's extension of Dijkstra's algorithm to grammars. Lengths can double with each
//! rule, so they saturate, and a sentence is only ever spelled out up to a limit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_analysis::model::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenId};
use ll1_analysis::position::{Position, uses};
use ll1_syntax::collect::CollectVec;

/// Positions by cost, least first. The searches share this type, so that it is compiled once.
pub(super) type Queue = BinaryHeap<Reverse<(u64, Position)>>;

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
        let uses = uses(grammar);
        let mut missing = grammar
            .productions
            .map(|production| production.rules().count());
        let mut ready = missing.ids().filter(|&id| missing[id] == 0).collect_vec();
        let mut queue = Queue::new();
        loop {
            for id in ready.drain(..) {
                let length = shortest.length_of(&grammar.productions[id].symbols);
                shortest.lengths[id] = length;
                queue.push(Reverse((length.unwrap_or(0), Position::new(id, 0))));
            }
            let Some(Reverse((_, Position { production: id, .. }))) = queue.pop() else {
                return shortest;
            };
            let rule = grammar.productions[id].rule;
            if shortest.best[rule].is_none() {
                shortest.best[rule] = Some(id);
                for position in &uses[rule] {
                    missing[position.production] -= 1;
                    if missing[position.production] == 0 {
                        ready.push(position.production);
                    }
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

    /// The shortest sentence of `symbols`, cut after `limit` tokens. A rule with no sentence gives
    /// no tokens.
    pub fn first_tokens(&self, symbols: &[Symbol], limit: usize) -> Vec<TokenId> {
        self.spell(symbols, limit, push_reversed)
    }

    /// The same sentence, cut before its last `limit` tokens.
    pub(super) fn last_tokens(&self, symbols: &[Symbol], limit: usize) -> Vec<TokenId> {
        let mut tokens = self.spell(symbols, limit, Vec::extend_from_slice);
        tokens.reverse();
        tokens
    }

    /// Adds the leftmost derivation of the shortest sentence of `symbols`, unless `derivation`
    /// would grow past `limit`.
    pub(super) fn derive(
        &self,
        symbols: &[Symbol],
        derivation: &mut Vec<ProductionId>,
        limit: usize,
    ) -> Option<()> {
        let mut pending = Vec::new();
        push_reversed(&mut pending, symbols);
        while let Some(symbol) = pending.pop() {
            if let Symbol::Rule(rule) = symbol {
                let id = self.best[rule].filter(|_| derivation.len() < limit)?;
                derivation.push(id);
                push_reversed(&mut pending, &self.grammar.productions[id].symbols);
            }
        }
        Some(())
    }

    /// `push` puts symbols on the stack, and so settles from which end they are spelled.
    fn spell(
        &self,
        symbols: &[Symbol],
        limit: usize,
        push: fn(&mut Vec<Symbol>, &[Symbol]),
    ) -> Vec<TokenId> {
        let (mut tokens, mut pending) = (Vec::new(), Vec::new());
        push(&mut pending, symbols);
        while tokens.len() < limit
            && let Some(symbol) = pending.pop()
        {
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                // Even the derivation of ε can be exponentially long, so it is not followed.
                Symbol::Rule(rule) => {
                    if let Some(id) = self.best[rule]
                        && self.lengths[id] != Some(0)
                    {
                        push(&mut pending, &self.grammar.productions[id].symbols);
                    }
                }
            }
        }
        tokens
    }
}

/// Pushes `symbols` on a stack, so that the first is on top.
pub(super) fn push_reversed(stack: &mut Vec<Symbol>, symbols: &[Symbol]) {
    for &symbol in symbols.iter().rev() {
        stack.push(symbol);
    }
}
