//! Reads the tokens of the caller's lexer, for a grammar with `extern token`.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

use super::Extern;
use super::run::Stream;
use crate::error::{Error, Reporter};
use crate::machine::{Follower, Source};
use crate::scan::{ERROR, Lexeme};
use crate::tables::Tables;

/// What the caller's lexer gives for each token of type `T`: the token, or a `Result` of it, with
/// its bytes.
///
/// The second form is what `logos`'s `spanned()` yields. The lexer's error is kept, for
/// [`Error::lexer_error`].
///
/// ```
/// enum Tok { Plus, Number(i64) }
///
/// ll1::ll1_grammar! {
///     extern token Tok { "+" = Tok::Plus, NUM: i64 = Tok::Number(_) }
///     Sum: i64 -> terms:NUM+ % "+" { terms.iter().sum() };
/// }
/// let tokens = [(Tok::Number(2), 0..1), (Tok::Plus, 1..2), (Tok::Number(40), 2..4)];
/// assert_eq!(Parser::parse_tokens(tokens)?, 42);
/// # Ok::<(), ll1::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "the parser cannot take items of the type `{Self}`",
    note = "it takes `({T}, Range<usize>)` or `(Result<{T}, E>, Range<usize>)`"
)]
pub trait SpannedToken<T> {
    #[doc(hidden)]
    fn __split(self) -> (Result<T, Error>, Range<usize>);
}

impl<T> SpannedToken<T> for (T, Range<usize>) {
    fn __split(self) -> (Result<T, Error>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<T, E: Debug + Send + Sync + 'static> SpannedToken<T> for (Result<T, E>, Range<usize>) {
    fn __split(self) -> (Result<T, Error>, Range<usize>) {
        let (token, span) = self;
        let failed = |error| Reporter::new(None).lexer(span.clone(), error);
        (token.map_err(failed), span)
    }
}

/// A token's number, its value or the lexer's error, and its bytes.
type Pulled<T> = (u16, Result<T, Error>, Range<usize>);

/// How many tokens `parse_tokens` keeps behind its position before it lets them go.
const MAX_KEPT: usize = 1 << 16;

/// The caller's tokens as a source of lexemes, pulled as they are needed.
pub(super) struct Lexer<'t, T> {
    tables: &'static Tables<'static>,
    /// `None` once it has ended.
    tokens: Option<Box<dyn Iterator<Item = Pulled<T>> + 't>>,
    /// The number of tokens pulled.
    count: usize,
    /// The value of each token; `None` if no action will run.
    pub(super) values: Option<Vec<Option<T>>>,
    /// The lexer's errors, by the number of their lexeme.
    failures: Vec<(usize, Option<Error>)>,
    /// The offset of the end of input, as far as is known.
    end: usize,
}

impl<'t, T: 't> Lexer<'t, T> {
    /// The tokens for one run of the parser `P`. The input is at least `len` bytes long.
    pub(super) fn new<P: Extern<T>>(
        tokens: impl IntoIterator<Item: SpannedToken<T>, IntoIter: 't>,
        len: usize,
    ) -> Self {
        Self {
            tables: P::__TABLES,
            tokens: Some(Box::new(Classified(tokens.into_iter(), P::classify))),
            count: 0,
            values: None,
            failures: Vec::new(),
            end: len,
        }
    }
}

impl<T> Lexer<'_, T> {
    pub(super) fn keeping_values(self) -> Self {
        Self {
            values: Some(Vec::new()),
            ..self
        }
    }

    /// Every lexeme that is left, the end of input last.
    pub(super) fn rest(&mut self) -> Vec<Lexeme> {
        let mut lexemes = Vec::new();
        while self.tokens.is_some() {
            lexemes.push(self.next());
        }
        lexemes
    }

    /// The lexer's first error, with the number of its lexeme.
    pub(super) fn first_failure(self) -> Option<(usize, Error)> {
        let (index, error) = self.failures.into_iter().next()?;
        Some((index, error?))
    }
}

impl<T> Source for Lexer<'_, T> {
    /// A lexer's error, or a token that the grammar does not have, is of the kind [`ERROR`].
    #[inline]
    fn next(&mut self) -> Lexeme {
        let Some((kind, value, span)) = self.tokens.as_mut().and_then(Iterator::next) else {
            self.tokens = None;
            return Lexeme {
                kind: self.tables.end(),
                start: self.end,
                end: self.end,
            };
        };
        let value = value.map_err(|error| self.failures.push((self.count, Some(error))));
        if let Some(values) = &mut self.values {
            values.push(value.ok());
        }
        let (start, end) = (span.start, span.end.max(span.start));
        self.end = self.end.max(end);
        self.count += 1;
        Lexeme { kind, start, end }
    }
}

impl<T> Stream for Lexer<'_, T> {
    fn failure(&mut self, index: usize) -> Option<Error> {
        let found = self
            .failures
            .binary_search_by_key(&index, |failure| failure.0);
        self.failures[found.ok()?].1.take()
    }
}

/// The caller's tokens as recursive descent reads them.
///
/// If the descent fails, the table machine must go over the same tokens to describe the error, and
/// an iterator cannot be read twice. So they are kept. Once there are `MAX_KEPT`, the machine
/// catches up and they are dropped: a short input costs no time, and a long one no memory.
pub struct Tokens<'t, T> {
    lexer: Lexer<'t, T>,
    /// From token number `first` on.
    lexemes: Vec<Lexeme>,
    first: usize,
    /// What each guard has said about those.
    pub(super) answers: Vec<bool>,
    machine: Follower,
}

impl<'t, T> Tokens<'t, T> {
    pub(super) fn new(lexer: Lexer<'t, T>, entry: u16) -> Self {
        Self {
            machine: Follower::new(lexer.tables, entry),
            lexer: lexer.keeping_values(),
            lexemes: Vec::new(),
            first: 0,
            answers: Vec::new(),
        }
    }

    /// Token number `index`, from 0. The descent has matched all before it.
    #[inline]
    pub fn lexeme(&mut self, index: usize) -> Lexeme {
        match self.lexemes.get(index - self.first) {
            Some(&lexeme) => lexeme,
            None => self.peek(index, 0),
        }
    }

    /// The token `distance` after number `index`; past the last, the end of input.
    pub(super) fn peek(&mut self, index: usize, distance: usize) -> Lexeme {
        // What guards have pulled beyond `index` must be moved, which the matched tokens pay for.
        if index - self.first >= MAX_KEPT.max(self.lexemes.len() / 2) {
            self.drop_before(index);
        }
        let wanted = (index - self.first).saturating_add(distance);
        while self.lexemes.len() <= wanted {
            let lexeme = self.lexer.next();
            if self.lexer.tokens.is_none() {
                return lexeme;
            }
            self.lexemes.push(lexeme);
        }
        self.lexemes[wanted]
    }

    /// Moves out the value of a token that [`lexeme`](Self::lexeme) has given.
    #[inline]
    pub fn take(&mut self, index: usize) -> Option<T> {
        self.lexer
            .values
            .as_mut()?
            .get_mut(index - self.first)?
            .take()
    }

    #[cold]
    fn drop_before(&mut self, index: usize) {
        let count = (index - self.first).min(self.lexemes.len());
        let mut answers = &self.answers[..];
        self.machine
            .follow(self.lexer.tables, &self.lexemes[..count], &mut answers);
        self.answers = answers.to_vec();
        self.lexemes.drain(..count);
        if let Some(values) = &mut self.lexer.values {
            values.drain(..count);
        }
        self.first += count;
    }

    /// The syntax error at which the descent stopped, or `None` if the tokens so far have none.
    #[cold]
    pub(super) fn explain(mut self) -> Option<Error> {
        let tables = self.lexer.tables;
        if self.lexer.tokens.is_none() {
            self.lexemes.push(self.lexer.next());
        }
        self.machine
            .follow(tables, &self.lexemes, &mut &self.answers[..]);
        let error = self.machine.error?;
        Some(Reporter::new(None).describe(tables, &error, self.lexer.failure(error.index)))
    }
}

/// The caller's iterator and the grammar's classifier. It is no closure, because that would hold
/// the parser's type to the lifetime of the tokens.
struct Classified<I, T>(I, fn(&T) -> u16);

impl<I: Iterator<Item: SpannedToken<T>>, T> Iterator for Classified<I, T> {
    type Item = Pulled<T>;

    fn next(&mut self) -> Option<Pulled<T>> {
        let (value, span) = self.0.next()?.__split();
        Some((value.as_ref().map_or(ERROR, self.1), value, span))
    }
}
