//! An analysed grammar in; what is wrong with it out, one diagnostic for each mistake.
//!
//! Finding the mistakes takes time near linear in the grammar. Only those that are reported are
//! then explained and given a fix.

mod clash;
mod conflict;
mod duplicate;
mod findings;
mod fix;
mod preference;
mod reason;
mod recursion;
mod repetition;
mod unproductive;
mod unused;
mod words;

pub use self::conflict::{Conflict, ConflictKind, conflicts};
pub use self::fix::MAX_TRIAL_WORK;

use ll1_analysis::analysis::Analysis;
use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Sources;

use self::findings::{Finding, Rivalry, findings};
use self::fix::Mender;
use self::words::{Words, wrap};
use crate::evidence::Explainer;

/// The most errors, and the most warnings, that the checks give in full. The rest are counted.
pub const MAX_REPORTED: usize = 20;

/// Checks `analysis`, which is of `syntax`. Gives the diagnostics, and the conflicts among them.
pub fn all(
    syntax: &Syntax,
    sources: &Sources,
    analysis: &Analysis,
) -> (Vec<Diagnostic>, Vec<Conflict>) {
    let has_error = |kind| {
        analysis
            .diagnostics
            .iter()
            .any(|it| it.kind == kind && it.is_error())
    };
    // Past a limit the grammar is cut short, and its faults are not the user's.
    if has_error(Kind::Limit) {
        return Default::default();
    }
    let words = Words::new(sources, analysis);
    let found = findings(syntax, words);
    let (mut diagnostics, mut conflicts) = (Vec::new(), Vec::new());
    let mut tools = None;
    let new_tools = || {
        (
            Explainer::new(words.table),
            Mender::new(syntax, words, &found),
        )
    };
    for finding in found.iter().take(MAX_REPORTED) {
        let (error, advice, mut conflict) = match finding {
            Finding::Plain(diagnostic) => {
                diagnostics.push(diagnostic.as_ref().clone());
                continue;
            }
            Finding::Clash(Rivalry { conflict, echoes }) => {
                let (explainer, mender) = tools.get_or_insert_with(new_tools);
                let mut conflict = conflict.clone();
                conflict.explain(words.table, explainer);
                (
                    clash::report(words, &conflict, echoes),
                    mender.clash(&conflict, echoes, explainer),
                    conflict,
                )
            }
            Finding::Cycle(cycle) => {
                let (explainer, mender) = tools.get_or_insert_with(new_tools);
                let conflict = cycle.explained(words, explainer);
                let advice = mender.cycle(cycle, &conflict);
                (
                    recursion::report(words, cycle, conflict.ambiguity()),
                    advice,
                    conflict,
                )
            }
        };
        (conflict.reported_at, conflict.fix) = (Some(error.primary.span), advice.edits.clone());
        conflicts.push(conflict);
        let is_same = |it: &&Diagnostic| !it.fix.is_empty() && it.fix == advice.edits;
        let help = match diagnostics.iter().find(is_same) {
            Some(earlier) => wrap(&format!(
                "the fix for the earlier {} mends this too",
                earlier.message
            )),
            None => advice.help,
        };
        diagnostics.push(Diagnostic {
            fix: advice.edits,
            ..error.help(help)
        });
    }
    if let Some(next) = found.get(MAX_REPORTED) {
        let message = format!("{} not shown", more(found.len(), "error"));
        let count = Diagnostic::error(Kind::Omitted, next.span(words), message);
        diagnostics.push(
            count
                .label("the next one is here")
                .help("mend the errors above to see the rest"),
        );
    }

    let mut warnings = preference::idle(words);
    // A misspelt name leaves the rule or token that was meant unused.
    if !has_error(Kind::Name) {
        warnings.extend(unused::rules(syntax, words));
        warnings.extend(unused::tokens(syntax, words));
    }
    warnings.order_by(|warning| warning.primary.span);
    let count = warnings.get(MAX_REPORTED).map(|next| {
        let message = format!("{} not shown", more(warnings.len(), "warning"));
        Diagnostic::warning(Kind::Omitted, next.primary.span, message).label("the next one is here")
    });
    diagnostics.extend(warnings.into_iter().take(MAX_REPORTED).chain(count));
    (diagnostics, conflicts)
}

fn more(total: usize, noun: &str) -> String {
    match total - MAX_REPORTED {
        1 => format!("1 more {noun} is"),
        count => format!("{count} more {noun}s are"),
    }
}
