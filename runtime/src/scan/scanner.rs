//! Longest match in linear time.
//!
//! A match may run far past its last accepting state and back up, and the next may do so again.
//! So the scanner remembers the pairs of state and position from which nothing was accepted, and
//! stops on meeting one (Reps, "Maximal-munch tokenization in linear time", 1998). It keeps only
//! the pairs at the start of each stretch of text, so a short back-up allocates nothing.

use alloc::vec::Vec;

use super::contest::Contest;
use super::layout::{Blocks, Matcher, Position, advance};
use super::tables::{DEAD, Finish, Match, NONE, START};
use super::{Cursor, ERROR, Lexeme, SKIP, ScanTables, Then};
use crate::token_bits::TokenBits;

/// How often `then` functions may refuse in one text before the rest of it is a single error.
///
/// A refusal may have read to the end of the text, so recovering from every one would take
/// quadratic time.
pub const MAX_THEN_FAILURES: usize = 100;

/// The number of bytes between the positions at which failures are remembered.
const STRETCH: usize = 32;

/// Finds the tokens of one text.
#[derive(Clone, Debug)]
pub struct Scanner<'g, 'input> {
    tables: ScanTables<'g>,
    thens: &'g [Then],
    text: &'input str,
    failures: Failures,
    blocks: Blocks,
}

/// What is known not to match in one text.
#[derive(Clone, Debug, Default)]
pub(super) struct Failures {
    /// For each stretch, the sorted states that accept nothing from its first character on. Each
    /// has the number of its automaton.
    states: Vec<Vec<(u16, u16)>>,
    /// Where `then` functions have refused, ascending.
    refusals: Vec<usize>,
}

impl<'g, 'input> Scanner<'g, 'input> {
    /// A scanner for `text`. A token whose function is missing from `thens` ends with its pattern.
    pub fn new(tables: ScanTables<'g>, thens: &'g [Then], text: &'input str) -> Self {
        Self {
            tables,
            thens,
            text,
            failures: Failures::default(),
            blocks: Blocks::default(),
        }
    }

    /// The whole text.
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// The first lexeme from `at` on that is not skipped, where `at` is 0 or either end of an
    /// earlier lexeme.
    pub fn next(&mut self, at: usize) -> Lexeme {
        let mut at = if at == 0 { super::start(self.text) } else { at };
        loop {
            let lexeme = self.failures.scan(&self.tables, self.thens, self.text, at);
            if lexeme.kind != SKIP {
                return lexeme;
            }
            at = lexeme.end;
        }
    }

    /// The lexeme after `position`, where the parser can take `candidates`. Moves `position` past it.
    pub(crate) fn next_among(
        &mut self,
        position: &mut Position,
        candidates: TokenBits<'_>,
    ) -> Lexeme {
        let Self {
            tables,
            thens,
            text,
            failures,
            blocks,
        } = self;
        ByTable::new(tables, thens, text, failures, blocks, candidates).next(position)
    }

    /// Follows the parser, which has matched or assumed a token of `kind`.
    pub(crate) fn take(&mut self, position: &mut Position, kind: u16) {
        self.blocks.take(&self.tables, self.text, position, kind);
    }

    /// Follows recovery, which has passed over `lexeme`.
    pub(crate) fn pass_over(&mut self, position: &mut Position, lexeme: Lexeme) {
        self.blocks
            .pass_over(&self.tables, self.text, position, lexeme);
    }

    /// Lends `cursor` the blocks that positions refer to, or takes them back.
    pub(crate) fn swap_blocks(&mut self, cursor: &mut Cursor<'_>) {
        core::mem::swap(&mut self.blocks, &mut cursor.memory().blocks);
    }

    /// The skipped text at `start`, if there is any: its end, and its entry among the matches.
    pub(crate) fn skipped(&mut self, start: usize) -> Option<(usize, u16)> {
        let found = self
            .failures
            .longest(&self.tables, self.text.as_bytes(), start, usize::MAX);
        let lexeme = self
            .failures
            .finish(&self.tables, self.thens, self.text, start, found);
        (lexeme.kind == SKIP).then_some((lexeme.end, found.entry))
    }
}

/// The search for one token with the automata's tables.
pub(super) struct ByTable<'a> {
    tables: &'a ScanTables<'a>,
    thens: &'a [Then],
    text: &'a str,
    failures: &'a mut Failures,
    blocks: &'a Blocks,
    candidates: TokenBits<'a>,
    /// The last ordinary match that was not skipped.
    ordinary: Option<Lexeme>,
}

impl<'a> ByTable<'a> {
    pub fn new(
        tables: &'a ScanTables<'a>,
        thens: &'a [Then],
        text: &'a str,
        failures: &'a mut Failures,
        blocks: &'a Blocks,
        candidates: TokenBits<'a>,
    ) -> Self {
        Self {
            tables,
            thens,
            text,
            failures,
            blocks,
            candidates,
            ordinary: None,
        }
    }

    pub fn next(mut self, position: &mut Position) -> Lexeme {
        advance(self.tables, self.text, position, &mut self).unwrap_or_else(|| {
            let lexeme = self.ordinary.unwrap_or(self.tables.end_of(self.text));
            position.at = lexeme.end;
            lexeme
        })
    }
}

impl Matcher for ByTable<'_> {
    fn contextual(&mut self, at: usize, is_adjacent: bool) -> Option<(u16, usize)> {
        let found = (self.failures).contextual(
            self.tables,
            self.thens,
            self.text,
            at,
            self.candidates,
            is_adjacent,
        )?;
        Some((found.kind, found.end))
    }

    fn skip(&mut self, at: usize) -> Option<usize> {
        let lexeme = self.failures.scan(self.tables, self.thens, self.text, at);
        self.ordinary = Some(lexeme).filter(|lexeme| lexeme.kind != SKIP);
        (lexeme.kind == SKIP).then_some(lexeme.end)
    }

    fn blocks(&self) -> &Blocks {
        self.blocks
    }
}

impl Failures {
    pub(super) fn is_empty(&self) -> bool {
        self.states.is_empty() && self.refusals.is_empty()
    }

    /// The ordinary lexeme that starts at `start`, which may be skipped text.
    pub(super) fn scan(
        &mut self,
        tables: &ScanTables<'_>,
        thens: &[Then],
        text: &str,
        start: usize,
    ) -> Lexeme {
        if start >= text.len() {
            return tables.end_of(text);
        }
        let found = self.longest(tables, text.as_bytes(), start, usize::MAX);
        self.finish(tables, thens, text, start, found)
    }

    /// The contextual token that is the longest match among `candidates` at `start`, if one is. It
    /// is an error if its `then` function refuses it.
    pub(super) fn contextual(
        &mut self,
        tables: &ScanTables<'_>,
        thens: &[Then],
        text: &str,
        start: usize,
        candidates: TokenBits<'_>,
        is_adjacent: bool,
    ) -> Option<Lexeme> {
        let mut contest = Contest::new(tables, text, start, candidates, is_adjacent);
        while let Some((part, enough)) = contest.question() {
            contest.answer(self.longest(&part, text.as_bytes(), start, enough));
        }
        let (part, found) = contest.winner()?;
        Some(self.finish(&part, thens, text, start, found))
    }

    /// The lexeme for a longest match, after any `then` function.
    #[inline]
    fn finish(
        &mut self,
        tables: &ScanTables<'_>,
        thens: &[Then],
        text: &str,
        start: usize,
        found: Match,
    ) -> Lexeme {
        let mut lexeme = tables.lexeme(found, text, start);
        if let Finish::Then(index) = tables.finish(found)
            && let Some(&then) = thens.get(index)
        {
            match super::extend(then, text, start) {
                Some(end) => lexeme.end = end,
                None => {
                    lexeme.kind = ERROR;
                    if !self.tolerates_refusal(start) {
                        lexeme.end = text.len();
                    }
                }
            }
        }
        lexeme
    }

    /// The longest match at `start`, or else the first that ends past `enough`.
    fn longest(
        &mut self,
        tables: &ScanTables<'_>,
        text: &[u8],
        start: usize,
        enough: usize,
    ) -> Match {
        let (mut found, mut matched_in) = (
            Match {
                entry: NONE,
                end: start,
            },
            START,
        );
        let (mut state, mut at) = (START, start);
        while at < text.len() && found.end <= enough {
            let (next, mut after) = tables.step(state, text, at);
            if next == DEAD {
                break;
            }
            if next == state {
                let last_of_stretch = after / STRETCH * STRETCH + STRETCH - 1;
                after = tables.end_of_run(state, &text[..last_of_stretch.min(text.len())], after);
            }
            let entry = tables.match_in(next, text, after);
            if entry != NONE {
                (found, matched_in) = (Match { entry, end: after }, next);
            } else if after / STRETCH != at / STRETCH
                && self.has_failed((tables.number, next), after / STRETCH)
            {
                break;
            }
            (state, at) = (next, after);
        }
        if at - found.end >= STRETCH {
            self.remember(tables, text, (matched_in, found.end), at);
        }
        found
    }

    fn has_failed(&self, state: (u16, u16), stretch: usize) -> bool {
        let states = self.states.get(stretch);
        states.is_some_and(|states| states.binary_search(&state).is_ok())
    }

    /// Retraces some text on which nothing was accepted.
    #[cold]
    fn remember(&mut self, tables: &ScanTables<'_>, text: &[u8], from: (u16, usize), end: usize) {
        if self.states.len() <= end / STRETCH {
            self.states.resize_with(end / STRETCH + 1, Vec::new);
        }
        let (mut state, mut at) = from;
        while at < end {
            let stretch = at / STRETCH;
            (state, at) = tables.step(state, text, at);
            let states = &mut self.states[at / STRETCH];
            if at / STRETCH != stretch
                && let Err(index) = states.binary_search(&(tables.number, state))
            {
                states.insert(index, (tables.number, state));
            }
        }
    }

    /// Counts a refusal once, however often its position is scanned.
    fn tolerates_refusal(&mut self, start: usize) -> bool {
        match self.refusals.binary_search(&start) {
            Ok(_) => true,
            Err(_) if self.refusals.len() == MAX_THEN_FAILURES => false,
            Err(index) => {
                self.refusals.insert(index, start);
                true
            }
        }
    }
}
