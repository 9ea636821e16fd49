//! Reads the tokens of the caller's lexer, for a grammar with `extern token`.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

use super::Extern;
use super::run::{Run, Stream};
use crate::error::{Error, Reporter};
use crate::machine::Source;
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

/// The caller's tokens, pulled as they are needed and kept, so that they can be replayed.
pub struct Tokens<'t, T> {
    tables: &'static Tables<'static>,
    /// `None` once it has ended.
    source: Option<Box<dyn Iterator<Item = Pulled<T>> + 't>>,
    lexemes: Vec<Lexeme>,
    /// `None` if no action will run.
    values: Option<Vec<Option<T>>>,
    /// The lexer's errors, by the number of their lexeme.
    failures: Vec<(usize, Option<Error>)>,
    /// The offset of the end of input, as far as is known.
    end: usize,
    /// The number of lexemes that the table machine has been given.
    given: usize,
}

impl<'t, T: 't> Tokens<'t, T> {
    /// The tokens for one run of the parser `P`.
    pub(super) fn new<P: Extern<T>>(
        tokens: impl IntoIterator<Item: SpannedToken<T>, IntoIter: 't>,
    ) -> Self {
        Self {
            values: Some(Vec::new()),
            ..Self::untyped::<P>(tokens, 0)
        }
    }

    /// Keeps no values. The input is at least `len` bytes long.
    pub(super) fn untyped<P: Extern<T>>(
        tokens: impl IntoIterator<Item: SpannedToken<T>, IntoIter: 't>,
        len: usize,
    ) -> Self {
        Self {
            tables: P::__TABLES,
            source: Some(Box::new(Classified(tokens.into_iter(), P::classify))),
            lexemes: Vec::new(),
            values: None,
            failures: Vec::new(),
            end: len,
            given: 0,
        }
    }
}

impl<T> Tokens<'_, T> {
    /// Token number `index`, from 0; past the last, the end of input.
    ///
    /// A lexer's error, or a token that the grammar does not have, is of the kind [`ERROR`].
    #[inline]
    pub fn lexeme(&mut self, index: usize) -> Lexeme {
        match self.lexemes.get(index) {
            Some(&lexeme) => lexeme,
            None => self.pull(index),
        }
    }

    /// Moves out the value of a token that [`lexeme`](Self::lexeme) has given.
    #[inline]
    pub fn take(&mut self, index: usize) -> Option<T> {
        self.values.as_mut()?.get_mut(index)?.take()
    }

    /// As [`explain`](super::run::explain), for these tokens.
    #[cold]
    pub(super) fn explain(&mut self, entry: u16, outcomes: &[bool]) -> Option<Error> {
        self.given = 0;
        Run::replaying(self.tables, entry, None, outcomes)
            .check(self)
            .err()
    }

    /// Every lexeme, the end of input last, and the lexer's first error.
    pub(super) fn drain(mut self) -> (Vec<Lexeme>, Option<(usize, Error)>) {
        let end = self.pull(usize::MAX);
        self.lexemes.push(end);
        let first = self.failures.into_iter().next();
        (
            self.lexemes,
            first.and_then(|(index, error)| Some((index, error?))),
        )
    }

    fn pull(&mut self, index: usize) -> Lexeme {
        while let Some((kind, value, span)) = self.source.as_mut().and_then(Iterator::next) {
            let value = value
                .map_err(|error| self.failures.push((self.lexemes.len(), Some(error))))
                .ok();
            if let Some(values) = &mut self.values {
                values.push(value);
            }
            let (start, end) = (span.start, span.end.max(span.start));
            self.end = self.end.max(end);
            self.lexemes.push(Lexeme { kind, start, end });
            if let Some(&lexeme) = self.lexemes.get(index) {
                return lexeme;
            }
        }
        self.source = None;
        Lexeme {
            kind: self.tables.end(),
            start: self.end,
            end: self.end,
        }
    }
}

impl<T> Source for Tokens<'_, T> {
    fn next(&mut self) -> Lexeme {
        self.given += 1;
        self.lexeme(self.given - 1)
    }
}

impl<T> Stream for Tokens<'_, T> {
    fn failure(&mut self, index: usize) -> Option<Error> {
        let found = self.failures.binary_search_by_key(&index, |it| it.0).ok()?;
        self.failures[found].1.take()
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
