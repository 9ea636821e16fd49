//! Runs the table machine for a generated parser, and words its errors.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Language, Textual};
use crate::error::{Error, Reporter};
use crate::machine::{ContextSource, Guards, Machine, ParseError, Source, Text};
use crate::recover::Walks;
use crate::scan::Lexeme;
use crate::tables::Tables;
use crate::tree::{Builder, Tree};

/// The syntax error at which recursive descent stopped, or `None` if `text` has none.
///
/// Actions have since changed the parser's state, so the guards' logged `outcomes` stand in for it.
#[cold]
pub(super) fn explain<P: Textual>(entry: u16, text: &str, outcomes: &[bool]) -> Option<Error> {
    let run = Run {
        tables: P::__TABLES,
        entry,
        text: Some(text),
        judge: Judge::Log(outcomes),
    };
    run.check(&mut scan::<P>(text)).err()
}

/// A source of lexemes, which may know why one of them is an error.
pub(super) trait Stream: Source {
    /// The error that the caller's lexer gave in place of lexeme number `index`.
    fn failure(&mut self, _index: usize) -> Option<Error> {
        None
    }
}

impl Source for &mut (dyn Stream + '_) {
    #[inline]
    fn next(&mut self) -> Lexeme {
        (**self).next()
    }

    fn resembled(&self, error: Lexeme) -> Option<u16> {
        (**self).resembled(error)
    }

    fn size(&self) -> Option<usize> {
        (**self).size()
    }

    fn seek(&mut self, offset: usize) {
        (**self).seek(offset);
    }

    fn in_context(&mut self) -> Option<&mut dyn ContextSource> {
        (**self).in_context()
    }
}

impl Stream for Text<'_, '_> {}

/// The lexemes of `text`.
pub(super) fn scan<P: Textual>(text: &str) -> Text<'_, '_> {
    let scanner = const { P::__TABLES.scanner() }.expect("a textual parser has a scanner");
    Text::new(scanner, P::THENS, text).with_code(P::token)
}

/// A [`Language`] without its types.
pub(super) trait Guarded {
    fn holds(&self, guard: u16, text: &str, ahead: &mut dyn FnMut(usize) -> Lexeme) -> bool;
}

impl<P: Language> Guarded for P {
    fn holds(&self, guard: u16, text: &str, ahead: &mut dyn FnMut(usize) -> Lexeme) -> bool {
        self.__guard(guard, text, ahead)
    }
}

/// Who answers the machine's guards.
#[derive(Clone, Copy)]
pub(super) enum Judge<'a> {
    /// The parser, which is shown this text.
    Parser(&'a dyn Guarded, &'a str),
    /// The outcomes still to be replayed.
    Log(&'a [bool]),
}

impl Guards for Judge<'_> {
    fn holds(&mut self, guard: u16, ahead: &mut dyn FnMut(usize) -> Lexeme) -> bool {
        match self {
            Self::Parser(parser, text) => parser.holds(guard, text, ahead),
            Self::Log(outcomes) => outcomes.split_off_first().is_some_and(|&holds| holds),
        }
    }
}

/// One use of the table machine.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) tables: &'static Tables<'static>,
    pub(super) entry: u16,
    /// The text that errors are placed in.
    pub(super) text: Option<&'a str>,
    pub(super) judge: Judge<'a>,
}

impl<'a> Run<'a> {
    pub(super) fn check(self, stream: &mut dyn Stream) -> Result<(), Error> {
        let outcome = self.machine(&mut *stream).check();
        outcome.map_err(|error| self.error(&error, stream))
    }

    pub(super) fn tree(self, stream: &mut dyn Stream) -> Result<Builder, Error> {
        let mut builder = Builder::for_text(self.text.unwrap_or_default())?;
        let outcome: Result<(), Box<ParseError>> = self.machine(&mut *stream).tree(&mut builder);
        outcome.map_err(|error| self.error(&error, stream))?;
        Ok(builder)
    }

    pub(super) fn recover<'t, R>(
        self,
        text: &'t str,
        stream: &mut dyn Stream,
        walks: Option<&mut Walks<'_>>,
    ) -> (Tree<'t, R>, Vec<Error>) {
        let mut errors = Vec::new();
        let built = self.repair(stream, walks, &mut errors);
        match built.and_then(|builder| builder.finish(text, self.tables)) {
            Ok(tree) => (tree, errors),
            Err(too_large) => (Builder::unparsed(text, self.tables), [too_large].into()),
        }
    }

    fn repair(
        self,
        stream: &mut dyn Stream,
        walks: Option<&mut Walks<'_>>,
        errors: &mut Vec<Error>,
    ) -> Result<Builder, Error> {
        let mut builder = match walks {
            Some(_) => Builder::new(),
            None => Builder::for_text(self.text.unwrap_or_default())?,
        };
        let mut reporter = Reporter::new(self.text);
        for error in self.machine(&mut *stream).recover_with(&mut builder, walks) {
            errors.push(reporter.describe(self.tables, &error, stream.failure(error.index)));
        }
        Ok(builder)
    }

    pub(super) fn machine<S: Source>(self, source: S) -> Machine<'static, S, Judge<'a>> {
        Machine::new(*self.tables, self.entry, source, self.judge)
    }

    pub(super) fn error(self, error: &ParseError, stream: &mut dyn Stream) -> Error {
        Reporter::new(self.text).describe(self.tables, error, stream.failure(error.index))
    }
}
