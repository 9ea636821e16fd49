//! A grammar whose calls carry floors in; a plain one out, with a copy of a rule for each floor.
//!
//! The table machine then needs no notion of precedence: `E@3` is `E` with only the operators of
//! level 3 and above.

use std::collections::HashMap;

use crate::lower::MAX_ITEMS;
use crate::model::{Floor, Grammar, Operation, Rule, RuleId, RuleKind, TokenSet};
use crate::table::Table;

/// Spells out the floors of `table`'s grammar, if it has any. It stops short once it has passed
/// [`MAX_ITEMS`].
pub fn spell_out_floors(table: &Table) -> Option<Grammar> {
    let source = &table.grammar;
    source
        .rules
        .values()
        .find(|rule| rule.kind == RuleKind::Operators)?;
    let mut grammar = source.clone();
    let mut copies = HashMap::new();
    let mut pending: Vec<(RuleId, RuleId, u16)> =
        source.rules.ids().map(|rule| (rule, rule, 0)).collect();
    let mut done = 0;
    while let Some(&(copy, original, floor)) = pending.get(done) {
        done += 1;
        let mut productions = Vec::new();
        let mut kept = source.rules[original].productions.clone();
        kept.retain(|&id| source.productions[id].level.is_none_or(|it| it >= floor));
        let mut taken = TokenSet::default();
        kept.iter().for_each(|&id| taken |= &table.predicted[id]);
        for id in kept {
            let mut production = source.productions[id].clone();
            if production.level.take().is_some() {
                // An operand takes every operator that it may, rather than leave it to its caller.
                production.prefer = Some(production.span);
            }
            // The copies have smaller FOLLOW sets, which must not reopen a settled choice. But a
            // token that was lost to an operator below the floor is left to the caller.
            production.excluded |= &(&(&table.select[id] - &table.predicted[id]) & &taken);
            for step in &mut production.steps {
                let Operation::Rule(callee, given) = step.operation else {
                    continue;
                };
                let floor = match given {
                    Floor::None => 0,
                    Floor::Inherited => floor,
                    Floor::Operand(level) | Floor::Fixed(level) => level,
                };
                let callee = if floor <= 1 || grammar.productions.len() > 2 * MAX_ITEMS {
                    callee
                } else {
                    *copies.entry((callee, floor)).or_insert_with(|| {
                        let copy = grammar.rules.push(copy_of(&source.rules[callee], floor));
                        pending.push((copy, callee, floor));
                        copy
                    })
                };
                step.operation = Operation::Rule(callee, Floor::None);
            }
            productions.push(production);
        }
        grammar.replace(copy, productions);
    }
    grammar.compact();
    Some(grammar)
}

fn copy_of(rule: &Rule, floor: u16) -> Rule {
    Rule {
        name: format!("{}@{floor}", rule.name),
        kind: RuleKind::Rewritten,
        productions: Vec::new(),
        ..rule.clone()
    }
}
