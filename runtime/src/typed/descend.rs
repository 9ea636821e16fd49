//! Runs generated recursive descent, and describes its failure.

use core::ops::Range;

use super::extern_tokens::{Lexer, Tokens};
use super::run::explain;
use super::{Extern, SpannedToken, Textual};
use crate::descent::{Descent, Limits};
use crate::error::{Error, ErrorKind, Reporter};
use crate::scan::{Cursor, Lexeme};

/// Runs `descend`, the descent of `P` from rule number `entry`, over `text`.
#[inline]
pub fn parse<'input, P: Textual, T>(
    entry: u16,
    text: &'input str,
    limits: Limits,
    descend: impl FnOnce(&mut Descent<Cursor<'input>>) -> Option<T>,
) -> Result<T, Error> {
    let mut run = Descent::new(Cursor::new(text), (), limits.stack);
    descend(&mut run).ok_or_else(|| text_error::<P>(entry, limits, &mut run))
}

#[cold]
fn text_error<P: Textual>(entry: u16, limits: Limits, run: &mut Descent<Cursor<'_>>) -> Error {
    let text = run.input.text();
    match run.stop.take() {
        Some(stop) => stop.into_error(Some(text), limits, |at| {
            span(look_ahead::<P, _>(&mut run.input, at, |ahead| ahead(0)))
        }),
        None => explain::<P>(entry, text, &run.guards).unwrap_or_else(inconsistent),
    }
}

/// As [`parse`], over the caller's tokens.
pub fn parse_tokens<'t, P: Extern<K>, K: 't, T>(
    entry: u16,
    tokens: impl IntoIterator<Item: SpannedToken<K>, IntoIter: 't>,
    limits: Limits,
    descend: impl FnOnce(&mut Descent<Tokens<'t, K>>) -> Option<T>,
) -> Result<T, Error> {
    let mut run = Descent::new(
        Tokens::new(Lexer::new::<P>(tokens, 0), entry),
        (),
        limits.stack,
    );
    descend(&mut run).ok_or_else(|| match run.stop {
        Some(stop) => stop.into_error(None, limits, |at| span(run.input.lexeme(at))),
        None => run.input.explain().unwrap_or_else(inconsistent),
    })
}

/// Whether guard number `guard` holds at the offset `at`.
pub fn holds<P: Textual>(parser: &P, guard: u16, cursor: &mut Cursor<'_>, at: usize) -> bool {
    let text = cursor.text();
    look_ahead::<P, _>(cursor, at, |ahead| parser.__guard(guard, text, ahead))
}

/// Whether guard number `guard` holds at the caller's token number `at`. The answer is logged.
pub fn holds_of_tokens<P: Extern<K>, K>(
    parser: &P,
    guard: u16,
    tokens: &mut Tokens<'_, K>,
    at: usize,
) -> bool {
    let holds = parser.__guard(guard, "", &mut |distance| tokens.peek(at, distance));
    tokens.answers.push(holds);
    holds
}

/// Gives `look` the lexemes from the descent's position `at` on, by their distance from it.
fn look_ahead<P: Textual, T>(
    cursor: &mut Cursor<'_>,
    at: usize,
    look: impl FnOnce(&mut dyn FnMut(usize) -> Lexeme) -> T,
) -> T {
    let scanner = const { &P::__TABLES.scanner() };
    let scanner = scanner.as_ref().expect("a textual parser has a scanner");
    cursor.look_ahead(scanner, P::THENS, P::token, at, look)
}

fn span(lexeme: Lexeme) -> Range<usize> {
    lexeme.start..lexeme.end
}

/// The error when the table machine accepts what the descent refused. Only the user's code can bring
/// that about.
pub(super) fn inconsistent() -> Error {
    let message = "a `then` function or a token's pattern gave two different answers for one input";
    Reporter::new(None).error(ErrorKind::InvalidToken, 0..0, message.into())
}
