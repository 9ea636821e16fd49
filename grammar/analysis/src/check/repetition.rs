//! Finds repetitions that can go round without reading a token, such as `(a?)*`.

use ll1_syntax::map::Set;

use super::problem::{Problem, ProblemKind};
use crate::graph::Components;
use crate::model::{Operation, RuleKind, Symbol};
use crate::table::Table;

/// One error at the operator of each.
pub(super) fn find(written: &Table) -> Vec<Problem> {
    let (grammar, sets) = (&written.grammar, &written.sets);
    // The rules that one list is lowered to have one span, and end in calls to one another.
    let mut free_moves = grammar.rules.map(|_| Vec::new());
    for production in grammar.productions.values() {
        let rule = &grammar.rules[production.rule];
        if matches!(rule.kind, RuleKind::Items | RuleKind::More)
            && let [before @ .., Symbol::Rule(next)] = &production.symbols[..]
            && grammar.rules[*next].span == rule.span
            && sets.all_nullable(before)
        {
            free_moves[production.rule].push(*next);
        }
    }
    let (mut errors, mut reported) = (Vec::new(), Set::new());
    for cycle in Components::new(&free_moves).cycles() {
        let (mut operator, mut empty_parts) = (None, Vec::new());
        for &rule in &cycle {
            for production in grammar.productions_of(rule) {
                if production.symbols.is_empty() {
                    operator = operator.or(Some(production.span));
                } else if production.symbols.len() > 1
                    && sets.all_nullable(&production.symbols)
                    && let Some(step) = production.symbol_steps().next()
                    && let Operation::Rule(part, _) = step.operation
                {
                    empty_parts.push((step.span, part));
                }
            }
        }
        let rule = cycle[0];
        if let Some(operator) = operator
            && reported.insert(grammar.rules[rule].span)
        {
            let kind = ProblemKind::EmptyRepetition { rule, empty_parts };
            errors.push(Problem::new(operator, kind));
        }
    }
    errors
}
