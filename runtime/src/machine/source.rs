//! Where the machine's tokens come from, and who answers its guards.

use alloc::collections::VecDeque;

use crate::scan::{ERROR, Lexeme, ScanTables, Scanner, Then};
use crate::tables::Tables;

/// A stream of lexemes.
pub trait Source {
    /// The next lexeme. It is not called again once it has given the end of input.
    fn next(&mut self) -> Lexeme;

    /// The token that a lexical error was probably meant to be.
    fn resembled(&self, _error: Lexeme) -> Option<u16> {
        None
    }
}

/// Decides a grammar's guards.
pub trait Guards {
    /// Whether guard number `guard` holds. `ahead(0)` is the lookahead, and `ahead(n)` the lexeme
    /// `n` places after it, or else the end of input or a text's lexical error, if that comes first.
    fn holds(&mut self, guard: u16, ahead: &mut dyn FnMut(usize) -> Lexeme) -> bool;
}

impl<F: FnMut(u16, &mut dyn FnMut(usize) -> Lexeme) -> bool> Guards for F {
    fn holds(&mut self, guard: u16, ahead: &mut dyn FnMut(usize) -> Lexeme) -> bool {
        self(guard, ahead)
    }
}

/// For a grammar with no guards. In any other, no guard holds.
#[derive(Clone, Copy, Debug)]
pub struct NoGuards;

impl Guards for NoGuards {
    fn holds(&mut self, _: u16, _: &mut dyn FnMut(usize) -> Lexeme) -> bool {
        false
    }
}

/// The lexemes of a text. A broken token, or a run of characters that make none, is one error.
#[derive(Clone, Debug)]
pub struct Text<'g, 'input> {
    tables: ScanTables<'g>,
    scanner: Scanner<'g, 'input>,
    at: usize,
}

impl<'g, 'input> Text<'g, 'input> {
    /// Scans `text`, given the grammar's `then` functions.
    pub fn new(tables: ScanTables<'g>, thens: &'g [Then], text: &'input str) -> Self {
        Self {
            tables,
            scanner: Scanner::new(tables, thens, text),
            at: 0,
        }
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
}

/// Lexemes that the caller's lexer has already found.
#[derive(Clone, Debug)]
pub struct Replay<'a> {
    lexemes: core::slice::Iter<'a, Lexeme>,
    end: Lexeme,
}

impl<'a> Replay<'a> {
    /// Gives `lexemes`, and then the end of input at the offset `end`.
    pub fn new(tables: &Tables<'_>, lexemes: &'a [Lexeme], end: usize) -> Self {
        Self {
            lexemes: lexemes.iter(),
            end: Lexeme {
                kind: tables.end(),
                start: end,
                end,
            },
        }
    }
}

impl Source for Replay<'_> {
    fn next(&mut self) -> Lexeme {
        self.lexemes.next().copied().unwrap_or(self.end)
    }
}

/// A source with its lookahead, and whatever guards have looked at beyond that.
#[derive(Clone, Debug)]
pub(crate) struct Input<S> {
    pub current: Lexeme,
    /// The number of lexemes before `current`.
    pub index: usize,
    beyond: VecDeque<Lexeme>,
    pub source: S,
    end: u16,
    is_text: bool,
}

impl<S: Source> Input<S> {
    pub fn new(mut source: S, tables: &Tables<'_>) -> Self {
        Self {
            current: source.next(),
            index: 0,
            beyond: VecDeque::new(),
            source,
            end: tables.end(),
            is_text: tables.scanner().is_some(),
        }
    }

    /// Goes to the next lexeme, and tells whether there was one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let more = self.current.kind != self.end;
        if more {
            self.current = self
                .beyond
                .pop_front()
                .unwrap_or_else(|| self.source.next());
            self.index += 1;
        }
        more
    }

    pub fn peek(&mut self, distance: usize) -> Lexeme {
        while self.beyond.len() < distance
            && !self.hides_the_rest(*self.beyond.back().unwrap_or(&self.current))
        {
            self.beyond.push_back(self.source.next());
        }
        let index = distance.min(self.beyond.len()).checked_sub(1);
        index.map_or(self.current, |index| self.beyond[index])
    }

    /// Whether guards see nothing past `lexeme`. Where a text goes on after a lexical error is
    /// only recovery's guess, which the descent does not make.
    pub fn hides_the_rest(&self, lexeme: Lexeme) -> bool {
        lexeme.kind == self.end || (lexeme.kind == ERROR && self.is_text)
    }

    /// Takes `current` and all after it, the end of input last.
    pub fn rest(&mut self) -> alloc::vec::Vec<Lexeme> {
        let mut lexemes = alloc::vec![self.current];
        while self.advance() {
            lexemes.push(self.current);
        }
        lexemes
    }
}
