//! Any lexemes in; a tree that holds them all, and every error, out.
//!
//! At an error the machine first looks for a change of one token after which parsing goes on
//! (`repair`). If there is none, it skips to a token that something on the stack can take, and
//! finishes what lies above that as missing (`resync`).
//!
//! The time is linear. What the stack expects is kept for each height (`summary`); a repair
//! never looks back past the last one; no trial runs further than the one that is kept; and
//! digging into a deep stack for nothing is paid from a fund that is proportional to the input.

mod repair;
mod resync;
mod summary;

use alloc::vec;
use alloc::vec::Vec;

pub use repair::{MAX_LOOK_BACK, MIN_PROGRESS};
use summary::Summary;

use crate::machine::{
    Brackets, Fault, Fed, Guards, Lexeme, Machine, Move, Shape, Sink, Source, Stack,
};
use crate::tables::Tables;

/// The number of symbols that any trial may take off the stack.
const FREE_DEPTH: usize = 64;

/// The number of symbols beyond that which all trials together may take off, for each lexeme.
const DEPTH_PER_LEXEME: usize = 16;

impl<S: Source, G: Guards> Machine<'_, S, G> {
    /// Gives `sink` a tree that holds every lexeme, and gives the faults in order.
    ///
    /// Guards may be asked more than once, but never about a token that is not in the input.
    pub fn recover(mut self, sink: &mut impl Sink) -> Vec<Fault> {
        let lexemes = self.input.rest();
        let horizons = (0..lexemes.len()).filter(|&at| self.input.hides_the_rest(lexemes[at]));
        let mut recovery = Recovery {
            tables: &self.tables,
            lexemes: &lexemes,
            horizons: horizons.collect(),
            source: &self.input.source,
            guards: &mut self.guards,
            stack: self.stack,
            at: 0,
            summary: Summary::new(&self.tables),
            fund: lexemes.len().saturating_mul(DEPTH_PER_LEXEME),
            settled: 0,
            shape: Shape::new(self.entry),
            brackets: Brackets::default(),
        };
        let faults = match Fault::check_entry(&self.tables, self.entry) {
            Ok(()) => recovery.run(),
            Err(fault) => {
                recovery.stack.moves = vec![Move::Skip; lexemes.len() - 1];
                vec![*fault]
            }
        };
        recovery.settle(recovery.stack.moves.len());
        recovery.shape.finish(sink);
        faults
    }
}

struct Recovery<'a> {
    tables: &'a Tables<'a>,
    /// The end of input is the last.
    lexemes: &'a [Lexeme],
    /// The indices of the lexemes that guards cannot see past.
    horizons: Vec<usize>,
    source: &'a dyn Source,
    guards: &'a mut dyn Guards,
    stack: Stack,
    /// The index of the lookahead.
    at: usize,
    summary: Summary,
    /// How many more symbols trials may take off the stack, beyond [`FREE_DEPTH`] each.
    fund: usize,
    /// The number of lexemes that `shape` and `brackets` have seen.
    settled: usize,
    shape: Shape,
    brackets: Brackets,
}

impl Recovery<'_> {
    fn run(&mut self) -> Vec<Fault> {
        let mut faults: Vec<Fault> = Vec::new();
        while self.at < self.lexemes.len() {
            if self.advance(!faults.is_empty()) {
                continue;
            }
            self.settle(self.look_back());
            self.summary.refresh(self.tables, &mut self.stack);
            let open = self
                .brackets
                .innermost_after(self.tables, &self.lexemes[self.settled..self.at]);
            // A bracket that was itself assumed is nowhere to point at.
            let open = open.filter(|open| open.start < open.end);
            let expected = self.summary.expected().iter().collect();
            let mut fault = Fault::new(self.tables, self.lexemes[self.at], self.at, expected, open);

            // A guard that changes its mind can fail a repair that it passed on trial.
            let is_new = faults.last().is_none_or(|last| last.index < self.at);
            let repair = if is_new { self.repair() } else { None };
            fault.repair = Some(repair.unwrap_or_else(|| self.resync()));
            self.settle(self.stack.moves.len());
            if is_new {
                faults.push(fault);
            }
        }
        faults
    }

    /// Matches the lookahead, or else leaves the stack as it was if that can be paid for.
    ///
    /// If it is `wary`, it asks the summary first, since one wrong token after another could each
    /// run down a deep stack of nullable rules before being refused.
    fn advance(&mut self, wary: bool) -> bool {
        if wary {
            self.summary.refresh(self.tables, &mut self.stack);
            if !self.summary.expected().contains(self.lexemes[self.at].kind) {
                return false;
            }
        }
        let (start, height) = (self.stack.moves.len(), self.stack.symbols().len());
        if self.feed(self.at) == Fed::Matched {
            self.at += 1;
            return true;
        }
        if !wary || self.pay(height.saturating_sub(self.stack.untouched)) {
            self.stack.undo_to(self.tables, start);
        } else {
            self.settle(self.stack.moves.len());
        }
        false
    }

    fn feed(&mut self, at: usize) -> Fed {
        let Self {
            lexemes,
            horizons,
            guards,
            ..
        } = self;
        let mut ahead = |distance: usize| {
            let horizon = horizons[horizons.partition_point(|&horizon| horizon < at)];
            lexemes[at.saturating_add(distance).min(horizon)]
        };
        self.stack.feed(self.tables, lexemes[at].kind, |guard| {
            guards.holds(guard, &mut ahead)
        })
    }

    /// Runs `moves` above a floor that the fund can pay for, and then takes them all back.
    fn trial<T>(&mut self, moves: impl FnOnce(&mut Self) -> T) -> T {
        let (start, height) = (self.stack.moves.len(), self.stack.symbols().len());
        let untouched = core::mem::replace(&mut self.stack.untouched, height);
        self.stack.floor = height.saturating_sub(self.fund.saturating_add(FREE_DEPTH));
        let outcome = moves(self);
        self.pay(height - self.stack.untouched);
        self.stack.undo_to(self.tables, start);
        (self.stack.floor, self.stack.untouched) = (0, untouched);
        outcome
    }

    /// Pays for having taken `depth` symbols off the stack, and tells whether the fund sufficed.
    fn pay(&mut self, depth: usize) -> bool {
        let left = self.fund.checked_sub(depth.saturating_sub(FREE_DEPTH));
        self.fund = left.unwrap_or(0);
        left.is_some()
    }

    /// Makes the first `count` moves final, and adds them to the tree.
    fn settle(&mut self, count: usize) {
        for step in self.stack.moves.drain(..count) {
            let lookahead = self.lexemes[self.settled];
            self.shape.apply(self.tables, step, lookahead);
            match step {
                Move::Match(_) => self.brackets.pass(self.tables, lookahead),
                Move::Assume(kind) => self.brackets.pass(
                    self.tables,
                    Lexeme {
                        kind,
                        start: 0,
                        end: 0,
                    },
                ),
                _ => {}
            }
            self.settled += usize::from(matches!(step, Move::Match(_) | Move::Skip));
        }
    }
}
