//! The table machine, which checks an input, builds its tree, traces it or finds its exact error.
//!
//! It is the textbook's predictive parser, with its stack on the heap, so it takes any depth. It
//! knows tokens and rules only by number, and leaves the wording of a [`ParseError`] to its caller.

mod brackets;
mod error;
mod expectation;
mod follower;
mod input;
mod shape;
mod source;
mod stack;
mod text;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub(crate) use brackets::Brackets;
pub use error::{ParseError, ParseErrorKind, Repair};
pub(crate) use expectation::expectations;
pub use expectation::{Expectation, MAX_LISTED};
pub(crate) use follower::Follower;
pub(crate) use input::Input;
pub use shape::Sink;
pub(crate) use shape::{Shape, first_token};
pub use source::{ContextSource, Guards, NoGuards, Replay, Source};
pub(crate) use stack::{Context, Fed, Item, Move, Stack};
pub use text::Text;

pub use crate::scan::Lexeme;
use crate::tables::Tables;

/// One run of the table machine over one input.
#[derive(Clone, Debug)]
pub struct Machine<'g, S, G> {
    pub(crate) tables: Tables<'g>,
    pub(crate) entry: u16,
    pub(crate) input: Input<S>,
    pub(crate) guards: G,
    pub(crate) stack: Stack,
    brackets: Brackets,
}

impl<'g, S: Source, G: Guards> Machine<'g, S, G> {
    /// A machine that will match `entry` and then the end of input.
    pub fn new(tables: Tables<'g>, entry: u16, source: S, guards: G) -> Self {
        let mut stack = Stack::new(&tables, entry);
        Self {
            input: Input::new(source, &tables, &mut stack),
            stack,
            brackets: Brackets::default(),
            tables,
            entry,
            guards,
        }
    }

    /// Whether the input is a sentence. Each guard that is met is asked exactly once.
    pub fn check(self) -> Result<(), Box<ParseError>> {
        self.run(|_, _, _| {})
    }

    /// Gives `sink` the tree of the input, or nothing if it is no sentence.
    pub fn tree(self, sink: &mut impl Sink) -> Result<(), Box<ParseError>> {
        let mut shape = Shape::new(self.entry);
        self.run(|tables, moves, lexeme| {
            moves
                .iter()
                .for_each(|&step| shape.apply(tables, step, lexeme));
        })?;
        shape.finish(sink, |_, _| {});
        Ok(())
    }

    /// The lexemes of the input, the end last. After an error no token is contextual.
    pub fn lexemes(mut self) -> Vec<Lexeme> {
        let mut lexemes = Vec::new();
        while self.input.current.kind != self.tables.end() && self.attempt() {
            lexemes.push(self.input.current);
            self.advance();
        }
        lexemes.append(&mut self.input.rest());
        lexemes
    }

    /// Shows each lexeme to `observe`, with the moves that led to its match.
    fn run(
        mut self,
        mut observe: impl FnMut(&Tables<'g>, &[Move], Lexeme),
    ) -> Result<(), Box<ParseError>> {
        ParseError::check_entry(&self.tables, self.entry)?;
        while !self.stack.symbols().is_empty() {
            if !self.attempt() {
                return Err(self.error());
            }
            observe(&self.tables, &self.stack.moves, self.input.current);
            self.advance();
        }
        Ok(())
    }

    /// Moves until the lookahead is matched or refused.
    pub(crate) fn attempt(&mut self) -> bool {
        let Self { input, guards, .. } = self;
        let token = input.current.kind;
        let holds = |guard| guards.holds(guard, &mut |distance| input.peek(distance));
        self.stack.feed(&self.tables, token, holds) == Fed::Matched
    }

    /// Goes on from a lookahead that was matched.
    pub(crate) fn advance(&mut self) {
        self.stack.moves.clear();
        self.brackets.pass(&self.tables, self.input.current);
        self.input.advance(&self.tables, &mut self.stack);
    }

    /// The error of a lookahead that was refused.
    ///
    /// The moves made on it may have expanded rules to ε that another token would have entered,
    /// so they are taken back before the stack is asked what it expects.
    pub(crate) fn error(&mut self) -> Box<ParseError> {
        self.stack.undo_to(&self.tables, 0);
        let expected = self.stack.expected(&self.tables);
        let open = self.brackets.innermost();
        let mut found = self.input.current;
        if let Some(source) = self.input.source.in_context() {
            found = source.identify(found, &expected, &self.tables);
        }
        Box::new(ParseError::new(
            &self.tables,
            &self.stack,
            found,
            self.input.index,
            expected,
            open,
        ))
    }
}
