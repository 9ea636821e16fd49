//! Runs the actions over repaired input, for the generated method `recover_value`.
//!
//! In that descent every value is an `Option`, and an action runs only if it has all its inputs.
//! Not every broken token is some action's input, though, so their positions are kept as well,
//! until a rule with `#[recover]` finds them within its own text and gives its stand-in.
//!
//! A position counts both tokens and the gaps between them: token number `n` is `2n + 1`, and the
//! gap before it is `2n`.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::Range;

use super::descend::inconsistent;
use super::extern_tokens::Lexer;
use super::run::{Judge, Stream, scan};
use super::{Extern, Language, SpannedToken, Textual};
use crate::descent::{Cause, Descent, Limits, Stop};
use crate::error::{Error, Reporter};
use crate::machine::{Input, Replay, Source, Stack};
use crate::recover::{Origin, Repaired};
use crate::scan::{ERROR, Lexeme};
use crate::tables::Tables;

/// What a call of `recover_value` needs to know about its grammar.
#[derive(Clone, Copy, Debug)]
pub struct RecoverOptions {
    /// The start rule.
    pub entry: u16,
    /// How deep the descent may go.
    pub limits: Limits,
    /// Whether some guard reads the parser's state, which actions may change.
    pub guards_read_state: bool,
}

/// Runs `descend`, the recovering descent of `P`, over `text`.
///
/// `H` is `&mut P` for a parser with state, and otherwise `&P`.
pub fn recover_value<'input, P: Textual, H: Borrow<P>, T>(
    parser: H,
    options: RecoverOptions,
    text: &'input str,
    descend: impl FnOnce(&mut H, &mut Descent<RepairedTokens<'_, 'input, ()>>) -> Option<Option<T>>,
) -> (Option<T>, Vec<Error>) {
    run::<P, H, _, T>(
        parser,
        options,
        text,
        (scan::<P>(text), Vec::new()),
        &mut |_| None,
        descend,
    )
}

/// As [`recover_value`], over the caller's tokens.
pub fn recover_value_tokens<'input, P: Extern<K>, H: Borrow<P>, K, T>(
    parser: H,
    options: RecoverOptions,
    text: &'input str,
    tokens: impl IntoIterator<Item: SpannedToken<K>>,
    descend: impl FnOnce(&mut H, &mut Descent<RepairedTokens<'_, 'input, K>>) -> Option<Option<T>>,
) -> (Option<T>, Vec<Error>) {
    let mut lexer = Lexer::new::<P>(tokens, text.len()).keeping_values();
    let mut lexemes = lexer.rest();
    let end = lexemes.pop().map_or(0, |end| end.start);
    let source = (
        Replay::new(P::__TABLES, &lexemes, end),
        lexer.values.take().unwrap_or_default(),
    );
    run::<P, H, K, T>(
        parser,
        options,
        text,
        source,
        &mut |index| lexer.failure(index),
        descend,
    )
}

/// `failure` gives the error of the caller's lexer for a lexeme.
fn run<'input, P: Language, H: Borrow<P>, K, T>(
    mut parser: H,
    options: RecoverOptions,
    text: &'input str,
    (source, values): (impl Source, Vec<Option<K>>),
    failure: &mut dyn FnMut(usize) -> Option<Error>,
    descend: impl FnOnce(&mut H, &mut Descent<RepairedTokens<'_, 'input, K>>) -> Option<Option<T>>,
) -> (Option<T>, Vec<Error>) {
    let tables = P::__TABLES;
    let mut input = Input::new(source, tables, &mut Stack::new(tables, options.entry));
    let mut repaired = Repaired::new(tables, options.entry, &mut input, options.guards_read_state);
    repaired.run_ahead(&mut Judge::Parser(parser.borrow(), text));
    let tokens = RepairedTokens {
        tables,
        text,
        repaired,
        values,
        broken: Vec::new(),
        failed_actions: Vec::new(),
    };
    let mut run = Descent::new(tokens, (), options.limits.stack);
    let outcome = descend(&mut parser, &mut run);

    let (tokens, mut errors) = (run.input, Vec::new());
    let too_deep = run.stop.map(|stop| {
        stop.into_error(Some(text), options.limits, |at| {
            tokens.lexeme(at).start..tokens.lexeme(at).end
        })
    });
    let mut reporter = Reporter::new(Some(text));
    for error in tokens
        .repaired
        .finish(&mut Judge::Parser(parser.borrow(), text))
    {
        errors.push(reporter.describe(tables, &error, failure(error.index)));
    }
    for (span, cause) in tokens.failed_actions {
        errors.push(reporter.action(span, cause));
    }
    errors.extend(too_deep);
    errors.sort_by_key(|error| error.span().start);
    if outcome.is_none() && errors.is_empty() {
        errors.push(inconsistent());
    }
    (
        outcome.flatten().filter(|_| tokens.broken.is_empty()),
        errors,
    )
}

/// Runs the closure of `#[recover]`. Passing it here is what gives its parameter a type.
#[inline]
pub fn stand_in<T>(span: Range<usize>, closure: impl FnOnce(Range<usize>) -> T) -> T {
    closure(span)
}

/// The repaired input as the recovering descent reads it. `K` is the type of the caller's tokens.
pub struct RepairedTokens<'r, 'input, K> {
    tables: &'static Tables<'static>,
    text: &'input str,
    repaired: Repaired<'r>,
    values: Vec<Option<K>>,
    /// The positions that no stand-in has covered yet, ascending.
    broken: Vec<usize>,
    failed_actions: Vec<(Range<usize>, Cause)>,
}

impl<'input, K> RepairedTokens<'_, 'input, K> {
    /// The whole text.
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// Token number `at`; past the last, the end of input.
    pub fn lexeme(&self, at: usize) -> Lexeme {
        let (kind, start, end) = (self.tables.end(), self.text.len(), self.text.len());
        self.repaired
            .tokens
            .get(at)
            .map_or(Lexeme { kind, start, end }, |token| token.lexeme)
    }

    /// The lookahead for a rule that may be empty. To resynchronise, the machine leaves every such
    /// rule empty, even one that could take the token that it makes up next.
    pub fn lookahead_if_optional(&self, at: usize) -> u16 {
        match self.origin(at) {
            Some(Origin::Resync) => ERROR,
            _ => self.lexeme(at).kind,
        }
    }

    /// The text of token number `at`, unless it is broken.
    pub fn text_of(&self, at: usize) -> Option<&'input str> {
        let Lexeme { kind, start, end } = self.lexeme(at);
        match self.origin(at)? {
            Origin::Input(_) => self.text.get(start..end),
            _ if self.is_broken(at) => None,
            _ => Some(self.tables.token_name(kind)),
        }
    }

    /// Moves out the caller's token number `at`, if it is in the input.
    pub fn take(&mut self, at: usize) -> Option<K> {
        match self.origin(at)? {
            Origin::Input(index) => self.values.get_mut(index)?.take(),
            _ => None,
        }
    }

    /// Goes past token number `at`.
    pub fn advance(&mut self, parser: &impl Language, at: usize) {
        // Text before the first token lies in no rule, and neither does text after the last.
        if at > 0
            && self
                .repaired
                .tokens
                .get(at)
                .is_some_and(|token| token.follows_gap)
        {
            self.broken.push(2 * at);
        }
        if self.is_broken(at) {
            self.broken.push(2 * at + 1);
        }
        if at + 1 == self.repaired.tokens.len() {
            self.repaired
                .run_ahead(&mut Judge::Parser(parser, self.text));
        }
    }

    /// Passes over any text that was skipped before token number `at`, which is between the items
    /// of a list and so breaks none of them.
    pub fn between_items(&mut self, at: usize) {
        if let Some(token) = self.repaired.tokens.get_mut(at) {
            token.follows_gap = false;
        }
    }

    /// Whether guard number `guard` holds at token number `at`.
    pub fn holds(&mut self, parser: &impl Language, guard: u16, at: usize) -> bool {
        self.repaired
            .holds(at, guard, &mut Judge::Parser(parser, self.text))
    }

    /// Whether an action may run before token number `at`. One that ends in a broken token may
    /// belong to a rule that is not in the text at all.
    pub fn may_act(&self, at: usize) -> bool {
        self.broken.last().is_none_or(|last| last + 1 != 2 * at)
    }

    /// `value`, unless something is broken among the tokens `start..end`. If there is then no
    /// value, the caller must give a stand-in for them.
    pub fn unless_broken<T>(&mut self, value: Option<T>, start: usize, end: usize) -> Option<T> {
        let before = |position| self.broken.partition_point(|&broken| broken < position);
        if value.is_some() && before(2 * start + 1) >= before(2 * end) {
            return value;
        }
        let covered = before(2 * start)..before(2 * end + 1);
        self.broken.drain(covered);
        None
    }

    fn origin(&self, at: usize) -> Option<Origin> {
        Some(self.repaired.tokens.get(at)?.origin)
    }

    fn is_broken(&self, at: usize) -> bool {
        match self.origin(at) {
            None | Some(Origin::Input(_)) => false,
            // An `EOF` has no text that could be missing.
            _ if self.lexeme(at).kind == self.tables.end() => false,
            Some(Origin::Repair) => !self.tables.token_is_literal(self.lexeme(at).kind),
            Some(Origin::Refused | Origin::Resync) => true,
        }
    }
}

/// Goes on after the action over the tokens `start..end`, if it has failed.
pub fn note_failure<K>(run: &mut Descent<RepairedTokens<'_, '_, K>>, start: usize, end: usize) {
    if let Some(Stop::Action(span, cause)) = run.stop.take() {
        let (tokens, position) = (&mut run.input, 2 * end - usize::from(start < end));
        tokens.failed_actions.push((span, cause));
        let index = tokens.broken.partition_point(|&broken| broken < position);
        tokens.broken.insert(index, position);
    }
}
