//! An analysed grammar in; its mistakes out, without those that only follow from another.

use std::collections::{HashMap, HashSet, VecDeque};

use ll1_analysis::graph;
use ll1_analysis::graph::Components;
use ll1_analysis::model::{IdVec, ProductionId, RuleId, TokenSet};
use ll1_analysis::table::Table;
use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use super::conflict::{Conflict, ConflictKind, gather, is_left_recursive};
use super::recursion::{self, Cycle};
use super::words::Words;
use super::{clash, duplicate, preference, repetition, unproductive};
use crate::evidence::{Place, uses};

/// One mistake.
pub(super) enum Finding {
    /// One that needs no search to explain.
    Plain(Box<Diagnostic>),
    Clash(Rivalry),
    Cycle(Cycle),
}

/// A conflict, with the others that have the same rivals or the same cause.
pub(super) struct Rivalry {
    pub(super) conflict: Conflict,
    pub(super) echoes: Vec<Conflict>,
}

impl Finding {
    pub(super) fn span(&self, words: Words<'_>) -> Span {
        match self {
            Self::Plain(diagnostic) => diagnostic.primary.span,
            Self::Clash(it) => words.grammar.productions[clash::offender(words, &it.conflict)].span,
            Self::Cycle(cycle) => cycle.span(words),
        }
    }
}

/// Every error, in order of place.
pub(super) fn findings(syntax: &Syntax, words: Words<'_>) -> Vec<Finding> {
    let (table, grammar) = (words.table, words.grammar);
    let (mut plain, endless) = unproductive::check(words);
    let duplicates = duplicate::check(syntax, words);
    let copies: HashSet<_> = duplicates.iter().map(|it| it.primary.span).collect();
    plain.extend(duplicates);
    let (repetitions, loops) = repetition::check(words);
    plain.extend(repetitions);

    // Rewriting can spread a bad repetition over the whole of its rule.
    let spread: HashSet<_> = loops
        .iter()
        .filter(|&&rule| grammar.rules[rule].rewrite)
        .map(|&rule| words.owner(rule))
        .collect();
    let is_reported = |rule: RuleId| {
        loops.contains(&rule)
            || spread.contains(&words.owner(rule))
            || endless.contains(&words.owner(rule))
    };
    let left_corners = table.sets.left_corners(grammar);
    let corners = Components::new(&left_corners);
    let mut cycles = corners.cycles();
    let hiding = hiding_rules(table, &left_corners, &corners);
    cycles.retain(|cycle| !cycle.iter().all(|&rule| is_reported(rule)));

    let is_own_fault = |id: ProductionId| {
        let production = &grammar.productions[id];
        !is_reported(production.rule)
            && !copies.contains(&production.span)
            && !is_left_recursive(table, &corners, id)
    };
    let mut conflicts = gather(table, is_own_fault);
    conflicts.retain(|it| it.kind == ConflictKind::FirstFirst || !hiding[it.rule]);
    plain.extend(preference::shut_out(words, |id| {
        let rule = grammar.productions[id].rule;
        let rivals = &grammar.rules[rule].productions;
        is_own_fault(id)
            && !corners.is_cyclic(rule)
            && !hiding[rule]
            && (copies.is_empty() || rivals.iter().all(|&it| is_own_fault(it)))
    }));

    let mut found: Vec<_> = plain
        .into_iter()
        .map(|it| Finding::Plain(Box::new(it)))
        .collect();
    found.extend(
        recursion::cycles(words, &corners, cycles, |id| {
            !copies.contains(&grammar.productions[id].span)
        })
        .into_iter()
        .map(Finding::Cycle),
    );
    found.extend(rivalries(words, conflicts).into_iter().map(Finding::Clash));
    found.order_by(|finding| finding.span(words));
    found
}

/// The nullable rules that stand before the recursive symbol in a cycle, and those within them.
/// They are followed by their own first tokens only because of that cycle.
fn hiding_rules(
    table: &Table,
    left_corners: &IdVec<RuleId, Vec<RuleId>>,
    corners: &Components<RuleId>,
) -> IdVec<RuleId, bool> {
    let mut roots = Vec::new();
    for production in table
        .grammar
        .productions
        .values()
        .filter(|it| corners.is_cyclic(it.rule))
    {
        let leading = table.sets.leading(&production.symbols);
        let recursive = leading.iter().rposition(|it| {
            it.rule()
                .is_some_and(|rule| corners.together(rule, production.rule))
        });
        roots.extend(
            leading[..recursive.unwrap_or(0)]
                .iter()
                .filter_map(|it| it.rule()),
        );
    }
    let within = left_corners.map(|rules| {
        rules
            .iter()
            .copied()
            .filter(|&it| table.sets.nullable[it])
            .collect()
    });
    graph::reachable(&within, roots)
}

/// What two conflicts can have in common that makes them one mistake.
#[derive(PartialEq, Eq, Hash)]
enum Cause {
    /// The same written rivals, in instances of a template or in copies made by rewriting.
    Text(Vec<Span>),
    /// The same token, coming from one place after parts of one rule.
    Follower(RuleId, Option<Place>, TokenSet),
    /// The same rule, standing before one symbol that can start like several of its alternatives.
    Neighbour(RuleId, Place),
}

fn rivalries(words: Words<'_>, mut conflicts: Vec<Conflict>) -> Vec<Rivalry> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    let grammar = words.grammar;
    let uses = uses(grammar);
    conflicts.order_by(|it| (it.rule, usize::MAX - it.productions.len()));
    let mut rivalries: Vec<Rivalry> = Vec::new();
    let mut by_cause = HashMap::new();
    let mut by_rival: HashMap<ProductionId, Vec<usize>> = HashMap::new();
    let mut counts = grammar.rules.map(|_| 0);
    for conflict in conflicts
        .iter()
        .filter(|it| it.kind == ConflictKind::FirstFollow)
    {
        counts[conflict.rule] += 1;
    }
    for conflict in conflicts {
        let mut shared = HashMap::<usize, usize>::new();
        for &index in conflict
            .productions
            .iter()
            .filter_map(|id| by_rival.get(id))
            .flatten()
        {
            *shared.entry(index).or_default() += 1;
        }
        let mut causes = vec![Cause::Text(
            conflict
                .productions
                .iter()
                .map(|&id| grammar.productions[id].span)
                .collect(),
        )];
        if conflict.kind == ConflictKind::FirstFollow && grammar.rules[conflict.rule].kind.is_part()
        {
            let follower = follower(words, &uses, &conflict);
            causes.push(Cause::Follower(
                words.owner(conflict.rule),
                follower,
                conflict.tokens.clone(),
            ));
        }
        if conflict.kind == ConflictKind::FirstFollow && counts[conflict.rule] > 1 {
            let neighbour = neighbour(words, &uses, &conflict);
            causes.extend(neighbour.map(|place| Cause::Neighbour(conflict.rule, place)));
        }
        let same_rivals = shared
            .into_iter()
            .filter_map(|(index, count)| (count > 1).then_some(index))
            .min();
        match same_rivals.or_else(|| causes.iter().find_map(|cause| by_cause.get(cause).copied())) {
            Some(index) => rivalries[index].echoes.push(conflict),
            None => {
                by_cause.extend(causes.into_iter().map(|cause| (cause, rivalries.len())));
                for &id in &conflict.productions {
                    by_rival.entry(id).or_default().push(rivalries.len());
                }
                rivalries.push(Rivalry {
                    conflict,
                    echoes: Vec::new(),
                });
            }
        }
    }
    rivalries
}

/// The nearest place where the conflict's rule, or one that it ends, comes before its tokens.
fn neighbour(
    words: Words<'_>,
    uses: &IdVec<RuleId, Vec<Place>>,
    conflict: &Conflict,
) -> Option<Place> {
    let (grammar, sets) = (words.grammar, &words.table.sets);
    let (mut pending, mut seen) = (VecDeque::from([conflict.rule]), HashSet::new());
    while let Some(rule) = pending.pop_front() {
        for &place in &uses[rule] {
            let (after, outer) = (place.after(grammar), place.rule(grammar));
            if sets.first_of(after).intersects(&conflict.tokens) {
                return Some(place);
            }
            let passes_on =
                sets.all_nullable(after) && sets.follow[outer].intersects(&conflict.tokens);
            pending.extend((passes_on && seen.insert(outer)).then_some(outer));
        }
    }
    None
}

/// The last symbol in the conflict's own written rule that can bring its tokens; `None` if they
/// come from outside.
fn follower(
    words: Words<'_>,
    uses: &IdVec<RuleId, Vec<Place>>,
    conflict: &Conflict,
) -> Option<Place> {
    let (grammar, sets) = (words.grammar, &words.table.sets);
    let (mut pending, mut seen) = (vec![conflict.rule], HashSet::new());
    let mut last = None;
    while let Some(rule) = pending.pop() {
        if !grammar.rules[rule].kind.is_part() || !seen.insert(rule) {
            continue;
        }
        for &place in &uses[rule] {
            let after = place.after(grammar);
            let brings = sets
                .leading(after)
                .iter()
                .rposition(|&it| sets.first_of(&[it]).intersects(&conflict.tokens));
            last = last.or(brings.map(|offset| Place {
                position: place.position + 1 + offset,
                ..place
            }));
            pending.extend(sets.all_nullable(after).then(|| place.rule(grammar)));
        }
    }
    last
}
