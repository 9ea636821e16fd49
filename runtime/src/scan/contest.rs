//! Decides whether a contextual token is the longest match among the candidates.
//!
//! Each contender has an automaton of its own. A [`Contest`] says which to run next, and its caller
//! runs it: `accepts` must do that in a `const fn`, and the scanner with its memory of failures.

use alloc::vec::Vec;

use super::Lexeme;
use super::tables::{Match, NONE, ScanTables, long, slice, word};
use crate::token_bits::TokenBits;

/// The words in a contender's entry.
const CONTENDER: usize = 22;

const IMMEDIATE: u16 = 0;
const ORDINARY: u16 = 2;

/// The longest match among the candidates at one position.
pub(super) struct Contest<'a, 'g> {
    tables: &'a ScanTables<'g>,
    candidates: TokenBits<'a>,
    first_byte: u8,
    /// Whether nothing has been skipped since the last token.
    is_adjacent: bool,
    stage: Stage<'g>,
    /// The contender that is being asked about.
    index: usize,
    /// The best contextual contender so far.
    best: usize,
    best_match: Match,
}

enum Stage<'g> {
    /// Finding the longest contextual match.
    Contextual,
    /// Asking whether a literal's match would split one of these words.
    Words(Match, &'g [u8]),
    /// Asking whether an ordinary candidate beats the best contextual one.
    Ordinary,
}

impl<'a, 'g> Contest<'a, 'g> {
    /// `start` is before the end of `text`.
    pub const fn new(
        tables: &'a ScanTables<'g>,
        text: &str,
        start: usize,
        candidates: TokenBits<'a>,
        is_adjacent: bool,
    ) -> Self {
        Self {
            tables,
            candidates,
            first_byte: text.as_bytes()[start],
            is_adjacent,
            stage: Stage::Contextual,
            index: 0,
            best: 0,
            best_match: Match {
                entry: NONE,
                end: start,
            },
        }
    }

    /// The automaton whose longest match is wanted next, and an offset past which any match will do.
    pub const fn question(&mut self) -> Option<(ScanTables<'g>, usize)> {
        let count = self.tables.contender_count();
        loop {
            match self.stage {
                Stage::Words(found, []) => {
                    (self.best, self.best_match) = (self.index, found);
                    (self.stage, self.index) = (Stage::Contextual, self.index + 1);
                }
                Stage::Words(found, words) => {
                    return Some((self.tables.part(word(words, 0) as usize), found.end));
                }
                Stage::Contextual if self.index == count && self.best_match.entry != NONE => {
                    (self.stage, self.index) = (Stage::Ordinary, 0);
                }
                _ if self.index == count => return None,
                _ if !self.takes_part() => self.index += 1,
                Stage::Contextual => return Some((self.tables.part(self.index), usize::MAX)),
                Stage::Ordinary => {
                    return Some((self.tables.part(self.index), self.best_match.end));
                }
            }
        }
    }

    /// Takes the longest match that the last question asked for.
    pub const fn answer(&mut self, found: Match) {
        let best = self.best_match.end;
        match self.stage {
            Stage::Contextual if found.end > best => {
                self.stage = Stage::Words(found, self.tables.words_of(self.index));
            }
            Stage::Words(literal, words) if found.end <= literal.end => {
                self.stage = Stage::Words(literal, words.split_at(2).1);
            }
            Stage::Contextual | Stage::Words(..) => {
                (self.stage, self.index) = (Stage::Contextual, self.index + 1);
            }
            Stage::Ordinary if found.end > best || found.end == best && self.index < self.best => {
                (self.best_match.entry, self.index) = (NONE, self.tables.contender_count());
            }
            Stage::Ordinary => self.index += 1,
        }
    }

    /// The automaton and the match of the contextual token that has won, if one has.
    pub const fn winner(&self) -> Option<(ScanTables<'g>, Match)> {
        match self.best_match.entry {
            NONE => None,
            _ => Some((self.tables.part(self.best), self.best_match)),
        }
    }

    const fn takes_part(&self) -> bool {
        let (contenders, entry) = (self.tables.contenders, self.index * CONTENDER);
        let (role, byte) = (word(contenders, entry + 1), self.first_byte as usize);
        contenders[2 * (entry + 6) + byte / 8] & 1 << (byte % 8) != 0
            && (role == ORDINARY) == matches!(self.stage, Stage::Ordinary)
            && (role != IMMEDIATE || self.is_adjacent)
            && self.candidates.contains(word(contenders, entry))
    }
}

impl<'g> ScanTables<'g> {
    pub(crate) const fn contender_count(&self) -> usize {
        self.contenders.len() / (2 * CONTENDER)
    }

    /// The token of a contender.
    pub(crate) const fn contender(&self, index: usize) -> u16 {
        word(self.contenders, index * CONTENDER)
    }

    /// The match of each contextual token at `start`, wherever that token is allowed, in the order
    /// that settles ties. None is longer than `limit`, so that each error takes a bounded time.
    pub(crate) fn contextual_matches(&self, text: &str, start: usize, limit: usize) -> Vec<Lexeme> {
        let mut end = text.len().min(start + limit);
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        let mut matches = Vec::new();
        for index in 0..self.contender_count() {
            if word(self.contenders, index * CONTENDER + 1) != ORDINARY {
                let end = self.part(index).longest(&text.as_bytes()[..end], start).end;
                matches.extend((end > start).then(|| Lexeme {
                    kind: self.contender(index),
                    start,
                    end,
                }));
            }
        }
        matches
    }

    /// Whether `token` is declared `contextual` or `immediate`.
    pub(super) fn is_contextual(&self, token: u16) -> bool {
        (0..self.contender_count()).any(|index| {
            self.contender(index) == token
                && word(self.contenders, index * CONTENDER + 1) != ORDINARY
        })
    }

    /// Whether `token` is declared `immediate` and its pattern matches at `start`.
    pub(crate) fn is_immediate_at(&self, token: u16, text: &str, start: usize) -> bool {
        (0..self.contender_count()).any(|index| {
            self.contender(index) == token
                && word(self.contenders, index * CONTENDER + 1) == IMMEDIATE
                && self.part(index).matches_at(text, start)
        })
    }

    const fn words_of(&self, index: usize) -> &'g [u8] {
        let at = index * CONTENDER + 2;
        slice(
            self.words,
            long(self.contenders, at) as usize,
            long(self.contenders, at + 2) as usize,
        )
    }
}
