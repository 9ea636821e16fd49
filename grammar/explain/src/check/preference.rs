//! Preferences that settle nothing, and those that leave a rival no token at all.

use std::collections::{BTreeMap, HashSet};

use ll1_analysis::model::ProductionId;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::distinct;

use super::words::{Words, wrap};

/// A warning for each preference whose alternative has no rival.
pub(super) fn idle(words: Words<'_>) -> Vec<Diagnostic> {
    let mut idle: HashSet<_> = words
        .written
        .productions
        .values()
        .filter_map(|it| it.prefer)
        .collect();
    if idle.is_empty() {
        return Vec::new();
    }
    let reachable = words.analysis.written.grammar.reachable();
    let unreachable = words
        .written
        .productions
        .values()
        .filter(|it| !reachable[it.rule]);
    let rivals = words
        .table
        .clashes
        .iter()
        .flat_map(|clash| &clash.productions);
    for span in rivals
        .map(|&id| &words.grammar.productions[id])
        .chain(unreachable)
        .filter_map(|it| it.prefer)
    {
        idle.remove(&span);
    }
    let warning = |span| {
        Diagnostic::warning(Kind::Preference, span, "this preference settles nothing")
            .note("the next token already tells the parser which way to go here")
            .help("remove it, so that it cannot hide a conflict that comes later")
    };
    distinct(idle.into_iter().collect())
        .into_iter()
        .map(warning)
        .collect()
}

/// An error for each `counted` alternative that loses every one of its tokens to a preference.
pub(super) fn shut_out(
    words: Words<'_>,
    counted: impl Fn(ProductionId) -> bool,
) -> Vec<Diagnostic> {
    let (table, grammar) = (words.table, words.grammar);
    // A written choice has several productions in the instances of a template, or after rewriting.
    let choice = |id: ProductionId| {
        (
            grammar.productions[id].span,
            grammar.productions[id].symbols.is_empty(),
        )
    };
    let mut losers = BTreeMap::new();
    for clash in &table.clashes {
        for &id in clash
            .productions
            .iter()
            .filter(|&&id| table.predicted[id].is_empty())
        {
            if let Some(winner) = clash.winner {
                losers.entry(choice(id)).or_insert((id, winner));
            }
        }
    }
    if losers.is_empty() {
        return Vec::new();
    }
    let taken: HashSet<_> = grammar
        .productions
        .ids()
        .filter(|&id| !table.predicted[id].is_empty())
        .map(choice)
        .collect();
    let shut_out = losers
        .into_iter()
        .filter(|(choice, (id, _))| !taken.contains(choice) && counted(*id));
    shut_out
        .map(|(_, (loser, winner))| report(words, loser, winner))
        .collect()
}

fn report(words: Words<'_>, loser: ProductionId, winner: ProductionId) -> Diagnostic {
    let production = &words.grammar.productions[loser];
    let (lost, won) = (words.rival(loser), words.act(winner));
    let message = format!(
        "a preference in {} makes a choice unreachable: {lost}",
        words.rule(production.rule)
    );
    let error = Diagnostic::error(Kind::Preference, production.span, message)
        .label("the parser would never choose this");
    let tokens = words.tokens(&words.table.select[loser]);
    let (error, cause) = match words.grammar.productions[winner].prefer {
        Some(span) => (error.related(span, "the preference"), "the preference"),
        None => (error, "`#![greedy]`"),
    };
    error
        .note(wrap(&format!(
            "it could only be chosen on {tokens}, where the parser now always {won}"
        )))
        .help(format!(
            "take {cause} away, and the error for the conflict will show how to mend it"
        ))
}
