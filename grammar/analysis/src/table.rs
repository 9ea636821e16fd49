//! Builds the predict table, finds the cells that hold several productions, and classifies the
//! grammar.

use std::fmt;

use ll1_syntax::collect::CollectVec;
use ll1_syntax::order::OrderBy;

use crate::graph::Components;
use crate::model::{Grammar, IdVec, ProductionId, RuleId, RuleKind, Symbol, TokenId, TokenSet};
use crate::sets::Sets;

/// A grammar with its sets and predict table.
#[derive(Clone, Debug)]
pub struct Table {
    /// The grammar.
    pub grammar: Grammar,
    /// Nullable, FIRST and FOLLOW.
    pub sets: Sets,
    /// SELECT: the columns in which the textbook's table holds each production.
    pub select: IdVec<ProductionId, TokenSet>,
    /// SELECT without the tokens that a preference gave to another production.
    pub predicted: IdVec<ProductionId, TokenSet>,
    /// Every cell with more than one unguarded production, by rule and then by token.
    pub conflict_cells: Vec<ConflictCell>,
}

/// A cell with more than one unguarded production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConflictCell {
    /// The row.
    pub rule: RuleId,
    /// The column.
    pub token: TokenId,
    /// The conflicting alternatives, in order.
    pub productions: Vec<ProductionId>,
    /// The one that a preference chose. With none, the conflict is an error.
    pub winner: Option<ProductionId>,
}

/// The narrowest family that a grammar belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// LL(1), and every production begins with a token.
    SGrammar,
    /// LL(1), and every production begins with a token or is empty.
    QGrammar,
    /// No cell holds two productions, and no rule is left recursive.
    Ll1,
    /// Any other grammar, even if preferences or guards make it deterministic.
    NotLl1,
}

impl Table {
    /// Analyses `grammar`.
    pub fn new(grammar: Grammar) -> Self {
        let sets = Sets::new(&grammar);
        let select = grammar
            .productions
            .map(|production| sets.select(production));
        let mut table = Self {
            grammar,
            sets,
            predicted: select.clone(),
            select,
            conflict_cells: Vec::new(),
        };
        for rule in table.grammar.rules.ids() {
            table.find_conflicts(rule);
        }
        table
    }

    /// The productions in one cell of the textbook's table.
    pub fn cell(&self, rule: RuleId, token: TokenId) -> impl Iterator<Item = ProductionId> + '_ {
        let productions = self.grammar.rules[rule].productions.iter().copied();
        productions.filter(move |&id| self.select[id].contains(token))
    }

    /// The productions that a parser tries in one cell: the guarded ones in order, then the rest.
    pub fn choices(&self, rule: RuleId, token: TokenId) -> Vec<ProductionId> {
        let mut choices = self
            .cell(rule, token)
            .filter(|&id| self.predicted[id].contains(token))
            .collect_vec();
        choices.order_by(|&id| self.grammar.productions[id].guard.is_none());
        choices
    }

    /// The conflicts that no preference settles.
    pub fn conflicts(&self) -> impl Iterator<Item = &ConflictCell> {
        self.conflict_cells
            .iter()
            .filter(|cell| cell.winner.is_none())
    }

    /// The sets of rules that begin with one another.
    pub fn left_recursion(&self) -> Vec<Vec<RuleId>> {
        Components::new(&self.sets.left_corners(&self.grammar)).cycles()
    }

    /// Whether a parser can be driven by this table: no conflict and no left recursion.
    pub fn is_deterministic(&self) -> bool {
        self.conflicts().next().is_none() && self.left_recursion().is_empty()
    }

    /// The grammar's class.
    pub fn class(&self) -> Class {
        let mut class = Class::SGrammar;
        for rule in self.grammar.rules.values() {
            if !self.shared_tokens(&rule.productions).is_empty() {
                return Class::NotLl1;
            }
        }
        if !self.left_recursion().is_empty() {
            return Class::NotLl1;
        }
        for production in self.grammar.productions.values() {
            class = class.max(match production.symbols.first() {
                Some(Symbol::Token(_)) => Class::SGrammar,
                None => Class::QGrammar,
                Some(Symbol::Rule(_)) => Class::Ll1,
            });
        }
        class
    }

    /// The tokens that select more than one of `productions`.
    fn shared_tokens(&self, productions: &[ProductionId]) -> TokenSet {
        let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
        for &id in productions {
            shared |= &(&seen & &self.select[id]);
            seen |= &self.select[id];
        }
        shared
    }

    /// Records each conflict among the productions of `rule`, and lets preferences settle it.
    fn find_conflicts(&mut self, rule: RuleId) {
        let mut unguarded = self.grammar.rules[rule].productions.clone();
        unguarded.retain(|&id| self.grammar.productions[id].guard.is_none());
        for token in self.shared_tokens(&unguarded).iter() {
            let mut productions = Vec::new();
            for &id in &unguarded {
                if self.select[id].contains(token) {
                    productions.push(id);
                }
            }
            let winner = self.winner(rule, token, &productions);
            for &id in &productions {
                if winner.is_some_and(|winner| winner != id) {
                    self.predicted[id].remove(token);
                }
            }
            self.conflict_cells.push(ConflictCell {
                rule,
                token,
                productions,
                winner,
            });
        }
    }

    /// The one production of `cell` that is preferred; or else, under `#![greedy]`, the one that
    /// takes the token.
    fn winner(&self, rule: RuleId, token: TokenId, cell: &[ProductionId]) -> Option<ProductionId> {
        let productions = &self.grammar.productions;
        if let Some(preferred) = only_one(cell, &|id| productions[id].prefer.is_some()) {
            return Some(preferred);
        }
        let is_repetition = matches!(
            self.grammar.rules[rule].kind,
            RuleKind::Optional | RuleKind::More | RuleKind::Rewritten
        );
        if !self.grammar.greedy || !is_repetition {
            return None;
        }
        only_one(cell, &|id| {
            self.sets.first_of(&productions[id].symbols).contains(token)
        })
    }
}

/// The production that passes `test`, if just one does.
fn only_one(ids: &[ProductionId], test: &dyn Fn(ProductionId) -> bool) -> Option<ProductionId> {
    let mut passing = ids.iter().copied().filter(|&id| test(id));
    match (passing.next(), passing.next()) {
        (Some(only), None) => Some(only),
        _ => None,
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SGrammar => "S-grammar",
            Self::QGrammar => "q-grammar",
            Self::Ll1 => "LL(1)",
            Self::NotLl1 => "not LL(1)",
        })
    }
}
