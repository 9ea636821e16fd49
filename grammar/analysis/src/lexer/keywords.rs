//! Takes keywords out of the automaton.
//!
//! A literal that a pattern also matches changes no match's length, only its token. Looking it up
//! afterwards keeps a name one tight loop, however many keywords there are.

use ll1_syntax::Syntax;
use ll1_syntax::map::Map;
use ll1_syntax::order::{OrderBy, distinct};

use super::pattern::Pattern;
use super::subsets::Subsets;
use crate::model::TokenId;

/// A literal that is looked up after a pattern's match.
#[derive(Clone, Debug)]
pub struct Keyword {
    /// Its text; in lower case if case is ignored.
    pub text: String,
    /// Its token.
    pub token: TokenId,
    /// The token whose pattern matches it.
    pub host: TokenId,
}

/// Removes the keywords from `literals` and marks their hosts among `declared`, whose automaton is
/// `subsets`.
pub(super) fn extract(
    literals: &mut Vec<Pattern>,
    declared: &mut [Pattern],
    subsets: &Subsets,
    syntax: &Syntax,
) -> Vec<Keyword> {
    let (ignore_case, folded) = (syntax.options.ignore_case, &syntax.options.folded);
    // A pattern that wins only finitely many texts might lose them all to literals, which the
    // automaton must show.
    let endless = wins_endlessly(subsets, declared.len());
    let spelling = |literal: &Pattern| {
        let text = literal.literal.clone().unwrap_or_default();
        match ignore_case {
            true => text.to_ascii_lowercase(),
            false => text,
        }
    };
    // Literals that are spelled alike stay too, so that the later is found never to win.
    let mut uses = Map::new();
    for literal in literals.iter() {
        *uses.get_or_insert(spelling(literal), 0) += 1;
    }
    // The look-up folds ASCII alone, but `ſ` and the Kelvin sign in a literal fold into ASCII.
    let folds_across = uses
        .keys()
        .iter()
        .any(|text| text.contains(['\u{17f}', '\u{212a}']));
    let mut keywords = Vec::new();
    literals.retain(|literal| {
        let text = spelling(literal);
        if uses[&text] == 1
            && !folded.iter().any(|&(plain, _)| text.contains(plain))
            && (!ignore_case || text.is_ascii() && !folds_across)
            && let Some(winner) = winner(subsets, &text, ignore_case)
            && !declared[winner].is_preferred
            && let accept = &mut declared[winner].accept
            && endless[winner]
            && accept.then.is_none()
            && let (Some(token), Some(host)) = (literal.accept.token, accept.token)
        {
            accept.keywords = true;
            keywords.push(Keyword { text, token, host });
            return false;
        }
        true
    });
    keywords.order_with(&|a, b| a.text.cmp(&b.text));
    keywords
}

/// The one pattern that wins every form of `text`.
fn winner(subsets: &Subsets, text: &str, ignore_case: bool) -> Option<usize> {
    let mut states = vec![0];
    for character in text.chars() {
        let mut next = Vec::new();
        for &state in &states {
            next.push(subsets.next(state, character)?);
            if ignore_case {
                next.push(subsets.next(state, character.to_ascii_uppercase())?);
            }
        }
        states = distinct(next);
    }
    let won = |state: usize| subsets.states[state].winner();
    won(states[0]).filter(|&first| states.iter().all(|&state| won(state) == Some(first)))
}

/// For each pattern, whether it wins in a state that is on a cycle or after one.
fn wins_endlessly(subsets: &Subsets, patterns: usize) -> Vec<bool> {
    let mut incoming = vec![0_usize; subsets.states.len()];
    for &(_, target) in subsets.states.iter().flat_map(|state| &state.edges) {
        incoming[target] += 1;
    }
    let mut free = Vec::from_iter((incoming[0] == 0).then_some(0));
    while let Some(state) = free.pop() {
        for &(_, target) in &subsets.states[state].edges {
            incoming[target] -= 1;
            if incoming[target] == 0 {
                free.push(target);
            }
        }
    }
    let mut endless = vec![false; patterns];
    for (state, left) in subsets.states.iter().zip(incoming) {
        if let Some(winner) = state.winner() {
            endless[winner] |= left > 0;
        }
    }
    endless
}
