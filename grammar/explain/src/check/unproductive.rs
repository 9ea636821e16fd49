//! Rules that derive no sentence. One that fails only because another does is not reported.

use std::collections::HashSet;

use ll1_analysis::graph::Components;
use ll1_analysis::model::{RuleId, RuleKind};
use ll1_analysis::sets::productive;
use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::words::{Words, list, wrap};

/// The most alternatives that are pointed out.
const MAX_SHOWN: usize = 4;

/// The errors, and the written rules that they are about.
pub(super) fn check(words: Words<'_>) -> (Vec<Diagnostic>, HashSet<RuleId>) {
    let grammar = words.written;
    let derives = productive(grammar);
    if grammar
        .rules
        .iter()
        .all(|(id, rule)| derives[id] || rule.kind == RuleKind::Template)
    {
        return Default::default();
    }
    let mut needs = grammar.calls();
    needs
        .values_mut()
        .for_each(|rules| rules.retain(|&rule| !derives[rule]));
    let components = Components::new(&needs);
    // What would still derive nothing if every rule outside its own cycle were mended.
    let mut alone = grammar.clone();
    for production in alone.productions.values_mut() {
        let own = production.rule;
        production
            .symbols
            .retain(|it| it.rule().is_some_and(|rule| components.together(rule, own)));
    }
    let ends = productive(&alone);
    let mut needs = alone.calls();
    needs
        .values_mut()
        .for_each(|rules| rules.retain(|&rule| !ends[rule]));

    let (mut errors, mut endless, mut places) = (Vec::new(), HashSet::new(), HashSet::new());
    for mut cycle in Components::new(&needs).cycles() {
        cycle.retain(|&rule| words.owner(rule) == rule);
        endless.extend(&cycle);
        let Some(&head) = cycle
            .first()
            .filter(|&&it| places.insert(grammar.rules[it].span))
        else {
            continue;
        };
        let names = list(cycle.iter().map(|&rule| words.rule(rule)));
        let (message, reason) = match cycle.len() {
            1 => (
                format!("{names} derives no sentence"),
                format!("every alternative needs {names} again"),
            ),
            _ => (
                format!("{names} derive no sentence"),
                "every alternative of each needs one of them again".to_owned(),
            ),
        };
        let mut error = Diagnostic::error(Kind::Unproductive, grammar.rules[head].span, message);
        let productions = cycle.iter().flat_map(|&rule| grammar.productions_of(rule));
        for production in productions.take(MAX_SHOWN) {
            let mut steps = production.symbol_steps().zip(&production.symbols);
            if let Some((step, _)) = steps.find(|(_, it)| {
                it.rule()
                    .is_some_and(|rule| !ends[rule] && components.together(rule, head))
            }) {
                error = error.related(step.span, "the recursion goes on here");
            }
        }
        let note = wrap(&format!("{reason}, so no input of finite length can match"));
        let help = format!(
            "give {} an alternative that ends the recursion",
            words.rule(head)
        );
        errors.push(error.note(note).help(help));
    }
    (errors, endless)
}
