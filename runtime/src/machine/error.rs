//! Why the machine stopped, as plain data.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Expectation, Stack, expectations};
use crate::scan::{ERROR, Lexeme};
use crate::tables::Tables;

/// One error in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    /// What sort it is.
    pub kind: ParseErrorKind,
    /// The first lexeme that cannot go on with a sentence.
    pub found: Lexeme,
    /// The number of lexemes before it.
    pub index: usize,
    /// Exactly the tokens that the machine would have matched in its place, in order. A guard
    /// that was not asked may go either way.
    pub expected: Vec<u16>,
    /// The few things that a message names for those tokens.
    pub expectations: Vec<Expectation>,
    /// The innermost open bracket, if its closer was expected, or if the input ended or another
    /// kind of bracket closed while it was open.
    pub opener: Option<Lexeme>,
    /// What recovery assumed in order to go on.
    pub repair: Option<Repair>,
}

/// The sorts of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseErrorKind {
    /// A token, or the end of input, cannot come here.
    Syntax,
    /// The text is no token, or the caller's lexer gave an error.
    Lexical,
    /// The tables cannot start at this rule, since the end of input need not be in its FOLLOW.
    NotAnEntry(u16),
}

/// A change to the input that lets parsing go on. It may lie a few tokens before the error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Repair {
    /// A token was missing.
    Insert {
        /// The token.
        token: u16,
        /// The start of the lexeme that it goes before.
        at: usize,
    },
    /// This lexeme should not be there.
    Delete(Lexeme),
    /// One token was written for another.
    Replace {
        /// What is there.
        found: Lexeme,
        /// What was meant.
        token: u16,
    },
    /// No change of one token would do, so parsing went on at a token that the stack could take.
    Resync {
        /// The bytes that were passed over, which may be none.
        skipped: Range<usize>,
        /// The first few tokens that were taken to be missing.
        missing: Vec<u16>,
    },
}

impl ParseError {
    /// `open` is the innermost open bracket.
    pub(crate) fn new(
        tables: &Tables<'_>,
        stack: &Stack,
        found: Lexeme,
        index: usize,
        mut expected: Vec<u16>,
        open: Option<Lexeme>,
    ) -> Self {
        // Its guards were asked, and refused it.
        expected.retain(|&token| token != found.kind);
        let is_lexical = found.kind == ERROR;
        let cuts_off = |closer| {
            found.kind == tables.end() || (found.kind != closer && tables.closes(found.kind))
        };
        let matters = |closer| expected.contains(&closer) || (!is_lexical && cuts_off(closer));
        Self {
            kind: if is_lexical {
                ParseErrorKind::Lexical
            } else {
                ParseErrorKind::Syntax
            },
            found,
            index,
            opener: open.filter(|open| tables.closer(open.kind).is_some_and(matters)),
            expectations: expectations(tables, stack.symbols(), &expected),
            expected,
            repair: None,
        }
    }

    /// The error for lexeme number `index`, which is no token, whatever was expected there.
    pub fn lexical(found: Lexeme, index: usize) -> Self {
        Self {
            kind: ParseErrorKind::Lexical,
            found,
            index,
            expected: Vec::new(),
            expectations: Vec::new(),
            opener: None,
            repair: None,
        }
    }

    pub(crate) fn check_entry(tables: &Tables<'_>, rule: u16) -> Result<(), Box<Self>> {
        if tables.is_entry(rule) {
            return Ok(());
        }
        let nothing = Lexeme {
            kind: ERROR,
            start: 0,
            end: 0,
        };
        Err(Box::new(Self {
            kind: ParseErrorKind::NotAnEntry(rule),
            ..Self::lexical(nothing, 0)
        }))
    }
}
