//! The input as recovery repairs it: a sentence, which recursive descent can run actions over.
//!
//! The machine goes first, and notes each token that it matched or assumed, and each guard that
//! held. The descent then reads those notes, so it never meets a syntax error.
//!
//! That will not do if guards read state that actions change, as a guard for C's `typedef` names
//! does. The machine then pauses before each token that a guard decides on. The descent catches up
//! and asks the guards, and the machine goes on with their answers.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Recovery;
use crate::machine::{Fed, Guards, Input, Lexeme, Move, ParseError, Source};
use crate::tables::{Symbol, Tables};

/// The most symbols that are made up for one missing rule. Past that there is no value.
const MAX_MADE_UP: usize = 4096;

/// A token of the repaired input.
#[derive(Clone, Copy)]
pub(crate) struct Token {
    /// One that is not in the input covers the text that it stands in for, which may be none.
    pub lexeme: Lexeme,
    pub origin: Origin,
    /// Whether recovery resynchronised at it with no token made up, which leaves a gap before it.
    pub follows_gap: bool,
}

/// Where a [`Token`] comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It is the lexeme with this index.
    Input(usize),
    /// It is in the input, but was matched against the word of its guards.
    Refused,
    /// A repair of one token put it in.
    Repair,
    /// It was put in to resynchronise.
    Resync,
}

pub(crate) struct Repaired<'a> {
    recovery: Recovery<'a, 'static>,
    pub tokens: Vec<Token>,
    /// The index of a token with each guard that held before it, in order.
    held: VecDeque<(usize, u16)>,
    /// The number of lexemes that `tokens` account for.
    noted: usize,
    /// The text that has been passed over since the last token.
    skipped: Option<Range<usize>>,
    /// Whether the machine pauses before guards.
    pauses: bool,
    /// While it is paused before the last of `tokens`, what guards have said about that.
    answers: Option<Vec<(u16, bool)>>,
}

impl<'a> Repaired<'a> {
    pub fn new<S: Source>(
        tables: &'a Tables<'a>,
        entry: u16,
        input: &'a mut Input<S>,
        pauses: bool,
    ) -> Self {
        Self {
            recovery: Recovery::new(tables, entry, input, None),
            tokens: Vec::new(),
            held: VecDeque::new(),
            noted: 0,
            skipped: None,
            pauses,
            answers: None,
        }
    }

    /// Runs the machine to its next pause. The descent must have matched all of `tokens`.
    pub fn run_ahead(&mut self, guards: &mut dyn Guards) {
        if let Some(answers) = self.answers.take() {
            self.tokens.pop();
            let mut answers = &answers[..];
            let mut answered = |guard, ahead: &mut dyn FnMut(usize) -> Lexeme| {
                take_answer(&mut answers, guard).unwrap_or_else(|| guards.holds(guard, ahead))
            };
            let resynced = self.recovery.step(&mut answered);
            self.recovery.commit_all();
            self.take_notes(resynced);
        }
        while !self.recovery.is_finished() && !self.must_pause() {
            let resynced = self.recovery.step(guards);
            self.take_notes(resynced);
        }
        self.recovery.commit_all();
        self.take_notes(0);
        if !self.recovery.is_finished() {
            let at = self.recovery.at;
            self.push(self.recovery.lexemes[at], Origin::Input(at), false);
            self.answers = Some(Vec::new());
        }
    }

    /// Runs the machine to the end, wherever the descent stopped, and gives the syntax errors.
    pub fn finish(mut self, guards: &mut dyn Guards) -> Vec<ParseError> {
        self.pauses = false;
        self.run_ahead(guards);
        self.recovery.errors
    }

    /// Whether the descent, at token number `at`, is to take the alternative that `guard` guards.
    pub fn holds(&mut self, at: usize, guard: u16, guards: &mut dyn Guards) -> bool {
        if self.answers.is_some() && at + 1 == self.tokens.len() {
            return self.ask(guard, guards);
        }
        while self.held.front().is_some_and(|held| held.0 < at) {
            self.held.pop_front();
        }
        let holds = self.held.front() == Some(&(at, guard));
        if holds {
            self.held.pop_front();
        }
        holds
    }

    /// Asks `guard` about the token at which the machine is paused.
    ///
    /// The descent cannot take back what it has done on seeing that token. So if the answer leaves
    /// no way to match it, the error is recorded and the opposite answer is given.
    fn ask(&mut self, guard: u16, guards: &mut dyn Guards) -> bool {
        let (mut answer, fits) = self.try_answer(guard, None, guards);
        if !fits && self.try_answer(guard, Some(!answer), guards).1 {
            answer = !answer;
            let error = self.recovery.error_at_lookahead();
            if self
                .recovery
                .errors
                .last()
                .is_none_or(|last| last.index < error.index)
            {
                self.recovery.errors.push(error);
            }
            if let Some(token) = self.tokens.last_mut() {
                token.origin = Origin::Refused;
            }
        }
        self.answers.get_or_insert_default().push((guard, answer));
        answer
    }

    /// What `guard` says when its turn comes, unless that is `forced`, and whether the lookahead may
    /// then still be matched.
    fn try_answer(
        &mut self,
        guard: u16,
        forced: Option<bool>,
        guards: &mut dyn Guards,
    ) -> (bool, bool) {
        let mut answers = self.answers.as_deref().unwrap_or_default();
        let (mut answer, mut depends_on_more) = (None, false);
        let mut answered = |asked, ahead: &mut dyn FnMut(usize) -> Lexeme| {
            if answer.is_some() {
                depends_on_more = true;
                return false;
            }
            if answers.is_empty() && asked == guard {
                return *answer.insert(forced.unwrap_or_else(|| guards.holds(asked, ahead)));
            }
            take_answer(&mut answers, asked).unwrap_or_else(|| guards.holds(asked, ahead))
        };
        let fed = self.recovery.look(&mut answered);
        (answer == Some(true), fed == Fed::Matched || depends_on_more)
    }

    /// Whether a guard decides on the lookahead, which some answer would let the machine match.
    fn must_pause(&mut self) -> bool {
        if !self.pauses || !self.recovery.expects_lookahead() {
            return false;
        }
        let mut meets_guard = false;
        self.recovery
            .look(&mut |_, _: &mut dyn FnMut(usize) -> Lexeme| {
                meets_guard = true;
                false
            });
        meets_guard
    }

    /// Turns the committed moves into tokens. The last `resynced` were made to resynchronise.
    fn take_notes(&mut self, resynced: usize) {
        let moves = core::mem::take(&mut self.recovery.committed);
        let mut has_made_up = false;
        for (index, &step) in moves.iter().enumerate() {
            let is_resync = index + resynced >= moves.len();
            has_made_up |= is_resync && matches!(step, Move::Assume(_) | Move::Abandon(_));
            match step {
                Move::Expand(production) => self.note_guard(production as usize),
                Move::Match(_) => {
                    let lexeme = self.recovery.lexemes[self.noted];
                    self.push(lexeme, Origin::Input(self.noted), is_resync && !has_made_up);
                }
                // The descent takes an `EOF` as a token of its own.
                Move::AtEnd => match self.recovery.lexemes[self.noted] {
                    end if end.kind == self.recovery.tables.end() => {
                        let after_last = self.tokens.last().map_or(0, |last| last.lexeme.end);
                        let lexeme = Lexeme {
                            start: after_last,
                            end: after_last,
                            ..end
                        };
                        self.push(lexeme, Origin::Input(self.noted), false);
                    }
                    _ => self.make_up(self.recovery.tables.end(), Origin::Resync),
                },
                Move::Item(..) => unreachable!("only a tree is built with the descent's help"),
                Move::Skip => {
                    let Lexeme { start, end, .. } = self.recovery.lexemes[self.noted];
                    self.skipped.get_or_insert(start..end).end = end;
                }
                Move::Assume(token) if is_resync => self.make_up(token, Origin::Resync),
                Move::Assume(token) => self.make_up(token, Origin::Repair),
                Move::Abandon(rule) => self.make_up_rule(rule),
            }
            self.noted += step.consumes();
        }
    }

    fn note_guard(&mut self, production: usize) {
        if let Some(guard) = self.recovery.tables.production_guard(production) {
            self.held.push_back((self.tokens.len(), guard));
        }
    }

    /// Puts in the shallowest sentence of `rule`.
    fn make_up_rule(&mut self, rule: u16) {
        let (tables, mut pending) = (self.recovery.tables, vec![Symbol::Rule(rule)]);
        for _ in 0..MAX_MADE_UP {
            match pending.pop() {
                None => return,
                Some(Symbol::Token(token)) => self.make_up(token, Origin::Resync),
                Some(Symbol::Rule(rule)) => {
                    if let Some(production) = tables.shortest(rule) {
                        self.note_guard(production);
                        pending.extend(tables.production_symbols(production).rev());
                    }
                }
            }
        }
    }

    fn make_up(&mut self, kind: u16, origin: Origin) {
        let after_last = self.tokens.last().map_or(0, |last| last.lexeme.end);
        let Range { start, end } = self.skipped.take().unwrap_or(after_last..after_last);
        self.push(Lexeme { kind, start, end }, origin, false);
    }

    fn push(&mut self, lexeme: Lexeme, origin: Origin, follows_gap: bool) {
        self.skipped = None;
        self.tokens.push(Token {
            lexeme,
            origin,
            follows_gap,
        });
    }
}

/// The next of `answers`, if it is that of `guard`. The machine asks some guards that the descent
/// does not: those by which it refuses a second `nonassoc` operator.
fn take_answer(answers: &mut &[(u16, bool)], guard: u16) -> Option<bool> {
    let (&(answered, answer), rest) = answers.split_first()?;
    if answered != guard {
        return None;
    }
    *answers = rest;
    Some(answer)
}

impl Recovery<'_, '_> {
    /// What would become of the lookahead.
    fn look(&mut self, guards: &mut dyn Guards) -> Fed {
        let start = self.stack.moves.len();
        let fed = self.feed(self.at, &[], guards);
        self.stack.undo_to(self.tables, start);
        fed
    }
}
