//! Finds the shortest chain of productions that puts a token in FOLLOW or SELECT.
//!
//! Each function gives `None` if the member is not in the set.

use ll1_analysis::model::{ProductionId, RuleId, Symbol, TokenId};
use ll1_analysis::position::{Position, uses};
use ll1_analysis::table::Table;

/// One use of the definition of nullable, FIRST or FOLLOW.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// The production can start with the symbol at this position.
    Starts(Position),
    /// The production can end with the rule at this position.
    Ends(Position),
    /// The rule at the first position can come straight before the symbol at the second.
    Precedes(Position, Position),
    /// The rule is an entry point, so the end of input follows it.
    Entry(RuleId),
    /// The production derives ε.
    Empty(ProductionId),
}

/// Why `token` is in FOLLOW of `rule`. The chain keeps to reachable rules if any chain does.
pub fn follow(table: &Table, rule: RuleId, token: TokenId) -> Option<Vec<Link>> {
    let reachable = table.grammar.reachable();
    follow_within(table, rule, token, &|rule| reachable[rule])
        .or_else(|| follow_within(table, rule, token, &|_| true))
}

/// Why `token` is in SELECT of `production`.
pub fn select(table: &Table, production: ProductionId, token: TokenId) -> Option<Vec<Link>> {
    if !table.select[production].contains(token) {
        return None;
    }
    starts(table, &leading(table, production, 0), token).or_else(|| {
        let mut chain = follow(table, table.grammar.productions[production].rule, token)?;
        chain.insert(0, Link::Empty(production));
        Some(chain)
    })
}

impl Link {
    /// The production that it rests on.
    pub fn production(self) -> Option<ProductionId> {
        match self {
            Self::Starts(position) | Self::Ends(position) | Self::Precedes(position, _) => {
                Some(position.production)
            }
            Self::Empty(production) => Some(production),
            Self::Entry(_) => None,
        }
    }
}

/// The positions that can come first in `production` from position `from` on.
pub fn leading(table: &Table, production: ProductionId, from: usize) -> Vec<Position> {
    let symbols = &table.grammar.productions[production].symbols[from..];
    let mut positions = Vec::new();
    for index in from..from + table.sets.leading(symbols).len() {
        positions.push(Position::new(production, index));
    }
    positions
}

/// The shortest chain of [`Link::Starts`] from one of `positions` down to `token`.
pub fn starts(table: &Table, positions: &[Position], token: TokenId) -> Option<Vec<Link>> {
    let can_start = |rule| table.sets.first[rule].contains(token);
    let mut chain = Vec::new();
    for position in descend(table, positions, Symbol::Token(token), &can_start)? {
        chain.push(Link::Starts(position));
    }
    Some(chain)
}

/// The shortest path of leading positions from one of `positions` to `goal`, through `allowed`
/// rules.
pub(crate) fn descend(
    table: &Table,
    positions: &[Position],
    goal: Symbol,
    allowed: &dyn Fn(RuleId) -> bool,
) -> Option<Vec<Position>> {
    let grammar = &table.grammar;
    let mut seen = grammar.rules.map(|_| false);
    let mut found = Vec::new();
    for &position in positions {
        found.push((position, None));
    }
    let mut index = 0;
    while let Some(&(position, _)) = found.get(index) {
        match position.symbol(grammar) {
            symbol if symbol == goal => return Some(path_to(&found, Some(index))),
            Symbol::Rule(rule) if allowed(rule) && !std::mem::replace(&mut seen[rule], true) => {
                for &id in &grammar.rules[rule].productions {
                    for inner in leading(table, id, 0) {
                        found.push((inner, Some(index)));
                    }
                }
            }
            _ => {}
        }
        index += 1;
    }
    None
}

/// The positions that lead to `found[last]`, each of which holds the index of the one before it.
fn path_to(found: &[(Position, Option<usize>)], mut last: Option<usize>) -> Vec<Position> {
    let mut path = Vec::new();
    while let Some(index) = last {
        path.push(found[index].0);
        last = found[index].1;
    }
    path.reverse();
    path
}

fn follow_within(
    table: &Table,
    rule: RuleId,
    token: TokenId,
    allowed: &dyn Fn(RuleId) -> bool,
) -> Option<Vec<Link>> {
    let mut best: Option<Vec<Link>> = None;
    for_each_follow(table, rule, token, allowed, &mut |chain| {
        if best.as_ref().is_none_or(|best| chain.len() < best.len()) {
            best = Some(chain);
        }
        best.as_ref().map_or(usize::MAX, Vec::len)
    });
    best
}

/// Calls `visit` with a chain for each position where `token` enters FOLLOW of `rule`, nearest
/// first. It gives the length from which chains are no longer wanted.
pub(crate) fn for_each_follow(
    table: &Table,
    rule: RuleId,
    token: TokenId,
    allowed: &dyn Fn(RuleId) -> bool,
    visit: &mut dyn FnMut(Vec<Link>) -> usize,
) {
    let grammar = &table.grammar;
    let uses = uses(grammar);
    let mut seen = grammar.rules.map(|_| false);
    seen[rule] = true;
    let (mut found, mut limit) = (Vec::new(), usize::MAX);
    let (mut ended_rules, mut done) = (vec![(rule, None, 0)], 0);
    while let Some(&(ended, via, depth)) = ended_rules.get(done) {
        done += 1;
        let ending_with = |found: &[_], rest: &[Link]| {
            let mut chain = Vec::new();
            for position in path_to(found, via) {
                chain.push(Link::Ends(position));
            }
            chain.extend_from_slice(rest);
            chain
        };
        if token == grammar.end() && grammar.entries.contains(&ended) && depth + 1 < limit {
            limit = visit(ending_with(&found, &[Link::Entry(ended)]));
        }
        for &position in &uses[ended] {
            let outer = position.rule(grammar);
            if depth + 1 >= limit {
                return;
            }
            if !allowed(outer) || position.is_operand(grammar) {
                continue;
            }
            let next = leading(table, position.production, position.index + 1);
            if let Some(mut rest) = starts(table, &next, token) {
                if let Link::Starts(next) = rest[0] {
                    rest[0] = Link::Precedes(position, next);
                }
                limit = visit(ending_with(&found, &rest));
            }
            let passes_on = table.sets.all_nullable(position.after(grammar))
                && table.sets.follow[outer].contains(token);
            if passes_on && !std::mem::replace(&mut seen[outer], true) {
                ended_rules.push((outer, Some(found.len()), depth + 1));
                found.push((position, via));
            }
        }
    }
}
