//! Puts a chain of links into a sentence that says why a token can start or follow something.

use ll1_analysis::model::{RuleId, RuleKind, Symbol};
use ll1_analysis::position::Position;

use crate::evidence::why::Link;
use crate::prose::list;
use crate::words::Words;

/// The most clauses in a sentence, beside the one that counts the others.
const MAX_CLAUSES: usize = 5;

/// The positions on a chain down to a token that hold symbols with names.
pub(super) fn named_positions(words: &Words<'_>, chain: &[Link]) -> Vec<Position> {
    let mut positions = Vec::new();
    for link in chain {
        if let Link::Starts(position) | Link::Precedes(_, position) = *link
            && words.is_named(position.symbol(words.grammar))
        {
            positions.push(position);
        }
    }
    positions
}

/// Why an alternative can start with the token at the last of `positions`, unless that stands in
/// the alternative itself.
pub(super) fn start(words: &Words<'_>, positions: &[Position]) -> Option<String> {
    let mut reason = descent(words, positions)?;
    if let [_, token] = positions {
        let alternative = words.alternative_at(token.span(words.grammar));
        reason += &format!(", as in {alternative}");
    }
    Some(reason)
}

/// Why `token` can follow `rule`.
pub(super) fn follow(words: &Words<'_>, rule: RuleId, token: &str, chain: &[Link]) -> String {
    let grammar = words.grammar;
    let (followed, mut ended) = match grammar.rules[rule].kind {
        RuleKind::Optional => ("the optional part".to_owned(), "that part".to_owned()),
        RuleKind::Group => ("the group".to_owned(), "the group".to_owned()),
        RuleKind::Items | RuleKind::More => ("the repetition".into(), "the repetition".into()),
        _ => (words.rule(rule), words.rule(rule)),
    };
    let (mut clauses, mut skipped) = (Vec::new(), Vec::new());
    for (index, &link) in chain.iter().enumerate() {
        match link {
            Link::Ends(position) => {
                let outer = position.rule(grammar);
                let length = grammar.productions[position.production].symbols.len();
                skipped.append(&mut written_between(words, position, length));
                if words.is_named(Symbol::Rule(outer)) && ended != words.rule(outer) {
                    let (outer, aside) = (words.rule(outer), take_aside(&mut skipped));
                    clauses.push(format!("{ended} can end {outer}{aside}"));
                    ended = outer;
                }
            }
            Link::Precedes(position, next) => {
                skipped.append(&mut written_between(words, position, next.index));
                let named = named_positions(words, &chain[index..]);
                let Some(next) = named.first() else { break };
                let alternative = words.alternative_at(next.span(grammar));
                let (next, aside) = (words.symbol(next.symbol(grammar)), take_aside(&mut skipped));
                if clauses.is_empty() && named.len() == 1 {
                    return format!("{token} can follow {followed}, as in {alternative}{aside}");
                }
                let another = if next == ended { "another " } else { "" };
                clauses.push(format!(
                    "{ended} comes before {another}{next} in {alternative}{aside}"
                ));
                clauses.extend(descent(words, &named));
            }
            Link::Entry(_) => clauses.push(format!("{ended} can be the whole input")),
            Link::Starts(_) | Link::Empty(_) => {}
        }
    }
    if clauses.len() > MAX_CLAUSES + 1 {
        let count = clauses.len() - MAX_CLAUSES;
        let last = clauses.split_off(2 + count);
        clauses.truncate(2);
        clauses.push(format!("so on through {count} more rules"));
        clauses.extend_from_slice(&last);
    }
    let last = clauses.pop().unwrap_or_default();
    if clauses.is_empty() {
        return format!("{token} can follow {followed} because {last}");
    }
    let earlier = clauses.join(", ");
    format!("{token} can follow {followed} because {earlier}, and {last}")
}

/// The names of the written symbols after `position` and before the index `end`.
fn written_between(words: &Words<'_>, position: Position, end: usize) -> Vec<String> {
    let grammar = words.grammar;
    let mut names = Vec::new();
    for &symbol in &grammar.productions[position.production].symbols[position.index + 1..end] {
        // The rest of the list that `position` is in has no text of its own.
        let is_other_part = symbol.rule().is_some_and(|rule| {
            let rule = &grammar.rules[rule];
            rule.kind.is_part() && !rule.span.contains(position.span(grammar))
        });
        if words.is_named(symbol) || is_other_part {
            names.push(words.symbol(symbol));
        }
    }
    names
}

/// Says that the `skipped` symbols can be empty, and forgets them.
fn take_aside(skipped: &mut Vec<String>) -> String {
    if skipped.is_empty() {
        return String::new();
    }
    format!(" ({} can be empty)", list(&std::mem::take(skipped)))
}

/// "`Var` can start with `Type`, which can start with `int`".
fn descent(words: &Words<'_>, positions: &[Position]) -> Option<String> {
    let mut names = Vec::new();
    for position in positions {
        names.push(words.symbol(position.symbol(words.grammar)));
    }
    Some(match &names[..] {
        [] | [_] => return None,
        [first, last] => format!("{first} can start with {last}"),
        [first, only, last] => {
            format!("{first} can start with {only}, which can start with {last}")
        }
        [first, middle @ .., last] => {
            format!("{first} can start with {last}, by way of {}", list(middle))
        }
    })
}
