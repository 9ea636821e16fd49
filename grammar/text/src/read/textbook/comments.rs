//! Finds the comments of a page, and the `#name` marks of semantic actions.
//!
//! `#`, `//` and `(*` can also be terminals. They open a comment at the start of a line, after a
//! rule's closing mark, or when words follow that the grammar does not otherwise use. `%` and `--`
//! are likelier to be terminals, and need more such words.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::diagnostic::Diagnostic;

use super::numbers::production_number;
use crate::read::head::{head, is_character_code};
use crate::read::page::{Escapes, Page, lines, run, trim};
use crate::words::is_letter;

/// Only so many marks on one line are weighed and found to be terminals: each looks to its end.
const MAX_TRIES: usize = 8;

struct Comments<'a> {
    page: &'a Page<'a>,
    text: &'a str,
    /// The words that are sure to be outside comments.
    known: HashSet<&'a str>,
    /// The last `*/` and the last `*)`, past which no comment can close.
    closings: [Option<usize>; 2],
    /// Whether some `#name` is followed by symbols, so that it cannot open a comment.
    has_actions: bool,
    warning: Option<Diagnostic>,
}

/// What a page holds besides rules and declarations.
#[derive(Default)]
pub(super) struct Remarks {
    pub comments: Vec<Range<usize>>,
    pub actions: Vec<Range<usize>>,
    /// For the first mark that could well have been read the other way.
    pub warning: Option<Diagnostic>,
}

/// The `#` before each rule, in a text that has no rule without one: `# LIST = ITEM REST`.
pub(super) fn rule_marks(text: &str) -> Vec<Range<usize>> {
    let mut marks = Vec::new();
    for line in lines(text) {
        let hashes = run(&text[line.clone()], |c| c == '#');
        let start = trim(text, line.start + hashes..line.end).start;
        match head(&text[..line.end], start) {
            Some(_) if hashes == 0 => return Vec::new(),
            Some(head) if &text[head.arrow.clone()] != ":" => marks.push(line.start..start),
            None if hashes == 0 && head(text, start).is_some() => return Vec::new(),
            _ => {}
        }
    }
    marks
}

/// The comments and actions of `text`, which is that of `page` with some parts erased.
pub(super) fn remarks(page: &Page, text: &str) -> Remarks {
    let lines = lines(text);
    let mut known = HashSet::new();
    for line in &lines {
        let line = &text[line.clone()];
        let mut end = line.len();
        for mark in ["#", "//", "(*", "/*", "% ", "-- "] {
            end = line.find(mark).unwrap_or(end).min(end);
        }
        for word in words(&line[..end]) {
            known.insert(word);
        }
    }
    let mut comments = Comments {
        page,
        text,
        known,
        closings: [text.rfind("*/"), text.rfind("*)")],
        has_actions: false,
        warning: None,
    };
    comments.has_actions = lines
        .iter()
        .any(|line| comments.opens_with_action(line.clone()));
    let mut found = Remarks::default();
    let mut at = 0;
    for line in lines {
        if at <= line.start && comments.is_remark(line.clone()) {
            found.comments.push(line);
            continue;
        }
        at = at.max(line.start);
        let (mut tries, mut is_first) = (MAX_TRIES, true);
        while let Some(c) = text[at..line.end.max(at)].chars().next() {
            let is_prime = c == '\'' && text[..at].ends_with(|c| is_letter(c) || c == '\'');
            if c == '#'
                && !is_first
                && tries > 0
                && let Some(end) = comments.action(at..line.end)
            {
                found.actions.push(at..end);
                at = end;
                continue;
            }
            let end = match c {
                '"' | '\'' if !is_prime => {
                    at = page.closing_quote(at, Escapes::Likely).unwrap_or(at);
                    None
                }
                '/' if text[at..].starts_with("/*") => {
                    let end = comments.closing(at, "*/");
                    if end.is_none() && text[..at].ends_with(char::is_whitespace) {
                        comments.warn(at, "/*", false);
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
            found.comments.extend(end.map(|end| at..end));
            at = end.unwrap_or(at + c.len_utf8());
        }
    }
    found.warning = comments.warning;
    found
}

impl Comments<'_> {
    /// The `#name` that starts `line`, which is the rest of a line, and what follows it.
    fn hash_name(&self, line: Range<usize>) -> Option<(&str, &str)> {
        let (before, rest) = (&self.text[..line.start], &self.text[line]);
        let after = rest
            .strip_prefix('#')
            .filter(|_| !is_character_code(rest))?;
        let (name, after) = after.split_at(run(after, is_letter));
        let is_apart = before.ends_with(|c: char| c.is_whitespace() || "|>→=[({".contains(c));
        let is_name =
            name.starts_with(|c: char| c.is_ascii_alphabetic()) && !after.starts_with('#');
        (is_apart && is_name).then_some((name, after))
    }

    /// Whether `text`, up to any comment, holds a word that is no symbol of the grammar.
    fn holds_prose(&self, text: &str) -> bool {
        let words = text.split_whitespace();
        let mut words = words.take_while(|word| *word != "#" && !word.starts_with("//"));
        words.any(|word| {
            let word = word.trim_end_matches(['.', ',', ';', ':']);
            let is_word = word.chars().all(is_letter) && word.to_uppercase() != word;
            is_word && self.is_prose(word) || word.parse::<u32>().is_ok()
        })
    }

    /// Whether the first `#` of `line` is an action with symbols after it: `id #push T`.
    fn opens_with_action(&self, line: Range<usize>) -> bool {
        let start = line.start + run(&self.text[line.clone()], |c| c != '#');
        let found = self
            .hash_name(start..line.end)
            .filter(|_| start > line.start);
        found.is_some_and(|(name, after)| {
            self.is_prose(name) && !after.trim().is_empty() && !self.holds_prose(after)
        })
    }

    /// The end of the action that starts `line`. Scheme's `#t` is a terminal, and `#see below` a
    /// comment, unless the text has actions elsewhere.
    fn action(&self, line: Range<usize>) -> Option<usize> {
        let (name, after) = self.hash_name(line.clone())?;
        let is_action = self.has_actions || self.is_prose(name) && !self.holds_prose(after);
        is_action.then_some(line.start + 1 + name.len())
    }

    /// The end of the comment that opens at `at` and closes with `mark`.
    fn closing(&self, at: usize, mark: &str) -> Option<usize> {
        self.closings[usize::from(mark == "*)")].filter(|&last| last >= at + 2)?;
        Some(at + 4 + self.text[at + 2..].find(mark)?)
    }

    /// The end of the comment that opens `line`, the rest of a line, unless the mark is a terminal.
    fn weigh(&mut self, line: Range<usize>, is_first: bool) -> Option<usize> {
        let (before, rest) = (&self.text[..line.start], &self.text[line.clone()]);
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
            let remark = remark.split("//").next().unwrap_or(remark);
            let count = self.new_words(remark).take(2).count();
            if count == 2 || count == 1 && mark == "--" {
                self.warn(line.start, mark, count == 2);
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
        let is_number = production_number(after).is_some();
        let is_tight = after.starts_with(is_letter);
        let is_comment = self.is_prose(remark) || is_number && (mark == "//" || is_tight);
        let is_guess = match is_comment {
            _ if is_number => true,
            true => {
                after.contains('|')
                    || mark == "#" && after.starts_with(|c: char| c.is_ascii_alphabetic())
            }
            false => words(remark).next().is_some(),
        };
        if is_guess {
            self.warn(line.start, mark, is_comment);
        }
        is_comment.then_some(line.end)
    }

    fn warn(&mut self, at: usize, mark: &str, is_comment: bool) {
        let reading = match is_comment {
            true => "the start of a comment",
            false => "a terminal",
        };
        let message = format!("this `{mark}` is read as {reading}");
        let help = "put a terminal in quotes, and a comment on a line of its own";
        let warning = self.page.warning(at..at + mark.len(), &message, help);
        self.warning.get_or_insert(warning);
    }

    /// Whether the line is a `--` or `%` comment, or a ruled line.
    fn is_remark(&self, at: Range<usize>) -> bool {
        let text = self.text;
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
