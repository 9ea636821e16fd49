//! Says what went wrong in text that began as a token, and where it stopped being one.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::Reporter;
use super::from_machine::token_in_words;
use super::message::definite;
use super::reporter::quote;
use crate::escape::Escaped;
use crate::scan::{ERROR, IndentationError, Lexeme, ScanTables};
use crate::tables::Tables;

/// How many bytes before the character that a token refuses its escape may begin: `\u{10FFFF}`.
const MAX_ESCAPE: usize = 10;

/// What went wrong with a token.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Broken {
    /// The text is only the start of the token with this name, and the parser's expectation is as
    /// likely to show why.
    Incomplete(String),
    /// Layout made the token, so this phrase says more than its text.
    Layout(String),
    /// The token is plain to see, so these words are the whole message.
    Explained {
        words: String,
        /// The escape or character that the token cannot hold.
        culprit: Option<Range<usize>>,
    },
}

impl Reporter<'_> {
    /// What went wrong with `found`, if it is a lexical error that began as a token.
    pub(super) fn broken(
        &mut self,
        tables: &Tables<'_>,
        found: Lexeme,
        expected: &[u16],
    ) -> Option<Broken> {
        let (text, scanner) = (self.text?, tables.scanner()?);
        if let Some(words) = misplaced(tables, &scanner, text, found, expected) {
            return Some(Broken::Explained {
                words,
                culprit: None,
            });
        }
        if scanner.is_made_by_layout(found.kind) {
            return Some(Broken::Layout(token_in_words(tables, found.kind)));
        }
        let whole = text.get(found.start..found.end)?;
        if found.kind != ERROR {
            return self.longer_token(&scanner, text, found);
        }
        let begun = &whole[..scanner.reach(whole, 0)];
        if begun.is_empty() {
            return None;
        }
        let explained = |words, culprit| Some(Broken::Explained { words, culprit });
        // These tables call no `then` function. If they see a match, that function refused it.
        if scanner.matches_at(text, found.start) {
            return explained(format!("{} is not closed", quoted(begun)), None);
        }

        let name = scanner
            .resembled(begun)
            .map(|token| token_in_words(tables, token));
        let stop = found.start + begun.len();
        let escape = escape_start(&scanner, begun);
        let is_delimited = begun.starts_with(['"', '\'', '`']) || takes_a_space(&scanner, begun);
        // Only `#[not_before]` refuses a token that would match if the text ended with it.
        if let (Some(name), Some(next)) = (&name, text[stop..].chars().next())
            && scanner.matches_at(begun, 0)
        {
            let culprit = stop..stop + next.len_utf8();
            let (what, token) = (quoted(&text[culprit.clone()]), quoted(begun));
            return explained(
                format!("{what} cannot follow {} {token}", definite(name)),
                Some(culprit),
            );
        }
        if !is_delimited && escape.is_none() {
            return name.filter(|_| begun == whole).map(Broken::Incomplete);
        }
        let subject = match name {
            Some(name) => format!("{} {}", definite(&name), quoted(whole)),
            None => quoted(whole),
        };
        let refused = match text[stop..].chars().next() {
            None => {
                return explained(
                    format!("{subject} is not closed before the end of the input"),
                    None,
                );
            }
            Some('\n' | '\r') => {
                return explained(
                    format!("{subject} is not closed before the end of the line"),
                    None,
                );
            }
            Some(refused) => refused,
        };
        let culprit = escape.map_or(stop, |escape| found.start + escape)..stop + refused.len_utf8();
        let (line, column) = self.seek(text, culprit.start);
        let what = quoted(&text[culprit.clone()]);
        let words = match escape {
            Some(_) => format!("invalid escape {what} at {line}:{column} in {subject}"),
            None => format!("{what} at {line}:{column} cannot be part of {subject}"),
        };
        explained(words, Some(culprit))
    }

    /// An unclosed `/*` is scanned as `/` and `*`, if those are tokens. This sees through that.
    fn longer_token(
        &mut self,
        scanner: &ScanTables<'_>,
        text: &str,
        found: Lexeme,
    ) -> Option<Broken> {
        // No text is read twice, however many errors it has.
        if found.start < self.scanned {
            return None;
        }
        self.scanned = scanner.reach(text, found.start);
        let rest = &text[found.start..];
        let is_unclosed = self.scanned == text.len()
            && found.end < text.len()
            && takes_a_space(scanner, rest)
            && scanner.next(rest, 0).end == found.end - found.start;
        is_unclosed.then(|| Broken::Explained {
            words: format!("{} is not closed before the end of the input", quoted(rest)),
            culprit: None,
        })
    }
}

/// What is wrong, if it is the whitespace before `found`.
fn misplaced(
    tables: &Tables<'_>,
    scanner: &ScanTables<'_>,
    text: &str,
    found: Lexeme,
    expected: &[u16],
) -> Option<String> {
    if let Some(error) = scanner.indentation_error(text, found) {
        return Some(String::from(match error {
            IndentationError::NeverOpened => {
                "this line's indentation matches that of no block around it"
            }
            IndentationError::TabsAndSpaces => {
                "this line mixes tabs and spaces so that its depth depends on the width of a tab"
            }
        }));
    }
    let before = text.get(..found.start)?;
    let is_it = |&&token: &&u16| {
        before.ends_with(char::is_whitespace) && scanner.is_immediate_at(token, text, found.start)
    };
    let token = token_in_words(tables, *expected.iter().find(is_it)?);
    Some(format!("{token} must come with no space before it"))
}

/// The offset of the backslash, if `begun` stops within an escape.
///
/// The body of a string takes a space, and the middle of an escape does not.
fn escape_start(scanner: &ScanTables<'_>, begun: &str) -> Option<usize> {
    let backslash = begun.rfind('\\')?;
    let is_within = begun.len() - backslash <= MAX_ESCAPE
        && takes_a_space(scanner, &begun[..backslash])
        && !takes_a_space(scanner, begun);
    is_within.then_some(backslash)
}

/// Whether a token that starts with `begun` can go on with a space, as a string or a comment can.
fn takes_a_space(scanner: &ScanTables<'_>, begun: &str) -> bool {
    !begun.is_empty() && scanner.reach(&[begun, " "].concat(), 0) > begun.len()
}

fn quoted(text: &str) -> String {
    format!("`{}`", Escaped(&quote(text)))
}
