//! Reports a pattern that others always beat, and an opener that another pattern runs past.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::{Diagnostic, Kind, Severity};
use ll1_syntax::order::distinct;

use super::neighbours::Neighbours;
use super::pattern::Pattern;
use super::subsets::Subsets;

/// The most winners that a message points at.
const MAX_SHOWN: usize = 4;

/// Checks the ordinary `patterns`, whose automaton is `subsets`.
pub(super) fn check(
    patterns: &[Pattern],
    subsets: &Subsets,
    neighbours: &Neighbours<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut wins = vec![false; patterns.len()];
    let mut winners = vec![Vec::new(); patterns.len()];
    for subset in &subsets.states {
        for found in subset.winners() {
            wins[found.pattern] = true;
        }
        for found in &subset.matches {
            winners[found.pattern].push(subset.matches[0].pattern);
        }
    }
    for (index, (pattern, winners)) in patterns.iter().zip(winners).enumerate() {
        if wins[index] || pattern.implicit {
            diagnostics.extend(overrun(patterns, subsets, index));
            continue;
        }
        let mut winners = distinct(winners)
            .iter()
            .map(|&won| &patterns[won])
            .collect_vec();
        if winners.is_empty() && can_match(pattern) {
            winners.extend(patterns.iter().filter(|other| other.is_preferred));
        }
        let mut diagnostic = never_wins(pattern, &winners, neighbours);
        // ANTLR only warns, and has tokens that no text matches.
        if pattern.imported {
            diagnostic.severity = Severity::Warning;
        }
        if !(pattern.imported && winners.is_empty()) {
            diagnostics.push(diagnostic);
        }
    }
}

fn can_match(pattern: &Pattern) -> bool {
    pattern.hir.properties().minimum_len().is_some()
}

fn never_wins(pattern: &Pattern, winners: &[&Pattern], neighbours: &Neighbours<'_>) -> Diagnostic {
    let error = |message| Diagnostic::error(Kind::Token, pattern.span, message);
    let name = &pattern.name;
    let others = match winners {
        [] => return error(format!("{name} matches no text at all")),
        [winner] => winner.name.clone(),
        [first, second] => format!("{} or {}", first.name, second.name),
        _ => format!("one of {} others", winners.len()),
    };
    let mut diagnostic = error(format!(
        "{name} can never win: whatever it matches is taken by {others}"
    ));
    for winner in winners.iter().take(MAX_SHOWN) {
        diagnostic = diagnostic.related(winner.span, "this wins the tie");
    }
    if winners.iter().any(|winner| winner.is_preferred) {
        return diagnostic.note("with `#[prefer]`, a pattern wins as soon as it matches");
    }
    if pattern.literal.is_some() {
        return diagnostic.help("with `ignore_case` these are one token, so spell them alike");
    }
    let help = match winners.iter().any(|winner| winner.literal.is_none()) {
        true => "declare the narrower pattern first",
        false => "use either the literal or the pattern throughout",
    };
    let help = match contextual_that_helps(pattern, winners, neighbours) {
        Some(token) if !pattern.imported => format!(
            "no rule expects them at the same position, so add `contextual {token};`, \
             which looks for it only where it can come next; or {help}"
        ),
        _ => help.into(),
    };
    diagnostic
        .note("the longest match wins; on a tie a literal, then the earlier declaration")
        .help(help)
}

/// The token to declare contextual so that `loser` is found, if the rules keep the patterns apart.
fn contextual_that_helps(
    loser: &Pattern,
    winners: &[&Pattern],
    neighbours: &Neighbours<'_>,
) -> Option<String> {
    let token = loser.accept.token?;
    let beside = neighbours.beside(token);
    let is_beside = |winner: &&Pattern| winner.accept.token.is_some_and(|won| beside.contains(won));
    if beside.is_empty() || winners.iter().any(is_beside) {
        return None;
    }
    // The wider pattern would take more texts than these from other tokens too.
    let wider = match winners {
        [winner] if winner.literal.is_none() => winner.accept.token,
        _ => None,
    };
    Some(neighbours.spelling(wider.unwrap_or(token)))
}

/// A warning if pattern number `index` is the opener of a `then` function, and another pattern
/// matches further with most of the characters that could come next.
fn overrun(patterns: &[Pattern], subsets: &Subsets, index: usize) -> Option<Diagnostic> {
    let opener = &patterns[index];
    opener.accept.then?;
    let printable = ' '..='~';
    for (state, subset) in subsets.states.iter().enumerate() {
        if subset.winner() != Some(index) {
            continue;
        }
        let mut counts = vec![0; patterns.len()];
        for character in printable.clone() {
            let next = subsets.next(state, character);
            if let Some(winner) = next.and_then(|next| subsets.states[next].winner()) {
                counts[winner] += usize::from(winner != index);
            }
        }
        let most = printable.clone().count() / 2;
        let Some(other) = counts.iter().position(|&count| count > most) else {
            continue;
        };
        let (name, other) = (&opener.name, &patterns[other]);
        let message = format!("{name} loses to {} on most texts", other.name);
        let note = "only the pattern before `then` takes part in the longest match, \
                    so the function is not called";
        let help = "put `#[prefer]` before the declaration: \
                    it then wins wherever its pattern matches";
        let warning = Diagnostic::warning(Kind::Token, opener.span, message)
            .related(other.span, "this matches further")
            .note(note)
            .help(help);
        return Some(warning);
    }
    None
}
