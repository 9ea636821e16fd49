//! Proposes a guard, which settles any conflict of two alternatives once the user has written its
//! test.

use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Item, TermKind};

use super::proposal::{Fix, Proposal};
use crate::evidence::Examined;
use crate::words::Words;

/// The text that the fix writes into the grammar. The `todo!()` is for the user to replace.
const GUARD: &str = "if(|ahead| todo!())";

/// A guard on the first of the two alternatives that reads a token.
pub(super) fn guard(words: &Words<'_>, examined: &Examined) -> Option<Proposal> {
    let [mut guarded, mut other] = examined.conflict.productions[..] else {
        return None;
    };
    if words.grammar.productions[guarded].symbols.is_empty() {
        (guarded, other) = (other, guarded);
    }
    if words.grammar.productions[guarded].symbols.is_empty() {
        return None;
    }
    let span = words.span_of(guarded);
    let (mut proposal, mut fix) = (Proposal::new(words), Fix::default());
    proposal.for_each_alternative(&mut |alternative| {
        if let Some(added) = add_guard(words, alternative, span) {
            fix = added;
        }
    });
    if fix.edits.is_empty() {
        return None;
    }
    let reads = match examined.lookahead() {
        Some(tokens) => format!("it need only look as far as `ahead.token({})`", tokens - 1),
        None => "it can read the parser's state, and `ahead.token(n)` for any n".to_owned(),
    };
    let otherwise = words.choice_action(other);
    fix.help += &format!(": {reads}, and where it is false the parser {otherwise}");
    fix.make_tentative();
    proposal.fix = fix;
    Some(proposal)
}

/// Guards `alternative` if it is at `span`, or the repetition in it whose operator is.
fn add_guard(words: &Words<'_>, alternative: &mut Alternative, span: Span) -> Option<Fix> {
    for item in &mut alternative.items {
        if let TermKind::Repeat(repeat) = &mut item.term.kind
            && repeat.operator == span
            && repeat.separator.is_none()
        {
            let inner = repeat.term.span;
            let (text, count) = (words.text(inner), repeat.count);
            let mut fix = Fix::in_words(&format!(
                "add a guard, as in `(if(|ahead| …) {text}){count}`"
            ));
            fix.insert(inner, format!("({GUARD} "));
            fix.insert(
                Span::new(inner.source, inner.end..inner.end),
                ")".to_owned(),
            );
            let term = repeat.term.clone();
            let guarded = Alternative {
                items: vec![Item {
                    binding: None,
                    term,
                }],
                guard: Some(span),
                span: inner,
                ..Alternative::default()
            };
            repeat.term.kind = TermKind::Group(vec![guarded], None);
            return Some(fix);
        }
    }
    if alternative.span != span || alternative.guard.is_some() || alternative.items.is_empty() {
        return None;
    }
    alternative.guard = Some(span);
    let mut fix = Fix::in_words(&format!(
        "put a guard, `if(|ahead| …)`, before {}",
        words.quote(span)
    ));
    fix.insert(span, format!("{GUARD} "));
    Some(fix)
}
