//! Repetitions that can go round without reading a token.

use std::collections::HashSet;

use ll1_analysis::graph::Components;
use ll1_analysis::model::{RuleId, RuleKind, Symbol};
use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::words::{Words, wrap};

/// The errors, and the rules that the repetitions were lowered to.
pub(super) fn check(words: Words<'_>) -> (Vec<Diagnostic>, HashSet<RuleId>) {
    let (grammar, sets) = (words.written, &words.analysis.written.sets);
    let is_list =
        |rule: RuleId| matches!(grammar.rules[rule].kind, RuleKind::Items | RuleKind::More);
    let mut free_moves = grammar.rules.map(|_| Vec::new());
    for production in grammar.productions.values().filter(|it| is_list(it.rule)) {
        if let [before @ .., Symbol::Rule(next)] = &production.symbols[..]
            && grammar.rules[*next].span == grammar.rules[production.rule].span
            && sets.all_nullable(before)
        {
            free_moves[production.rule].push(*next);
        }
    }
    let (mut errors, mut places) = (Vec::new(), HashSet::new());
    for cycle in Components::new(&free_moves).cycles() {
        let whole = grammar.rules[cycle[0]].span;
        let productions = || cycle.iter().flat_map(|&rule| grammar.productions_of(rule));
        let Some(stop) = productions()
            .find(|it| it.symbols.is_empty())
            .filter(|_| places.insert(whole))
        else {
            continue;
        };
        let message = format!("{} repeats something that can be empty", words.quote(whole));
        let mut error = Diagnostic::error(Kind::EmptyRepetition, stop.span, message)
            .label("this could repeat for ever without reading a token");
        let steps = productions()
            .filter(|it| it.symbols.len() > 1 && sets.all_nullable(&it.symbols))
            .filter_map(|it| it.symbol_steps().next());
        let mut help =
            "make each round read a token: `X*` matches all that `(X?)*` or `(X*)+` would"
                .to_owned();
        for step in steps.take(2) {
            error = error.related(step.span, "this can match nothing");
            if let Some(item) = step.symbol().filter(|&it| words.is_named(it)) {
                let item = words.symbol(item);
                help = format!(
                    "make {item} read at least one token, and let the repetition allow for none"
                );
            }
        }
        errors.push(error.help(wrap(&help)));
    }
    let rules = grammar
        .rules
        .iter()
        .filter(|&(id, rule)| is_list(id) && places.contains(&rule.span));
    (errors, rules.map(|(id, _)| id).collect())
}
