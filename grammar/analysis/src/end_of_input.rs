//! Finds the rules that would never finish at the end of input.
//!
//! `EOF` matches without taking anything, so in `Block -> Line* "end"; Line -> WORD* ("\n" | EOF);`
//! the parser would match one empty line after another for ever.

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use crate::graph::Components;
use crate::model::{ProductionId, RuleId, Symbol};
use crate::table::Table;

/// The cycles of rules that the parser can go round with the end of input as its lookahead. Where
/// no rule names `EOF`, such a cycle is left recursion, and is not given here.
pub fn endless_rules(table: &Table) -> Vec<Vec<RuleId>> {
    let (grammar, end) = (&table.grammar, table.grammar.end());
    let names_end = |id: ProductionId| {
        grammar.productions[id]
            .symbols
            .contains(&Symbol::Token(end))
    };
    if !grammar.productions.ids().any(names_end) || !table.left_recursion().is_empty() {
        return Vec::new();
    }
    let mut finishes = grammar.rules.map(|_| false);
    loop {
        let (mut calls, mut has_changed) = (grammar.rules.map(|_| Vec::new()), false);
        for (id, production) in grammar.productions.iter() {
            if !table.predicted[id].contains(end) {
                continue;
            }
            let goes_on = |&symbol: &Symbol| match symbol {
                Symbol::Token(token) => token == end,
                Symbol::Rule(rule) => {
                    calls[production.rule].push(rule);
                    finishes[rule]
                }
            };
            if production.symbols.iter().all(goes_on) {
                has_changed |= !std::mem::replace(&mut finishes[production.rule], true);
            }
        }
        if !has_changed {
            return Components::new(&calls).cycles();
        }
    }
}

/// An error for each such cycle, unless a conflict on the end of input already shows it.
pub fn check(table: &Table) -> Vec<Diagnostic> {
    let (grammar, mut errors) = (&table.grammar, Vec::new());
    for cycle in endless_rules(table) {
        if table
            .conflicts()
            .any(|conflict| conflict.token == grammar.end())
        {
            break;
        }
        let rule = &grammar.rules[cycle[0]];
        let name = &grammar.rules[rule.owner].name;
        let message = format!("`{name}` would repeat for ever at the end of input");
        let error = Diagnostic::error(Kind::EmptyRepetition, rule.span, message)
            .note("`EOF` matches there any number of times, and one round needs nothing else")
            .help("make each round take at least one other token");
        errors.push(error);
    }
    errors
}
