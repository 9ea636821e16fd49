//! What generated descent needs for contextual tokens and layout.
//!
//! Straight after each token the descent knows the candidates for the next, and looks for it. If it
//! is contextual or made by layout, it is *pending* in the [`Cursor`], and hides the text from the
//! code that scans ordinary tokens.

use alloc::vec;

use ll1_encoding::HIDDEN_BYTE;

use super::cursor::Memory;
use super::layout::{Blocks, Matcher, Position, advance};
use super::scanner::ByTable;
use super::{Coded, Cursor, ERROR, Lexeme, ScanTables, Then};
use crate::token_bits::TokenBits;

/// The contenders that can come next, by their numbers.
#[derive(Clone, Copy, Debug)]
pub struct Candidates<const N: usize>(pub [u64; N]);

impl<const N: usize> Candidates<N> {
    /// The contenders among `tokens`.
    pub fn among(tables: &ScanTables<'_>, tokens: TokenBits<'_>) -> Self {
        let mut words = [0; N];
        for index in 0..tables.contender_count() {
            words[index / 64] |=
                u64::from(tokens.contains(tables.contender(index))) << (index % 64);
        }
        Self(words)
    }

    /// These, and those of `follow` that are among `passed`.
    #[inline(always)]
    #[must_use]
    pub fn or(mut self, passed: [u64; N], follow: Self) -> Self {
        let mut index = 0;
        while index < N {
            self.0[index] |= passed[index] & follow.0[index];
            index += 1;
        }
        self
    }

    /// Whether `contender` is among them.
    #[inline(always)]
    pub fn has(self, contender: usize) -> bool {
        self.0[contender / 64] & 1 << (contender % 64) != 0
    }

    /// Whether any of `others` is among them.
    #[inline(always)]
    pub fn meets(self, others: [u64; N]) -> bool {
        Self([0; N]).or(others, self).0 != [0; N]
    }
}

/// A [`Matcher`] made of generated functions.
struct Generated<'a, 'input, C, S> {
    cursor: &'a mut Cursor<'input>,
    contextual: C,
    skip: S,
}

impl<C, S> Matcher for Generated<'_, '_, C, S>
where
    C: Fn(&mut Cursor<'_>, usize, bool) -> (u16, usize),
    S: Fn(&mut Cursor<'_>, usize) -> Option<usize>,
{
    #[inline]
    fn contextual(&mut self, at: usize, is_adjacent: bool) -> Option<(u16, usize)> {
        let found = (self.contextual)(self.cursor, at, is_adjacent);
        (found.0 != Cursor::ORDINARY).then_some(found)
    }

    #[inline]
    fn skip(&mut self, at: usize) -> Option<usize> {
        (self.skip)(self.cursor, at)
    }

    fn blocks(&self) -> &Blocks {
        const NONE: &Blocks = &Blocks::NONE;
        self.cursor
            .memory
            .as_ref()
            .map_or(NONE, |memory| &memory.blocks)
    }
}

impl Cursor<'_> {
    /// The kind of the contextual or layout token that comes next, or else [`ORDINARY`](Self::ORDINARY).
    #[inline(always)]
    pub fn pending(&self) -> u16 {
        self.pending
    }

    /// The end of the pending token.
    #[inline(always)]
    pub fn pending_end(&self) -> usize {
        self.pending_end
    }

    /// The first byte of the ordinary token at `at`, or one that starts none if a token is pending.
    #[inline(always)]
    pub fn next_byte(&self, at: usize) -> u8 {
        if self.pending == Self::ORDINARY {
            self.byte(at)
        } else {
            HIDDEN_BYTE
        }
    }

    /// Records that only an ordinary token can come next.
    #[inline(always)]
    pub fn expect_ordinary(&mut self) {
        self.pending = Self::ORDINARY;
    }

    /// Records the kind and end of the contextual token that comes next, or [`ORDINARY`](Self::ORDINARY).
    #[inline(always)]
    pub fn expect(&mut self, found: (u16, usize)) {
        (self.pending, self.pending_end) = found;
    }

    /// Follows the parser, which has matched a token of `kind` that ends at `at`; with no `kind`,
    /// it stands at the start. Tells whether only a line end could bring a token of layout next.
    #[inline(always)]
    pub fn take(&mut self, tables: &ScanTables<'_>, kind: Option<u16>, at: usize) -> bool {
        if !tables.has_layout() {
            return true;
        }
        let (text, memory) = (self.text(), self.memory());
        memory.position.at = at;
        match kind {
            Some(kind) => memory.blocks.take(tables, text, &mut memory.position, kind),
            None => memory.position = Position::start(tables, text),
        }
        memory.position.is_within_line()
    }

    /// Finds the start of the next token from `at` on, once the last has been [taken](Self::take).
    /// `contextual` and `skip` are as in [`Matcher`].
    #[inline(always)]
    pub fn advance(
        &mut self,
        tables: &ScanTables<'_>,
        at: usize,
        contextual: impl Fn(&mut Cursor<'_>, usize, bool) -> (u16, usize),
        skip: impl Fn(&mut Cursor<'_>, usize) -> Option<usize>,
    ) -> usize {
        let (text, mut position) = (self.text(), Position::default());
        if tables.has_layout() {
            position = self.memory().position;
        }
        position.at = at;
        let found = advance(
            tables,
            text,
            &mut position,
            &mut Generated {
                cursor: self,
                contextual,
                skip,
            },
        );
        if tables.has_layout() {
            self.memory().position = position;
        }
        self.pending = found.map_or(Self::ORDINARY, |found| found.kind);
        self.pending_end = position.at;
        found.map_or(position.at, |found| found.start)
    }

    /// The kind and end of the contextual token that wins at `at`, by the linear-time scanner.
    #[inline(never)]
    pub fn contextual(
        &mut self,
        tables: &ScanTables<'_>,
        thens: &[Then],
        at: usize,
        candidates: &[u64],
        is_adjacent: bool,
    ) -> (u16, usize) {
        let (mut few, mut many) = ([0; 32], vec![]);
        let tokens = few
            .get_mut(..=usize::from(tables.end()) / 8)
            .unwrap_or_else(|| {
                many.resize(usize::from(tables.end()) / 8 + 1, 0);
                &mut many
            });
        for index in 0..tables.contender_count() {
            let token = usize::from(tables.contender(index));
            tokens[token / 8] |=
                ((candidates[index / 64] >> (index % 64) & 1) as u8) << (token % 8);
        }
        let found = self.by_table(|failures, text| {
            failures.contextual(tables, thens, text, at, TokenBits(tokens), is_adjacent)
        });
        found.map_or((Self::ORDINARY, at), |found| (found.kind, found.end))
    }

    /// Stands as if the descent had found `next`, which ends at `position`.
    pub(crate) fn stand_at(&mut self, tables: &ScanTables<'_>, next: Lexeme, position: Position) {
        self.memory().position = position;
        if tables.is_layout(next.kind) || tables.is_contextual(next.kind) {
            self.expect((next.kind, next.end));
        } else {
            self.expect_ordinary();
        }
    }

    /// The token that is pending at the descent's position `at`, and the position after it. With
    /// none, the position is that before the ordinary token there.
    pub(crate) fn standing(&mut self, at: usize) -> (Option<Lexeme>, Position) {
        let mut position = self.memory().position;
        let pending = (self.pending != Self::ORDINARY).then_some(Lexeme {
            kind: self.pending,
            start: at,
            end: self.pending_end,
        });
        position.at = pending.map_or(at, |pending| pending.end);
        (pending, position)
    }

    /// Gives `look` the lexemes from the descent's position `at` on, by their distance from it.
    /// Beyond the first, no token is contextual. The tables take over where `coded` finds no token.
    pub(crate) fn look_ahead<T>(
        &mut self,
        tables: &ScanTables<'_>,
        thens: &[Then],
        coded: Coded,
        at: usize,
        look: impl FnOnce(&mut dyn FnMut(usize) -> Lexeme) -> T,
    ) -> T {
        let classified = self.last_classified;
        let (kind, end) = match self.pending {
            Self::ORDINARY => match coded(self, at) {
                Some(lexeme) => (lexeme.kind, lexeme.end),
                None => self.scan(tables, thens, at),
            },
            pending => (pending, self.pending_end),
        };
        let (start, memory) = (at, self.memory.as_deref());
        let mut after = memory.map(|memory| memory.position).unwrap_or_default();
        after.at = end;
        let first = (0, Lexeme { kind, start, end }, after);
        let mut last = first;
        let outcome = look(&mut |distance| {
            let (mut reached, mut lexeme, mut position) =
                if last.0 <= distance { last } else { first };
            while reached < distance && lexeme.kind != ERROR && lexeme.kind != tables.end() {
                lexeme = match coded(self, position.at) {
                    Some(next) => {
                        position.at = next.end;
                        next
                    }
                    None => self.next_by_table(tables, thens, lexeme.kind, &mut position),
                };
                reached += 1;
            }
            last = (reached, lexeme, position);
            lexeme
        });
        self.last_classified = classified;
        outcome
    }

    /// The lexeme after one of the kind `last`, which ends at `position`.
    fn next_by_table(
        &mut self,
        tables: &ScanTables<'_>,
        thens: &[Then],
        last: u16,
        position: &mut Position,
    ) -> Lexeme {
        let (text, mut unused) = (self.text(), Memory::default());
        let Memory {
            failures, blocks, ..
        } = self.memory.as_deref_mut().unwrap_or(&mut unused);
        blocks.take(tables, text, position, last);
        let next =
            ByTable::new(tables, thens, text, failures, blocks, TokenBits(&[])).next(position);
        if !unused.failures.is_empty() {
            self.memory = Some(unused.into());
        }
        next
    }
}
