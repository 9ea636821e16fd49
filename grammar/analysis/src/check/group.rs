//! Makes one error of the conflicts that one change would fix.

use ll1_syntax::map::Map;
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use super::conflict::{Conflict, ConflictKind};
use super::problem::{Problem, ProblemKind};
use crate::model::{IdVec, RuleId, TokenSet};
use crate::position::{Position, uses};
use crate::table::Table;

/// What two conflicts can have in common, beside two of their productions.
#[derive(PartialEq, Eq, Hash)]
enum Cause {
    /// The same written alternatives, in instances of a template or in copies made by rewriting.
    Text(Vec<Span>),
    /// The same tokens, coming from one symbol after parts of one rule: `a? a? a`.
    Follower(RuleId, Option<Position>, TokenSet),
    /// The same rule, standing before one symbol that can start like several of its alternatives.
    Neighbour(RuleId, Position),
}

type Uses = IdVec<RuleId, Vec<Position>>;

/// One error for each group. Its first conflict is the one with the most productions.
pub(super) fn by_cause(table: &Table, mut conflicts: Vec<Conflict>) -> Vec<Problem> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    let grammar = &table.grammar;
    let uses = uses(grammar);
    conflicts.order_by(|conflict| (conflict.rule, usize::MAX - conflict.productions.len()));
    let mut follow_conflicts = grammar.rules.map(|_| 0);
    for conflict in &conflicts {
        follow_conflicts[conflict.rule] += usize::from(conflict.kind == ConflictKind::FirstFollow);
    }

    let mut groups: Vec<Vec<Conflict>> = Vec::new();
    let mut by_cause = Map::new();
    let mut by_production = grammar.productions.map(|_| Vec::new());
    for conflict in conflicts {
        let causes = causes(table, &uses, &conflict, follow_conflicts[conflict.rule] > 1);
        let mut sharing = Vec::new();
        for &id in &conflict.productions {
            sharing.extend_from_slice(&by_production[id]);
        }
        let mut known = least_repeated(sharing);
        for cause in &causes {
            known = known.or(by_cause.get(cause).copied());
        }
        if let Some(index) = known {
            groups[index].push(conflict);
            continue;
        }
        for cause in causes {
            by_cause.insert(cause, groups.len());
        }
        for &id in &conflict.productions {
            by_production[id].push(groups.len());
        }
        groups.push(vec![conflict]);
    }

    let mut errors = Vec::new();
    for group in groups {
        let mut cells = Vec::new();
        for conflict in &group {
            for token in conflict.tokens.iter() {
                cells.push((conflict.rule, token));
            }
        }
        let span = grammar.productions[group[0].primary(table)].span;
        let kind = ProblemKind::Conflicts(group);
        errors.push(Problem { span, kind, cells });
    }
    errors
}

/// The least number that comes twice.
fn least_repeated(mut numbers: Vec<usize>) -> Option<usize> {
    numbers.order_with(&usize::cmp);
    let second = (1..numbers.len()).find(|&index| numbers[index - 1] == numbers[index])?;
    Some(numbers[second])
}

fn causes(table: &Table, uses: &Uses, conflict: &Conflict, rule_has_several: bool) -> Vec<Cause> {
    let mut spans = Vec::new();
    for &id in &conflict.productions {
        spans.push(table.grammar.productions[id].span);
    }
    let mut causes = vec![Cause::Text(spans)];
    if conflict.kind == ConflictKind::FirstFollow {
        let rule = &table.grammar.rules[conflict.rule];
        if rule.kind.is_part() {
            let (follower, tokens) = (follower(table, uses, conflict), conflict.tokens.clone());
            causes.push(Cause::Follower(rule.owner, follower, tokens));
        }
        if rule_has_several && let Some(position) = neighbour(table, uses, conflict) {
            causes.push(Cause::Neighbour(conflict.rule, position));
        }
    }
    causes
}

/// The nearest position where the conflict's rule, or one that it ends, comes before its tokens.
fn neighbour(table: &Table, uses: &Uses, conflict: &Conflict) -> Option<Position> {
    let (grammar, sets) = (&table.grammar, &table.sets);
    let mut seen = grammar.rules.map(|_| false);
    let (mut rules, mut done) = (vec![conflict.rule], 0);
    while let Some(&rule) = rules.get(done) {
        done += 1;
        for &position in &uses[rule] {
            let (after, outer) = (position.after(grammar), position.rule(grammar));
            if sets.first_of(after).intersects(&conflict.tokens) {
                return Some(position);
            }
            let passes_on =
                sets.all_nullable(after) && sets.follow[outer].intersects(&conflict.tokens);
            if passes_on && !seen[outer] {
                seen[outer] = true;
                rules.push(outer);
            }
        }
    }
    None
}

/// The last symbol in the conflict's own written rule that can bring its tokens; `None` if they
/// come from outside.
fn follower(table: &Table, uses: &Uses, conflict: &Conflict) -> Option<Position> {
    let (grammar, sets) = (&table.grammar, &table.sets);
    let (mut pending, mut seen) = (vec![conflict.rule], Vec::new());
    while let Some(rule) = pending.pop() {
        if !grammar.rules[rule].kind.is_part() || seen.contains(&rule) {
            continue;
        }
        seen.push(rule);
        for &position in &uses[rule] {
            let after = position.after(grammar);
            for offset in (0..sets.leading(after).len()).rev() {
                if sets.first_of(&[after[offset]]).intersects(&conflict.tokens) {
                    let index = position.index + 1 + offset;
                    return Some(Position::new(position.production, index));
                }
            }
            if sets.all_nullable(after) {
                pending.push(position.rule(grammar));
            }
        }
    }
    None
}
