//! Writes the diagnostics that need no search: duplicates, endless rules, and what is unused.

use ll1_analysis::model::{RuleId, Symbol, TokenId};
use ll1_syntax::diagnostic::{Diagnostic, Edit, Kind};
use ll1_syntax::source::Span;

use crate::prose::wrap;
use crate::words::Words;

/// The most alternatives of an endless rule that are pointed out.
const MAX_RECURSIONS: usize = 4;

pub(crate) fn duplicate(span: Span, rule: &str, first: Span, removal: Option<Span>) -> Diagnostic {
    let message = format!("duplicate alternative in `{rule}`");
    let mut error = Diagnostic::error(Kind::Duplicate, span, message)
        .label("this matches just what the other does")
        .related(first, "first written here")
        .help("remove one of them");
    if let Some(span) = removal {
        let text = String::new();
        error.fix.push(Edit { span, text });
    }
    error
}

pub(crate) fn empty_repetition(
    words: &Words<'_>,
    operator: Span,
    rule: RuleId,
    empty_parts: &[(Span, RuleId)],
) -> Diagnostic {
    let whole = words.quote(words.written.rules[rule].span);
    let message = format!("{whole} repeats something that can be empty");
    let mut error = Diagnostic::error(Kind::EmptyRepetition, operator, message)
        .label("this could repeat for ever without reading a token");
    let mut help =
        "make each round read a token: `X*` matches all that `(X?)*` or `(X*)+` would".to_owned();
    for &(span, part) in empty_parts.iter().take(2) {
        error = error.related(span, "this can match nothing");
        if words.is_named(Symbol::Rule(part)) {
            let part = words.rule(part);
            help = format!(
                "make {part} read at least one token, and let the repetition allow for none"
            );
        }
    }
    error.help(wrap(&help))
}

pub(crate) fn unproductive(
    words: &Words<'_>,
    span: Span,
    rules: &[RuleId],
    recursions: &[Span],
) -> Diagnostic {
    let (names, head) = (words.rules(rules), words.rule(rules[0]));
    let (verb, reason) = match rules.len() {
        1 => ("derives", format!("every alternative needs {names} again")),
        _ => (
            "derive",
            "every alternative of each needs one of them again".to_owned(),
        ),
    };
    let mut error = Diagnostic::error(
        Kind::Unproductive,
        span,
        format!("{names} {verb} no sentence"),
    );
    for &span in recursions.iter().take(MAX_RECURSIONS) {
        error = error.related(span, "the recursion goes on here");
    }
    error
        .note(wrap(&format!(
            "{reason}, so no input of finite length can match"
        )))
        .help(format!(
            "give {head} an alternative that ends the recursion"
        ))
}

pub(crate) fn unreachable(words: &Words<'_>, span: Span, rules: &[RuleId]) -> Diagnostic {
    let message = format!(
        "{} {} is unreachable",
        words.rule_noun(),
        words.rule(rules[0])
    );
    let start = words.rule(words.written.start());
    let mut warning = Diagnostic::warning(Kind::Unused, span, message)
        .label(format!("nothing leads here from {start}"));
    if rules.len() > 1 {
        let others = words.rules(&rules[1..]);
        warning = warning.note(wrap(&format!("so is what it uses: {others}")));
    }
    warning.help("use it in another rule, or remove it")
}

pub(crate) fn unused_token(words: &Words<'_>, span: Span, token: TokenId) -> Diagnostic {
    let message = format!("token `{}` is never used", words.written.tokens[token].name);
    Diagnostic::warning(Kind::Unused, span, message)
        .help("input that holds it is rejected: use it in a rule, or remove it")
}
