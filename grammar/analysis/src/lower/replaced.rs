//! Rules of a text grammar that a `token` declared beside it replaces.
//!
//! Published grammars often spell out `ident = letter {letter | digit}`. Declaring `token ident`
//! next to the `include` puts the token in that rule's place, and drops the rules that only it
//! used: their one-letter literals would otherwise compete with the token.

use std::collections::{HashMap, HashSet};

use ll1_syntax::source::Sources;
use ll1_syntax::{Definition, Syntax, TermKind};

/// The definitions that no token replaces, in written order.
pub(super) fn definitions_in_force<'a>(
    syntax: &'a Syntax,
    sources: &Sources,
) -> Vec<&'a Definition> {
    let patterns = syntax.tokens.iter().filter_map(|token| token.name.as_ref());
    let externs = syntax.extern_tokens.iter().flat_map(|block| &block.tokens);
    let externs = externs
        .filter(|token| !token.terminal.literal)
        .map(|token| &token.terminal.name);
    let declared: HashMap<_, _> = patterns
        .chain(externs)
        .chain(syntax.scanning.layout_tokens())
        .map(|name| (name.text.as_str(), sources.home(name.span.source)))
        .collect();
    let names = || syntax.rules.iter().map(|rule| &rule.name);
    let replaced: HashSet<&str> = names()
        .filter(|name| {
            declared
                .get(name.text.as_str())
                .is_some_and(|&source| source != sources.home(name.span.source))
        })
        .map(|name| name.text.as_str())
        .collect();
    if replaced.is_empty() {
        return syntax.rules.iter().collect();
    }

    let mut mentions: HashMap<&str, Vec<&str>> = HashMap::new();
    for rule in &syntax.rules {
        let mentioned = mentions.entry(&rule.name.text).or_default();
        rule.for_each_term(&mut |term| {
            if let TermKind::Name(name, _) = &term.kind {
                mentioned.push(&name.text);
            }
        });
    }
    let lexical = spread(
        &mentions,
        replaced.iter().copied().collect(),
        &HashSet::new(),
    );
    let others = names()
        .map(|name| name.text.as_str())
        .filter(|name| !lexical.contains(name));
    let needed = spread(&mentions, others.collect(), &replaced);
    syntax
        .rules
        .iter()
        .filter(|rule| needed.contains(rule.name.text.as_str()))
        .collect()
}

/// The names that `pending` lead to without entering `closed`.
fn spread<'a>(
    mentions: &HashMap<&str, Vec<&'a str>>,
    mut pending: Vec<&'a str>,
    closed: &HashSet<&str>,
) -> HashSet<&'a str> {
    let mut seen = HashSet::new();
    while let Some(name) = pending.pop() {
        if !closed.contains(name) && seen.insert(name) {
            pending.extend(mentions.get(name).into_iter().flatten());
        }
    }
    seen
}
