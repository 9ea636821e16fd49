//! Chooses the diagnostics that the user should see, and their order, for every front end.
//!
//! After a syntax error the grammar that was analysed is not the one that was meant, and most of
//! what the analysis says of it would mislead.

use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::map::Set;
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::{Sources, Span};

/// How many errors in reading are shown before the rest are only counted.
pub const MAX_SYNTAX_ERRORS: usize = 20;

/// What the reader of `syntax` reported, and whatever was `found` later that a syntax error cannot
/// have caused. A warning gives way to an error at the same span.
///
/// Errors come in the order of the text, then any count of those left out, then warnings.
pub fn worth_showing(
    syntax: &Syntax,
    sources: &Sources,
    read: &[Diagnostic],
    found: &[Diagnostic],
) -> Vec<Diagnostic> {
    let order = |diagnostic: &Diagnostic| {
        let span = diagnostic.primary.span;
        let outer = sources.literal(span.source).unwrap_or(span);
        let is_last = matches!(diagnostic.kind, Kind::Limit | Kind::Omitted);
        (diagnostic.severity, is_last, outer.start, span.start)
    };
    let mut shown = read.to_vec();
    shown.order_by(order);
    let mut warnings = shown.split_off(shown.partition_point(Diagnostic::is_error));
    let damage = Damage::new(syntax, sources, &shown);
    if shown.len() > MAX_SYNTAX_ERRORS + 1 {
        let count = shown.len() - MAX_SYNTAX_ERRORS;
        let message = format!("the grammar has {count} more syntax errors, from here on");
        let next = shown[MAX_SYNTAX_ERRORS].primary.span;
        shown.truncate(MAX_SYNTAX_ERRORS);
        shown.push(Diagnostic::error(Kind::Omitted, next, message));
    }
    shown.append(&mut warnings);
    for diagnostic in found {
        if damage.spares(diagnostic) {
            shown.push(diagnostic.clone());
        }
    }
    let mut in_error = Set::new();
    for diagnostic in &shown {
        if diagnostic.is_error() {
            in_error.insert(diagnostic.primary.span);
        }
    }
    shown
        .retain(|diagnostic| diagnostic.is_error() || !in_error.contains(&diagnostic.primary.span));
    shown.order_by(order);
    shown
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
    fn new(syntax: &Syntax, sources: &Sources, errors: &[Diagnostic]) -> Self {
        let mut rules = Vec::new();
        for error in errors {
            let span = error.primary.span;
            // Only the token form keeps a rule that it could not read to its end.
            let is_in_tokens =
                syntax.style.is_rust() && sources.home(span.source) == syntax.span.source;
            match syntax.rules.iter().find(|rule| rule.span.contains(span)) {
                Some(rule) if is_in_tokens => rules.push(rule.span),
                _ => return Self::Anywhere,
            }
        }
        if rules.is_empty() {
            Self::None
        } else {
            Self::Rules(rules)
        }
    }

    fn spares(&self, diagnostic: &Diagnostic) -> bool {
        match self {
            Self::None => true,
            _ if !diagnostic.is_error() => false,
            Self::Anywhere => diagnostic.kind == Kind::Token && diagnostic.related.is_empty(),
            Self::Rules(rules) => {
                let is_damaged = |span| rules.iter().any(|rule| rule.contains(span));
                !is_damaged(diagnostic.primary.span)
                    && !diagnostic
                        .related
                        .iter()
                        .any(|label| is_damaged(label.span))
            }
        }
    }
}
