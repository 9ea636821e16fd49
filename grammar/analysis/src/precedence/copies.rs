//! Copies each rule for every minimum precedence with which it is called.
//!
//! The table machine then needs no notion of precedence: `E@3` is `E` with only the operators of
//! level 3 and above.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Map;

use crate::lower::MAX_ITEMS;
use crate::model::{
    Grammar, MinPrecedence, Operation, Production, Rule, RuleId, RuleKind, TokenSet,
};
use crate::table::Table;

/// The grammar of `table` with no minimum precedence in any call, if it has operators. It stops
/// short once it has passed [`MAX_ITEMS`].
pub fn copy_for_each_minimum(table: &Table) -> Option<Grammar> {
    let source = &table.grammar;
    if !source
        .rules
        .values()
        .any(|rule| rule.kind == RuleKind::Operators)
    {
        return None;
    }
    let mut grammar = source.clone();
    let mut copies = Map::new();
    let mut pending = source.rules.ids().map(|rule| (rule, rule, 0)).collect_vec();
    let mut done = 0;
    while let Some(&(copy, original, minimum)) = pending.get(done) {
        done += 1;
        let mut productions = productions_from_level(table, original, minimum);
        for step in productions
            .iter_mut()
            .flat_map(|production| &mut production.steps)
        {
            let Operation::Rule(callee, passed) = &mut step.operation else {
                continue;
            };
            let level = match std::mem::replace(passed, MinPrecedence::None) {
                MinPrecedence::None => 0,
                MinPrecedence::Inherited => minimum,
                MinPrecedence::Operand(level) | MinPrecedence::Fixed(level) => level,
            };
            if level > 1 && grammar.productions.len() <= 2 * MAX_ITEMS {
                let original = *callee;
                *callee = *copies.get_or_insert_with((original, level), |_| {
                    let copy = grammar.rules.push(empty_copy(source, original, level));
                    pending.push((copy, original, level));
                    copy
                });
            }
        }
        grammar.replace(copy, productions);
    }
    grammar.compact();
    Some(grammar)
}

/// The productions of `rule`, without the operators below `minimum`.
fn productions_from_level(table: &Table, rule: RuleId, minimum: u16) -> Vec<Production> {
    let source = &table.grammar;
    let mut kept = source.rules[rule].productions.clone();
    kept.retain(|&id| {
        source.productions[id]
            .level
            .is_none_or(|level| level >= minimum)
    });
    let mut taken = TokenSet::default();
    for &id in &kept {
        taken |= &table.predicted[id];
    }
    let mut productions = Vec::new();
    for id in kept {
        let mut production = source.productions[id].clone();
        if production.level.take().is_some() {
            // An operand takes every operator that it may, rather than leave it to its caller.
            production.prefer = Some(production.span);
        }
        // The copies have smaller FOLLOW sets, which must not reopen a settled choice. But a token
        // that was lost to an operator below the minimum is left to the caller.
        let lost = &table.select[id] - &table.predicted[id];
        production.excluded |= &(&lost & &taken);
        productions.push(production);
    }
    productions
}

fn empty_copy(grammar: &Grammar, original: RuleId, level: u16) -> Rule {
    let rule = &grammar.rules[original];
    Rule {
        name: format!("{}@{level}", rule.name),
        kind: RuleKind::Rewritten,
        productions: Vec::new(),
        copy_of: Some(original),
        ..rule.clone()
    }
}
