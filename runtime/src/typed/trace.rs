//! The steps of the table machine, in the names of the grammar.

use alloc::string::String;
use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::run::{Judge, Run};
use super::{Production, Symbol};
use crate::error::{Error, Reporter};
use crate::machine::{ContextSource, Source, Text};
use crate::names::{Terminal, terminal};
use crate::scan::{ERROR, Lexeme};
use crate::tables::Tables;
use crate::trace as untyped;

/// The steps of the table machine on one input, worked out as they are asked for.
///
/// The last step accepts or is an error. It displays its remaining steps as a table with the
/// columns Matched, Stack, Input and Action.
///
/// ```
/// ll1::ll1_grammar! { S -> a S b | ; }
/// use ll1::Action;
///
/// let trace = Parser::trace("a b");
/// assert!(trace.to_string().starts_with("Matched"));
///
/// let steps: Vec<_> = trace.collect();
/// assert_eq!(steps.len(), 5);
/// assert_eq!(steps[1].stack().map(|symbol| symbol.name()).collect::<String>(), "aSb$");
/// assert!(matches!(steps[1].action(), Action::Match(token) if token.is(Token::a)));
/// assert_eq!(steps[4].action(), &Action::Accept);
/// ```
#[must_use = "a trace does nothing until it is iterated or printed"]
pub struct Trace<'a> {
    steps: untyped::Trace<'static, Lexemes<'a>, Judge<'a>>,
    run: Run<'a>,
    /// The first error of the caller's lexer, and the number of its lexeme.
    failure: Option<(usize, Error)>,
}

#[derive(Clone)]
enum Lexemes<'a> {
    Scanned(alloc::boxed::Box<Text<'a, 'a>>),
    /// The end of input is the last.
    Listed(vec::IntoIter<Lexeme>),
}

impl Source for Lexemes<'_> {
    fn next(&mut self) -> Lexeme {
        match self {
            Self::Scanned(text) => text.next(),
            Self::Listed(list) => list.next().expect("a source is not read past its end"),
        }
    }

    fn in_context(&mut self) -> Option<&mut dyn ContextSource> {
        match self {
            Self::Scanned(text) => text.in_context(),
            Self::Listed(_) => None,
        }
    }
}

impl<'a> Trace<'a> {
    pub(super) fn of_text(run: Run<'a>, text: Text<'a, 'a>) -> Self {
        Self {
            steps: run.machine(Lexemes::Scanned(text.into())).trace(),
            run,
            failure: None,
        }
    }

    pub(super) fn of_lexemes(
        run: Run<'a>,
        list: Vec<Lexeme>,
        failure: Option<(usize, Error)>,
    ) -> Self {
        Self {
            steps: run.machine(Lexemes::Listed(list.into_iter())).trace(),
            run,
            failure,
        }
    }

    /// The leftmost derivation that the remaining steps make, as far as it goes.
    pub fn derivation(&self) -> Derivation {
        Derivation {
            tables: self.run.tables,
            inner: self.steps.clone().derivation(),
        }
    }
}

impl Iterator for Trace<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let (inner, tables) = (self.steps.next()?, self.run.tables);
        let action = match &inner.action {
            untyped::Action::Expand(index) => Action::Predict(Production::new(tables, *index)),
            untyped::Action::Match(token) => Action::Match(terminal(tables, *token)),
            untyped::Action::Accept => Action::Accept,
            untyped::Action::Error(error) => {
                let failure = self
                    .failure
                    .take()
                    .filter(|failure| failure.0 == error.index);
                let failure = failure.map(|(_, error)| error);
                Action::Error(Reporter::new(self.run.text).describe(tables, error, failure))
            }
        };
        Some(Step {
            tables,
            inner,
            action,
        })
    }
}

impl FusedIterator for Trace<'_> {}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.run.text.unwrap_or_default();
        self.steps.clone().table(text).fmt(f)
    }
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A state of the table machine, and what it does in that state. See [`Trace`].
pub struct Step {
    tables: &'static Tables<'static>,
    inner: untyped::Step,
    action: Action,
}

/// What the table machine does in one [`Step`]. See [`Trace`].
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Puts this production's right side in place of the rule on top of the stack.
    Predict(Production),
    /// Takes this token off the stack and off the input.
    Match(Terminal<'static>),
    /// Stops, with both the stack and the input at their end.
    Accept,
    /// Stops at this error.
    Error(Error),
}

impl Step {
    /// What the machine does.
    pub fn action(&self) -> &Action {
        &self.action
    }

    /// The stack before that, from its top down to the end of input.
    pub fn stack(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + '_ {
        self.inner
            .stack()
            .map(|symbol| Symbol::new(self.tables, symbol))
    }

    /// The next token, unless the text there is none.
    pub fn lookahead(&self) -> Option<Terminal<'static>> {
        let kind = self.inner.lookahead.kind;
        (kind != ERROR).then(|| terminal(self.tables, kind))
    }

    /// The bytes of the next token.
    pub fn span(&self) -> Range<usize> {
        self.inner.lookahead.start..self.inner.lookahead.end
    }

    /// The number of tokens matched so far.
    pub fn matched(&self) -> usize {
        self.inner.index
    }
}

impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step")
            .field("span", &self.span())
            .field("action", &self.action)
            .finish_non_exhaustive()
    }
}

/// A leftmost derivation. It displays one sentential form to a line.
///
/// ```
/// ll1::ll1_grammar! { S -> a S b | ; }
///
/// let derivation = Parser::trace("a b").derivation();
/// assert_eq!(derivation.forms().collect::<Vec<_>>(), ["S", "a S b", "a b"]);
/// assert_eq!(derivation.productions().map(|production| production.index()).collect::<Vec<_>>(), [0, 1]);
/// ```
pub struct Derivation {
    tables: &'static Tables<'static>,
    inner: untyped::Derivation<'static>,
}

impl Derivation {
    /// The productions, in the order that they are applied.
    pub fn productions(&self) -> impl Iterator<Item = Production> + Clone + '_ {
        let production = |index| Production::new(self.tables, index);
        self.inner.productions().map(production)
    }

    /// The sentential forms: the start rule, and then the outcome of each production.
    pub fn forms(&self) -> impl Iterator<Item = String> + '_ {
        self.inner.forms()
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.inner, f)
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.productions()).finish()
    }
}
