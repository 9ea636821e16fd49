//! Looking at tokens, stepping over them, and saying what was expected instead.

use super::Reader;
use super::lex::{Sort, Token};
use super::literal::unquote;
use crate::Name;
use crate::diagnostic::{Diagnostic, Kind};
use crate::source::Span;

/// The position of a token in the list, or the end of the brackets being read.
pub type Index = usize;

/// Quoted source text is cut to this many characters.
const MAX_QUOTED: usize = 30;

impl<'a> Reader<'a> {
    /// The token at `index`, unless that is outside the brackets being read.
    pub(super) fn token(&self, index: Index) -> Option<Token> {
        self.tokens[..self.end].get(index).copied()
    }

    pub(super) fn sort(&self, index: Index) -> Option<Sort> {
        self.token(index).map(|token| token.sort)
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The word at `index`, as written.
    pub(super) fn word(&self, index: Index) -> Option<&'a str> {
        let token = self.token(index).filter(|token| token.sort == Sort::Word)?;
        Some(self.text(token.span))
    }

    /// The index after `wanted` if that stands at `index`: a word, a bracketed group named by its
    /// opener, or marks with no space between them.
    pub(super) fn after(&self, index: Index, wanted: &str) -> Option<Index> {
        let token = self.token(index)?;
        match token.sort {
            Sort::Word | Sort::Open(_) if self.text(token.span) == wanted => Some(token.after),
            Sort::Mark(_) if self.text[token.span.start..].starts_with(wanted) => {
                Some(index + wanted.chars().count()).filter(|&after| after <= self.end)
            }
            _ => None,
        }
    }

    pub(super) fn is(&self, index: Index, wanted: &str) -> bool {
        self.after(index, wanted).is_some()
    }

    pub(super) fn sees(&self, wanted: &str) -> bool {
        self.is(self.at, wanted)
    }

    pub(super) fn at_end(&self) -> bool {
        self.at >= self.end
    }

    pub(super) fn eat(&mut self, wanted: &str) -> Option<Span> {
        self.after(self.at, wanted).map(|end| self.take_to(end))
    }

    /// Steps to `end`, which lies ahead, and gives the span of what was passed.
    pub(super) fn take_to(&mut self, end: Index) -> Span {
        let start = std::mem::replace(&mut self.at, end);
        self.since(start)
    }

    /// Steps over one token or bracketed group.
    pub(super) fn take(&mut self) -> Span {
        self.take_to(self.tokens[self.at].after)
    }

    /// From the token at `start` to the last one taken.
    pub(super) fn since(&self, start: Index) -> Span {
        self.tokens[start].span.to(self.previous())
    }

    pub(super) fn previous(&self) -> Span {
        self.tokens[self.at - 1].span
    }

    /// The text between the token at `index` and the one before it.
    pub(super) fn gap_before(&self, index: Index) -> &'a str {
        match (index.checked_sub(1), self.tokens.get(index)) {
            (Some(before), Some(token)) => {
                &self.text[self.tokens[before].span.end..token.span.start]
            }
            _ => "\n",
        }
    }

    /// The index after the token at `at` or, if it starts an operator such as `<=`, after that.
    pub(super) fn operator_end(&self, at: Index) -> Index {
        let is_part = |at| match self.sort(at) {
            Some(Sort::Mark(mark)) => !matches!(mark, ';' | '|' | '#'),
            _ => false,
        };
        let mut end = at + 1;
        while is_part(at) && is_part(end) && self.gap_before(end).is_empty() {
            end += 1;
        }
        end
    }

    /// Runs `read` on the contents of the brackets that open here, then steps past them.
    pub(super) fn within<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let after = self.tokens[self.at].after;
        let outer = std::mem::replace(&mut self.end, after - 1);
        self.at += 1;
        let value = read(self);
        (self.at, self.end) = (after, outer);
        value
    }

    /// Takes a word as a name, or reports that `what` was expected.
    pub(super) fn name(&mut self, what: &str) -> Option<Name> {
        let Some(word) = self.word(self.at) else {
            return self.expected(what);
        };
        let span = self.take();
        let text = word.strip_prefix("r#").unwrap_or(word).to_owned();
        if text.ends_with('\'') {
            let stem = text.trim_end_matches('\'');
            let primes = text.len() - stem.len();
            self.report(
                error(span, format!("Rust does not allow the name `{text}`")).help(format!(
                    "write `{stem}{primes}`, or put the grammar in a string, where primes are fine"
                )),
            );
        }
        Some(Name { text, span })
    }

    /// Takes a string or character literal, or reports that `what` was expected.
    pub(super) fn string(&mut self, what: &str) -> Option<Name> {
        if self.sort(self.at) != Some(Sort::Quoted) {
            return self.expected(what);
        }
        let span = self.take();
        match unquote(self.text(span)) {
            Ok((text, _)) => Some(Name { text, span }),
            Err(message) => self.fail(error(span, message)),
        }
    }

    pub(super) fn expect(&mut self, wanted: &str, after: &str) -> Option<Span> {
        self.eat(wanted)
            .or_else(|| self.expected(&format!("`{wanted}` after {after}")))
    }

    /// Reports that `what` should stand here.
    pub(super) fn expected<T>(&mut self, what: &str) -> Option<T> {
        self.fail(self.expectation(what))
    }

    pub(super) fn expectation(&self, what: &str) -> Diagnostic {
        match self.tokens.get(self.at) {
            Some(token) => {
                let last = self.tokens[self.operator_end(self.at) - 1];
                let span = token.span.to(last.span);
                error(span, format!("expected {what}, found {}", self.quote(span)))
            }
            None => error(
                self.previous(),
                format!("expected {what}, but the grammar ends"),
            ),
        }
    }

    /// The start of the text at `span`, in backquotes.
    pub(super) fn quote(&self, span: Span) -> String {
        let whole = self.text(span);
        let line = whole.lines().next().unwrap_or_default();
        let start: String = line.chars().take(MAX_QUOTED).collect();
        let rest = if start.len() < whole.len() { "…" } else { "" };
        format!("`{start}{rest}`")
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub(super) fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }
}

/// A syntax error.
pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Kind::Syntax, span, message)
}
