//! Writes the diagnostics for a preference that does too little or too much.

use ll1_analysis::model::{ProductionId, RuleId, TokenId};
use ll1_analysis::table::ConflictCell;
use ll1_syntax::diagnostic::{Diagnostic, Edit, Kind};
use ll1_syntax::source::Span;

use crate::evidence::{MAX_DRAFTS, Parser, Survey};
use crate::prose::wrap;
use crate::words::Words;

/// The most sentences, and the most settled cells, that are tried for one warning.
const MAX_TRIED: usize = 50;

pub(crate) fn idle(span: Span) -> Diagnostic {
    Diagnostic::warning(Kind::Preference, span, "this preference settles nothing")
        .note("the next token already tells the parser which way to go here")
        .help("remove it, so that it cannot hide a conflict that comes later")
}

pub(crate) fn never_chosen(
    words: &Words<'_>,
    loser: ProductionId,
    winner: ProductionId,
) -> Diagnostic {
    let rule = words.rule(words.grammar.productions[loser].rule);
    let (lost, won) = (words.choice_name(loser), words.choice_action(winner));
    let message = format!("a preference in {rule} makes a choice unreachable: {lost}");
    let tokens = words.tokens(&words.table.select[loser]);
    let note = format!("it could only be chosen on {tokens}, where the parser now always {won}");
    let error = Diagnostic::error(Kind::Preference, words.span_of(loser), message)
        .label("the parser would never choose this")
        .note(wrap(&note));
    advise_removal(words, error, winner)
}

/// `survey` is of the machine's table, to which `production` belongs.
pub(crate) fn uncompletable(
    words: &Words<'_>,
    survey: &Survey<'_>,
    span: Span,
    rule: RuleId,
    production: ProductionId,
) -> Diagnostic {
    let (quoted, rule) = (words.quote(span), words.rule(rule));
    let message = format!("a preference leaves no input that can complete {quoted} in {rule}");
    let mut warning = Diagnostic::warning(Kind::Preference, span, message)
        .label("the parser never gets to the end of this");

    let (sentences, _) = survey.sentences(&[production], None, MAX_DRAFTS);
    let mut parser = Parser::new(words.analysis.machine());
    let mut tried = sentences.iter().take(MAX_TRIED);
    let rejected = tried.find(|sentence| parser.accepts(sentence) == Some(false));
    let cell = rejected.and_then(|sentence| cell_that_rejects(words, sentence));
    let mut note = match (rejected, sentences.first()) {
        (Some(sentence), _) => format!(
            "the rules allow {}, but the parser rejects it",
            words.sentence(sentence)
        ),
        (None, Some(sentence)) => format!(
            "{} is accepted, but in another way",
            words.sentence(sentence)
        ),
        (None, None) => "no input that needs it is short enough to show".to_owned(),
    };
    warning.advice.rejects = rejected.map(|sentence| words.names(sentence));
    match cell {
        Some(&ConflictCell {
            token,
            winner: Some(winner),
            ..
        }) => {
            let (token, action) = (words.token(token), words.choice_action(winner));
            note += &format!(": on {token} it always {action}");
            advise_removal(words, warning.note(wrap(&note)), winner)
        }
        _ => (warning.note(wrap(&note))).help("remove it, or the preference that takes its input"),
    }
}

/// A cell whose preference alone makes the parser reject `sentence`.
fn cell_that_rejects<'a>(words: &Words<'a>, sentence: &[TokenId]) -> Option<&'a ConflictCell> {
    let (mut parser, mut tried) = (Parser::new(words.table), 0);
    if parser.accepts(sentence) != Some(false) {
        return None;
    }
    for cell in &words.table.conflict_cells {
        if tried < MAX_TRIED
            && (sentence.contains(&cell.token) || cell.token == words.grammar.end())
        {
            tried += 1;
            parser.reopened = Some((cell.rule, cell.token));
            if parser.accepts(sentence) == Some(true) {
                return Some(cell);
            }
        }
    }
    None
}

/// Points out the preference that lets `winner` win, and says to take it away.
fn advise_removal(
    words: &Words<'_>,
    mut diagnostic: Diagnostic,
    winner: ProductionId,
) -> Diagnostic {
    let mut cause = "`#![greedy]`";
    if let Some(span) = words.grammar.productions[winner].prefer {
        cause = "the preference";
        diagnostic = diagnostic.related(span, cause);
        // One that an option gave has the span of its alternative.
        if words.is_in_tokens(span) && words.sources.text(span).starts_with('#') {
            let text = String::new();
            diagnostic.advice.tentative.push(Edit { span, text });
        }
    }
    diagnostic.help(format!(
        "take {cause} away, and the error for the conflict will show how to fix it"
    ))
}
