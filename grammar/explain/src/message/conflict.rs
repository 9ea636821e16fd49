//! Writes the error for a FIRST/FIRST or FIRST/FOLLOW conflict.

use ll1_analysis::check::{Conflict, ConflictKind};
use ll1_analysis::model::{ProductionId, RuleId, RuleKind};
use ll1_syntax::diagnostic::{Diagnostic, Kind, Label};

use super::evidence::{self, MAX_SHOWN};
use super::{cells, reason};
use crate::evidence::Examined;
use crate::evidence::why::{self, Link};
use crate::prose::wrap;
use crate::words::{Choice, Words};

/// `others` have the same alternatives as the conflict that was examined, or the same cause.
pub(crate) fn error(words: &Words<'_>, examined: &Examined, others: &[Conflict]) -> Diagnostic {
    let conflict = &examined.conflict;
    let mut tokens = conflict.tokens.clone();
    for other in others {
        if other.rule == conflict.rule {
            tokens |= &other.tokens;
        }
    }
    let kind = match conflict.kind {
        ConflictKind::FirstFollow => Kind::FirstFollow,
        _ => Kind::FirstFirst,
    };
    let (rule, listed) = (words.rule(conflict.rule), words.tokens(&tokens));
    let message = format!("{} conflict in {rule} on {listed}", conflict.kind);
    let mut error = Diagnostic::error(kind, words.span_of(conflict.primary(words.table)), message);
    let follow_chain = label_alternatives(words, examined, &mut error);
    if !follow_chain.is_empty() {
        explain_follow(words, examined, &follow_chain, &mut error);
    }

    let (mut labelled, mut unnamed) = (0, Vec::new());
    for other in others {
        if labelled < MAX_SHOWN && label_other(words, other, &mut error) {
            labelled += 1;
            continue;
        }
        for token in other.tokens.iter() {
            if words.owner(other.rule) != words.owner(conflict.rule) || !tokens.contains(token) {
                unnamed.push((other.rule, token));
            }
        }
    }

    error.evidence.example = evidence::example(words, examined);
    if examined.example.is_some() {
        error.evidence.verdict = Some(evidence::verdict(words, &examined.verdict));
    } else {
        let note = why_no_example(words, conflict, &follow_chain);
        error.notes.push(wrap(&note));
    }
    let remarks = &mut error.evidence.remarks;
    remarks.extend(cells::note(words, &unnamed, true));
    if has_several_preferred(words, conflict) {
        remarks.push("more than one of them is preferred, so no preference settles it".to_owned());
    }
    remarks.extend(evidence::refusal(words, &[conflict.rule], examined));
    error
}

pub(crate) fn has_several_preferred(words: &Words<'_>, conflict: &Conflict) -> bool {
    let mut count = 0;
    for &id in &conflict.productions {
        count += usize::from(words.grammar.productions[id].prefer.is_some());
    }
    count > 1
}

/// Labels each alternative, and notes why the token can start it. If one is chosen by being empty,
/// gives the chain by which the token follows.
fn label_alternatives(words: &Words<'_>, examined: &Examined, error: &mut Diagnostic) -> Vec<Link> {
    let (conflict, name) = (&examined.conflict, words.token(examined.token()));
    let primary = conflict.primary(words.table);
    let (mut reasons, mut follow_chain) = (Vec::new(), Vec::new());
    for (index, &id) in conflict.productions.iter().enumerate() {
        if index >= MAX_SHOWN && id != primary {
            continue;
        }
        let Some(chain) = why::select(words.table, id, examined.token()) else {
            continue;
        };
        let mut span = words.span_of(id);
        let text = if let [Link::Empty(_), rest @ ..] = &chain[..] {
            follow_chain = rest.to_vec();
            format!("{}, and {name} can come next", can_be_empty(words, id))
        } else {
            let named = reason::named_positions(words, &chain);
            if let Some(reason) = reason::start(words, &named)
                && !reasons.contains(&reason)
            {
                reasons.push(reason);
            }
            // The two ways on from an operator share its span, so this one shows its first symbol.
            if id != primary
                && span == error.primary.span
                && let Some(first) = named.first()
            {
                span = first.span(words.grammar);
            }
            format!("{} {name}", can_start_with(words, id))
        };
        if id == primary {
            error.primary.text = text;
        } else {
            error.related.push(Label { span, text });
        }
    }
    let hidden = conflict.productions.len() - error.related.len() - 1;
    if hidden > 0 {
        let note = format!("{name} fits {hidden} more of the alternatives");
        error.notes.push(note);
    }
    for reason in &reasons {
        error.notes.push(wrap(reason));
    }
    follow_chain
}

fn can_be_empty(words: &Words<'_>, id: ProductionId) -> String {
    let phrase = match words.choice(id) {
        Choice::Empty => "this alternative is empty",
        _ if !words.grammar.productions[id].symbols.is_empty() => "this can be empty",
        Choice::Skip(_) => "the optional part can be left out",
        Choice::Stop(_) => "the repetition can stop",
        Choice::EndRule(rule) => return format!("{} can end", words.rule(rule)),
        _ => "this can end",
    };
    phrase.to_owned()
}

fn can_start_with(words: &Words<'_>, id: ProductionId) -> &'static str {
    let rule = &words.grammar.rules[words.grammar.productions[id].rule];
    match words.choice(id) {
        Choice::Enter(_) => "the optional part can start with",
        Choice::Repeat(_) => "the repetition can go on with",
        _ if rule.kind == RuleKind::Rewritten => "this can go on with",
        _ => "this can start with",
    }
}

/// Notes why the token can follow, and labels the symbol that it would then belong to.
fn explain_follow(words: &Words<'_>, examined: &Examined, chain: &[Link], error: &mut Diagnostic) {
    let name = words.token(examined.token());
    let reason = reason::follow(words, examined.conflict.rule, &name, chain);
    error.notes.push(wrap(&reason));
    if let Some(position) = reason::named_positions(words, chain).first() {
        let span = position.span(words.grammar);
        let is_labelled = error.primary.span.contains(span)
            || error.related.iter().any(|label| label.span.contains(span));
        if !is_labelled {
            let text = format!("a following {name} would belong here");
            error.related.push(Label { span, text });
        }
    }
}

/// Labels one alternative of `other`, unless all of them have a label already.
fn label_other(words: &Words<'_>, other: &Conflict, error: &mut Diagnostic) -> bool {
    let mut productions = vec![other.primary(words.table)];
    productions.extend_from_slice(&other.productions);
    for id in productions {
        let span = words.span_of(id);
        if span != error.primary.span && error.related.iter().all(|label| label.span != span) {
            let text = format!("the same happens here, on {}", words.tokens(&other.tokens));
            error.related.push(Label { span, text });
            return true;
        }
    }
    false
}

fn why_no_example(words: &Words<'_>, conflict: &Conflict, follow_chain: &[Link]) -> String {
    let (start, reachable) = (words.rule(words.grammar.start()), words.grammar.reachable());
    if !reachable[conflict.rule] {
        let rule = words.rule(conflict.rule);
        return format!(
            "no input comes to this choice, because nothing leads from {start} to {rule}"
        );
    }
    for link in follow_chain {
        let Some(id) = link.production() else {
            continue;
        };
        let rule = words.owner(words.grammar.productions[id].rule);
        if reachable[rule] {
            continue;
        }
        let (name, noun) = (words.rule(rule), words.rule_noun());
        let cause = match is_only_cause(words, conflict, rule) {
            true => format!("the unreachable {noun} {name} alone causes this conflict"),
            false => {
                format!("only {noun}s that no input can use, such as {name}, cause this conflict")
            }
        };
        return format!(
            "{cause}: nothing leads to it from {start}, so no input shows the conflict"
        );
    }
    let noun = words.rule_noun();
    format!("no input shows this conflict: every way to it needs a {noun} that derives no sentence")
}

/// Whether the conflict's tokens follow its rule by no way but through `rule`.
fn is_only_cause(words: &Words<'_>, conflict: &Conflict, rule: RuleId) -> bool {
    let mut has_other = false;
    for token in conflict.tokens.iter() {
        let is_other = |other| words.owner(other) != rule;
        why::for_each_follow(words.table, conflict.rule, token, &is_other, &mut |_| {
            has_other = true;
            0
        });
    }
    !has_other
}
