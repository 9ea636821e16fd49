//! Why an input was rejected, and where.

mod excerpt;
mod from_machine;
mod lexical;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod reporter;
mod terminals;
mod width;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::any::Any;
use core::fmt::{self, Display};
use core::ops::Range;

pub use excerpt::Excerpt;
use from_machine::{Assumed, Unclosed};
use lexical::Broken;
pub use reporter::Reporter;
use terminals::Terminals;
#[doc(hidden)]
pub use width::width;

use crate::machine;
use crate::names::Terminal;
use crate::tables::Tables;

#[cfg(target_has_atomic = "ptr")]
type Shared<T> = alloc::sync::Arc<T>;
#[cfg(not(target_has_atomic = "ptr"))]
type Shared<T> = Box<T>;

/// Why an input was rejected, and where.
///
/// It is one pointer wide, and borrows nothing from the input.
///
/// ```
/// ll1::ll1_grammar! {
///     token NUM = "[0-9]+";
///     List -> "[" NUM* % "," "]";
/// }
/// let error = Parser::check("[1, 2 3]").unwrap_err();
/// assert_eq!(error.to_string(), "1:7: expected `,` or `]`, found `3`");
/// assert_eq!(error.kind(), ll1::ErrorKind::UnexpectedToken);
/// assert_eq!((error.span(), error.line(), error.column()), (6..7, 1, 7));
/// assert_eq!(error.found().unwrap().name(), "NUM");
/// assert_eq!(error.expected().len(), 2);
/// assert_eq!(error.opener(), Some(0..1));
/// ```
#[derive(PartialEq, Eq)]
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct Error(Box<Details>);

#[derive(PartialEq, Eq)]
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    /// Whether the span counts tokens, as a push parser's does, and not bytes.
    counts_tokens: bool,
    /// 0 if there is no text to count in.
    line: usize,
    column: usize,
    expected: Terminals,
    /// The same in words: "`,` or an operator".
    expectation: String,
    /// At most one token.
    found: Terminals,
    /// The start of the offending text, or for a kind with none, the whole message.
    text: String,
    /// What went wrong with a token that the offending text began as.
    broken: Option<Broken>,
    opener: Option<Range<usize>>,
    /// What the message says of the opener.
    unclosed: Option<Unclosed>,
    /// At the end of input, the last character before it that is not whitespace.
    #[cfg(feature = "miette")]
    last_character: Option<Range<usize>>,
    assumed: Option<Assumed>,
    cause: Cause,
}

/// The sorts of [`Error`].
///
/// ```
/// ll1::ll1_grammar! { S -> "(" S ")" | x; }
/// use ll1::ErrorKind;
///
/// let kind = |text| Parser::check(text).unwrap_err().kind();
/// assert_eq!(kind("( )"), ErrorKind::UnexpectedToken);
/// assert_eq!(kind("( x"), ErrorKind::UnexpectedEnd);
/// assert_eq!(kind("( ?"), ErrorKind::InvalidToken);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token cannot come here.
    UnexpectedToken,
    /// The input stops too early. More of it might make it valid.
    UnexpectedEnd,
    /// The text here is no token of the grammar.
    InvalidToken,
    /// The caller's lexer gave an error, which [`Error::lexer_error`] returns.
    Lexer,
    /// A `{? … }` action gave an error, which is the [`source`](core::error::Error::source).
    Action,
    /// The input nests deeper than `parse` allows.
    TooDeep,
    /// The input is too large for a tree.
    TooLarge,
    /// The rule given to `at` is neither the start rule nor marked `pub`.
    NotAnEntry,
}

/// What `recover` assumed in order to go on after an [`Error`].
///
/// The change may lie a few tokens before the error, where the input went wrong unnoticed.
///
/// ```
/// ll1::ll1_grammar! { S -> "(" a "," b ")"; }
///
/// let (_, errors) = Parser::recover("(a b)");
/// let Some(ll1::Repair::Inserted { token, at, .. }) = errors[0].repair() else { panic!() };
/// assert!(token.is(Token::Comma) && at == 3);
/// assert_eq!(errors[0].to_string(), "1:4: expected `,`, found `b`; assumed a missing `,`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair<'a> {
    /// A token was missing.
    #[non_exhaustive]
    Inserted {
        /// The token.
        token: Terminal<'a>,
        /// The offset of the token that it goes before.
        at: usize,
    },
    /// A token should not be there.
    #[non_exhaustive]
    Deleted {
        /// Its bytes.
        span: Range<usize>,
    },
    /// One token was written for another.
    #[non_exhaustive]
    Replaced {
        /// The bytes of the one that is there.
        span: Range<usize>,
        /// The one that was meant.
        token: Terminal<'a>,
    },
    /// No change of one token would do, so parsing went on at the next token that could be taken.
    #[non_exhaustive]
    Skipped {
        /// The bytes that were passed over, which may be none.
        span: Range<usize>,
    },
}

#[cfg(any(feature = "miette", feature = "serde"))]
impl ErrorKind {
    /// Its name for other programs.
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::UnexpectedToken => "unexpected_token",
            Self::UnexpectedEnd => "unexpected_end",
            Self::InvalidToken => "invalid_token",
            Self::Lexer => "lexer",
            Self::Action => "action",
            Self::TooDeep => "too_deep",
            Self::TooLarge => "too_large",
            Self::NotAnEntry => "not_an_entry",
        }
    }
}

/// An error value of the user's.
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
enum Cause {
    None,
    Action(ActionFailure),
    Lexer(Shared<dyn Any + Send + Sync>),
}

/// The error that an action gave.
#[derive(Debug)]
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
struct ActionFailure(Shared<dyn core::error::Error + Send + Sync>);

/// The user's values cannot be compared, so their messages in [`Details::text`] stand for them.
impl PartialEq for Cause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Cause {}

impl Error {
    /// A second span to show beside the error's own, and what to say of it.
    #[doc(hidden)]
    pub fn related(&self) -> Option<(Range<usize>, &'static str)> {
        match &self.0.broken {
            Some(Broken::Explained { culprit, .. }) => Some((culprit.clone()?, "not valid here")),
            _ => Some((self.opener()?, "opened here")),
        }
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input that are in error. At the end of input the range is empty.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, from 1. LF, CRLF and CR each end a line.
    ///
    /// It is 0 if the parser saw only tokens and no text: see [`locate`](Self::locate).
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, from 1, in characters.
    ///
    /// It is 0 if the parser saw only tokens and no text: see [`locate`](Self::locate).
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Exactly the tokens that could have come here, in the order of the token enum.
    ///
    /// The [`message`](Self::message) may sum them up in fewer words.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Terminal<'_>> + Clone {
        self.0.expected.iter()
    }

    /// The token that came instead, if the input had a token or its end here.
    pub fn found(&self) -> Option<Terminal<'_>> {
        self.0.found.iter().next()
    }

    /// The bytes of the innermost open bracket, if it could have been closed here, or if the input
    /// ended or another kind of bracket closed while it was open.
    ///
    /// A keyword counts as a bracket if the grammar always pairs it with another, as Lua's pairs
    /// `function`, `do` and `if` with `end`.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.0.opener.clone()
    }

    /// What was assumed in order to go on, if the error comes from `recover`.
    pub fn repair(&self) -> Option<Repair<'_>> {
        let assumed = self.0.assumed.as_ref()?;
        let token = assumed.token.iter().next();
        Some(match assumed.repair.clone() {
            machine::Repair::Insert { at, .. } => Repair::Inserted { token: token?, at },
            machine::Repair::Delete(found) => Repair::Deleted {
                span: found.start..found.end,
            },
            machine::Repair::Replace { found, .. } => Repair::Replaced {
                span: found.start..found.end,
                token: token?,
            },
            machine::Repair::Resync { skipped, .. } => Repair::Skipped { span: skipped },
        })
    }

    /// What the error says, without its position.
    ///
    /// ```
    /// ll1::ll1_grammar! { S -> a b; }
    /// let error = Parser::check("a a").unwrap_err();
    /// assert_eq!(error.message(), "expected `b`, found `a`");
    /// ```
    pub fn message(&self) -> String {
        message::Message(self).to_string()
    }

    /// The error that the caller's lexer gave, if there was one and it is an `E`.
    ///
    /// ```
    /// enum Tok { Word }
    /// ll1::ll1_grammar! {
    ///     extern token Tok { WORD = Tok::Word }
    ///     S -> WORD*;
    /// }
    /// let tokens = [(Ok(Tok::Word), 0..2), (Err("bad escape"), 3..5)];
    /// let error = Parser::parse_tokens(tokens).unwrap_err();
    /// assert_eq!(error.lexer_error(), Some(&"bad escape"));
    /// ```
    pub fn lexer_error<E: Any>(&self) -> Option<&E> {
        match &self.0.cause {
            Cause::Lexer(error) => error.downcast_ref(),
            _ => None,
        }
    }

    /// Gives a line, a column and the offending text to an error from `parse_tokens`, which sees
    /// no text and so can name only a byte offset.
    ///
    /// ```
    /// enum Tok { Word }
    /// ll1::ll1_grammar! {
    ///     extern token Tok { WORD = Tok::Word }
    ///     S -> WORD;
    /// }
    /// let error = Parser::parse_tokens([(Tok::Word, 0..3), (Tok::Word, 4..7)]).unwrap_err();
    /// assert_eq!(error.to_string(), "byte 4: expected end of input, found WORD");
    /// assert_eq!(error.locate("one\ntwo").to_string(), "2:1: expected end of input, found `two`");
    /// ```
    #[must_use]
    pub fn locate(self, text: &str) -> Self {
        Reporter::new(Some(text)).locate(self)
    }

    /// A push parser refused a token.
    pub(crate) fn refused(tables: &Tables<'_>, stopped: &machine::ParseError) -> Self {
        let mut error = Reporter::new(None).describe(tables, stopped, None);
        error.0.counts_tokens = true;
        error
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            _ if self.kind() == ErrorKind::NotAnEntry => self.message().fmt(f),
            0 if self.0.counts_tokens => {
                write!(f, "token {}: {}", self.0.span.start, self.message())
            }
            0 => write!(f, "byte {}: {}", self.0.span.start, self.message()),
            line => write!(f, "{line}:{}: {}", self.column(), self.message()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("span", &self.0.span)
            .field("message", &format_args!("\"{self}\""))
            .finish()
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.0.cause {
            Cause::Action(error) => Some(&*error.0),
            _ => None,
        }
    }
}
