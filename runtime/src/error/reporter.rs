//! Makes the errors of one text, with their lines and columns.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;
use core::fmt::Debug;
use core::ops::Range;

use super::{ActionFailure, Cause, Details, Error, ErrorKind, Shared, Terminals};
use crate::names::Terminal;

/// The most characters of the input that a message quotes.
const MAX_QUOTED: usize = 40;

/// Line ends are counted in blocks of this many bytes, so that a block's count fits in a byte.
const BLOCK: usize = 128;

/// Makes the errors of one input.
///
/// It counts lines on from the last error, so errors made in order take linear time in all.
#[derive(Clone, Debug)]
pub struct Reporter<'a> {
    pub(super) text: Option<&'a str>,
    offset: usize,
    line: usize,
    column: usize,
    /// The line of each multiple of [`BLOCK`], as far as they have been needed.
    block_lines: Vec<usize>,
    /// How far the text has been searched for a token that is never closed.
    pub(super) scanned: usize,
}

impl<'a> Reporter<'a> {
    /// A reporter for `text`, or for tokens that came with none.
    pub const fn new(text: Option<&'a str>) -> Self {
        Self {
            text,
            offset: 0,
            line: 1,
            column: 1,
            block_lines: Vec::new(),
            scanned: 0,
        }
    }

    /// `found` is not among `expected`. It is `None` if what is at `span` is no token at all.
    pub(super) fn unexpected<'n>(
        &mut self,
        span: Range<usize>,
        found: Option<Terminal<'n>>,
        expected: impl IntoIterator<Item = Terminal<'n>>,
    ) -> Error {
        let kind = match found {
            Some(token) if token.is_end() => ErrorKind::UnexpectedEnd,
            Some(_) => ErrorKind::UnexpectedToken,
            None => ErrorKind::InvalidToken,
        };
        let mut error = self.error(kind, span, String::new());
        error.0.found = Terminals::new(found);
        error.0.expected = Terminals::new(expected);
        error
    }

    /// The caller's lexer gave `cause` in place of a token.
    pub fn lexer<E: Any + Debug + Send + Sync>(&mut self, span: Range<usize>, cause: E) -> Error {
        let message = if (&cause as &dyn Any).is::<()>() {
            "invalid token".to_string()
        } else {
            format!("invalid token: {cause:?}")
        };
        let mut error = self.error(ErrorKind::Lexer, span, message);
        error.0.cause = Cause::Lexer(Shared::new(cause));
        error
    }

    /// The action of the alternative at `span` failed.
    pub fn action(
        &mut self,
        span: Range<usize>,
        cause: Box<dyn core::error::Error + Send + Sync>,
    ) -> Error {
        let mut error = self.error(ErrorKind::Action, span, cause.to_string());
        error.0.cause = Cause::Action(ActionFailure(Shared::from(cause)));
        error
    }

    /// The token at `span` opens one level more than `limit`.
    pub fn too_deep(&mut self, span: Range<usize>, limit: usize) -> Error {
        let message = format!("the input nests more than {limit} levels deep");
        self.error(ErrorKind::TooDeep, span, message)
    }

    /// An error of this `kind` at `span`, in the words of `message`.
    pub fn error(&mut self, kind: ErrorKind, span: Range<usize>, message: String) -> Error {
        self.locate(Error(Box::new(Details {
            kind,
            span,
            counts_tokens: false,
            line: 0,
            column: 0,
            expected: Terminals::default(),
            found: Terminals::default(),
            text: message,
            expectation: String::new(),
            broken: None,
            opener: None,
            unclosed: None,
            #[cfg(feature = "miette")]
            last_character: None,
            assumed: None,
            cause: Cause::None,
        })))
    }

    /// The input does not fit in a tree.
    pub fn too_large(&mut self, limit: usize) -> Error {
        let message = format!("the input is too large for a tree: over {limit} bytes or nodes");
        self.error(ErrorKind::TooLarge, 0..0, message)
    }

    /// Parsing was asked to start at `rule`, for which the tables were not made.
    pub fn not_an_entry(&mut self, rule: &str) -> Error {
        let message = format!("`{rule}` is not an entry point: mark the rule `pub`");
        self.error(ErrorKind::NotAnEntry, 0..0, message)
    }

    /// Gives `error` its line, column and quoted text, if its span lies in the text.
    pub fn locate(&mut self, mut error: Error) -> Error {
        let Some(text) = self.text.filter(|_| !error.0.counts_tokens) else {
            return error;
        };
        let Some(found) = text.get(error.span()) else {
            return error;
        };
        (error.0.line, error.0.column) = self.seek(text, error.0.span.start);
        if matches!(
            error.kind(),
            ErrorKind::UnexpectedToken | ErrorKind::InvalidToken
        ) {
            error.0.text = quote(found);
        }
        if let (Some(opener), Some(unclosed)) = (error.opener(), &mut error.0.unclosed) {
            unclosed.line = self.line_of(text, opener.start);
        }
        #[cfg(feature = "miette")]
        if error.kind() == ErrorKind::UnexpectedEnd {
            let last = text[..error.0.span.start]
                .trim_end()
                .char_indices()
                .next_back();
            error.0.last_character = last.map(|(at, character)| at..at + character.len_utf8());
        }
        error
    }

    /// The line of `offset`, however far back from the last error it lies.
    fn line_of(&mut self, text: &str, offset: usize) -> usize {
        let offset = offset.min(text.len());
        for block in self.block_lines.len()..=offset / BLOCK {
            let start = block * BLOCK;
            let after = |line| line + line_breaks(text, start - BLOCK..start);
            self.block_lines
                .push(self.block_lines.last().map_or(1, after));
        }
        self.block_lines[offset / BLOCK] + line_breaks(text, offset / BLOCK * BLOCK..offset)
    }

    /// The line and column of `offset`.
    pub(super) fn seek(&mut self, text: &str, offset: usize) -> (usize, usize) {
        let first = crate::scan::start(text);
        let (from, to) = (self.offset.max(first), offset.max(first));
        let between = from.min(to)..from.max(to);
        let breaks = line_breaks(text, between.clone());
        let step = |count: usize, by| if from < to { count + by } else { count - by };
        self.line = step(self.line, breaks);
        self.column = if breaks == 0 {
            step(self.column, text[between].chars().count())
        } else {
            let start = (first..to)
                .rfind(|&at| ends_line(text, at))
                .map_or(first, |at| at + 1);
            text[start..to].chars().count() + 1
        };
        self.offset = to;
        (self.line, self.column)
    }
}

/// The number of lines that end within `range`.
pub(super) fn line_breaks(text: &str, range: Range<usize>) -> usize {
    // Few texts have a carriage return, and counting one byte is many times as fast.
    let bytes = text.as_bytes().get(range.clone()).unwrap_or_default();
    if !bytes.contains(&b'\r') {
        let count = |block: &[u8]| {
            block
                .iter()
                .map(|&byte| u8::from(byte == b'\n'))
                .sum::<u8>()
        };
        return bytes.chunks(BLOCK).map(count).map(usize::from).sum();
    }
    range.filter(|&at| ends_line(text, at)).count()
}

fn ends_line(text: &str, at: usize) -> bool {
    let bytes = text.as_bytes();
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}

/// As much of `text` as a message shows.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_string(),
    }
}
