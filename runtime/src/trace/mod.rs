//! Reports the steps of the table machine one at a time.

mod pending;
mod print;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use pending::Pending;
pub use print::{Derivation, MAX_SHOWN, Table};

use crate::machine::{Guards, Lexeme, Machine, Move, ParseError, Source};
use crate::tables::{Symbol, Tables};

impl<'g, S: Source, G: Guards> Machine<'g, S, G> {
    /// The steps of the run. The input is read only as they are asked for.
    pub fn trace(self) -> Trace<'g, S, G> {
        let mut pending = Pending::default();
        self.stack
            .symbols()
            .iter()
            .for_each(|&symbol| pending.push(symbol));
        let refusal = ParseError::check_entry(&self.tables, self.entry).err();
        Trace {
            actions: refusal.map(Action::Error).into_iter().collect(),
            machine: self,
            pending,
            matched: Vec::new(),
            finished: false,
        }
    }
}

/// The steps of the table machine. The last is [`Action::Accept`] or [`Action::Error`].
#[derive(Clone, Debug)]
pub struct Trace<'g, S, G> {
    machine: Machine<'g, S, G>,
    /// What the machine has done on the lookahead, and is still to be reported.
    actions: VecDeque<Action>,
    /// The stack as it was before the first of those.
    pending: Pending,
    /// The tokens matched so far, so that a trace that has begun can still be printed.
    matched: Vec<u16>,
    finished: bool,
}

/// A state of the machine, and what it does in that state.
#[derive(Clone, Debug)]
pub struct Step {
    /// What it does.
    pub action: Action,
    /// The next lexeme.
    pub lookahead: Lexeme,
    /// The number of lexemes that have been matched.
    pub index: usize,
    stack: Pending,
}

/// What the machine does in one [`Step`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Puts this production's right side in place of the rule on top.
    Expand(usize),
    /// Takes this token off the stack and off the input.
    Match(u16),
    /// Stops, with both the stack and the input at their end.
    Accept,
    /// Stops at an error. Its expected tokens date from before any expansions on this lookahead.
    Error(Box<ParseError>),
}

impl Step {
    /// The stack from the top down to the end of input. Steps share it, so it costs nothing
    /// unless it is walked.
    pub fn stack(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + '_ {
        self.stack.iter()
    }

    /// The row and column of the cell that is looked up, if a rule is on top.
    pub fn cell(&self) -> Option<(u16, u16)> {
        match self.stack().next()? {
            Symbol::Rule(rule) if self.lookahead.kind != crate::scan::ERROR => {
                Some((rule, self.lookahead.kind))
            }
            _ => None,
        }
    }

    /// The production that is predicted, if one is.
    pub fn production(&self) -> Option<usize> {
        match self.action {
            Action::Expand(production) => Some(production),
            _ => None,
        }
    }
}

impl<'g, S: Source, G: Guards> Trace<'g, S, G> {
    /// The grammar.
    pub fn tables(&self) -> &Tables<'g> {
        &self.machine.tables
    }

    /// The remaining steps as a table. `text` is quoted where it makes no token, and may be empty.
    pub fn table<'a>(mut self, text: &'a str) -> Table<'a>
    where
        'g: 'a,
    {
        let steps = self.by_ref().collect();
        let unplaced = |&kind| Lexeme {
            kind,
            start: 0,
            end: 0,
        };
        let mut lexemes: Vec<_> = self.matched.iter().map(unplaced).collect();
        lexemes.append(&mut self.machine.input.rest());
        Table {
            tables: self.machine.tables,
            text,
            lexemes,
            steps,
        }
    }

    /// The leftmost derivation that the remaining steps make, as far as it goes.
    pub fn derivation(self) -> Derivation<'g> {
        Derivation(self.table(""))
    }

    /// Runs the machine over one lookahead.
    fn plan(&mut self) {
        let machine = &mut self.machine;
        let (matched, token) = (machine.attempt(), machine.input.current.kind);
        self.actions
            .extend(machine.stack.moves.iter().filter_map(|&step| match step {
                Move::Expand(production) => Some(Action::Expand(production as usize)),
                Move::AtEnd => Some(Action::Match(machine.tables.end())),
                _ => None,
            }));
        self.actions.push_back(match matched {
            true if token == machine.tables.end() => Action::Accept,
            true => Action::Match(token),
            false => Action::Error(machine.error()),
        });
    }
}

impl<S: Source, G: Guards> Iterator for Trace<'_, S, G> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        if self.actions.is_empty() && !self.finished {
            self.plan();
        }
        let step = Step {
            action: self.actions.pop_front()?,
            lookahead: self.machine.input.current,
            index: self.machine.input.index,
            stack: self.pending.clone(),
        };
        self.pending.pop();
        match step.action {
            Action::Expand(production) => {
                let symbols = self.machine.tables.production_symbols(production);
                symbols.rev().for_each(|symbol| self.pending.push(symbol));
            }
            Action::Match(token) if token == self.machine.tables.end() => {}
            Action::Match(token) => {
                self.matched.push(token);
                self.machine.advance();
            }
            Action::Accept | Action::Error(_) => self.finished = true,
        }
        Some(step)
    }
}

impl<S: Source, G: Guards> core::iter::FusedIterator for Trace<'_, S, G> {}
