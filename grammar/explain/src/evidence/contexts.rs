//! Finds the shortest sentence around each rule, by Dijkstra's algorithm from the entry points.

use std::cmp::Reverse;

use ll1_analysis::model::{Grammar, IdVec, RuleId, Symbol};
use ll1_analysis::position::Position;

use super::shortest::{Queue, Shortest};

/// For each rule that some sentence uses, the fewest tokens around it, and its position there.
pub(super) struct Contexts {
    lengths: IdVec<RuleId, Option<u64>>,
    positions: IdVec<RuleId, Option<Position>>,
}

impl Contexts {
    pub(super) fn new(grammar: &Grammar, shortest: &Shortest<'_>) -> Self {
        let mut contexts = Self {
            lengths: grammar.rules.map(|_| None),
            positions: grammar.rules.map(|_| None),
        };
        let mut queue = Queue::new();
        let mut enter = |rule: RuleId, around: u64, position, queue: &mut Queue| {
            if contexts.lengths[rule].is_some() {
                return;
            }
            (contexts.lengths[rule], contexts.positions[rule]) = (Some(around), position);
            for &id in &grammar.rules[rule].productions {
                let Some(whole) = shortest.length_of_production(id) else {
                    continue;
                };
                for (index, &symbol) in grammar.productions[id].symbols.iter().enumerate() {
                    if let (Symbol::Rule(_), Some(own)) = (symbol, shortest.length(symbol)) {
                        let length = around.saturating_add(whole - own);
                        queue.push(Reverse((length, Position::new(id, index))));
                    }
                }
            }
        };
        for &entry in &grammar.entries {
            enter(entry, 0, None, &mut queue);
        }
        while let Some(Reverse((around, position))) = queue.pop() {
            if let Symbol::Rule(rule) = position.symbol(grammar) {
                enter(rule, around, Some(position), &mut queue);
            }
        }
        contexts
    }

    pub(super) fn length(&self, rule: RuleId) -> Option<u64> {
        self.lengths[rule]
    }

    /// The positions from `rule` out to an entry point.
    pub(super) fn path(&self, grammar: &Grammar, mut rule: RuleId) -> Vec<Position> {
        let mut path = Vec::new();
        while let Some(position) = self.positions[rule] {
            path.push(position);
            rule = position.rule(grammar);
        }
        path
    }
}

/// The symbols before and after a `path` of positions, which goes from the inside out.
pub(super) fn sides(grammar: &Grammar, path: &[Position]) -> [Vec<Symbol>; 2] {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for index in 0..path.len() {
        before.extend_from_slice(path[path.len() - 1 - index].before(grammar));
        after.extend_from_slice(path[index].after(grammar));
    }
    [before, after]
}
