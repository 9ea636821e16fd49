//! A FIRST/FIRST or FIRST/FOLLOW conflict in; its message out: rivals, why, example and verdict.

use ll1_analysis::model::{ProductionId, RuleId, RuleKind, TokenId};
use ll1_syntax::diagnostic::{Diagnostic, Kind, Label};

use super::conflict::{Conflict, ConflictKind};
use super::reason::{self, named_places};
use super::words::{Choice, Words, wrap};
use crate::evidence::why;
use crate::evidence::why::Link;
use crate::evidence::{Example, Excerpt, MAX_LOOKAHEAD, Verdict};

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
    let mut shown = 0;
    for echo in echoes {
        let rivals = [self::offender(words, echo)].into_iter();
        let rivals = rivals.chain(echo.productions.iter().copied());
        let mut places = rivals.map(|id| grammar.productions[id].span);
        let is_new = |&span: &_| {
            span != error.primary.span && error.related.iter().all(|it| it.span != span)
        };
        if let Some(span) = places.find(is_new).filter(|_| shown < MAX_SHOWN) {
            let text = format!("the same happens here, on {}", words.tokens(&echo.tokens));
            (error, shown) = (error.related(span, text), shown + 1);
        }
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
    error
        .notes
        .extend(words.refusal(&[conflict.rule], conflict.ambiguity().is_some()));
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
            let choice = match words.choice(id) {
                Choice::Empty => "this alternative is empty".to_owned(),
                _ if !production.symbols.is_empty() => "this can be empty".to_owned(),
                Choice::Skip(_) => "the optional part can be left out".to_owned(),
                Choice::Stop(_) => "the repetition can stop".to_owned(),
                Choice::EndRule(rule) => format!("{} can end", words.rule(rule)),
                _ => "this can end".to_owned(),
            };
            format!("{choice}, and {name} can come next")
        } else {
            let named = named_places(words, &chain);
            reasons.extend(reason::start(words, &named).filter(|it| !reasons.contains(it)));
            // The two ways on from an operator share its place, so this one shows its first symbol.
            if id != offender && span == error.primary.span {
                span = named.first().map_or(span, |place| place.span(grammar));
            }
            let is_rest = grammar.rules[production.rule].kind == RuleKind::Rewritten;
            match words.choice(id) {
                Choice::Enter(_) => format!("the optional part can start with {name}"),
                Choice::Repeat(_) => format!("the repetition can go on with {name}"),
                _ if is_rest => format!("this can go on with {name}"),
                _ => format!("this can start with {name}"),
            }
        };
        if id == offender {
            error.primary.text = text;
        } else {
            error.related.push(Label { span, text });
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
            .push(format!("{name} fits {hidden} more of the alternatives"));
    }
    error
        .notes
        .extend(reasons.iter().map(|reason| wrap(reason)));
    if let Some(chain) = follows {
        error
            .notes
            .push(wrap(&reason::follow(words, conflict.rule, &name, &chain)));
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
                let text = format!("a following {name} would belong here");
                error.related.push(Label { span, text });
            }
        }
    }
    unreached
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
    let mut note = format!(
        "at • the parser must choose, but it sees only {}",
        words.token(example.token)
    );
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
        let mut is_alone = true;
        for token in conflict.tokens.iter() {
            let is_other = |it| words.owner(it) != rule;
            why::for_each_follow(words.table, conflict.rule, token, is_other, |_| {
                is_alone = false;
                0
            });
        }
        let rule = words.rule(rule);
        let cause = match is_alone {
            true => format!("the unreachable rule {rule} alone causes this conflict"),
            false => {
                format!("only rules that no input can use, such as {rule}, cause this conflict")
            }
        };
        format!("{cause}: nothing leads to it from {start}, so no input shows the conflict")
    } else {
        "no input shows this conflict: every way to it needs a rule that derives no sentence"
            .to_owned()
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
            "even the next {MAX_LOOKAHEAD} tokens do not always tell; whether the grammar is \
             ambiguous is unknown"
        ),
        Verdict::Unknown => {
            "whether the grammar is ambiguous, or more lookahead would settle it, is unknown"
                .to_owned()
        }
    }
}
