//! All diagnostics in; those that the user should see out: one for each mistake.

use std::collections::HashSet;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use crate::input::Input;

/// How many mistakes in reading are shown before the rest are only counted.
const MAX_SYNTAX_ERRORS: usize = 20;

/// What reading found, and whatever the `analysis` found that a syntax error cannot have caused.
/// A warning gives way to an error at the same place.
pub fn worth_reporting(input: &Input, analysis: &[Diagnostic]) -> Vec<Diagnostic> {
    let (mut errors, mut chosen): (Vec<_>, Vec<_>) =
        (input.diagnostics.iter().cloned()).partition(Diagnostic::is_error);
    let damage = Damage::new(input, &errors);
    chosen.extend(analysis.iter().filter(|d| damage.spares(d)).cloned());
    errors.order_by(|error| order(input, error));
    if errors.len() > MAX_SYNTAX_ERRORS + 1 {
        let message = format!(
            "the grammar has {} more syntax errors, from here on",
            errors.len() - MAX_SYNTAX_ERRORS
        );
        let next = errors[MAX_SYNTAX_ERRORS].primary.span;
        errors.truncate(MAX_SYNTAX_ERRORS);
        errors.push(Diagnostic::error(Kind::Omitted, next, message));
    }
    errors.append(&mut chosen);
    let mistakes = errors.iter().filter(|it| it.is_error());
    let mistakes: HashSet<Span> = mistakes.map(|error| error.primary.span).collect();
    errors.retain(|it| it.is_error() || !mistakes.contains(&it.primary.span));
    errors.order_by(|diagnostic| order(input, diagnostic));
    errors
}

/// Errors come in the order of the text, then any count of those left out, then warnings.
fn order(input: &Input, diagnostic: &Diagnostic) -> impl Ord + use<> {
    let span = diagnostic.primary.span;
    let outer = input.sources.literal(span.source).unwrap_or(span);
    let is_last = matches!(diagnostic.kind, Kind::Limit | Kind::Omitted);
    (diagnostic.severity, is_last, outer.start, span.start)
}

/// How far syntax errors reach.
enum Damage {
    None,
    /// Each lies within one of these rules, so every name and option is still known.
    Rules(Vec<Span>),
    /// A declaration may have been lost.
    Anywhere,
}

impl Damage {
    fn new(input: &Input, errors: &[Diagnostic]) -> Self {
        let rule_of = |error: &Diagnostic| {
            let mut rules = input.syntax.rules.iter().map(|rule| rule.span);
            let at = error.primary.span;
            // Only the token form marks the place of what it could not read.
            rules.find(|rule| rule.contains(at) && input.sources.literal(at.source).is_none())
        };
        match errors.iter().map(rule_of).collect::<Option<Vec<_>>>() {
            Some(rules) if rules.is_empty() => Self::None,
            Some(rules) => Self::Rules(rules),
            None => Self::Anywhere,
        }
    }

    fn spares(&self, diagnostic: &Diagnostic) -> bool {
        match self {
            Self::None => true,
            _ if !diagnostic.is_error() => false,
            Self::Anywhere => diagnostic.kind == Kind::Token && diagnostic.related.is_empty(),
            Self::Rules(rules) => {
                let mut labels = diagnostic.related.iter().chain([&diagnostic.primary]);
                !labels.any(|label| rules.iter().any(|rule| rule.contains(label.span)))
            }
        }
    }
}
