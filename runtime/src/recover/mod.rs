//! Error recovery: parses any input to its end, and finds every error in it.
//!
//! At an error the machine first looks for a change of one token after which parsing goes on
//! (`repair`). If there is none, it skips to a token that something on the stack can take, and
//! finishes what lies above that as missing (`resync`).
//!
//! The time is linear in the input, which takes some care. After `- - - … - x`, the stack holds
//! one nullable rule for each `-`. A trial of `)` pops them all, fails, and puts them back, and so
//! would the trials of every later error. So what the stack expects is kept for each height,
//! and trials share a budget, proportional to the input, for the symbols that they
//! pop. Also, a repair never looks back past the previous one, and no trial runs further than the
//! one that is kept.

mod anchors;
mod items;
mod lexemes;
mod repair;
mod repaired;
mod resync;
mod walks;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use anchors::Anchors;
use lexemes::Lexemes;
pub use repair::{MAX_LOOK_BACK, MIN_PROGRESS};
pub(crate) use repaired::{Origin, Repaired};
pub(crate) use walks::Walks;

use crate::machine::{
    Brackets, Fed, Guards, Input, Lexeme, Machine, Move, ParseError, Shape, Sink, Source, Stack,
};
use crate::tables::Tables;
use crate::tree::Builder;

/// The number of symbols that any trial may pop.
const FREE_DEPTH: usize = 64;

/// The number of symbols beyond that which all trials together may pop, for each lexeme.
const BUDGET_PER_LEXEME: usize = 16;

impl<S: Source, G: Guards> Machine<'_, S, G> {
    /// Gives `sink` a tree that holds every lexeme, and gives the errors in order.
    ///
    /// Guards may be asked more than once, but never about a token that is not in the input.
    pub fn recover(self, sink: &mut impl Sink) -> Vec<ParseError> {
        let (shape, errors) = self.recover_shape(None);
        shape.finish(sink, |_, _| {});
        errors
    }

    /// The same, with the help of recursive descent if there are `walks`.
    pub(crate) fn recover_with(
        self,
        builder: &mut Builder,
        mut walks: Option<&mut Walks<'_>>,
    ) -> Vec<ParseError> {
        let (shape, errors) = self.recover_shape(walks.as_deref_mut());
        if let Some(walks) = &walks {
            builder.reserve(walks.size() + shape.size());
        }
        shape.finish(builder, |builder, item| {
            if let Some(walks) = &walks {
                walks.copy_tree(item, builder);
            }
        });
        errors
    }

    fn recover_shape(mut self, walks: Option<&mut Walks<'_>>) -> (Shape, Vec<ParseError>) {
        let mut recovery = Recovery::new(&self.tables, self.entry, &mut self.input, walks);
        while !recovery.is_finished() {
            recovery.step(&mut self.guards);
        }
        let (mut shape, mut index) = (Shape::new(self.entry), 0);
        shape.reserve(recovery.committed.len() + recovery.stack.moves.len());
        for &step in recovery.committed.iter().chain(&recovery.stack.moves) {
            shape.apply(&self.tables, step, recovery.lexemes[index]);
            index += step.consumes();
        }
        (shape, recovery.errors)
    }
}

/// One run of the machine with recovery.
struct Recovery<'a, 'w> {
    tables: &'a Tables<'a>,
    lexemes: Lexemes<'a>,
    stack: Stack,
    /// The index of the lookahead.
    at: usize,
    anchors: Anchors,
    /// How many more symbols trials may pop, beyond [`FREE_DEPTH`] each.
    budget: usize,
    /// The moves that no repair will take back.
    committed: Vec<Move>,
    /// The number of lexemes that those moves consume.
    consumed: usize,
    /// The brackets that are open after those moves.
    brackets: Brackets,
    errors: Vec<ParseError>,
    /// The [distance](Lexemes::distance) of the last error.
    last_error: Option<usize>,
    walks: Option<&'a mut Walks<'w>>,
    /// The lexemes before the next or the last error that a repair may look at. Each needs a move
    /// of its own, so none may lie in a [`Move::Item`].
    near_error: Range<usize>,
}

impl<'a, 'w> Recovery<'a, 'w> {
    fn new<S: Source>(
        tables: &'a Tables<'a>,
        entry: u16,
        input: &'a mut Input<S>,
        walks: Option<&'a mut Walks<'w>>,
    ) -> Self {
        let (mut stack, entry) = (
            Stack::new(tables, entry),
            ParseError::check_entry(tables, entry),
        );
        let lexemes = Lexemes::new(tables, input, entry.is_ok().then_some(&mut stack));
        let mut recovery = Self {
            tables,
            stack,
            at: 0,
            anchors: Anchors::default(),
            budget: lexemes.size().saturating_mul(BUDGET_PER_LEXEME),
            committed: Vec::new(),
            consumed: 0,
            brackets: Brackets::default(),
            errors: Vec::new(),
            last_error: None,
            walks,
            near_error: 0..0,
            lexemes,
        };
        if let Err(error) = entry {
            recovery.at = recovery.lexemes.len();
            recovery.stack.moves = vec![Move::Skip; recovery.at - 1];
            recovery.errors.push(*error);
        }
        recovery
    }

    fn is_finished(&self) -> bool {
        self.at == self.lexemes.len()
    }

    /// Matches the lookahead, or else records the error and gets past it.
    ///
    /// Gives how many of the committed moves, from the last, were made to resynchronise.
    fn step(&mut self, guards: &mut dyn Guards) -> usize {
        if self.advance(guards) || self.take_back_items() {
            return 0;
        }
        if let Some(walks) = &mut self.walks {
            walks.is_retracing = false;
        }
        self.commit(self.look_back());
        let mut error = self.error_at_lookahead();
        // A guard that changes its mind can fail a repair that it passed on trial.
        let distance = Some(self.lexemes.distance(self.at));
        let is_new = core::mem::replace(&mut self.last_error, distance) < distance;
        let repair = if is_new { self.repair(guards) } else { None };
        let before = self.stack.moves.len();
        error.repair = Some(repair.unwrap_or_else(|| self.resync(guards)));
        let resynced = self.stack.moves.len() - before;
        self.commit_all();
        if is_new {
            self.errors.push(error);
        }
        resynced
    }

    fn error_at_lookahead(&mut self) -> ParseError {
        let uncommitted = &self.lexemes[self.consumed..self.at];
        let open = self.brackets.innermost_after(self.tables, uncommitted);
        // A bracket that was itself assumed is nowhere to point at.
        let open = open.filter(|open| open.start < open.end);
        let expected: Vec<_> = self.stack.candidates(self.tables).iter().collect();
        let found = self.lexemes.identify(self.at, &expected);
        ParseError::new(self.tables, &self.stack, found, self.at, expected, open)
    }

    /// Matches the lookahead, or else leaves the stack as it was if the budget allows.
    ///
    /// One wrong token after another could each pop a deep stack of nullable rules before being
    /// refused. So after the first error, it looks at the candidates before it goes deep.
    fn advance(&mut self, guards: &mut dyn Guards) -> bool {
        let has_errors = !self.errors.is_empty();
        let (start, height) = (self.stack.moves.len(), self.stack.symbols().len());
        let untouched = core::mem::replace(&mut self.stack.untouched, height);
        if has_errors {
            self.stack.min_height = height.saturating_sub(FREE_DEPTH);
        }
        let is_near_error = self.at < self.near_error.end;
        let limit = if is_near_error {
            self.near_error.start
        } else {
            usize::MAX
        };
        let mut fed = self.feed_up_to(limit, self.at, &[], guards);
        self.stack.min_height = 0;
        if fed == Fed::Undecided && self.expects_lookahead() {
            fed = self.feed(self.at, &[], guards);
        }
        let popped = height - self.stack.untouched;
        self.stack.untouched = self.stack.untouched.min(untouched);
        if fed == Fed::Matched {
            self.at += self.last_consumed();
            return true;
        }
        if !has_errors || self.spend(popped) {
            self.stack.undo_to(self.tables, start);
        } else {
            self.commit_all();
        }
        false
    }

    /// Whether the lookahead would be matched, for some outcome of the guards.
    fn expects_lookahead(&mut self) -> bool {
        let token = self.lexemes[self.at].kind;
        self.stack.candidates(self.tables).contains(token)
    }

    /// Feeds the lexeme `at`, before which the tokens `assumed` have just been assumed.
    fn feed(&mut self, at: usize, assumed: &[u16], guards: &mut dyn Guards) -> Fed {
        self.feed_up_to(0, at, assumed, guards)
    }

    /// Runs `moves`, which may pop only what the budget allows, and then takes them all back.
    /// They start at the lexeme `at`.
    fn trial<T>(&mut self, at: usize, moves: impl FnOnce(&mut Self) -> T) -> T {
        let (start, height) = (self.stack.moves.len(), self.stack.symbols().len());
        let untouched = core::mem::replace(&mut self.stack.untouched, height);
        self.stack.min_height = height.saturating_sub(self.budget.saturating_add(FREE_DEPTH));
        let saved = self.lexemes.save(at);
        let outcome = moves(self);
        self.lexemes.restore(saved);
        self.spend(height - self.stack.untouched);
        self.stack.undo_to(self.tables, start);
        (self.stack.min_height, self.stack.untouched) = (0, untouched);
        outcome
    }

    /// Charges the budget for `popped` symbols, and tells whether it sufficed.
    fn spend(&mut self, popped: usize) -> bool {
        let left = self.budget.checked_sub(popped.saturating_sub(FREE_DEPTH));
        self.budget = left.unwrap_or(0);
        left.is_some()
    }

    fn commit_all(&mut self) {
        self.commit(self.stack.moves.len());
    }

    /// Makes the first `count` moves final.
    fn commit(&mut self, count: usize) {
        self.committed.extend(&self.stack.moves[..count]);
        for step in self.stack.moves.drain(..count) {
            match step {
                Move::Match(_) | Move::Item(..) => {
                    for &lexeme in &self.lexemes[self.consumed..][..step.consumes()] {
                        self.brackets.pass(self.tables, lexeme);
                    }
                }
                Move::Assume(kind) => {
                    let (start, end) = (0, 0);
                    self.brackets.pass(self.tables, Lexeme { kind, start, end });
                }
                _ => {}
            }
            self.consumed += step.consumes();
        }
    }
}
