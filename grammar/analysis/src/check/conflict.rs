//! Gathers the conflicting cells of a table by the productions that they hold.

use std::fmt;

use ll1_syntax::map::Map;

use crate::graph::Components;
use crate::model::{ProductionId, RuleId, Symbol, TokenSet};
use crate::table::Table;

/// Productions of one rule that the next token does not choose between.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// Why they conflict.
    pub kind: ConflictKind,
    /// Their rule, which may be a part of a written one.
    pub rule: RuleId,
    /// The tokens on which they conflict. Left recursion can have none.
    pub tokens: TokenSet,
    /// The productions, in order.
    pub productions: Vec<ProductionId>,
}

/// The kinds of [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Two productions can start with the same token, or can both be empty.
    FirstFirst,
    /// A token can start one production and follow another that is empty.
    FirstFollow,
    /// A production can start with its own rule.
    LeftRecursion,
}

/// The conflicts between the `counted` productions. None is marked as left recursion.
pub fn conflicts(table: &Table, counted: &dyn Fn(ProductionId) -> bool) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    let mut indices = Map::new();
    for cell in table.conflicts() {
        let mut productions = cell.productions.clone();
        productions.retain(|&id| counted(id));
        if productions.len() < 2 {
            continue;
        }
        let known = indices.get(&productions).copied();
        let index = known.unwrap_or(conflicts.len());
        if known.is_none() {
            indices.insert(productions.clone(), index);
            conflicts.push(Conflict {
                kind: ConflictKind::FirstFollow,
                rule: cell.rule,
                tokens: TokenSet::default(),
                productions,
            });
        }
        conflicts[index].tokens.insert(cell.token);
    }
    for conflict in &mut conflicts {
        if conflict.nullable(table).len() > 1 || !conflict.shared_starts(table).is_empty() {
            conflict.kind = ConflictKind::FirstFirst;
        }
    }
    conflicts
}

/// Whether the production can start with a rule that can start with the production's own.
/// `corners` are the components of [the left corners](crate::sets::Sets::left_corners).
pub fn is_left_recursive(table: &Table, corners: &Components<RuleId>, id: ProductionId) -> bool {
    let production = &table.grammar.productions[id];
    for symbol in table.sets.leading(&production.symbols) {
        if matches!(*symbol, Symbol::Rule(rule) if corners.together(rule, production.rule)) {
            return true;
        }
    }
    false
}

impl Conflict {
    /// The production that an error points at: the empty one, or else the second.
    pub fn primary(&self, table: &Table) -> ProductionId {
        match self.nullable(table)[..] {
            [empty] if self.kind == ConflictKind::FirstFollow => empty,
            [_, empty, ..] => empty,
            _ => self.productions[1],
        }
    }

    /// Those of its tokens that can start two of its productions.
    pub fn shared_starts(&self, table: &Table) -> TokenSet {
        let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
        for &id in &self.productions {
            let first = table.sets.first_of(&table.grammar.productions[id].symbols);
            shared |= &(&seen & &first);
            seen |= &first;
        }
        &shared & &self.tokens
    }

    /// Those of its productions that derive ε.
    fn nullable(&self, table: &Table) -> Vec<ProductionId> {
        let mut nullable = Vec::new();
        for &id in &self.productions {
            let symbols = &table.grammar.productions[id].symbols;
            if table.sets.all_nullable(symbols) {
                nullable.push(id);
            }
        }
        nullable
    }
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::LeftRecursion => "left recursion",
        })
    }
}
