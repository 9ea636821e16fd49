//! Finds a position at which the grammar needs a token that can never be scanned there.
//!
//! With `token TEXT = "[^{]+"` beside `"{{" NAME "}}"`, a name must be followed by `}}` or by
//! whitespace. `TEXT` matches either along with the name, so the longest match is never `NAME`.
//!
//! The search runs the automaton of all patterns twice over, in step: on from the end of the
//! token, and afresh on whatever may follow it. The token can be scanned if the second run comes to
//! a match before the first comes to a longer one. Whatever is uncertain counts for the token.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::map::Set;

use super::context::{Role, Roles};
use super::neighbours::{Neighbours, Position};
use super::pattern::Pattern;
use super::regex::printable;
use super::subsets::{Match, Subsets};
use crate::model::{Symbol, TokenId, TokenSet};

/// The most edges that the searches of one grammar follow. After that, nothing more is reported.
const MAX_STEPS: usize = 2_000_000;

/// Whether some skipped character ends every token, as a space does in most languages.
pub(super) fn is_ruled_out(ordinary: &[Pattern], subsets: &Subsets) -> bool {
    let is_token = |pattern: usize| ordinary[pattern].accept.token.is_some();
    let mut goes_on = vec![false; subsets.alphabet.count()];
    for state in &subsets.states {
        if state.matches.iter().any(|found| is_token(found.pattern)) {
            for &(class, _) in &state.edges {
                goes_on[class] = true;
            }
        }
    }
    subsets.states[0].edges.iter().any(|&(class, target)| {
        !goes_on[class]
            && subsets.states[target]
                .winner()
                .is_some_and(|won| !is_token(won))
    })
}

/// Warns once of each pattern that keeps a token from being scanned. `all` is the automaton of
/// `patterns`.
pub(super) fn check(
    patterns: &[Pattern],
    all: &Subsets,
    roles: &Roles,
    neighbours: &Neighbours<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut search = Search::new(patterns, all, roles, neighbours);
    let (mut tried, mut blamed) = (Set::new(), Vec::new());
    for position in neighbours.positions() {
        let mut needs = Vec::new();
        match position.symbol {
            Symbol::Token(token) => needs.push((token, &position.next)),
            Symbol::Rule(_) if !roles.has_contextual() => {}
            Symbol::Rule(_) => {
                for token in position.here.iter() {
                    needs.push((token, neighbours.after(token)));
                }
            }
        }
        for (token, next) in needs {
            let Some(pattern) = search.pattern_of(token) else {
                continue;
            };
            let need = Need {
                pattern,
                position,
                next,
            };
            if tried.insert((token, &position.here, next))
                && let Some(loss) = search.loss(&need, &[])
                && !blamed.contains(&loss.winner)
            {
                blamed.push(loss.winner);
                diagnostics.push(search.warning(&need, &loss));
            }
        }
    }
}

/// A token that the grammar needs at a position, and the tokens that can follow it.
struct Need<'a> {
    pattern: usize,
    position: &'a Position,
    next: &'a TokenSet,
}

/// An example of why a token is not found.
struct Loss {
    winner: usize,
    /// The token's text.
    own: String,
    /// The text of what follows it.
    following: String,
}

struct Search<'a> {
    patterns: &'a [Pattern],
    all: &'a Subsets,
    roles: &'a Roles,
    neighbours: &'a Neighbours<'a>,
    /// For each pattern, the states in which it matches, nearest the start first.
    ends: Vec<Vec<usize>>,
    steps: usize,
}

impl<'a> Search<'a> {
    fn new(
        patterns: &'a [Pattern],
        all: &'a Subsets,
        roles: &'a Roles,
        neighbours: &'a Neighbours<'a>,
    ) -> Self {
        let mut ends = vec![Vec::new(); patterns.len()];
        for (state, subset) in all.states.iter().enumerate() {
            for found in &subset.matches {
                ends[found.pattern].push(state);
            }
        }
        Self {
            patterns,
            all,
            roles,
            neighbours,
            ends,
            steps: 0,
        }
    }

    fn pattern_of(&self, token: TokenId) -> Option<usize> {
        self.patterns
            .iter()
            .position(|pattern| pattern.accept.token == Some(token))
    }

    /// Why the token is never found, if it is not, with the patterns `absent` out of the way.
    fn loss(&mut self, need: &Need<'_>, absent: &[usize]) -> Option<Loss> {
        let own = &self.patterns[need.pattern];
        if own.accept.then.is_some() || own.is_preferred || self.steps > MAX_STEPS {
            return None;
        }
        let (mut competes, mut follows) = (Vec::new(), Vec::new());
        let has_skips = self
            .patterns
            .iter()
            .any(|other| other.accept.token.is_none());
        for (index, other) in self.patterns.iter().enumerate() {
            let token = other.accept.token;
            let is_candidate = token.is_some_and(|token| need.position.here.contains(token));
            let is_tried = match (self.roles.of(own), self.roles.of(other)) {
                (Role::Ordinary, Role::Ordinary) => true,
                // Skipped text before the token would put an immediate one out of the running.
                (Role::Ordinary | Role::Contextual, Role::Immediate) if has_skips => false,
                _ => is_candidate,
            };
            competes.push(is_tried && !absent.contains(&index));
            follows.push(token.is_none_or(|token| need.next.contains(token)));
        }
        self.steps += self.patterns.len();
        let winner = |state: usize| {
            let mut matches = self.all.states[state].matches.iter();
            let counts = |found: &&Match| competes[found.pattern] && found.is_certain;
            matches.find(counts).map(|found| found.pattern)
        };
        let mut pending = Vec::new();
        for &state in &self.ends[need.pattern] {
            if winner(state).is_none_or(|won| won >= need.pattern) {
                pending.push((Some(state), 0));
            }
        }
        let has_no_text = |token| self.pattern_of(token).is_none();
        if !pending.is_empty() && need.next.iter().any(has_no_text) {
            return None;
        }
        let mut seen = Set::new();
        while let Some((on, afresh)) = pending.pop() {
            for &(class, afresh) in &self.all.states[afresh].edges {
                self.steps += 1;
                let on = on.and_then(|on| self.all.states[on].after(class));
                if on.and_then(winner).is_some() || !seen.insert((on, afresh)) {
                    continue;
                }
                let matches = &self.all.states[afresh].matches;
                if matches.iter().any(|found| follows[found.pattern]) || self.steps > MAX_STEPS {
                    return None;
                }
                pending.push((on, afresh));
            }
        }

        let own = self.example(need.pattern)?;
        let next = need.next.iter().find_map(|token| self.pattern_of(token));
        let following = next.and_then(|next| self.example(next)).unwrap_or_default();
        let (mut state, mut last) = (0, None);
        for character in own.chars().chain(following.chars()) {
            let Some(next) = self.all.next(state, character) else {
                break;
            };
            (state, last) = (next, winner(next).or(last));
        }
        Some(Loss {
            winner: last?,
            own,
            following,
        })
    }

    /// A shortest text of `pattern`. The states are numbered breadth first, so the first edge into
    /// each lies on a shortest path.
    fn example(&self, pattern: usize) -> Option<String> {
        if let Some(literal) = &self.patterns[pattern].literal {
            return Some(literal.clone());
        }
        let examples = self.all.alphabet.examples();
        let (mut state, mut text) = (*self.ends[pattern].first()?, String::new());
        while state != 0 {
            let leads_here = |edge: &&(usize, usize)| edge.1 == state;
            let mut states = self.all.states.iter();
            let source = states.position(|from| from.edges.iter().any(|edge| leads_here(&edge)))?;
            let edges = self.all.states[source].edges.iter().filter(leads_here);
            let characters = edges.map(|edge| examples[edge.0]);
            text.insert(
                0,
                characters.min_by_key(|character| !character.is_ascii_lowercase())?,
            );
            state = source;
        }
        Some(text)
    }

    fn warning(&mut self, need: &Need<'_>, loss: &Loss) -> Diagnostic {
        let (own, winner) = (&self.patterns[need.pattern], &self.patterns[loss.winner]);
        let previous = need
            .position
            .previous
            .and_then(|token| self.pattern_of(token));
        let previous = previous
            .and_then(|pattern| self.example(pattern))
            .unwrap_or_default();
        let example = printable(&format!("{previous}{}{}", loss.own, loss.following));
        let message = format!(
            "{} can never be scanned here: {} takes its text",
            own.name, winner.name
        );
        let note = format!(
            "in `{example}`, the longest match from `{}` on is {}",
            printable(&loss.own),
            winner.name
        );
        let mut warning = Diagnostic::warning(Kind::Token, need.position.span, message).note(note);
        if loss.winner != need.pattern && !winner.implicit {
            warning = warning.related(winner.span, "this wins instead");
        }
        warning.help(match self.declaration(need, loss.winner) {
            Some(tokens) => format!(
                "add `contextual {tokens};`: a contextual token is looked for only where it can come next"
            ),
            None if loss.winner == need.pattern => {
                "narrow its pattern, or let something stand between it and the next token".into()
            }
            None => "both can come next here, so narrow one of the patterns".into(),
        })
    }

    /// The tokens to declare contextual so that the needed one is found, starting with `winner`.
    fn declaration(&mut self, need: &Need<'_>, mut winner: usize) -> Option<String> {
        let (mut absent, mut names) = (Vec::new(), Vec::new());
        let needed = self.patterns[need.pattern].accept.token?;
        loop {
            // A skip is out of the way once the needed token is itself contextual.
            let token = self.patterns[winner].accept.token;
            if token.is_some_and(|token| need.position.here.contains(token)) {
                return None;
            }
            let name = self.neighbours.spelling(token.unwrap_or(needed));
            if !names.contains(&name) {
                names.push(name);
            }
            absent.push(winner);
            match self.loss(need, &absent) {
                Some(loss) => winner = loss.winner,
                None => return Some(names.join(" ")),
            }
        }
    }
}
