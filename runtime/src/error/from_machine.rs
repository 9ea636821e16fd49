//! Turns the table machine's errors, which hold numbers, into [`Error`]s, which hold names.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::message::bare;
use super::reporter::quote;
use super::{Error, Reporter, Terminals};
use crate::escape::Escaped;
use crate::machine::{Expectation, MAX_LISTED, ParseError, ParseErrorKind, Repair};
use crate::names::terminal;
use crate::scan::{ERROR, Lexeme};
use crate::tables::Tables;

/// What recovery assumed.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Assumed {
    pub(super) repair: Repair,
    /// The token that it put in, if any.
    pub(super) token: Terminals,
    /// The same in words, which may be none.
    pub(super) words: String,
}

/// An opener that the message mentions, once its line is known.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Unclosed {
    pub(super) name: String,
    pub(super) is_keyword: bool,
    /// 0 until the error is given its text.
    pub(super) line: usize,
}

impl Reporter<'_> {
    /// The error for `stopped`. `failure` is what the caller's lexer gave in place of its lexeme.
    pub fn describe(
        &mut self,
        tables: &Tables<'_>,
        stopped: &ParseError,
        failure: Option<Error>,
    ) -> Error {
        if let ParseErrorKind::NotAnEntry(rule) = stopped.kind {
            return self.not_an_entry(tables.rule_name(rule));
        }
        // A repair may lie before the error, and lines are counted forwards.
        let assumed = stopped.repair.as_ref();
        let assumed = assumed.map(|repair| self.assumed(tables, stopped.found, repair));
        let Lexeme { kind, start, end } = stopped.found;
        let expected = stopped
            .expected
            .iter()
            .map(|&token| terminal(tables, token));
        let mut error = if let Some(mut error) = failure {
            error.0.expected = Terminals::new(expected);
            error
        } else {
            let found = (kind != ERROR).then(|| terminal(tables, kind));
            let mut error = self.unexpected(start..end, found, expected);
            error.0.broken = self.broken(tables, stopped.found, &stopped.expected);
            error
        };
        error.0.opener = stopped.opener.map(|opener| opener.start..opener.end);
        error.0.expectation = in_words(tables, &stopped.expectations);
        error.0.unclosed = unclosed(tables, stopped);
        error.0.assumed = assumed;
        self.locate(error)
    }

    fn assumed(&mut self, tables: &Tables<'_>, found: Lexeme, repair: &Repair) -> Assumed {
        let name = |token| terminal(tables, token);
        let phrase = |token| token_in_words(tables, token);
        let (token, words) = match *repair {
            Repair::Insert { token, at } => {
                let position = self.elsewhere(at, found);
                (
                    Some(token),
                    format!("assumed a missing {}{position}", bare(&phrase(token))),
                )
            }
            Repair::Delete(lexeme) => (
                None,
                format!("ignored {}", self.refer(tables, lexeme, found)),
            ),
            Repair::Replace {
                found: lexeme,
                token,
            } => {
                let what = self.refer(tables, lexeme, found);
                (Some(token), format!("read {what} as {}", phrase(token)))
            }
            Repair::Resync {
                ref skipped,
                ref missing,
            } => {
                let mut parts = Vec::new();
                match self.text.and_then(|text| text.get(skipped.clone())) {
                    _ if skipped.is_empty() => {}
                    Some(text) => parts.push(format!("skipped `{}`", Escaped(&quote(text)))),
                    None => parts.push(format!("skipped to byte {}", skipped.end)),
                }
                let missing = missing.iter().filter(|&&token| token != tables.end());
                let names: Vec<_> = missing
                    .map(|&token| bare(&phrase(token)).to_string())
                    .collect();
                if !names.is_empty() {
                    parts.push(format!("assumed a missing {}", names.join(" ")));
                }
                (None, parts.join(" and "))
            }
        };
        Assumed {
            repair: repair.clone(),
            token: Terminals::new(token.map(name)),
            words,
        }
    }

    /// How a message about `found` speaks of `lexeme`.
    fn refer(&mut self, tables: &Tables<'_>, lexeme: Lexeme, found: Lexeme) -> String {
        if lexeme == found {
            return "it".into();
        }
        let position = self.elsewhere(lexeme.start, found);
        match self
            .text
            .and_then(|text| text.get(lexeme.start..lexeme.end))
        {
            Some(text) => format!("`{}`{position}", Escaped(&quote(text))),
            None if lexeme.kind == ERROR => format!("the invalid token{position}"),
            None => format!("{}{position}", terminal(tables, lexeme.kind)),
        }
    }

    /// ` at line:column`, unless `offset` is where `found` is.
    fn elsewhere(&mut self, offset: usize, found: Lexeme) -> String {
        match self.text.filter(|text| text.is_char_boundary(offset)) {
            _ if offset == found.start => String::new(),
            Some(text) => {
                let (line, column) = self.seek(text, offset);
                format!(" at {line}:{column}")
            }
            None => format!(" at byte {offset}"),
        }
    }
}

/// A token's `#[expected]` phrase, or else its name.
pub(super) fn token_in_words(tables: &Tables<'_>, token: u16) -> String {
    match tables.token_phrase(token) {
        Some(phrase) => Escaped(tables.phrase(phrase)).to_string(),
        None => terminal(tables, token).to_string(),
    }
}

/// "`)`, `,` or an operator".
fn in_words(tables: &Tables<'_>, expectations: &[Expectation]) -> String {
    let phrase = |phrase| Escaped(tables.phrase(phrase)).to_string();
    let mut words = String::new();
    for (index, &expectation) in expectations.iter().enumerate() {
        words += match index {
            0 => "",
            _ if index + 1 == expectations.len() => " or ",
            _ => ", ",
        };
        words += &match expectation {
            Expectation::Token(token) => terminal(tables, token).to_string(),
            Expectation::Phrase(number) => phrase(number),
            Expectation::MoreOf(number) => format!("more of the {}", bare(&phrase(number))),
        };
    }
    words
}

/// The opener, if the message should mention it.
///
/// Most errors lie within some open keyword, so one is mentioned only where the input ends or
/// something else closes. A bracket needs no mention beside a short list that holds its closer.
fn unclosed(tables: &Tables<'_>, stopped: &ParseError) -> Option<Unclosed> {
    let (opener, found) = (terminal(tables, stopped.opener?.kind), stopped.found.kind);
    let is_keyword = opener.name().contains(char::is_alphanumeric);
    let is_worth_saying = if is_keyword {
        let is_cut_off = found == tables.end() || (found != ERROR && tables.closes(found));
        opener.is_literal() && is_cut_off && tables.closer(opener.index) != Some(found)
    } else {
        stopped.expected.len() > MAX_LISTED
    };
    is_worth_saying.then(|| Unclosed {
        name: opener.to_string(),
        is_keyword,
        line: 0,
    })
}
