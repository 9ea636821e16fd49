//! Finds the tokens of a text.
//!
//! [`ScanTables`] is a grammar's automaton, and [`Scanner`] runs it in time linear in the text.
//! Generated parsers run the same automaton as code, with a [`Cursor`], a [`Run`] for each loop and
//! [`Keywords`], and are held to the same answers.
//!
//! With contextual tokens or layout, the next token also depends on what the parser can take
//! (`contest`) and on the lines before (`layout`). Generated parsers then use `context`.

mod contest;
mod context;
mod cursor;
mod indent;
mod keywords;
mod layout;
mod map;
mod resemble;
mod scanner;
mod tables;
mod vector;
mod word;

pub use context::Candidates;
pub use cursor::Cursor;
pub use keywords::Keywords;
pub(crate) use layout::IndentationError;
pub use layout::Position;
pub use scanner::{MAX_THEN_FAILURES, Scanner};
pub use tables::ScanTables;
pub use vector::{Run, Window};

/// The kind of a lexeme that is no token: a lexical error.
pub const ERROR: u16 = u16::MAX;

/// The kind of text that is skipped.
pub const SKIP: u16 = u16::MAX - 1;

/// A `then` function: given the text from a token's start, it gives the token's whole length.
pub type Then = fn(&str) -> Option<usize>;

/// A generated scanner: it gives the first token from a position on, unless the tables must find it.
pub(crate) type Coded = fn(&mut Cursor<'_>, usize) -> Option<Lexeme>;

/// A token, the end of input, or a lexical error, with its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// The token's number, or [`ERROR`].
    pub kind: u16,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte. Only the end of input and what layout makes can be empty.
    pub end: usize,
}

/// Where scanning starts: past a byte-order mark, if there is one.
#[inline]
pub const fn start(text: &str) -> usize {
    match text.as_bytes() {
        [0xef, 0xbb, 0xbf, ..] => 3,
        _ => 0,
    }
}

/// The end of the token at `start` according to `then`, unless it refuses or names no position in
/// the text after `start`.
#[inline]
pub fn extend(then: Then, text: &str, start: usize) -> Option<usize> {
    let rest = text.get(start..)?;
    let length = then(rest)?;
    (length > 0 && rest.is_char_boundary(length)).then(|| start + length)
}
