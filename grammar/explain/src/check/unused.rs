//! Rules that no entry point leads to, and tokens that no rule mentions.

use std::collections::HashSet;

use ll1_analysis::graph;
use ll1_analysis::graph::Components;
use ll1_analysis::model::{Id, IdVec, RuleId, TokenKind};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::{Syntax, TermKind};

use super::words::{Words, list, wrap};

/// One warning for each unreachable rule that no other leads to. It names those that it uses.
pub(super) fn rules(syntax: &Syntax, words: Words<'_>) -> Vec<Diagnostic> {
    let grammar = words.written;
    let named: IdVec<RuleId, _> = grammar
        .rules
        .values()
        .take_while(|rule| rule.kind.is_named())
        .collect();
    // A template has no productions of its own, so this goes by the names in the text.
    let ids: std::collections::HashMap<_, _> = named
        .iter()
        .map(|(id, rule)| (rule.name.as_str(), id))
        .collect();
    let mut mentions = named.map(|_| Vec::new());
    for definition in &syntax.rules {
        let Some(&rule) = ids.get(definition.name.text.as_str()) else {
            continue;
        };
        definition.for_each_term(&mut |term| {
            if let TermKind::Name(name, _) = &term.kind
                && definition.parameters.iter().all(|it| it.text != name.text)
            {
                mentions[rule].extend(ids.get(name.text.as_str()));
            }
        });
    }
    let entries = grammar
        .entries
        .iter()
        .copied()
        .filter(|it| it.index() < named.len());
    let mut covered = graph::reachable(&mentions, entries);
    let mut warnings = Vec::new();
    for component in Components::new(&mentions).members.iter().rev() {
        let (mut pending, mut rules) = (vec![component[0]], Vec::new());
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut covered[rule], true) {
                rules.push(rule);
                pending.extend(mentions[rule].iter().rev());
            }
        }
        let [root, others @ ..] = &rules[..] else {
            continue;
        };
        let message = format!("rule {} is unreachable", words.rule(*root));
        let mut warning = Diagnostic::warning(Kind::Unused, named[*root].span, message).label(
            format!("nothing leads here from {}", words.rule(grammar.start())),
        );
        if !others.is_empty() {
            let others = list(others.iter().map(|&rule| words.rule(rule)));
            warning = warning.note(wrap(&format!("so is what it uses: {others}")));
        }
        warnings.push(warning.help("use it in another rule, or remove it"));
    }
    warnings
}

/// One warning for each declared token that is never mentioned.
pub(super) fn tokens(syntax: &Syntax, words: Words<'_>) -> Vec<Diagnostic> {
    let is_declared = |kind| matches!(kind, TokenKind::Pattern(_) | TokenKind::Extern { .. });
    let mut declared = words
        .written
        .tokens
        .values()
        .filter(|it| is_declared(it.kind))
        .peekable();
    if declared.peek().is_none() {
        return Vec::new();
    }
    let operators = syntax.precedence.iter().flat_map(|level| &level.operators);
    let mut mentioned: HashSet<_> = operators.map(|it| (&it.name.text, it.literal)).collect();
    for definition in &syntax.rules {
        definition.for_each_term(&mut |term| match &term.kind {
            TermKind::Literal(text) => mentioned.extend([(text, true)]),
            TermKind::Name(name, _) => mentioned.extend([(&name.text, false)]),
            TermKind::Group(..) | TermKind::Repeat(_) => {}
        });
    }
    let is_literal = |kind| matches!(kind, TokenKind::Extern { literal: true, .. });
    let unused = declared.filter(|it| !mentioned.contains(&(&it.name, is_literal(it.kind))));
    let warning = |token: &ll1_analysis::model::Token| {
        Diagnostic::warning(
            Kind::Unused,
            token.span,
            format!("token `{}` is never used", token.name),
        )
        .help("input that holds it is rejected: use it in a rule, or remove it")
    };
    unused.map(warning).collect()
}
