//! Shows an error in its text, underlined.

use alloc::string::{String, ToString};
use core::fmt::{self, Display};
use core::ops::Range;

use super::reporter::line_breaks;
use super::{Error, Reporter, width};
use crate::escape::Escaped;

/// The most characters of a line that are shown before a position, and from it on.
const MAX_CONTEXT: usize = 60;

const TAB_STOP: usize = 4;

/// An [`Error`] with its line, underlined. [`Error::excerpt`] gives one to display.
///
/// Tabs and wide characters are lined up, control characters are escaped, and a very long line is
/// cut to the part around the error.
///
/// ```
/// ll1::ll1_grammar! { List -> "[" x* % "," "]"; }
///
/// let text = "[x,\n x x]";
/// let error = Parser::check(text).unwrap_err();
/// assert_eq!(error.excerpt(text).named("list.txt").to_string(), "\
/// error: expected `,` or `]`, found `x`
///  --> list.txt:2:4
///   |
/// 1 | [x,
///   | - opened here
/// 2 |  x x]
///   |    ^");
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "an excerpt does nothing until it is displayed"]
pub struct Excerpt<'a> {
    error: &'a Error,
    text: &'a str,
    name: Option<&'a str>,
}

impl Error {
    /// The error as a compiler would show it, given the `text` that was parsed.
    pub fn excerpt<'a>(&'a self, text: &'a str) -> Excerpt<'a> {
        Excerpt {
            error: self,
            text,
            name: None,
        }
    }
}

impl<'a> Excerpt<'a> {
    /// Puts `name`, which is usually a path, before the line and column.
    pub fn named(self, name: &'a str) -> Self {
        Self {
            name: Some(name),
            ..self
        }
    }
}

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { error, text, name } = *self;
        let span = error.span();
        if error.0.counts_tokens || text.get(span.clone()).is_none() {
            return write!(f, "error: {error}");
        }
        let (line, column) = match error.line() {
            0 => Reporter::new(Some(text)).seek(text, span.start),
            line => (line, error.column()),
        };
        let related = error
            .related()
            .filter(|(related, _)| text.get(related.clone()).is_some());
        // A token that spans lines may go wrong on a later one than it starts on.
        let related_start = related.as_ref().map_or(0, |(related, _)| related.start);
        let last_line = line + line_breaks(text, span.start..related_start);
        let gutter = last_line.to_string().len();
        writeln!(f, "error: {}", error.message())?;
        write!(f, "{:gutter$}--> ", "")?;
        if let Some(name) = name {
            write!(f, "{}:", Escaped(name))?;
        }
        write!(f, "{line}:{column}\n{:gutter$} |", "")?;

        let window = Window::around(text, span.start);
        let Some((related, label)) = related else {
            write!(f, "\n{line:>gutter$} |{}", window.line())?;
            return write!(f, "\n{:gutter$} | {}", "", window.underline(span, "^"));
        };
        let is_above = related.start < window.shown.start;
        if is_above {
            let lines = line_breaks(text, related.start..span.start);
            let above = Window::around(text, related.start);
            write!(
                f,
                "\n{:>gutter$} |{}",
                line.saturating_sub(lines),
                above.line()
            )?;
            write!(
                f,
                "\n{:gutter$} | {} {label}",
                "",
                above.underline(related.clone(), "-")
            )?;
            if lines > 1 {
                f.write_str("\n...")?;
            }
        }
        write!(f, "\n{line:>gutter$} |{}", window.line())?;
        write!(f, "\n{:gutter$} | {}", "", window.underline(span, "^"))?;
        if window.shown.contains(&related.start) {
            write!(
                f,
                "\n{:gutter$} | {} {label}",
                "",
                window.underline(related, "-")
            )?;
        } else if !is_above {
            let below = Window::around(text, related.start);
            write!(f, "\n{last_line} |{}", below.line())?;
            write!(
                f,
                "\n{:gutter$} | {} {label}",
                "",
                below.underline(related, "-")
            )?;
        }
        Ok(())
    }
}

/// The part of one line that is shown.
struct Window<'a> {
    text: &'a str,
    shown: Range<usize>,
    cut_before: bool,
    cut_after: bool,
}

impl<'a> Window<'a> {
    /// Reads only what it shows, so a megabyte-long line costs no more than a short one.
    fn around(text: &'a str, offset: usize) -> Self {
        let in_line = |character: &char| !matches!(character, '\n' | '\r');
        let (before, after) = text.split_at(offset);
        let before = before.strip_prefix('\u{feff}').unwrap_or(before);
        let mut before = before.chars().rev().take_while(in_line).map(char::len_utf8);
        let mut after = after.chars().take_while(in_line).map(char::len_utf8);
        let start = offset - before.by_ref().take(MAX_CONTEXT).sum::<usize>();
        let end = offset + after.by_ref().take(MAX_CONTEXT).sum::<usize>();
        let goes_on = |rest: Option<char>| rest.filter(in_line).is_some();
        Self {
            text,
            shown: start..end,
            cut_before: &text[..start] != "\u{feff}" && goes_on(text[..start].chars().next_back()),
            cut_after: goes_on(text[end..].chars().next()),
        }
    }

    /// The line, after a space unless it is empty.
    fn line(&self) -> String {
        let cut = if self.cut_after { "…" } else { "" };
        let line = [" ", &self.up_to(self.shown.end), cut].concat();
        line.trim_end().into()
    }

    /// Spaces up to `span`, then `mark` under as much of it as is shown, and at least once.
    fn underline(&self, span: Range<usize>, mark: &str) -> String {
        let start = width(&self.up_to(span.start));
        let end = width(&self.up_to(span.end.min(self.shown.end)));
        " ".repeat(start) + &mark.repeat((end - start).max(1))
    }

    fn up_to(&self, offset: usize) -> String {
        let mut line = String::from(if self.cut_before { "…" } else { "" });
        for (index, piece) in self.text[self.shown.start..offset].split('\t').enumerate() {
            if index > 0 {
                line.push_str(&" ".repeat(TAB_STOP - width(&line) % TAB_STOP));
            }
            line.push_str(&Escaped(piece).to_string());
        }
        line
    }
}
