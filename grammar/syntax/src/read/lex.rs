//! Splits Rust text into one flat list of tokens, with each bracket linked to its partner.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Kind};
use crate::source::Span;

/// One Rust token. An operator of several characters is one token for each.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub sort: Sort,
    pub span: Span,
    /// The index of the token after this one or, for an opening bracket, after its partner.
    pub after: usize,
}

/// The sorts of [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// An identifier or keyword, with any primes after it.
    Word,
    Lifetime,
    /// A string or character literal of any kind.
    Quoted,
    Number,
    Mark(char),
    Open(char),
    Close,
    /// An outer doc comment.
    Doc,
}

/// The tokens of `text` within `span`, and what kept the rest from being tokens.
pub fn lex(text: &str, span: Span) -> (Vec<Token>, Vec<Diagnostic>) {
    let mut tokens: Vec<Token> = Vec::new();
    let mut errors = Vec::new();
    let mut error = |range: Range<usize>, message: String| {
        let span = Span::new(span.source, range);
        errors.push(Diagnostic::error(Kind::Syntax, span, message));
    };
    let mut open: Vec<(usize, char)> = Vec::new();
    let mut at = span.start;
    while let Some(first) = text[at..span.end].chars().next() {
        let start = at;
        let (sort, length) = match next(&text[at..span.end], first) {
            Ok(token) => token,
            Err(what) => {
                error(at..at + 1, format!("this {what} is never closed"));
                break;
            }
        };
        at += length;
        let Some(sort) = sort else { continue };
        let after = tokens.len() + 1;
        if let Sort::Open(bracket) = sort {
            open.push((tokens.len(), bracket));
        } else if sort == Sort::Close {
            let Some((index, bracket)) = open.pop() else {
                error(start..at, format!("this `{first}` closes nothing"));
                continue;
            };
            if closer(bracket) != first {
                let wanted = closer(bracket);
                error(start..at, format!("expected `{wanted}`, found `{first}`"));
            }
            tokens[index].after = after;
        }
        let span = Span::new(span.source, start..at);
        tokens.push(Token { sort, span, after });
    }
    for (index, bracket) in open.into_iter().rev() {
        let range = tokens[index].span.range();
        error(range, format!("this `{bracket}` is never closed"));
        tokens[index].after = tokens.len() + 1;
        tokens.push(Token {
            sort: Sort::Close,
            span: Span::new(span.source, span.end..span.end),
            after: tokens.len() + 1,
        });
    }
    errors.truncate(1);
    (tokens, errors)
}

fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// A sort (none for whitespace and comments) and a length; or the name of what is never closed.
type Lexed = Result<(Option<Sort>, usize), &'static str>;

fn next(rest: &str, first: char) -> Lexed {
    let token = |sort, length| Ok((Some(sort), length));
    match first {
        '/' if rest.starts_with("//") => {
            let is_doc = rest.starts_with("///") && !rest.starts_with("////");
            let line = rest.lines().next().unwrap_or_default();
            Ok((is_doc.then_some(Sort::Doc), line.len()))
        }
        '/' if rest.starts_with("/*") => {
            let is_doc = rest.starts_with("/**") && !rest[3..].starts_with(['*', '/']);
            Ok((is_doc.then_some(Sort::Doc), comment(rest).ok_or("comment")?))
        }
        '(' | '[' | '{' => token(Sort::Open(first), 1),
        ')' | ']' | '}' => token(Sort::Close, 1),
        '"' => token(Sort::Quoted, suffixed(rest, quoted(rest).ok_or("string")?)),
        '\'' => match (character(rest), word(&rest[1..])) {
            (Some(length), _) => token(Sort::Quoted, length),
            (None, 0) => token(Sort::Mark('\''), 1),
            (None, length) => token(Sort::Lifetime, 1 + length),
        },
        '0'..='9' => token(Sort::Number, word(rest)),
        '\u{feff}' | '\u{200e}' | '\u{200f}' => Ok((None, first.len_utf8())),
        _ if first.is_whitespace() => Ok((None, first.len_utf8())),
        _ if is_word_character(first) => prefixed(rest),
        _ => token(Sort::Mark(first), first.len_utf8()),
    }
}

/// A word, or the literal or raw identifier of which it is the prefix.
fn prefixed(rest: &str) -> Lexed {
    let (prefix, after) = rest.split_at(word(rest));
    let hashes = after.len() - after.trim_start_matches('#').len();
    let literal = match prefix {
        "r" | "br" | "cr" if after[hashes..].starts_with('"') => {
            let closer = format!("\"{}", &after[..hashes]);
            let body = after[hashes + 1..].find(&closer).ok_or("string")?;
            Some(hashes + 1 + body + closer.len())
        }
        "r" if hashes == 1 && word(&after[1..]) > 0 => {
            return Ok((Some(Sort::Word), 2 + word(&after[1..])));
        }
        "b" | "c" if after.starts_with('"') => Some(quoted(after).ok_or("string")?),
        "b" => character(after),
        _ => None,
    };
    Ok(match literal {
        Some(length) => (Some(Sort::Quoted), suffixed(rest, prefix.len() + length)),
        None => {
            let beyond_primes = after.trim_start_matches('\'');
            (Some(Sort::Word), rest.len() - beyond_primes.len())
        }
    })
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
}

fn word(rest: &str) -> usize {
    rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())
}

fn suffixed(rest: &str, length: usize) -> usize {
    length + word(&rest[length..])
}

/// The length up to the next unescaped copy of the quote that `rest` starts with.
fn quoted(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The length of a character literal. Several letters count too, so that `'if'` can get a hint.
fn character(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('\'')?;
    let length = match inside.chars().next()? {
        '\\' => return quoted(rest),
        c => c.len_utf8().max(word(inside)),
    };
    inside[length..].starts_with('\'').then_some(length + 2)
}

fn comment(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1usize);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
