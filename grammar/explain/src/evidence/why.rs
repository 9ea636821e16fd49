//! A member of a set in; the shortest chain of productions that puts it there out.
//!
//! Each function gives `None` if the member is not in the set.

use std::collections::VecDeque;

use ll1_analysis::model::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use ll1_analysis::table::Table;
use ll1_syntax::source::Span;

use super::{Place, Shortest};

/// One use of the definition of nullable, FIRST or FOLLOW.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// The production can start with the symbol at this place.
    Starts(Place),
    /// The production can end with the rule at this place.
    Ends(Place),
    /// The rule at the first place can come straight before the symbol at the second.
    Precedes(Place, Place),
    /// The rule is an entry point, so the end of input follows it.
    Entry(RuleId),
    /// The production derives ε.
    Empty(ProductionId),
}

/// Why `rule` derives ε: one of its productions, then one for each rule that those mention.
pub fn nullable(table: &Table, rule: RuleId) -> Option<Vec<Link>> {
    let grammar = &table.grammar;
    let shortest = table.sets.nullable[rule].then(|| Shortest::new(grammar))?;
    let mut seen = grammar.rules.map(|_| false);
    let (mut chain, mut queue) = (Vec::new(), VecDeque::from([rule]));
    while let Some(rule) = queue.pop_front() {
        if !std::mem::replace(&mut seen[rule], true) {
            let production = shortest.production(rule)?;
            chain.push(Link::Empty(production));
            queue.extend(grammar.productions[production].rules());
        }
    }
    Some(chain)
}

/// Why `token` is in FIRST of `rule`.
pub fn first(table: &Table, rule: RuleId, token: TokenId) -> Option<Vec<Link>> {
    let productions = table.grammar.rules[rule].productions.iter();
    starts(
        table,
        productions.flat_map(|&id| leading(table, id, 0)),
        token,
    )
}

/// Why `token` is in FOLLOW of `rule`. The chain keeps to reachable rules if any chain does.
pub fn follow(table: &Table, rule: RuleId, token: TokenId) -> Option<Vec<Link>> {
    let reachable = table.grammar.reachable();
    follow_within(table, rule, token, |rule| reachable[rule])
        .or_else(|| follow_within(table, rule, token, |_| true))
}

/// Why `token` is in SELECT of `production`.
pub fn select(table: &Table, production: ProductionId, token: TokenId) -> Option<Vec<Link>> {
    if !table.select[production].contains(token) {
        return None;
    }
    starts(table, leading(table, production, 0), token).or_else(|| {
        let mut chain = follow(table, table.grammar.productions[production].rule, token)?;
        chain.insert(0, Link::Empty(production));
        Some(chain)
    })
}

impl Link {
    /// The production that it rests on.
    pub fn production(self) -> Option<ProductionId> {
        match self {
            Self::Starts(place) | Self::Ends(place) | Self::Precedes(place, _) => {
                Some(place.production)
            }
            Self::Empty(production) => Some(production),
            Self::Entry(_) => None,
        }
    }

    /// Where to see it in the grammar's text.
    pub fn span(self, grammar: &Grammar) -> Span {
        match self {
            Self::Starts(place) | Self::Ends(place) => place.span(grammar),
            Self::Precedes(place, next) => place.span(grammar).to(next.span(grammar)),
            Self::Empty(production) => grammar.productions[production].span,
            Self::Entry(rule) => grammar.rules[rule].span,
        }
    }

    /// The link in words, with its production: ``"`T` can end `E`, in `E -> T E'`"``.
    pub fn describe(self, grammar: &Grammar) -> String {
        let symbol = |place: Place| grammar.name(place.symbol(grammar));
        let rule = |id: ProductionId| &grammar.rules[grammar.productions[id].rule].name;
        let (fact, id) = match self {
            Self::Starts(at) => (
                format!("`{}` can start with `{}`", rule(at.production), symbol(at)),
                at.production,
            ),
            Self::Ends(at) => (
                format!("`{}` can end `{}`", symbol(at), rule(at.production)),
                at.production,
            ),
            Self::Precedes(at, next) => (
                format!(
                    "`{}` can come straight before `{}`",
                    symbol(at),
                    symbol(next)
                ),
                at.production,
            ),
            Self::Empty(id) => (format!("`{}` can be empty", rule(id)), id),
            Self::Entry(rule) => {
                return format!(
                    "parsing starts at `{}`, so the end of input follows it",
                    grammar.rules[rule].name
                );
            }
        };
        let names: Vec<_> = grammar.productions[id]
            .symbols
            .iter()
            .map(|&it| grammar.name(it))
            .collect();
        let right = if names.is_empty() {
            "ε".to_owned()
        } else {
            names.join(" ")
        };
        format!("{fact}, in `{} -> {right}`", rule(id))
    }
}

/// The places that can come first in `production` from position `from` on.
pub(crate) fn leading(
    table: &Table,
    production: ProductionId,
    from: usize,
) -> impl Iterator<Item = Place> + use<> {
    let count = table
        .sets
        .leading(&table.grammar.productions[production].symbols[from..])
        .len();
    (from..from + count).map(move |position| Place {
        production,
        position,
    })
}

/// The shortest chain of [`Link::Starts`] from one of `places` down to `token`.
fn starts(table: &Table, places: impl Iterator<Item = Place>, token: TokenId) -> Option<Vec<Link>> {
    let path = descend(table, places, Symbol::Token(token), |rule| {
        table.sets.first[rule].contains(token)
    })?;
    Some(path.into_iter().map(Link::Starts).collect())
}

/// The shortest path of leading places from one of `places` to `goal`, through `allowed` rules.
pub(crate) fn descend(
    table: &Table,
    places: impl Iterator<Item = Place>,
    goal: Symbol,
    allowed: impl Fn(RuleId) -> bool,
) -> Option<Vec<Place>> {
    let grammar = &table.grammar;
    let mut seen = grammar.rules.map(|_| false);
    let mut found: Vec<_> = places.map(|place| (place, None)).collect();
    let mut index = 0;
    while let Some(&(place, _)) = found.get(index) {
        match place.symbol(grammar) {
            symbol if symbol == goal => return Some(path_to(&found, Some(index))),
            Symbol::Rule(rule) if allowed(rule) && !std::mem::replace(&mut seen[rule], true) => {
                let inner = grammar.rules[rule]
                    .productions
                    .iter()
                    .flat_map(|&id| leading(table, id, 0));
                found.extend(inner.map(|place| (place, Some(index))));
            }
            _ => {}
        }
        index += 1;
    }
    None
}

/// The places that lead to `found[last]`, each of which holds the index of the one before it.
fn path_to(found: &[(Place, Option<usize>)], last: Option<usize>) -> Vec<Place> {
    let indices = std::iter::successors(last, |&index| found[index].1);
    let mut path: Vec<_> = indices.map(|index| found[index].0).collect();
    path.reverse();
    path
}

fn follow_within(
    table: &Table,
    rule: RuleId,
    token: TokenId,
    allowed: impl Fn(RuleId) -> bool,
) -> Option<Vec<Link>> {
    let mut best: Option<Vec<Link>> = None;
    for_each_follow(table, rule, token, allowed, |chain| {
        if best.as_ref().is_none_or(|best| chain.len() < best.len()) {
            best = Some(chain);
        }
        best.as_ref().map_or(usize::MAX, Vec::len)
    });
    best
}

/// Calls `visit` with a chain for each place where `token` enters FOLLOW of `rule`, nearest first.
/// It gives the length from which chains are no longer wanted.
pub(crate) fn for_each_follow(
    table: &Table,
    rule: RuleId,
    token: TokenId,
    allowed: impl Fn(RuleId) -> bool,
    mut visit: impl FnMut(Vec<Link>) -> usize,
) {
    let grammar = &table.grammar;
    let uses = super::uses(grammar);
    let mut seen = grammar.rules.map(|_| false);
    seen[rule] = true;
    let (mut found, mut limit) = (Vec::new(), usize::MAX);
    let mut queue = VecDeque::from([(rule, None, 0)]);
    while let Some((ended, via, depth)) = queue.pop_front() {
        let ends = |found: &[_]| path_to(found, via).into_iter().map(Link::Ends);
        if token == grammar.end() && grammar.entries.contains(&ended) && depth + 1 < limit {
            limit = visit(ends(&found).chain([Link::Entry(ended)]).collect());
        }
        for &place in &uses[ended] {
            let outer = place.rule(grammar);
            if depth + 1 >= limit {
                return;
            }
            if !allowed(outer) || place.is_operand(grammar) {
                continue;
            }
            let next = leading(table, place.production, place.position + 1);
            if let Some(mut rest) = starts(table, next, token) {
                if let Link::Starts(next) = rest[0] {
                    rest[0] = Link::Precedes(place, next);
                }
                limit = visit(ends(&found).chain(rest).collect());
            }
            let passes_on = table.sets.all_nullable(place.after(grammar))
                && table.sets.follow[outer].contains(token);
            if passes_on && !std::mem::replace(&mut seen[outer], true) {
                queue.push_back((outer, Some(found.len()), depth + 1));
                found.push((place, via));
            }
        }
    }
}
