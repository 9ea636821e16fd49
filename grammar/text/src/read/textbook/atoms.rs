//! Cuts part of a line into bars, quoted terminals, angle names and other stretches of text.

use std::ops::Range;

use crate::read::head::{angle_name, bare, padded_name};
use crate::read::page::{Escapes, Page, escape, unescape};
use crate::words::{is_epsilon, is_letter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::read) enum Sort {
    Bar,
    /// A terminal in quotes or after a backslash.
    Quoted(String),
    Angle(String),
    /// One symbol, or several with no space between them.
    Word,
}

#[derive(Clone, Debug)]
pub(in crate::read) struct Atom {
    pub sort: Sort,
    pub at: Range<usize>,
}

/// The alternatives of a right side.
pub(super) fn between_bars(atoms: &[Atom]) -> Vec<&[Atom]> {
    atoms.split(|atom| atom.sort == Sort::Bar).collect()
}

/// Adds the atoms of `range` to `atoms`. `text` is the page's, perhaps with comments erased.
/// `model` is a rule's angle name, if any has one: `a<b>c` then holds a name too.
pub(super) fn scan(
    page: &Page,
    text: &str,
    range: Range<usize>,
    model: Option<&str>,
    atoms: &mut Vec<Atom>,
) {
    let text = &text[..range.end];
    let mut at = range.start;
    while let Some(c) = text[at..].chars().next() {
        let (before, rest) = (&text[range.start..at], &text[at..]);
        let (sort, length) = match c {
            ' ' | '\t' | '\n' => {
                at += 1;
                continue;
            }
            '|' if rest.starts_with("||") && !rest.starts_with("|||") => (Sort::Word, 2),
            '|' => (Sort::Bar, 1),
            '\'' if before.ends_with(|c| is_letter(c) || c == '\'')
                && atoms.last().is_some_and(|last| last.sort == Sort::Word) =>
            {
                (Sort::Word, 1)
            }
            '\'' | '"' | '`' => quoted(page, text, at).unwrap_or((Sort::Word, 1)),
            '\\' => escaped(&rest[1..]).unwrap_or((Sort::Word, 1)),
            '<' => angle(before, rest, model).unwrap_or((Sort::Word, 1)),
            _ => (Sort::Word, c.len_utf8()),
        };
        match atoms.last_mut() {
            Some(last) if sort == Sort::Word && last.sort == sort && last.at.end == at => {
                last.at.end += length
            }
            _ => atoms.push(Atom {
                sort,
                at: at..at + length,
            }),
        }
        at += length;
    }
}

/// A backslash escapes the mark that `rest` opens with, or all of an arrow that ends at whitespace.
fn escaped(rest: &str) -> Option<(Sort, usize)> {
    rest.chars().next().filter(char::is_ascii_punctuation)?;
    let word = rest.split(char::is_whitespace).next()?;
    let is_arrow = word.chars().all(|c| "-=<>:".contains(c));
    let terminal = if is_arrow { word } else { &rest[..1] };
    Some((Sort::Quoted(terminal.to_owned()), 1 + terminal.len()))
}

fn quoted(page: &Page, text: &str, open: usize) -> Option<(Sort, usize)> {
    let close = page
        .closing_quote(open, Escapes::Likely)
        .filter(|&close| close < text.len())?;
    let inner = page.typed(open + 1..close);
    // In `' A '` the marks are terminals themselves.
    let is_loose = inner.len() > 1 && inner.starts_with(' ') && inner.ends_with(' ');
    (!is_loose).then(|| (Sort::Quoted(unescape(inner, escape)), close + 1 - open))
}

fn angle(before: &str, rest: &str, model: Option<&str>) -> Option<(Sort, usize)> {
    let is_padded = model.is_some_and(|name| name.starts_with("< "));
    let length = angle_name(rest).or_else(|| padded_name(rest).filter(|_| is_padded))?;
    let name = bare(&rest[..length]);
    let is_tight = |c: char| !c.is_whitespace() && c != '|';
    let is_apart = !before.ends_with(is_tight) && !rest[length..].starts_with(is_tight);
    (model.is_some() || is_epsilon(&name) || is_apart && name.chars().count() > 1)
        .then_some((Sort::Angle(name), length))
}
