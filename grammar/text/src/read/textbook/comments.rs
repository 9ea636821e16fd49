//! A page in; its text with the comments blanked out.
//!
//! `#`, `//` and `(*` can also be terminals. They open a comment at the start of a line, after a
//! rule's closing mark, or when words follow that the grammar does not otherwise use. `%` and `--`
//! are likelier to be terminals, and need more such words.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use crate::read::page::{Escapes, Page, blank, lines};
use crate::words::is_letter;

/// Only so many marks on one line are weighed and found to be terminals: each looks to its end.
const MAX_TRIES: usize = 8;

struct Comments<'a> {
    page: &'a Page<'a>,
    /// The words that are sure to be outside comments.
    known: HashSet<&'a str>,
    /// The last `*/` and the last `*)`, past which no comment can close.
    closings: [Option<usize>; 2],
    doubt: Option<Diagnostic>,
}

/// The text, and a warning for the first mark that could well have been read the other way.
pub(super) fn without_comments(page: &Page) -> (String, Option<Diagnostic>) {
    let text = &page.text;
    let lines = lines(text);
    let sure = lines.iter().flat_map(|line| {
        let line = &text[line.clone()];
        let end = ["#", "//", "(*", "/*", "% ", "-- "]
            .iter()
            .filter_map(|mark| line.find(mark))
            .min();
        words(&line[..end.unwrap_or(line.len())])
    });
    let mut comments = Comments {
        page,
        known: sure.collect(),
        closings: [text.rfind("*/"), text.rfind("*)")],
        doubt: None,
    };
    let mut clean = text.clone();
    let mut at = 0;
    for line in lines {
        if at <= line.start && comments.is_remark(line.clone()) {
            blank(&mut clean, line);
            continue;
        }
        at = at.max(line.start);
        let (mut tries, mut is_first) = (MAX_TRIES, true);
        while let Some(c) = text[at..line.end.max(at)].chars().next() {
            let is_prime = c == '\'' && text[..at].ends_with(|c| is_letter(c) || c == '\'');
            let end = match c {
                '"' | '\'' if !is_prime => {
                    at = page.closing_quote(at, Escapes::Likely).unwrap_or(at);
                    None
                }
                '/' if text[at..].starts_with("/*") => {
                    let end = comments.closing(at, "*/");
                    if end.is_none() && text[..at].ends_with(char::is_whitespace) {
                        comments.doubt(at, "/*", false);
                    }
                    end
                }
                '#' | '/' | '(' | '%' | '-'
                    if tries > 0
                        && ["#", "//", "(*", "% ", "-- "]
                            .iter()
                            .any(|mark| text[at..line.end].starts_with(mark)) =>
                {
                    let end = comments.weigh(at..line.end, is_first);
                    tries -= usize::from(end.is_none());
                    end
                }
                _ => None,
            };
            is_first &= end.is_some() || c.is_whitespace();
            end.inspect(|&end| blank(&mut clean, at..end));
            at = end.unwrap_or(at + c.len_utf8());
        }
    }
    (clean, comments.doubt)
}

impl Comments<'_> {
    /// The end of the comment that opens at `at` and closes with `mark`.
    fn closing(&self, at: usize, mark: &str) -> Option<usize> {
        self.closings[usize::from(mark == "*)")].filter(|&last| last >= at + 2)?;
        Some(at + 4 + self.page.text[at + 2..].find(mark)?)
    }

    /// The end of the comment that opens `line`, the rest of a line, unless the mark is a terminal.
    fn weigh(&mut self, line: Range<usize>, is_first: bool) -> Option<usize> {
        let (before, rest) = (&self.page.text[..line.start], &self.page.text[line.clone()]);
        if let Some(inner) = rest.strip_prefix("(*") {
            let is_prose = || {
                inner
                    .find("*)")
                    .is_some_and(|end| self.is_prose(&inner[..end]))
            };
            return (is_first || is_prose()).then(|| self.closing(line.start, "*)"))?;
        }
        if let Some((mark @ ("%" | "--"), remark)) = rest.split_once(' ') {
            if !before.ends_with([' ', '\t']) || remark.contains('|') {
                return None;
            }
            let count = self.new_words(remark).take(2).count();
            if count == 2 || count == 1 && mark == "--" {
                self.doubt(line.start, mark, count == 2);
            }
            return (count == 2).then_some(line.end);
        }
        let is_closed = before.trim_end().ends_with([';', '.']);
        if is_character_code(rest) || !(is_first || is_closed || before.ends_with([' ', '\t'])) {
            return None;
        }
        let (mark, after) = rest.split_at(if rest.starts_with('#') { 1 } else { 2 });
        let remark = after.split('|').next().unwrap_or_default();
        let remark = if mark == "#" {
            remark.split("//").next().unwrap_or_default()
        } else {
            remark
        };
        let is_alternative = mark == "#"
            && before.trim_end().ends_with('|')
            && remark.trim_matches([' ', '\t', ';', '.']).is_empty();
        if is_alternative {
            return None;
        }
        if is_first || is_closed && words(remark).next().is_some() {
            return Some(line.end);
        }
        let is_comment = self.is_prose(remark);
        let is_doubtful = if is_comment {
            after.contains('|')
        } else {
            words(remark).next().is_some()
        };
        if is_doubtful {
            self.doubt(line.start, mark, is_comment);
        }
        is_comment.then_some(line.end)
    }

    fn doubt(&mut self, at: usize, mark: &str, is_comment: bool) {
        let reading = match is_comment {
            true => "the start of a comment",
            false => "a terminal",
        };
        let message = format!("this `{mark}` is read as {reading}");
        let warning =
            Diagnostic::warning(Kind::Guess, self.page.span(at..at + mark.len()), message);
        let help = "put a terminal in quotes, and a comment on a line of its own";
        self.doubt.get_or_insert(warning.help(help));
    }

    /// Whether the line is a `--` or `%` comment, or a ruled line.
    fn is_remark(&self, at: Range<usize>) -> bool {
        let text = &self.page.text;
        let line = &text[at.clone()];
        let is_marked =
            line.starts_with("--") && !line.starts_with("-->") || line.starts_with("% ");
        let continues = text[..at.start].trim_end().ends_with('|')
            && !line.starts_with("---")
            && !self.is_prose(line);
        is_marked && !continues || line.len() > 2 && line.chars().all(|c| "=*_~".contains(c))
    }

    fn is_prose(&self, text: &str) -> bool {
        self.new_words(text).next().is_some()
    }

    fn new_words<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        let is_unspaced =
            |word: &str| word.len() <= 4 && word.chars().skip(1).any(char::is_uppercase);
        words(text).filter(move |&word| {
            !self.known.contains(word) && !is_unspaced(word) && !matches!(word, "id" | "num")
        })
    }
}

/// The words of `text` that are more than one letter, or are ideographs.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_letter(c))
        .filter(|word| word.chars().count() > 1 || word.len() > 2)
}

/// Whether `text` starts with a W3C `#x20`.
pub(in crate::read) fn is_character_code(text: &str) -> bool {
    text.strip_prefix("#x")
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
}
