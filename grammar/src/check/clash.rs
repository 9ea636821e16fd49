//! A FIRST/FIRST or FIRST/FOLLOW conflict in; its message out: rivals, why, example and verdict.

use super::conflict::{Conflict, ConflictKind};
use super::words::{Words, list, wrap};
use crate::diagnostic::{Diagnostic, Kind};
use crate::explain::why::{self, Link};
use crate::explain::{Example, Excerpt, MAX_LOOKAHEAD, Place, Verdict};
use crate::model::{ProductionId, RuleId, Symbol, TokenId};

/// The most rivals, and the most places with the same mistake, that are shown.
const MAX_SHOWN: usize = 4;

/// The most characters of input on each side of the point of doubt.
const MAX_INPUT: usize = 36;

/// The rival that the error points at: the empty one, or else the later one.
pub(super) fn offender(words: Words<'_>, conflict: &Conflict) -> ProductionId {
    match conflict.empty_rivals(words.table)[..] {
        [empty] if conflict.kind == ConflictKind::FirstFollow => empty,
        [_, empty, ..] => empty,
        _ => conflict.productions[1],
    }
}

/// The token that the message is about, on which all the rivals are predicted.
pub(super) fn subject(conflict: &Conflict) -> TokenId {
    let example = conflict.example.as_ref().map(|example| example.token);
    example
        .or(conflict.tokens.iter().next())
        .unwrap_or_default()
}

pub(super) fn report(words: Words<'_>, conflict: &Conflict, echoes: &[Conflict]) -> Diagnostic {
    let grammar = words.grammar;
    let mut tokens = conflict.tokens.clone();
    for echo in echoes.iter().filter(|echo| echo.rule == conflict.rule) {
        tokens |= &echo.tokens;
    }
    let kind = match conflict.kind {
        ConflictKind::FirstFollow => Kind::FirstFollow,
        _ => Kind::FirstFirst,
    };
    let message = format!(
        "{} conflict in {} on {}",
        conflict.kind,
        words.rule(conflict.rule),
        words.tokens(&tokens)
    );
    let offender = offender(words, conflict);
    let mut error = Diagnostic::error(kind, grammar.productions[offender].span, message);
    let unreached = rivals(words, conflict, offender, &mut error);
    let mut places: Vec<_> = echoes
        .iter()
        .map(|it| grammar.productions[self::offender(words, it)].span)
        .collect();
    places.retain(|&span| {
        span != error.primary.span && error.related.iter().all(|it| it.span != span)
    });
    places.sort();
    places.dedup();
    for span in places.into_iter().take(MAX_SHOWN) {
        error = error.related(span, "the same happens here");
    }

    error.notes.extend(match &conflict.example {
        Some(example) => Some(self::example(words, conflict, example)),
        None => no_example(words, conflict, unreached),
    });
    error.notes.extend(
        conflict
            .example
            .as_ref()
            .map(|_| verdict(words, &conflict.verdict)),
    );
    let preferred = conflict
        .productions
        .iter()
        .filter(|&&id| grammar.productions[id].prefer.is_some());
    if preferred.count() > 1 {
        error = error.note("more than one of them is preferred, so no preference settles it");
    }
    error.notes.extend(words.refusal(&[conflict.rule]));
    error
}

/// Labels each rival, and notes why the token reaches it. Gives the rules on the way by which the
/// token follows that nothing leads to.
fn rivals(
    words: Words<'_>,
    conflict: &Conflict,
    offender: ProductionId,
    error: &mut Diagnostic,
) -> Vec<RuleId> {
    let (grammar, token) = (words.grammar, subject(conflict));
    let name = words.token(token);
    let (mut reasons, mut follows, mut unreached) = (Vec::new(), None, Vec::new());
    let is_shown = |&(index, &id): &(usize, &ProductionId)| index < MAX_SHOWN || id == offender;
    for (_, &id) in conflict.productions.iter().enumerate().filter(is_shown) {
        let Some(chain) = why::select(words.table, id, token) else {
            continue;
        };
        let production = &grammar.productions[id];
        let mut span = production.span;
        let text = if let [Link::Empty(_), rest @ ..] = &chain[..] {
            follows = Some(rest.to_vec());
            let choice = match words.rival(id) {
                _ if !production.symbols.is_empty() => "this can be empty".to_owned(),
                choice => format!("{choice} is possible"),
            };
            format!("{choice}, with {name} next")
                .replace("the empty alternative is possible", "this is empty")
        } else {
            let named = named_places(words, &chain);
            reasons.extend(starts(words, &named).filter(|it| !reasons.contains(it)));
            // The two ways on from an operator share its place, so this one shows its first symbol.
            if id != offender && span == error.primary.span {
                span = named.first().map_or(span, |place| place.span(grammar));
                format!("{} is possible, with {name} next", words.rival(id))
            } else {
                format!("this can start with {name}")
            }
        };
        if id == offender {
            error.primary.text = text;
        } else {
            error.related.push(crate::diagnostic::Label { span, text });
        }
    }
    if let Some(hidden) = conflict
        .productions
        .len()
        .checked_sub(error.related.len() + 1)
        .filter(|&it| it > 0)
    {
        error
            .notes
            .push(format!("so can {hidden} more of its alternatives"));
    }
    error
        .notes
        .extend(reasons.iter().map(|reason| wrap(reason)));
    if let Some(chain) = follows {
        error
            .notes
            .push(wrap(&follow(words, conflict.rule, &name, &chain)));
        let reachable = grammar.reachable();
        let rules = chain
            .iter()
            .filter_map(|link| link.production())
            .map(|id| words.owner(grammar.productions[id].rule));
        unreached.extend(rules.filter(|&rule| !reachable[rule]).take(1));
        let next = chain
            .iter()
            .skip_while(|link| !matches!(link, Link::Precedes(..)))
            .copied();
        if let Some(place) = named_places(words, &next.collect::<Vec<_>>()).first() {
            let span = place.span(grammar);
            if !error.related.iter().any(|it| it.span.contains(span))
                && !error.primary.span.contains(span)
            {
                let text = format!("{name} can then come from here");
                error.related.push(crate::diagnostic::Label { span, text });
            }
        }
    }
    unreached
}

/// The places on a chain down to a token that hold symbols with names.
fn named_places(words: Words<'_>, chain: &[Link]) -> Vec<Place> {
    let places = chain.iter().filter_map(|link| match link {
        Link::Starts(place) | Link::Precedes(_, place) => Some(*place),
        _ => None,
    });
    places
        .filter(|place| words.is_named(place.symbol(words.grammar)))
        .collect()
}

/// "`Var` can start with `Type`, which can start with `int`".
fn starts(words: Words<'_>, places: &[Place]) -> Option<String> {
    let name = |place: &Place| words.symbol(place.symbol(words.grammar));
    Some(match places {
        [] | [_] => return None,
        [first, last] => format!("{} can start with {}", name(first), name(last)),
        [first, middle, last] => format!(
            "{} can start with {}, which can start with {}",
            name(first),
            name(middle),
            name(last)
        ),
        [first, middle @ .., last] => format!(
            "{} can start with {}, by way of {}",
            name(first),
            name(last),
            list(middle.iter().map(name))
        ),
    })
}

/// Why `token` can follow `rule`.
fn follow(words: Words<'_>, rule: RuleId, token: &str, chain: &[Link]) -> String {
    let grammar = words.grammar;
    let followed = words.symbol(Symbol::Rule(rule));
    let (mut clauses, mut ended, mut at) = (Vec::new(), "it".to_owned(), None);
    for (index, &link) in chain.iter().enumerate() {
        match link {
            Link::Ends(place) => {
                let span = *at.get_or_insert(place.span(grammar));
                let outer = place.rule(grammar);
                if words.is_named(Symbol::Rule(outer)) {
                    let is_tail = index == 0
                        && !grammar.rules[rule].kind.is_part()
                        && words.owner(rule) == outer
                        && rule != outer;
                    clauses.extend(
                        (!is_tail)
                            .then(|| format!("{ended} can end {}", words.alternative_at(span))),
                    );
                    (ended, at) = (words.rule(outer), None);
                }
            }
            Link::Precedes(..) => {
                let named = named_places(words, &chain[index..]);
                let Some(next) = named.first() else { break };
                let alternative = words.alternative_at(next.span(grammar));
                clauses.push(format!(
                    "{ended} comes before {} in {alternative}",
                    words.symbol(next.symbol(grammar))
                ));
                clauses.extend(starts(words, &named));
            }
            Link::Entry(_) => clauses.push(format!("{ended} can be the whole input")),
            Link::Starts(_) | Link::Empty(_) => {}
        }
    }
    if clauses.len() > MAX_SHOWN + 2 {
        let skipped = clauses.len() - MAX_SHOWN;
        clauses.splice(
            2..2 + skipped,
            [format!("so on through {skipped} more rules")],
        );
    }
    let last = clauses.pop().unwrap_or_default();
    let earlier: String = clauses.iter().map(|clause| format!("{clause}, ")).collect();
    let and = if clauses.is_empty() { "" } else { "and " };
    format!("{token} can follow {followed} because {earlier}{and}{last}")
}

fn example(words: Words<'_>, conflict: &Conflict, example: &Example) -> String {
    let before = excerpt(words, &example.before, true);
    let rows = example
        .after
        .iter()
        .zip(&conflict.productions)
        .take(MAX_SHOWN);
    let rows: Vec<_> = rows
        .map(|(after, &id)| {
            (
                format!("{before} • {}", excerpt(words, after, false))
                    .trim()
                    .to_owned(),
                words.rival(id),
            )
        })
        .collect();
    let width = rows
        .iter()
        .map(|(input, _)| input.chars().count())
        .max()
        .unwrap_or(0);
    let mut note =
        "at • the parser must choose, and the next token does not tell it how".to_owned();
    for (input, rival) in rows {
        note += &format!("\n    {input:width$}    by {rival}");
    }
    note
}

/// As many tokens as fit, from the end if `keep_end`, and a count of the others.
fn excerpt(words: Words<'_>, excerpt: &Excerpt, keep_end: bool) -> String {
    let all = &excerpt.tokens;
    let part = |count: usize| {
        words.spell(if keep_end {
            &all[all.len() - count..]
        } else {
            &all[..count]
        })
    };
    let fitting = |room| {
        (1..=all.len())
            .take_while(|&count| count == 1 || part(count).chars().count() <= room)
            .count()
    };
    if fitting(MAX_INPUT) as u64 == excerpt.length {
        return part(all.len());
    }
    let count = fitting(MAX_INPUT / 2);
    let others = match excerpt.length - count as u64 {
        _ if excerpt.length == u64::MAX => "(countless tokens)".to_owned(),
        1 => return part(all.len()),
        others => format!("({others} tokens)"),
    };
    if keep_end {
        format!("{others} … {}", part(count))
    } else {
        format!("{} … {others}", part(count))
    }
}

fn no_example(words: Words<'_>, conflict: &Conflict, unreached: Vec<RuleId>) -> Option<String> {
    let start = words.rule(words.grammar.start());
    let note = if !words.grammar.reachable()[conflict.rule] {
        format!(
            "no input comes to this choice, because nothing leads from {start} to {}",
            words.rule(conflict.rule)
        )
    } else if let Some(&rule) = unreached.first() {
        format!(
            "the unreachable rule {} alone causes this conflict: nothing leads to it from {start}, so no input shows the conflict",
            words.rule(rule)
        )
    } else {
        "no input shows this conflict, because every way to it needs a rule that derives no sentence".to_owned()
    };
    Some(wrap(&note))
}

fn verdict(words: Words<'_>, verdict: &Verdict) -> String {
    match verdict {
        Verdict::Ambiguous(ambiguity) => words.ambiguity(ambiguity),
        Verdict::Lookahead(tokens) => {
            format!("{tokens} tokens of lookahead would settle it, but an LL(1) parser has only 1")
        }
        Verdict::Further => format!(
            "even {MAX_LOOKAHEAD} tokens of lookahead do not always tell; whether it is ambiguous is unknown"
        ),
        Verdict::Unknown => {
            "whether it is ambiguous, or more lookahead would settle it, is unknown".to_owned()
        }
    }
}
