//! A page in; its text with the comments blanked out.
//!
//! `#`, `//` and `(*` can also be terminals. They open a comment at the start of a line, after a
//! rule's closing mark, or when words follow that the grammar does not otherwise use.

use std::collections::HashSet;
use std::ops::Range;

use super::split::is_customary;
use crate::read::text::head::head;
use crate::read::text::page::{Escapes, Page, blank, is_letter, lines};

pub(super) fn without_comments(page: &Page) -> String {
    let text = &page.text;
    let mut known = HashSet::new();
    for line in lines(text) {
        let line = &text[line];
        let end = ["#", "//", "(*", "/*"]
            .iter()
            .filter_map(|mark| line.find(mark))
            .min();
        known.extend(words(&line[..end.unwrap_or(line.len())]));
    }
    let is_prose = |range: Range<usize>| {
        let part = &text[range];
        words(part).any(|word| !known.contains(word) && !is_customary(word) && !is_unspaced(word))
            || words(part).filter(|word| word.len() > 1).count() > 2 && !part.contains('|')
    };
    let (last_slash, last_round) = (text.rfind("*/"), text.rfind("*)"));
    let mut clean = text.clone();
    let mut at = 0;
    for line in lines(text) {
        if at <= line.start && is_remark(&text[line.clone()]) && head(text, line.start).is_none() {
            blank(&mut clean, line);
            continue;
        }
        at = at.max(line.start);
        // Each mark is weighed only a few times a line, so that a line of them takes linear time.
        let mut tries = 8;
        let mut first = at;
        while at < line.end {
            let (before, rest) = (&text[first..at], &text[at..line.end]);
            let closing = |mark: &str, last: Option<usize>| {
                last.filter(|&last| last >= at + 2)?;
                Some(at + 4 + text[at + 2..].find(mark)?)
            };
            let c = rest.chars().next().unwrap_or(' ');
            let mut end = None;
            if c == '"' || c == '\'' && !before.ends_with(|c| is_letter(c) || c == '\'') {
                at = page.closing_quote(at, Escapes::Likely).unwrap_or(at);
            } else if rest.starts_with("/*") {
                end = closing("*/", last_slash);
            } else if tries > 0 && ["(*", "//", "#"].iter().any(|mark| rest.starts_with(mark)) {
                let opens_line = before.trim_end().is_empty();
                let is_closed = before.trim_end().ends_with([';', '.']);
                if c == '(' && opens_line {
                    end = closing("*)", last_round);
                } else if c == '(' {
                    let length = rest[2..].find("*)");
                    let length = length.filter(|length| is_prose(at..at + 2 + length));
                    end = length.map(|length| at + 4 + length);
                } else if !is_character_code(rest)
                    && (opens_line || is_closed || before.ends_with([' ', '\t']))
                {
                    let remark = at..at + rest.find('|').unwrap_or(rest.len());
                    let is_sure =
                        opens_line || is_closed && words(&text[remark.clone()]).next().is_some();
                    end = (is_sure || is_prose(remark)).then_some(line.end);
                }
                tries -= usize::from(end.is_none());
            }
            match end {
                Some(end) => {
                    blank(&mut clean, at..end);
                    if before.trim_end().is_empty() {
                        first = end;
                    }
                    at = end;
                }
                None => at += text[at..].chars().next().map_or(1, char::len_utf8),
            }
        }
    }
    clean
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_letter(c))
        .filter(|word| word.chars().count() > 1 || word.len() > 2)
}

/// Whether `word` looks like `aSb`.
fn is_unspaced(word: &str) -> bool {
    word.len() <= 4 && word.chars().skip(1).any(char::is_uppercase)
}

/// Whether `line` is a `--` comment or a ruled line.
fn is_remark(line: &str) -> bool {
    line.starts_with("--") && !line.starts_with("-->")
        || line.len() > 2 && line.chars().all(|c| "=*_~".contains(c))
}

/// Whether `text` starts with a W3C `#x20`.
pub(in crate::read::text) fn is_character_code(text: &str) -> bool {
    text.strip_prefix("#x")
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
}
