//! A chain of links in; a sentence out that says why a token can start or follow something.

use ll1_analysis::model::{RuleId, RuleKind, Symbol};
use ll1_syntax::source::Span;

use super::words::{Words, list};
use crate::evidence::Place;
use crate::evidence::why::Link;

/// The most clauses in a sentence, beside the one that counts the others.
const MAX_CLAUSES: usize = 5;

/// The places on a chain down to a token that hold symbols with names.
pub(super) fn named_places(words: Words<'_>, chain: &[Link]) -> Vec<Place> {
    let places = chain.iter().filter_map(|link| match link {
        Link::Starts(place) | Link::Precedes(_, place) => Some(*place),
        _ => None,
    });
    places
        .filter(|place| words.is_named(place.symbol(words.grammar)))
        .collect()
}

/// Why a rival can start with the token at the last of `places`, unless it stands in the rival.
pub(super) fn start(words: Words<'_>, places: &[Place]) -> Option<String> {
    let mut reason = descent(words, places)?;
    if let [_, token] = places {
        let alternative = words.alternative_at(token.span(words.grammar));
        reason += &format!(", as in {alternative}");
    }
    Some(reason)
}

/// Why `token` can follow `rule`.
pub(super) fn follow(words: Words<'_>, rule: RuleId, token: &str, chain: &[Link]) -> String {
    let grammar = words.grammar;
    let (followed, mut ended) = match grammar.rules[rule].kind {
        RuleKind::Optional => ("the optional part".to_owned(), "that part".to_owned()),
        RuleKind::Group => ("the group".to_owned(), "the group".to_owned()),
        RuleKind::Items | RuleKind::More => ("the repetition".into(), "the repetition".into()),
        _ => (words.rule(rule), words.rule(rule)),
    };
    let (mut clauses, mut skipped) = (Vec::new(), Vec::new());
    // The names of the symbols at some positions after `place`, all of which can be empty.
    let between = |place: Place, end: usize| {
        let symbols = &grammar.productions[place.production].symbols[place.position + 1..end];
        let is_written = |it: &&Symbol| {
            let rule = it.rule().map(|rule| &grammar.rules[rule]);
            let is_own_list = |span: Span| span.contains(place.span(grammar));
            words.is_named(**it)
                || rule.is_some_and(|it| it.kind.is_part() && !is_own_list(it.span))
        };
        symbols
            .iter()
            .filter(is_written)
            .map(|&it| words.symbol(it))
            .collect::<Vec<_>>()
    };
    let aside = |skipped: &mut Vec<String>| match list(skipped.drain(..)) {
        names if names.is_empty() => names,
        names => format!(" ({names} can be empty)"),
    };
    for (index, &link) in chain.iter().enumerate() {
        match link {
            Link::Ends(place) => {
                let outer = place.rule(grammar);
                let length = grammar.productions[place.production].symbols.len();
                skipped.extend(between(place, length));
                if words.is_named(Symbol::Rule(outer)) && ended != words.rule(outer) {
                    let (outer, aside) = (words.rule(outer), aside(&mut skipped));
                    clauses.push(format!("{ended} can end {outer}{aside}"));
                    ended = outer;
                }
            }
            Link::Precedes(place, next) => {
                skipped.extend(between(place, next.position));
                let named = named_places(words, &chain[index..]);
                let Some(next) = named.first() else { break };
                let alternative = words.alternative_at(next.span(grammar));
                let (next, aside) = (words.symbol(next.symbol(grammar)), aside(&mut skipped));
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
        clauses.splice(2..2 + count, [format!("so on through {count} more rules")]);
    }
    let last = clauses.pop().unwrap_or_default();
    let earlier: String = clauses.iter().flat_map(|clause| [clause, ", "]).collect();
    let and = if clauses.is_empty() { "" } else { "and " };
    format!("{token} can follow {followed} because {earlier}{and}{last}")
}

/// "`Var` can start with `Type`, which can start with `int`".
fn descent(words: Words<'_>, places: &[Place]) -> Option<String> {
    let name = |place: &Place| words.symbol(place.symbol(words.grammar));
    let [first, middle @ .., last] = places else {
        return None;
    };
    let (first, last) = (name(first), name(last));
    Some(match middle {
        [] => format!("{first} can start with {last}"),
        [only] => format!(
            "{first} can start with {}, which can start with {last}",
            name(only)
        ),
        _ => format!(
            "{first} can start with {last}, by way of {}",
            list(middle.iter().map(name))
        ),
    })
}
