//! The machine's lookahead, and whatever guards have looked at beyond it.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use super::{Source, Stack};
use crate::scan::{ERROR, Lexeme, Position};
use crate::tables::{Tables, TokenBits};

/// A source with its lookahead.
#[derive(Clone, Debug)]
pub(crate) struct Input<S> {
    pub current: Lexeme,
    /// The number of lexemes before `current`.
    pub index: usize,
    beyond: VecDeque<Lexeme>,
    pub source: S,
    /// In a source that needs context, the positions after `current` and after the last of `beyond`.
    positions: [Position; 2],
    end: u16,
    is_text: bool,
}

impl<S: Source> Input<S> {
    pub fn new(mut source: S, tables: &Tables<'_>, stack: &mut Stack) -> Self {
        let mut position = Position::default();
        let current = match source.in_context() {
            Some(source) => {
                position = source.start();
                source.scan(&mut position, stack.candidates(tables))
            }
            None => source.next(),
        };
        Self {
            current,
            index: 0,
            beyond: VecDeque::new(),
            source,
            positions: [position; 2],
            end: tables.end(),
            is_text: tables.scanner().is_some(),
        }
    }

    /// Goes on from `current`, which `stack` has matched, unless it is the end of input.
    #[inline]
    pub fn advance(&mut self, tables: &Tables<'_>, stack: &mut Stack) {
        if self.current.kind == self.end {
            return;
        }
        self.index += 1;
        self.current = if let Some(source) = self.source.in_context() {
            let [position, _] = &mut self.positions;
            source.take(position, self.current.kind);
            self.beyond.clear();
            source.scan(position, stack.candidates(tables))
        } else {
            self.beyond
                .pop_front()
                .unwrap_or_else(|| self.source.next())
        };
    }

    pub fn peek(&mut self, distance: usize) -> Lexeme {
        while self.beyond.len() < distance && !self.hides_the_rest(self.last()) {
            self.read_on();
        }
        let index = distance.min(self.beyond.len()).checked_sub(1);
        index.map_or(self.current, |index| self.beyond[index])
    }

    /// Whether guards see nothing past `lexeme`. Where a text goes on after a lexical error is
    /// only recovery's guess, which the descent does not make.
    pub fn hides_the_rest(&self, lexeme: Lexeme) -> bool {
        lexeme.kind == self.end || (lexeme.kind == ERROR && self.is_text)
    }

    /// Takes `current` and all after it, the end of input last. With no parser to say what can come
    /// next, only ordinary tokens are found.
    pub fn rest(&mut self) -> Vec<Lexeme> {
        if self.source.in_context().is_some() {
            while self.last().kind != self.end {
                self.read_on();
            }
        }
        let mut rest = vec![self.current];
        self.current = self.last();
        rest.extend(self.beyond.drain(..));
        while self.current.kind != self.end {
            self.current = self.source.next();
            rest.push(self.current);
        }
        rest
    }

    fn last(&self) -> Lexeme {
        *self.beyond.back().unwrap_or(&self.current)
    }

    fn read_on(&mut self) {
        let last = self.last();
        let Some(source) = self.source.in_context() else {
            return self.beyond.push_back(self.source.next());
        };
        let [after_current, position] = &mut self.positions;
        if self.beyond.is_empty() {
            *position = *after_current;
        }
        match last.kind {
            ERROR => source.pass_over(position, last),
            kind => source.take(position, kind),
        }
        self.beyond.push_back(source.scan(position, TokenBits(&[])));
    }
}
