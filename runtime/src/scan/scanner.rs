//! Longest match in linear time.
//!
//! A match may run far past its last accepting state and back up, and the next may do so again.
//! So the scanner remembers the pairs of state and position from which nothing was accepted, and
//! stops on meeting one (Reps, "Maximal-munch tokenization in linear time", 1998). It keeps only
//! the pairs at the start of each block of text, so a short back-up allocates nothing.

use alloc::vec::Vec;

use super::tables::{DEAD, Finish, START};
use super::{ERROR, Lexeme, SKIP, ScanTables, Then};

/// How often `then` functions may refuse in one text before the rest of it is a single error.
///
/// A refusal may have read to the end of the text, so recovering from every one would take
/// quadratic time.
pub const MAX_THEN_FAILURES: usize = 100;

/// The number of bytes between the positions at which failures are remembered.
const BLOCK: usize = 32;

/// Finds the tokens of one text.
#[derive(Clone, Debug)]
pub struct Scanner<'g, 'input> {
    tables: ScanTables<'g>,
    thens: &'g [Then],
    text: &'input str,
    failures: Failures,
}

/// What is known not to match in one text.
#[derive(Clone, Debug, Default)]
pub(super) struct Failures {
    /// For each block, the sorted states that accept nothing from its first character on.
    states: Vec<Vec<u16>>,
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
}

impl Failures {
    pub(super) fn is_empty(&self) -> bool {
        self.states.is_empty() && self.refusals.is_empty()
    }

    /// The lexeme that starts at `start`, which may be skipped text.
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
        let (state, end) = self.longest(tables, text.as_bytes(), start);
        let mut lexeme = tables.lexeme(state, text, start, end);
        if let Finish::Then(index) = tables.finish(state)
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

    /// The last accepting state and its position; the start, if there is none.
    fn longest(&mut self, tables: &ScanTables<'_>, text: &[u8], start: usize) -> (u16, usize) {
        let mut accepted = (START, start);
        let (mut state, mut at) = accepted;
        while at < text.len() {
            let (next, after) = tables.step(state, text, at);
            if next == DEAD {
                break;
            }
            if tables.kind(next) != ERROR {
                accepted = (next, after);
            } else if after / BLOCK != at / BLOCK && self.has_failed(next, after / BLOCK) {
                break;
            }
            (state, at) = (next, after);
        }
        if at - accepted.1 >= BLOCK {
            self.remember(tables, text, accepted, at);
        }
        accepted
    }

    fn has_failed(&self, state: u16, block: usize) -> bool {
        let states = self.states.get(block);
        states.is_some_and(|states| states.binary_search(&state).is_ok())
    }

    /// Retraces a stretch on which nothing was accepted.
    #[cold]
    fn remember(&mut self, tables: &ScanTables<'_>, text: &[u8], from: (u16, usize), end: usize) {
        if self.states.len() <= end / BLOCK {
            self.states.resize_with(end / BLOCK + 1, Vec::new);
        }
        let (mut state, mut at) = from;
        while at < end {
            let block = at / BLOCK;
            (state, at) = tables.step(state, text, at);
            let states = &mut self.states[at / BLOCK];
            if at / BLOCK != block
                && let Err(index) = states.binary_search(&state)
            {
                states.insert(index, state);
            }
        }
    }

    /// Counts a refusal once, however often its place is scanned.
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
