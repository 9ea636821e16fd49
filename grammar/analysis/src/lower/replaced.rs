//! Rules of a text grammar that a `token` declared beside it replaces.
//!
//! Published grammars often spell out `ident = letter {letter | digit}`. Declaring `token ident`
//! next to the `include` puts the token in that rule's place, and drops the rules that only it
//! used: their one-letter literals would otherwise compete with the token.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::{Map, Set};
use ll1_syntax::source::Sources;
use ll1_syntax::{Definition, Name, Syntax, TermKind};

/// The definitions that no token replaces, in written order.
pub(super) fn definitions_in_force<'a>(
    syntax: &'a Syntax,
    sources: &Sources,
) -> Vec<&'a Definition> {
    let mut declared = Map::new();
    let mut declare = |name: &'a Name| {
        declared.insert(name.text.as_str(), sources.home(name.span.source));
    };
    for token in &syntax.tokens {
        if let Some(name) = &token.name {
            declare(name);
        }
    }
    if let Some(block) = &syntax.extern_tokens {
        for token in &block.tokens {
            if !token.terminal.literal {
                declare(&token.terminal.name);
            }
        }
    }
    for name in syntax.scanning.layout_tokens() {
        declare(name);
    }
    let mut replaced = Set::new();
    for Definition { name, .. } in &syntax.rules {
        if let Some(&source) = declared.get(name.text.as_str())
            && source != sources.home(name.span.source)
        {
            replaced.insert(name.text.as_str());
        }
    }
    if replaced.is_empty() {
        return syntax.rules.iter().collect_vec();
    }

    let mut mentions: Map<&str, Vec<&str>> = Map::new();
    for rule in &syntax.rules {
        let mentioned = mentions.get_or_insert(&rule.name.text, Vec::new());
        rule.for_each_term(&mut |term| {
            if let TermKind::Name(name, _) = &term.kind {
                mentioned.push(&name.text);
            }
        });
    }
    let lexical = spread(&mentions, replaced.as_slice().to_vec(), &Set::new());
    let others = mentions
        .keys()
        .iter()
        .copied()
        .filter(|name| !lexical.contains(name));
    let needed = spread(&mentions, others.collect_vec(), &replaced);
    syntax
        .rules
        .iter()
        .filter(|rule| needed.contains(rule.name.text.as_str()))
        .collect_vec()
}

/// The names that `pending` lead to without entering `closed`.
fn spread<'a>(
    mentions: &Map<&str, Vec<&'a str>>,
    mut pending: Vec<&'a str>,
    closed: &Set<&str>,
) -> Set<&'a str> {
    let mut seen = Set::new();
    while let Some(name) = pending.pop() {
        if !closed.contains(name)
            && seen.insert(name)
            && let Some(mentioned) = mentions.get(name)
        {
            pending.extend_from_slice(mentioned);
        }
    }
    seen
}
