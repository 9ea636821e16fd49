//! Collects the productions and the conflicts of one cycle of left recursion.

use super::conflict::{Conflict, ConflictKind, is_left_recursive};
use super::problem::Cycle;
use crate::graph::Components;
use crate::model::{IdVec, RuleId, Symbol, TokenSet};
use crate::table::Table;

/// The most conflicts that are kept for one cycle. Each costs a search for an ambiguity.
const MAX_CONFLICTS: usize = 3;

/// The cycle of `rules`, which are a component of `corners`.
pub(super) fn cycle(
    table: &Table,
    corners: &Components<RuleId>,
    rules: &[RuleId],
    conflicts_of: &IdVec<RuleId, Vec<Conflict>>,
) -> Cycle {
    let is_recursive = |id: &_| is_left_recursive(table, corners, *id);
    let (mut productions, mut conflicts) = (Vec::new(), Vec::new());
    for &rule in rules {
        for id in &table.grammar.rules[rule].productions {
            if is_recursive(id) {
                productions.push(*id);
            }
        }
        for conflict in &conflicts_of[rule] {
            if conflicts.len() < MAX_CONFLICTS && conflict.productions.iter().any(is_recursive) {
                conflicts.push(conflict.clone());
            }
        }
    }
    match conflicts.first_mut() {
        Some(first) => first.kind = ConflictKind::LeftRecursion,
        None => conflicts.push(Conflict {
            kind: ConflictKind::LeftRecursion,
            rule: rules[0],
            tokens: TokenSet::default(),
            productions: vec![productions[0]],
        }),
    }
    // A nullable rule before the recursive symbol may be where two trees part.
    for &id in &productions {
        for symbol in table.sets.leading(&table.grammar.productions[id].symbols) {
            if let Symbol::Rule(rule) = *symbol
                && !corners.together(rule, rules[0])
            {
                let own = &conflicts_of[rule];
                let room = MAX_CONFLICTS - conflicts.len();
                conflicts.extend_from_slice(&own[..room.min(own.len())]);
            }
        }
    }
    Cycle {
        rules: rules.to_vec(),
        productions,
        conflicts,
    }
}
