//! Where the machine's tokens come from, and who answers its guards.

use alloc::vec::Vec;

use crate::scan::{Cursor, Lexeme, Position};
use crate::tables::{Tables, TokenBits};

/// A stream of lexemes.
pub trait Source {
    /// The next lexeme. It is not called again once it has given the end of input.
    fn next(&mut self) -> Lexeme;

    /// The token that a lexical error was probably meant to be.
    fn resembled(&self, _error: Lexeme) -> Option<u16> {
        None
    }

    /// The length of the text, if it scans one. Such a source is only read as far as is needed.
    fn size(&self) -> Option<usize> {
        None
    }

    /// Goes on from `offset` in the text, up to which the lexemes have been found by other means.
    fn seek(&mut self, _offset: usize) {}

    /// What to use in place of [`next`](Self::next), if the tokens depend on what the parser can take.
    fn in_context(&mut self) -> Option<&mut dyn ContextSource> {
        None
    }
}

/// A text whose tokens depend on what the parser can take, or on the lines before them.
pub trait ContextSource {
    /// The position before the first token.
    fn start(&self) -> Position;

    /// The lexeme after `position`, where the parser can take `candidates`. Moves `position` past it.
    fn scan(&mut self, position: &mut Position, candidates: TokenBits<'_>) -> Lexeme;

    /// Follows the parser, which has matched or assumed a token of `kind`.
    fn take(&mut self, position: &mut Position, kind: u16);

    /// Follows recovery, which has passed over `lexeme`.
    fn pass_over(&mut self, position: &mut Position, lexeme: Lexeme);

    /// Lets recursive descent go on with `cursor`. Its first token is `next`, which ends at `position`.
    fn hand_over(&mut self, cursor: &mut Cursor<'_>, next: Lexeme, position: Position);

    /// Must follow [`hand_over`](Self::hand_over). Gives the lexeme at the offset `stop`, where the
    /// descent stopped unless it failed, and the position after that.
    fn take_over(
        &mut self,
        cursor: &mut Cursor<'_>,
        stop: Option<usize>,
    ) -> Option<(Lexeme, Position)>;

    /// What a message should call `found`, which is not among `expected`: the contextual token that
    /// it would be elsewhere, if it is no ordinary one.
    fn identify(&mut self, found: Lexeme, expected: &[u16], tables: &Tables<'_>) -> Lexeme;

    /// The short contextual tokens that start with `lexeme` and go further, as `{{` does beyond `{`.
    fn other_readings(&self, lexeme: Lexeme) -> Vec<Lexeme>;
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
