//! Works out what the machine does with each rule on top of its stack.
//!
//! FIRST and FOLLOW say what the grammar allows. These sets say what the machine does once
//! preferences and `nonassoc` have had their say, which is what an exact expected set needs.
//! A guard may go either way.

use ll1_syntax::collect::CollectVec;

use crate::graph::post_order;
use crate::model::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenSet};
use crate::table::Table;

pub(super) struct Moves {
    /// The lookaheads that may be matched within the rule.
    pub takes: IdVec<RuleId, TokenSet>,
    /// The lookaheads on which the rule may be expanded to nothing.
    pub passes: IdVec<RuleId, TokenSet>,
}

impl Moves {
    pub fn new(table: &Table, predicted: &IdVec<ProductionId, TokenSet>) -> Self {
        let grammar = &table.grammar;
        let mut takes = grammar.rules.map(|_| TokenSet::default());
        let mut passes = takes.clone();
        for rule in post_order(&table.sets.left_corners(grammar)) {
            for &production in &grammar.rules[rule].productions {
                let mut waiting = predicted[production].clone();
                for &symbol in table.sets.leading(&grammar.productions[production].symbols) {
                    match symbol {
                        Symbol::Token(token) => {
                            if std::mem::take(&mut waiting).contains(token) {
                                takes[rule].insert(token);
                            }
                        }
                        Symbol::Rule(called) => {
                            let taken = &waiting & &takes[called];
                            takes[rule] |= &taken;
                            waiting = &waiting & &passes[called];
                        }
                    }
                }
                passes[rule] |= &waiting;
            }
        }
        Self { takes, passes }
    }
}

/// For each rule, the production that starts its shallowest derivation, of ε if there is one.
/// Recovery finishes an abandoned rule with these, which never lead back to their own rule.
pub(super) fn shortest(grammar: &Grammar) -> IdVec<RuleId, Option<ProductionId>> {
    let mut missing = grammar
        .productions
        .map(|production| production.rules().count());
    let mut uses = grammar.rules.map(|_| Vec::new());
    for (id, production) in grammar.productions.iter() {
        production.rules().for_each(|rule| uses[rule].push(id));
    }
    let mut shortest = grammar.rules.map(|_| None);
    for with_tokens in [false, true] {
        let allowed = |id: ProductionId| {
            with_tokens
                || grammar.productions[id]
                    .symbols
                    .iter()
                    .all(|symbol| symbol.rule().is_some())
        };
        let ready = grammar
            .productions
            .ids()
            .filter(|&id| missing[id] == 0 && allowed(id));
        let (mut ready, mut done) = (ready.collect_vec(), 0);
        while let Some(&id) = ready.get(done) {
            done += 1;
            let rule = grammar.productions[id].rule;
            if shortest[rule].is_some() {
                continue;
            }
            shortest[rule] = Some(id);
            for &user in &uses[rule] {
                missing[user] -= 1;
                if missing[user] == 0 && allowed(user) {
                    ready.push(user);
                }
            }
        }
    }
    shortest
}
