//! Works out how many tokens of lookahead the productions of a conflict can share.
//!
//! This is the strong LL(k) condition: FIRST_k(α FOLLOW_k(A)) and FIRST_k(β FOLLOW_k(A)) are
//! disjoint. It takes no account of what came before, so a guard that reads k tokens can make the
//! choice. Those sets are too large to build. Instead each production has an Earley recogniser, and
//! only the tokens that two of them expect are tried.

use ll1_analysis::model::{Id, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use ll1_syntax::collect::CollectVec;
use ll1_syntax::order::OrderBy;

use super::survey::{Budget, Survey};

/// The most tokens of lookahead that are tried.
pub const MAX_LOOKAHEAD: usize = 4;

/// The origin of an item that began before the lookahead, in any context.
const OUTSIDE: usize = MAX_LOOKAHEAD;

#[derive(Clone, Copy)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

impl Item {
    fn new(production: ProductionId, dot: usize, origin: usize) -> Self {
        Self {
            production,
            dot,
            origin,
        }
    }

    fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }
}

/// One Earley set, without its finished items.
#[derive(Default)]
struct Set {
    /// The items before a rule, in order of that rule.
    waiting: Vec<(RuleId, Item)>,
    scanning: Vec<(TokenId, Item)>,
    expected: TokenSet,
}

impl Survey<'_> {
    /// The length of the longest lookahead that starts with one of `tokens` and fits two
    /// `productions`, up to [`MAX_LOOKAHEAD`]. `None` if the steps ran out.
    pub(super) fn shared_lookahead(
        &self,
        productions: &[ProductionId],
        tokens: &TokenSet,
        budget: &mut Budget,
    ) -> Option<usize> {
        let mut charts = Vec::new();
        for &production in productions {
            let rule = self.table.grammar.productions[production].rule;
            self.contexts.length(rule)?;
            if self.shortest.length_of_production(production).is_some() {
                let item = Item::new(production, 0, OUTSIDE);
                charts.push(vec![self.close(&[], vec![item], budget)?]);
            }
        }
        self.longest(charts.iter_mut().collect_vec(), Some(tokens), budget)
    }

    /// Calls itself at most [`MAX_LOOKAHEAD`] deep.
    fn longest(
        &self,
        mut charts: Vec<&mut Vec<Set>>,
        only: Option<&TokenSet>,
        budget: &mut Budget,
    ) -> Option<usize> {
        let read = charts.first().map_or(0, |chart| chart.len() - 1);
        let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
        for chart in &charts {
            shared |= &(&seen & &chart[read].expected);
            seen |= &chart[read].expected;
        }
        if let Some(only) = only {
            shared = &shared & only;
        }
        if shared.is_empty() {
            return Some(read);
        }
        if read + 1 == MAX_LOOKAHEAD || shared.contains(self.table.grammar.end()) {
            return Some(MAX_LOOKAHEAD);
        }
        let mut longest = 0;
        for token in shared.iter() {
            let mut live = Vec::new();
            for chart in &mut charts {
                if !chart[read].expected.contains(token) {
                    continue;
                }
                budget.spend(chart[read].scanning.len() / 16)?;
                let mut scanned = Vec::new();
                for &(expected, item) in &chart[read].scanning {
                    if expected == token {
                        scanned.push(item.advanced());
                    }
                }
                let set = self.close(chart, scanned, budget)?;
                chart.push(set);
                live.push(&mut **chart);
            }
            longest = longest.max(self.longest(live, None, budget)?);
            if longest == MAX_LOOKAHEAD {
                break;
            }
            for chart in &mut charts {
                chart.truncate(read + 1);
            }
        }
        Some(longest)
    }

    /// The set that comes after `earlier` and holds `pending`.
    fn close(&self, earlier: &[Set], mut pending: Vec<Item>, budget: &mut Budget) -> Option<Set> {
        let grammar = &self.table.grammar;
        let here = earlier.len();
        let mut set = Set::default();
        // Each holds one bit for each origin.
        let mut added = vec![0_u8; self.items[grammar.productions.len()]];
        let mut handled = vec![0_u8; grammar.rules.len()];
        let is_new = |bits: &mut u8, origin: usize| {
            std::mem::replace(bits, *bits | 1 << origin) >> origin & 1 == 0
        };
        budget.spend(1 + added.len() / 1024)?;
        while let Some(item) = pending.pop() {
            budget.spend(1)?;
            if !is_new(
                &mut added[self.items[item.production.index()] + item.dot],
                item.origin,
            ) {
                continue;
            }
            let production = &grammar.productions[item.production];
            match production.symbols.get(item.dot) {
                Some(&Symbol::Token(token)) => {
                    set.expected.insert(token);
                    set.scanning.push((token, item));
                }
                Some(&Symbol::Rule(rule)) => {
                    set.waiting.push((rule, item));
                    if self.table.sets.nullable[rule] {
                        pending.push(item.advanced());
                    }
                    if is_new(&mut handled[rule.index()], here) {
                        for &id in &grammar.rules[rule].productions {
                            if self.shortest.length_of_production(id).is_some() {
                                pending.push(Item::new(id, 0, here));
                            }
                        }
                    }
                }
                // The items that wait for an empty rule have already stepped over it.
                None if item.origin == here => {}
                None if !is_new(&mut handled[production.rule.index()], item.origin) => {}
                None if item.origin == OUTSIDE => {
                    if grammar.entries.contains(&production.rule) {
                        set.expected.insert(grammar.end());
                    }
                    for position in &self.uses[production.rule] {
                        pending.push(Item::new(position.production, position.index + 1, OUTSIDE));
                    }
                }
                None => {
                    let waiting = &earlier[item.origin].waiting;
                    let first = waiting.partition_point(|entry| entry.0 < production.rule);
                    for &(rule, caller) in &waiting[first..] {
                        if rule != production.rule {
                            break;
                        }
                        pending.push(caller.advanced());
                    }
                }
            }
        }
        set.waiting.order_by(|entry| entry.0);
        Some(set)
    }
}
