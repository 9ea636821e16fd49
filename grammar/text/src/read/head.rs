//! Recognises the opening of a rule (its number, name and arrow), and other small shapes of text.

use std::ops::Range;

use super::page::{MAX_SYMBOL, plain_text, run};
use crate::words::is_letter;

/// Longer ones first, where one begins another.
const ARROWS: &[&str] = &[
    "::=", "-->", "->", "==>", "=>", ":=", "→", "⟶", "⇒", "⟹", "➔", "➝", "➞", "\u{f0e0}",
    "\u{f0ae}", ":", "=",
];

/// These are arrows only before whitespace: in `op::==|<` the second `=` is a terminal.
const SPACED_ARROWS: &[&str] = &["::==", "->>", "::", ":-"];

/// `1. Name ->`, as offsets.
#[derive(Clone, Debug)]
pub(super) struct Head {
    pub start: usize,
    /// With any angle brackets.
    pub name: Range<usize>,
    pub arrow: Range<usize>,
}

/// The head that starts at `start`. Its arrow may be on a later line.
pub(super) fn head(text: &str, start: usize) -> Option<Head> {
    let from = |at: usize| {
        let rest = &text[at..];
        let end =
            at + (angle_name(rest).or_else(|| padded_name(rest))).or_else(|| bare_name(rest))?;
        let gap = end + run(&text[end..], char::is_whitespace);
        let arrow = gap..gap + arrow(&text[gap..])?;
        Some(Head {
            start,
            name: at..end,
            arrow,
        })
    };
    let after_number = number(&text[start..]).map(|length| start + length);
    if after_number.is_some_and(|at| text[at..].starts_with('|')) {
        return None;
    }
    let labelled = || {
        let head = from(start + label(&text[start..])?)?;
        (!is_weak(&text[head.arrow.clone()])).then_some(head)
    };
    (after_number.and_then(from))
        .or_else(labelled)
        .or_else(|| from(start))
}

/// The bare name and the right side of `S' -> e S`.
pub(crate) fn split_production(production: &str) -> Option<(String, String)> {
    let text = plain_text(production.trim());
    let head = head(&text, 0)?;
    Some((bare(&text[head.name]), text[head.arrow.end..].to_owned()))
}

/// The length of the `r1:` or `P2.` that starts `text`, with the spaces after it.
fn label(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(['r', 'R', 'p', 'P'])?;
    let digits = run(rest, |c| c.is_ascii_digit());
    let is_marked = digits > 0 && rest[digits..].starts_with([':', '.', ')']);
    number(rest).filter(|_| is_marked).map(|length| length + 1)
}

/// The length of the arrow that starts `text`.
pub(super) fn arrow(text: &str) -> Option<usize> {
    let is_spaced = |arrow: &&&str| {
        let rest = text.strip_prefix(**arrow);
        rest.is_some_and(|rest| rest.starts_with(char::is_whitespace))
    };
    (SPACED_ARROWS.iter().find(is_spaced))
        .or_else(|| ARROWS.iter().find(|arrow| text.starts_with(**arrow)))
        .map(|arrow| arrow.len())
}

/// The arrow within `head`'s, if that may be an arrow and then a terminal, as in `R->>` or `op:=`.
/// `usual` is the arrow of the other rules, if known.
pub(super) fn shorter_arrow<'a>(
    text: &'a str,
    head: &Head,
    usual: Option<&str>,
) -> Option<&'a str> {
    let whole = &text[head.arrow.clone()];
    let after = text[head.arrow.end..].trim_start_matches([' ', '\t']);
    let is_last = after.is_empty() || after.starts_with(['\n', '|']);
    let is_tight = head.name.end == head.arrow.start;
    let may_be_shorter = match usual {
        _ if SPACED_ARROWS.contains(&whole) => is_last || is_tight && usual.is_some(),
        Some(_) => is_last && matches!(whole, ":=" | "=>"),
        None => false,
    };
    let shorter = may_be_shorter.then(|| &whole[..whole.len() - 1])?;
    usual
        .is_none_or(|usual| usual == shorter)
        .then_some(shorter)
}

/// Whether `arrow` is as likely to be a terminal, or part of a title.
pub(super) fn is_weak(arrow: &str) -> bool {
    matches!(arrow, ":" | "=" | ":=")
}

/// The length of the `1.`, `(2)`, `[3a]`, `④` or bullet that starts `text`, with the spaces after it.
pub(super) fn number(text: &str) -> Option<usize> {
    let is_space = |c| c == ' ' || c == '\t';
    let inner = text.strip_prefix(['(', '[']);
    let digits = run(inner.unwrap_or(text), char::is_numeric);
    let rest = match inner {
        _ if digits == 0 => text
            .strip_prefix(['-', '*', '•'])
            .filter(|rest| rest.starts_with(is_space))?,
        Some(inner) => inner[run(inner, is_letter)..].strip_prefix([')', ']'])?,
        None => {
            let rest = &text[digits..];
            let is_apart = rest.starts_with(is_space) || !text[..digits].is_ascii();
            rest.strip_prefix(['.', ')', ':', '、'])
                .or(is_apart.then_some(rest))?
        }
    };
    Some(text.len() - rest.trim_start_matches(is_space).len())
}

/// The length of the `<name>` that starts `text`.
pub(super) fn angle_name(text: &str) -> Option<usize> {
    let inner = text
        .strip_prefix('<')
        .filter(|inner| inner.starts_with(is_letter))?;
    let mut within = inner.char_indices().take_while(|&(at, _)| at < MAX_SYMBOL);
    let (end, last) = within.find(|&(_, c)| !is_letter(c) && !" -'./".contains(c))?;
    let primes = run(&inner[end + last.len_utf8()..], |c| c == '\'');
    let is_quote = inner[end + last.len_utf8() + primes..]
        .starts_with(|c: char| !c.is_whitespace() && !"<|:-=→;.".contains(c));
    (last == '>' && !inner[..end].ends_with([' ', '-']))
        .then_some(end + 2 + if is_quote { 0 } else { primes })
}

/// The length of the `< name >` that starts `text`.
pub(super) fn padded_name(text: &str) -> Option<usize> {
    let inner = text.strip_prefix("< ")?;
    let mut within = inner.char_indices().take_while(|&(at, _)| at < MAX_SYMBOL);
    let (end, last) = within.find(|&(_, c)| !is_letter(c) && !" -'".contains(c))?;
    (last == '>' && inner.starts_with(is_letter) && inner[..end].ends_with(' ')).then_some(end + 3)
}

/// The length of the name that starts `text`: letters, primes, and hyphens between letters.
pub(super) fn bare_name(text: &str) -> Option<usize> {
    let mut end = 0;
    let mut next = 0;
    while text[next..].starts_with(is_letter) {
        end = next + run(&text[next..], |c| is_letter(c) || c == '\'');
        if !text[end..].starts_with('-') {
            break;
        }
        next = end + 1;
    }
    (end > 0).then_some(end)
}

/// A name without its angle brackets.
pub(super) fn bare(name: &str) -> String {
    match name.strip_prefix('<') {
        Some(inner) => inner.replacen('>', "", 1).trim().to_owned(),
        None => name.to_owned(),
    }
}

/// Whether `text` starts with a W3C `#x20`.
pub(super) fn is_character_code(text: &str) -> bool {
    text.strip_prefix("#x")
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
}

/// Whether `text`, which follows a `[`, goes on as signs or as letters in both cases: `+-]`, `eE]`.
pub(super) fn starts_listed_class(text: &str) -> bool {
    let letters = &text.as_bytes()[..run(text, |c| c.is_ascii_alphabetic())];
    let is_pair = |pair: &[u8]| matches!(pair, &[one, other] if one ^ other == b'a' ^ b'A');
    text.starts_with("+-]")
        || text.starts_with("-+]")
        || !letters.is_empty()
            && text[letters.len()..].starts_with(']')
            && letters.chunks(2).all(is_pair)
}

/// Whether `text`, which follows a `[`, goes on as a character class: `a-z`, `^` or `#x20`.
pub(super) fn starts_class(text: &str) -> bool {
    let bytes = text.as_bytes();
    let inside = bytes
        .iter()
        .take(64)
        .position(|byte| b"] \n".contains(byte))
        .filter(|&end| bytes[end] == b']');
    let is_range = |w: &[u8]| {
        w[1] == b'-'
            && (w[0].is_ascii_digit() && w[2].is_ascii_digit() && w[0] < w[2]
                || matches!((w[0], w[2]), (b'a', b'z' | b'f') | (b'A', b'Z' | b'F')))
    };
    // `[data-field]` is an optional name, although it holds `a-f`.
    let is_name = |inside: &[u8]| {
        inside
            .split(|&byte| byte == b'-')
            .any(|part| part.len() > 2 && part.iter().all(u8::is_ascii_lowercase))
    };
    text.starts_with('^')
        || is_character_code(text)
        || inside
            .is_some_and(|end| bytes[..end].windows(3).any(is_range) && !is_name(&bytes[..end]))
}
