//! A grammar and its sets in; the predict table, its clashes and the grammar's class out.

use std::fmt;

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
    /// SELECT without the tokens that a preference gave to a rival.
    pub predicted: IdVec<ProductionId, TokenSet>,
    /// Every cell with more than one unguarded production, by rule and then by token.
    pub clashes: Vec<Clash>,
}

/// A cell with more than one unguarded production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// The row.
    pub rule: RuleId,
    /// The column.
    pub token: TokenId,
    /// The rivals, in order.
    pub productions: Vec<ProductionId>,
    /// The rival that a preference chose. With none, the clash is a conflict.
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
            clashes: Vec::new(),
        };
        for rule in table.grammar.rules.ids() {
            for token in table.shared_tokens(rule).iter() {
                table.settle(rule, token);
            }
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
        let mut choices: Vec<_> = self
            .cell(rule, token)
            .filter(|&id| self.predicted[id].contains(token))
            .collect();
        choices.order_by(|&id| self.grammar.productions[id].guard.is_none());
        choices
    }

    /// The clashes that nothing settles.
    pub fn conflicts(&self) -> impl Iterator<Item = &Clash> {
        self.clashes.iter().filter(|clash| clash.winner.is_none())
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
        let shares_a_cell = |rule| {
            !self
                .overlap(self.grammar.rules[rule].productions.iter().copied())
                .is_empty()
        };
        if self.grammar.rules.ids().any(shares_a_cell) || !self.left_recursion().is_empty() {
            return Class::NotLl1;
        }
        let classes =
            self.grammar
                .productions
                .values()
                .map(|production| match production.symbols.first() {
                    Some(Symbol::Token(_)) => Class::SGrammar,
                    None => Class::QGrammar,
                    Some(Symbol::Rule(_)) => Class::Ll1,
                });
        classes.max().unwrap_or(Class::SGrammar)
    }

    /// The tokens that select two unguarded productions of `rule`.
    fn shared_tokens(&self, rule: RuleId) -> TokenSet {
        let productions = self.grammar.rules[rule].productions.iter().copied();
        self.overlap(productions.filter(|&id| self.grammar.productions[id].guard.is_none()))
    }

    fn overlap(&self, productions: impl Iterator<Item = ProductionId>) -> TokenSet {
        let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
        for id in productions {
            shared |= &(&seen & &self.select[id]);
            seen |= &self.select[id];
        }
        shared
    }

    fn settle(&mut self, rule: RuleId, token: TokenId) {
        let unguarded = |&id: &ProductionId| self.grammar.productions[id].guard.is_none();
        let productions: Vec<_> = self.cell(rule, token).filter(unguarded).collect();
        let winner = self.winner(rule, token, &productions);
        if let Some(winner) = winner {
            for &loser in productions.iter().filter(|&&id| id != winner) {
                self.predicted[loser].remove(token);
            }
        }
        self.clashes.push(Clash {
            rule,
            token,
            productions,
            winner,
        });
    }

    /// The one rival that is preferred; or else, under `#![greedy]`, the one that takes the token.
    fn winner(
        &self,
        rule: RuleId,
        token: TokenId,
        rivals: &[ProductionId],
    ) -> Option<ProductionId> {
        let only = |test: &dyn Fn(ProductionId) -> bool| {
            let mut found = rivals.iter().copied().filter(|&id| test(id));
            found.next().filter(|_| found.next().is_none())
        };
        let productions = &self.grammar.productions;
        only(&|id| productions[id].prefer.is_some()).or_else(|| {
            let repeats = matches!(
                self.grammar.rules[rule].kind,
                RuleKind::Optional | RuleKind::More | RuleKind::Rewritten
            );
            let takes =
                |id: ProductionId| self.sets.first_of(&productions[id].symbols).contains(token);
            (self.grammar.greedy && repeats).then(|| only(&takes))?
        })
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
