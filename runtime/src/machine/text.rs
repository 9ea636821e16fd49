//! A text as the machine's source of lexemes.

use alloc::vec::Vec;

use super::{ContextSource, Source};
use crate::scan::{Coded, Cursor, ERROR, Lexeme, Position, ScanTables, Scanner, Then};
use crate::tables::{Tables, TokenBits};

/// The most bytes that an error's span covers of a contextual token that is out of its context.
const MAX_FOUND: usize = 256;

/// The most bytes of such a token that a repair passes over as one. More could hide other errors.
const MAX_STRAY: usize = 32;

/// The lexemes of a text. A broken token, or a run of characters that make none, is one error.
#[derive(Clone, Debug)]
pub struct Text<'g, 'input> {
    tables: ScanTables<'g>,
    scanner: Scanner<'g, 'input>,
    at: usize,
    /// The generated scanner, if there is one. The tables take over wherever it finds no token.
    coded: Option<(Coded, Cursor<'input>)>,
}

impl<'g, 'input> Text<'g, 'input> {
    /// Scans `text`, given the grammar's `then` functions.
    pub fn new(tables: ScanTables<'g>, thens: &'g [Then], text: &'input str) -> Self {
        Self {
            tables,
            scanner: Scanner::new(tables, thens, text),
            at: crate::scan::start(text),
            coded: None,
        }
    }

    /// The same, but quicker.
    pub(crate) fn with_code(mut self, coded: Coded) -> Self {
        self.coded = Some((coded, Cursor::new(self.scanner.text())));
        self
    }

    /// The end of the token that `error` fails to be.
    ///
    /// Going on from a bad escape would turn every later string inside out, so a token that opens
    /// with a quote is taken to run to its closing quote, or else to the end of the line.
    fn broken_end(&self, error: Lexeme) -> usize {
        let text = self.scanner.text();
        let (bytes, reach) = (text.as_bytes(), self.tables.reach(text, error.start));
        let quote = bytes[error.start];
        if reach <= error.start || !matches!(quote, b'"' | b'\'' | b'`') {
            return reach.max(error.end);
        }
        let mut escaped = false;
        for (at, &byte) in bytes.iter().enumerate().skip(error.start + 1) {
            match byte {
                _ if at < reach.max(error.end) => {}
                b'\n' | b'\r' => return at,
                _ if byte == quote && !escaped => return at + 1,
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
        }
        bytes.len()
    }
}

impl Source for Text<'_, '_> {
    fn next(&mut self) -> Lexeme {
        if let Some((coded, cursor)) = &mut self.coded
            && let Some(lexeme) = coded(cursor, self.at)
        {
            self.at = lexeme.end;
            return lexeme;
        }
        let mut lexeme = self.scanner.next(self.at);
        let mut last = lexeme;
        while last.kind == ERROR {
            lexeme.end = self.broken_end(last);
            last = self.scanner.next(lexeme.end);
            if last.start != lexeme.end {
                break;
            }
        }
        self.at = lexeme.end;
        lexeme
    }

    fn resembled(&self, error: Lexeme) -> Option<u16> {
        let broken = self.scanner.text().get(error.start..error.end)?;
        self.tables.resembled(broken)
    }

    fn size(&self) -> Option<usize> {
        Some(self.scanner.text().len())
    }

    fn seek(&mut self, offset: usize) {
        self.at = offset;
    }

    fn in_context(&mut self) -> Option<&mut dyn ContextSource> {
        self.tables.needs_context().then_some(self)
    }
}

impl ContextSource for Text<'_, '_> {
    fn start(&self) -> Position {
        Position::start(&self.tables, self.scanner.text())
    }

    fn scan(&mut self, position: &mut Position, candidates: TokenBits<'_>) -> Lexeme {
        let mut lexeme = self.scanner.next_among(position, candidates);
        let text = self.scanner.text();
        if lexeme.kind == ERROR && self.tables.indentation_error(text, lexeme).is_none() {
            // Each error is rescanned after each trial of a repair, so a run of them is not joined.
            lexeme.end = self.broken_end(lexeme);
            position.at = lexeme.end;
        }
        lexeme
    }

    fn take(&mut self, position: &mut Position, kind: u16) {
        self.scanner.take(position, kind);
    }

    fn pass_over(&mut self, position: &mut Position, lexeme: Lexeme) {
        self.scanner.pass_over(position, lexeme);
    }

    fn hand_over(&mut self, cursor: &mut Cursor<'_>, next: Lexeme, position: Position) {
        self.scanner.swap_blocks(cursor);
        cursor.stand_at(&self.tables, next, position);
    }

    fn take_over(
        &mut self,
        cursor: &mut Cursor<'_>,
        stop: Option<usize>,
    ) -> Option<(Lexeme, Position)> {
        self.scanner.swap_blocks(cursor);
        let (pending, mut position) = cursor.standing(stop?);
        let next = pending.unwrap_or_else(|| self.scan(&mut position, TokenBits(&[])));
        Some((next, position))
    }

    fn identify(&mut self, found: Lexeme, expected: &[u16], tables: &Tables<'_>) -> Lexeme {
        if found.kind != ERROR
            || self
                .tables
                .indentation_error(self.scanner.text(), found)
                .is_some()
        {
            return found;
        }
        // A string that is never closed is better reported as that than as a piece of text.
        let is_wanted = |token| expected.contains(&token) && !tables.token_is_literal(token);
        if self.resembled(found).is_some_and(is_wanted) {
            return found;
        }
        let mut elsewhere =
            self.tables
                .contextual_matches(self.scanner.text(), found.start, MAX_FOUND);
        elsewhere.retain(|lexeme| !expected.contains(&lexeme.kind));
        let longest = elsewhere.into_iter().rev().max_by_key(|lexeme| lexeme.end);
        longest.unwrap_or(found)
    }

    fn other_readings(&self, lexeme: Lexeme) -> Vec<Lexeme> {
        let mut readings =
            self.tables
                .contextual_matches(self.scanner.text(), lexeme.start, MAX_STRAY);
        let is_cut = |other: &Lexeme| other.end + char::MAX.len_utf8() > lexeme.start + MAX_STRAY;
        readings
            .retain(|other| lexeme.start < lexeme.end && other.end > lexeme.end && !is_cut(other));
        readings
    }
}
