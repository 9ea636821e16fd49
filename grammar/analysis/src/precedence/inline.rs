//! Brings operators that are written in other rules into the rule of their operands.
//!
//! ```text
//! E -> Bin<"+"> | Neg | id        becomes        E -> E "+" E | "-" E | id
//! Bin<O> -> E O E
//! Neg -> "-" E
//! ```
//!
//! Such a rule, which is the whole of an alternative of `E` or of another like it, is a *wrapper*.
//! Its nodes and actions are steps of its productions, so they come along.

use super::can_have_operators;
use super::levels::{Levels, Position};
use crate::graph::{self, Components};
use crate::lower::MAX_ITEMS;
use crate::model::{
    Grammar, IdVec, MinPrecedence, Operation, Production, Rule, RuleId, RuleKind, Symbol, Variables,
};
use crate::rewrite::splice;

/// Inlines the wrappers of every rule that then has operators.
pub(super) fn inline_operators(grammar: &mut Grammar, levels: &Levels<'_>) {
    let source = grammar.clone();
    // For each rule, those that are the whole of one of its alternatives, and those that hold
    // operators on it.
    let mut whole = source.rules.map(|_| Vec::new());
    let mut holders = whole.clone();
    for production in source.productions.values() {
        match production.symbols[..] {
            [Symbol::Rule(callee)] => whole[production.rule].push(callee),
            [first, .., last] => {
                for operand in [first.rule(), last.rule()].into_iter().flatten() {
                    if operand != production.rule && is_ranked(&source, production, operand, levels)
                    {
                        holders[operand].push(production.rule);
                    }
                }
            }
            _ => {}
        }
    }
    let (cycles, callers) = (Components::new(&whole), graph::reversed(&whole));
    for (rule, holders) in holders.iter() {
        if holders.is_empty() || whole[rule].is_empty() || !can_have_operators(&source, rule) {
            continue;
        }
        let mut is_wrapper = callers.reachable(holders.clone());
        for other in source.rules.ids() {
            is_wrapper[other] = is_wrapper[other]
                && other != rule
                && !cycles.is_cyclic(other)
                && can_inline(&source, other, rule);
        }
        let productions = inlined(grammar, &source, rule, &is_wrapper, levels);
        if productions
            .iter()
            .any(|production| levels.govern(rule, production))
        {
            grammar.replace(rule, productions);
        }
    }
}

/// Whether `production`, of another rule, is an operator on `operand` that precedence is to rank.
///
/// An infix operator with no level is, so that this is reported, unless `#[rewrite]` may deal with
/// its left recursion.
fn is_ranked(
    grammar: &Grammar,
    production: &Production,
    operand: RuleId,
    levels: &Levels<'_>,
) -> bool {
    Position::of(production, operand).is_some_and(|at| levels.has_level(production, at))
        || (!grammar.rules[operand].rewrite && levels.govern(operand, production))
}

/// Whether the productions of `wrapper` mean the same in `rule`. They do not if `wrapper` has
/// operators of its own, or a guard that would come to choose among the operands of `rule`.
fn can_inline(grammar: &Grammar, wrapper: RuleId, rule: RuleId) -> bool {
    let can_move = |production: &Production| {
        let first = production.symbols.first().and_then(|symbol| symbol.rule());
        first != Some(wrapper) && (production.guard.is_none() || first == Some(rule))
    };
    (can_have_operators(grammar, wrapper) || grammar.rules[wrapper].kind == RuleKind::Group)
        && grammar.productions_of(wrapper).all(can_move)
}

/// The productions of `rule` in `source`, with the operators of its wrappers in their place.
fn inlined(
    grammar: &mut Grammar,
    source: &Grammar,
    rule: RuleId,
    is_wrapper: &IdVec<RuleId, bool>,
    levels: &Levels<'_>,
) -> Vec<Production> {
    let wrapper_of = |production: &Production| match production.symbols[..] {
        [Symbol::Rule(callee)] if is_wrapper[callee] => Some(callee),
        _ => None,
    };
    let moves = |production: &Production| match Position::of(production, rule) {
        Some(Position::Prefix) => levels.has_level(production, Position::Prefix),
        Some(Position::Infix | Position::Postfix) => true,
        None => wrapper_of(production).is_some(),
    };
    let mut variables = Variables::default();
    let (mut pending, mut done) = (Vec::new(), Vec::new());
    for production in source.productions_of(rule) {
        pending.push(variables.load(source, production, &[]));
    }
    pending.reverse();
    while let Some(mut host) = pending.pop() {
        let Some(wrapper) = wrapper_of(&host).filter(|&wrapper| {
            done.len() <= MAX_ITEMS && (host.guard.is_none() || takes_guard(source, wrapper))
        }) else {
            done.push(host.renumbered(&[]));
            continue;
        };
        let (mut moved, mut staying) = (Vec::new(), Vec::new());
        for callee in source.productions_of(wrapper) {
            if moves(callee) {
                moved.push(Production {
                    span: callee.span,
                    level: callee.level.or(host.level),
                    operand_level: callee.operand_level.or(host.operand_level),
                    ..splice::inline(source, &mut variables, &host, callee)
                });
            } else {
                staying.push(callee.clone());
            }
        }
        if !staying.is_empty() {
            let rest = copy_with(grammar, wrapper, staying);
            let call = splice::pending(&host);
            host.steps[call].operation = Operation::Rule(rest, MinPrecedence::None);
            done.push(host.renumbered(&[]));
        }
        pending.extend(moved.into_iter().rev());
    }
    done
}

/// Whether a guard on a use of `wrapper` can go with its production: there is one, and it has none.
fn takes_guard(grammar: &Grammar, wrapper: RuleId) -> bool {
    match grammar.rules[wrapper].productions[..] {
        [only] => grammar.productions[only].guard.is_none(),
        _ => false,
    }
}

/// A rule like `wrapper` with only these productions.
fn copy_with(grammar: &mut Grammar, wrapper: RuleId, productions: Vec<Production>) -> RuleId {
    let copy = grammar.rules.push(Rule {
        name: format!("{}@operand", grammar.rules[wrapper].name),
        ..super::middle::empty_copy(grammar, wrapper)
    });
    grammar.replace(copy, productions);
    copy
}
