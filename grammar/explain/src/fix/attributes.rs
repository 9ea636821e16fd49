//! Proposes fixes that keep the rules, and add an attribute or an option: rewriting or a
//! preference.

use ll1_analysis::check::Conflict;
use ll1_analysis::model::{ProductionId, RuleId, RuleKind, Symbol, TokenId};
use ll1_syntax::TermKind;
use ll1_syntax::order::{OrderBy, distinct};
use ll1_syntax::source::Span;

use super::proposal::{Proposal, definitions, separator_at};
use crate::evidence::Examined;
use crate::prose::list;
use crate::words::Words;

/// `#[rewrite]` on each of `rules`, or `#![rewrite]` if any is in text.
pub(super) fn rewrite(words: &Words<'_>, rules: &[RuleId]) -> Option<Proposal> {
    let is_in_tokens = |&rule: &RuleId| words.is_in_tokens(words.grammar.rules[rule].span);
    let mut proposal = Proposal::new(words);
    let what = if rules.iter().all(is_in_tokens) {
        mark_for_rewriting(words, &mut proposal, rules)?
    } else if is_any_unmarked(words, rules) {
        set_options(words, &mut proposal, true, false)
    } else {
        return None;
    };
    proposal.fix.help = format!(
        "{what}: ll1 then rewrites it for you, and actions, values and trees stay as written"
    );
    Some(proposal)
}

/// A preference for the alternative that reads most, here and in the `others` of the same error.
/// Any `rewritten` rules are marked for that first.
pub(super) fn prefer(
    words: &Words<'_>,
    examined: &Examined,
    others: &[Conflict],
    rewritten: &[RuleId],
) -> Option<Proposal> {
    let winner = winner(words, examined)?;
    let mut spans = vec![words.span_of(winner)];
    for other in others {
        if !other.productions.contains(&winner)
            && let Some(token) = other.tokens.iter().next()
            && let Some(id) = reads_most(words, &other.productions, token)
        {
            spans.push(words.span_of(id));
        }
    }
    let spans = distinct(spans);

    let mut proposal = Proposal::new(words);
    let mut what = String::new();
    if !rewritten.is_empty() {
        what = mark_for_rewriting(words, &mut proposal, rewritten)? + " and ";
    }
    let mut marks = Vec::new();
    for &span in &spans {
        let (attribute, before) = mark_preferred(&mut proposal, span)?;
        proposal.fix.insert(before, format!("{attribute} "));
        marks.push(format!("`{attribute}` before {}", words.quote(before)));
    }
    proposal.fix.edits.order_by(|edit| edit.span);
    marks.dedup();
    let each = if marks.len() < spans.len() {
        " each time"
    } else {
        ""
    };
    what += &format!("put {}{each}", list(&marks));

    if !spans.iter().all(|&span| words.is_in_tokens(span)) {
        proposal.fix.edits.clear();
        proposal.fix.advice.needs_token_form = true;
        what = match prefer_by_option(words, &mut proposal, &spans, !rewritten.is_empty()) {
            Some(by_option) => by_option,
            None => {
                format!("text cannot mark this preference, but in the token form you could {what}")
            }
        };
    }
    proposal.fix.help = format!("{what}: {}", meaning(words, examined, winner, rewritten));
    Some(proposal)
}

/// `#![greedy]`, which settles every conflict between going on and stopping. It reaches the choices
/// that rewriting makes, on which no attribute can be put.
pub(super) fn greedy(
    words: &Words<'_>,
    examined: &Examined,
    rewritten: &[RuleId],
) -> Option<Proposal> {
    let winner = winner(words, examined)?;
    let can_stop = matches!(
        words.grammar.rules[examined.conflict.rule].kind,
        RuleKind::Optional | RuleKind::More | RuleKind::Rewritten
    );
    let rewrites = is_any_unmarked(words, rewritten);
    if words.syntax.options.greedy || !(can_stop || rewrites) {
        return None;
    }
    let mut proposal = Proposal::new(words);
    let what = set_options(words, &mut proposal, rewrites, true);
    proposal.fix.help = format!("{what}: {}", meaning(words, examined, winner, rewritten));
    Some(proposal)
}

/// Of the two productions at which an ambiguity parts, the one to prefer.
pub(super) fn winner(words: &Words<'_>, examined: &Examined) -> Option<ProductionId> {
    reads_most(words, &examined.ambiguity()?.parting, examined.token())
}

/// The first of the productions that can start with `token`, and among those of the longest.
fn reads_most(
    words: &Words<'_>,
    productions: &[ProductionId],
    token: TokenId,
) -> Option<ProductionId> {
    let (mut best, mut most) = (None, (false, 0));
    for &id in productions {
        let symbols = &words.grammar.productions[id].symbols;
        let reach = (
            words.table.sets.first_of(symbols).contains(token),
            symbols.len(),
        );
        if reach > most {
            (best, most) = (Some(id), reach);
        }
    }
    best
}

/// What it does to prefer `winner`. Rewriting puts the choice off to some later token.
fn meaning(
    words: &Words<'_>,
    examined: &Examined,
    winner: ProductionId,
    rewritten: &[RuleId],
) -> String {
    let (tokens, action) = (
        words.tokens(&examined.conflict.tokens),
        words.choice_action(winner),
    );
    match rewritten {
        [] => format!("on {tokens} the parser then always {action}"),
        _ => format!("where the next token fits both, the parser then {action}"),
    }
}

fn is_any_unmarked(words: &Words<'_>, rules: &[RuleId]) -> bool {
    rules.iter().any(|&rule| !words.written.rules[rule].rewrite)
}

/// Turns options on for the whole grammar, and gives the words for that.
fn set_options(words: &Words<'_>, proposal: &mut Proposal, rewrite: bool, greedy: bool) -> String {
    proposal.syntax.options.rewrite |= rewrite;
    proposal.syntax.options.greedy |= greedy;
    let (mut attributes, mut flags) = (Vec::new(), Vec::new());
    let (mut text, start) = (String::new(), words.syntax.span);
    for (name, is_wanted) in [("rewrite", rewrite), ("greedy", greedy)] {
        if is_wanted {
            attributes.push(format!("`#![{name}]`"));
            flags.push(format!("--{name}"));
            text += &format!("#![{name}]{}", separator_at(words, start));
            if !words.syntax.style.is_rust() {
                proposal.fix.set(name, String::new());
            }
        }
    }
    let (attributes, flags) = (list(&attributes), flags.join(" "));
    if words.syntax.style.is_rust() {
        proposal.fix.insert(start, text);
        return format!("put {attributes} before the grammar");
    }
    format!("put {attributes} before the grammar in `ll1_grammar!`, or give the command `{flags}`")
}

/// Puts `#[rewrite]` on `rules`, and gives the words for that; `None` if all have it already.
fn mark_for_rewriting(
    words: &Words<'_>,
    proposal: &mut Proposal,
    rules: &[RuleId],
) -> Option<String> {
    let mut names = Vec::new();
    for &rule in rules {
        let Some(&first) = definitions(words, rule).first() else {
            continue;
        };
        // The instances of a template share its definition.
        let name = format!("`{}`", first.name.text);
        if words.written.rules[rule].rewrite || names.contains(&name) {
            continue;
        }
        names.push(name);
        for definition in &mut proposal.syntax.rules {
            definition.rewrite |= definition.span == first.span;
        }
        let attribute = format!("#[rewrite]{}", separator_at(words, first.span));
        proposal.fix.insert(first.span, attribute);
    }
    if names.is_empty() {
        return None;
    }
    Some(format!("put `#[rewrite]` on {}", list(&names)))
}

/// Marks the alternative or the operator at `span`. Gives the attribute, and what it stands before.
fn mark_preferred(proposal: &mut Proposal, span: Span) -> Option<(&'static str, Span)> {
    let mut mark = None;
    proposal.for_each_alternative(&mut |alternative| {
        if alternative.span == span && alternative.prefer.is_none() && !alternative.items.is_empty()
        {
            alternative.prefer = Some(span);
            mark = Some(("#[prefer]", span));
        }
        for item in &mut alternative.items {
            if let TermKind::Repeat(repeat) = &mut item.term.kind
                && repeat.operator == span
            {
                repeat.greedy = Some(span);
                mark = Some(("#[greedy]", item.term.span));
            }
        }
    });
    mark
}

/// Prefers the alternatives at `spans` by the option `prefer`, and gives the words for that. The
/// option can name only a whole alternative of plain symbols.
fn prefer_by_option(
    words: &Words<'_>,
    proposal: &mut Proposal,
    spans: &[Span],
    rewrites: bool,
) -> Option<String> {
    let mut values = Vec::new();
    for &span in spans {
        let mut productions = words.written.productions.values();
        let production = productions.find(|production| production.span == span)?;
        let rule = &words.written.rules[production.rule];
        if rule.kind != RuleKind::Written {
            return None;
        }
        let mut value = format!("{} ->", rule.name);
        for &symbol in &production.symbols {
            value.push(' ');
            value += &match symbol {
                Symbol::Token(token) => words.spell(&[token]),
                _ if words.is_named(symbol) => words.written.name(symbol).to_owned(),
                _ => return None,
            };
        }
        values.push(value);
    }
    let (mut flags, mut options) = (Vec::new(), Vec::new());
    if rewrites {
        proposal.syntax.options.rewrite = true;
        proposal.fix.set("rewrite", String::new());
        flags.push("--rewrite".to_owned());
        options.push("rewrite".to_owned());
    }
    for value in values {
        flags.push(format!("--prefer {}", for_shell(&value)));
        options.push(format!("prefer = {value:?}"));
        proposal.fix.set("prefer", value);
    }
    let (flags, options) = (flags.join(" "), options.join(", "));
    Some(format!(
        "give the command `{flags}`, or put `#![{options}]` before the grammar in `ll1_grammar!`"
    ))
}

/// `text` as one word of a shell, in double quotes unless something in it would act there.
fn for_shell(text: &str) -> String {
    if text
        .chars()
        .any(|character| matches!(character, '"' | '$' | '`' | '\\' | '!'))
    {
        return format!("'{}'", text.replace('\'', r"'\''"));
    }
    format!("\"{text}\"")
}
