//! Finds preferences that settle nothing, and those that leave some alternative no input.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::{Map, Set};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use super::completion::completed;
use super::problem::{Problem, ProblemKind};
use crate::model::{
    Grammar, Id, IdVec, Operation, Production, ProductionId, RuleId, RuleKind, Step,
};
use crate::table::Table;

/// A warning for each preference whose alternative conflicts with no other.
pub(crate) fn find_idle_preferences(written: &Grammar, table: &Table) -> Vec<Problem> {
    let mut spared = Set::new();
    for cell in &table.conflict_cells {
        for &id in &cell.productions {
            spared.extend(table.grammar.productions[id].prefer);
        }
    }
    let reachable = written.reachable();
    for production in written.productions.values() {
        if !reachable[production.rule] {
            spared.extend(production.prefer);
        }
    }
    let mut warnings = Vec::new();
    for production in written.productions.values() {
        if let Some(span) = production.prefer
            && spared.insert(span)
        {
            warnings.push(Problem::new(span, ProblemKind::IdlePreference));
        }
    }
    warnings
}

/// An error for each `counted` alternative that loses every one of its tokens to a preference.
pub(super) fn find_never_chosen(
    table: &Table,
    counted: &dyn Fn(ProductionId) -> bool,
) -> Vec<Problem> {
    let productions = &table.grammar.productions;
    // A written choice has several productions in the instances of a template, or after rewriting.
    // They share a span, as do the empty and the other production of `X?`.
    let mut spared = [Set::new(), Set::new()];
    let half = |id: ProductionId| usize::from(productions[id].symbols.is_empty());
    for (id, production) in productions.iter() {
        if !table.predicted[id].is_empty() {
            spared[half(id)].insert(production.span);
        }
    }
    let mut errors = Vec::new();
    for cell in &table.conflict_cells {
        let Some(winner) = cell.winner else { continue };
        for &loser in &cell.productions {
            let span = productions[loser].span;
            if spared[half(loser)].insert(span) && counted(loser) {
                let kind = ProblemKind::NeverChosen { loser, winner };
                errors.push(Problem::new(span, kind));
            }
        }
    }
    errors
}

/// A warning for each alternative that the `machine` finishes in no input that it accepts. What is
/// used only within such an alternative draws no warning of its own.
pub(crate) fn find_uncompletable(written: &Grammar, machine: &Table) -> Vec<Problem> {
    let endings = Endings::new(machine);
    let mut is_used = written.rules.map(|_| false);
    let mut dead = Vec::new();
    for production in written.productions.values() {
        let Some(step) = last_step(written, production) else {
            continue;
        };
        let half = Endings::half(step);
        if endings.completed[half].contains(&step.span) {
            is_used[production.rule] = true;
        } else if let Some(&index) = endings.others[half].get(&step.span) {
            dead.push((production, step, ProductionId::new(index)));
        }
    }
    let calls = written.calls();
    let distances = distances(&calls, &written.entries);
    dead.order_by(|(production, ..)| (!is_used[production.rule], distances[production.rule]));

    let (mut warnings, mut reported) = (Vec::new(), Set::new());
    let mut is_covered = written.rules.map(|_| false);
    for (alternative, step, production) in dead {
        let rule = alternative.rule;
        // The productions of `X?` and `X*` have the operator's span, and it is `X` that is dead.
        let span = match written.rules[rule].kind {
            RuleKind::Optional | RuleKind::More if alternative.guard.is_none() => step.span,
            _ => alternative.span,
        };
        if is_covered[rule] || !reported.insert(span) {
            continue;
        }
        let kind = ProblemKind::Uncompletable { rule, production };
        warnings.push(Problem::new(span, kind));
        let mut pending = alternative.rules().collect_vec();
        while let Some(inner) = pending.pop() {
            if !is_used[inner] && !std::mem::replace(&mut is_covered[inner], true) {
                pending.extend_from_slice(&calls[inner]);
            }
        }
    }
    warnings
}

/// For each rule, the fewest calls that lead to it from an entry point.
fn distances(calls: &IdVec<RuleId, Vec<RuleId>>, entries: &[RuleId]) -> IdVec<RuleId, usize> {
    let mut distances = calls.map(|_| usize::MAX);
    for &entry in entries {
        distances[entry] = 0;
    }
    let (mut rules, mut done) = (entries.to_vec(), 0);
    while let Some(&rule) = rules.get(done) {
        done += 1;
        for &callee in &calls[rule] {
            if distances[callee] == usize::MAX {
                distances[callee] = distances[rule] + 1;
                rules.push(callee);
            }
        }
    }
    distances
}

/// The step by which a written alternative is known in the machine's table, wherever rewriting and
/// precedence have moved it: the one that closes its node, or in a group its last symbol.
fn last_step<'a>(written: &Grammar, production: &'a Production) -> Option<&'a Step> {
    let rule = &written.rules[production.rule];
    match rule.kind {
        RuleKind::Items => None,
        // Factoring keeps one of two equal symbols, so the other would seem never to be read.
        kind if kind.is_part() && rule.rewrite => None,
        kind if kind.is_part() => production.symbol_steps().next_back(),
        _ => production
            .steps
            .iter()
            .rfind(|step| Endings::half(step) == 1),
    }
}

/// The spans of the steps in the machine's reachable productions. An alternative of one symbol has
/// that symbol's span, so each field has one half for symbols and one for the closing of nodes.
#[derive(Default)]
struct Endings {
    /// Those in a production that some input completes.
    completed: [Set<Span>; 2],
    /// Those in another, with its index.
    others: [Map<Span, usize>; 2],
}

impl Endings {
    fn new(machine: &Table) -> Self {
        let (is_completed, reachable) = (completed(machine), machine.grammar.reachable());
        let mut endings = Self::default();
        for (id, production) in machine.grammar.productions.iter().rev() {
            for step in &production.steps {
                let half = Self::half(step);
                if half == 0 && step.symbol().is_none() {
                    continue;
                }
                if is_completed[id] {
                    endings.completed[half].insert(step.span);
                } else if reachable[production.rule] {
                    endings.others[half].insert(step.span, id.index());
                }
            }
        }
        endings
    }

    fn half(step: &Step) -> usize {
        usize::from(matches!(step.operation, Operation::Close(_)))
    }
}
