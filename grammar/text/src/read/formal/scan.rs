//! Cuts text in which terminals are quoted into tokens, and claims its comments.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::settings::Notation;

use crate::read::head::{
    angle_name, arrow, bare, bare_name, head, is_character_code, padded_name, starts_class,
    starts_listed_class,
};
use crate::read::page::{
    Escapes, MAX_SYMBOL, c_escape, escape, lines, plain_text, run, trim, unescape,
};
use crate::read::textbook::is_epsilon_mark;
use crate::read::{Purpose, Reader};
use crate::words::{is_epsilon, is_letter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Name(String),
    Quoted(String),
    /// A character class, or ANTLR's arguments.
    Class,
    /// `#x20`.
    Code,
    /// Code in braces.
    Action,
    /// `%token` or `@terminals`.
    Directive,
    /// The number before a rule.
    Number,
    Arrow,
    Mark,
    /// Something that has been reported.
    Error,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub sort: Sort,
    pub at: Range<usize>,
    /// Its column in bytes, if it is the first on its line.
    pub indent: Option<usize>,
}

const MARKS: &[&str] = &["...", "..", "->", "+=", "=>", "::", "%%"];

impl Reader<'_> {
    /// The tokens of `range`. In yacc they end at the second `%%`.
    pub(super) fn scan(&mut self, range: Range<usize>, notation: Notation) -> Vec<Token> {
        let (start, text) = (range.start, self.page.text[..range.end].to_owned());
        let mut tokens: Vec<Token> = Vec::new();
        let mut line = Some(text[..start].rfind('\n').map_or(0, |at| at + 1));
        let (mut at, mut sections) = (start, 0);
        let is_closed = text.contains(';');
        let mut guessed = String::new();
        let mut rules = HashSet::new();
        for line in lines(&text) {
            if let Some(head) = head(&text, line.start)
                && text[head.name.clone()].contains('-')
            {
                rules.insert(&text[head.name]);
            }
        }
        while let Some(c) = text[at..].chars().next() {
            let rest = &text[at..];
            let is_tool = matches!(notation, Notation::Yacc | Notation::Antlr);
            let opens =
                |last: &Token| last.sort == Sort::Arrow && line.is_none() || self.text(last) == "|";
            if !is_tool
                && tokens.last().is_some_and(opens)
                && let Some(token) = self.lone_mark(rest, at, &mut guessed)
            {
                (at, line) = (token.at.end, None);
                tokens.push(token);
                continue;
            }
            let skipped = if c.is_whitespace() {
                Some(c.len_utf8())
            } else {
                self.comment(rest, at, notation)
            };
            if let Some(length) = skipped {
                if c == '%' {
                    self.claim(at..at + length, Purpose::LeftOut);
                } else if !c.is_whitespace() {
                    self.claim(at..at + length, Purpose::Comment);
                }
                line = rest[..length]
                    .rfind('\n')
                    .map(|offset| at + offset + 1)
                    .or(line);
                at += length;
                continue;
            }
            let numbered = line
                .filter(|_| !is_tool)
                .and_then(|_| head(&text, at))
                .filter(|head| head.name.start > at);
            let follows_rule = tokens.last().is_some_and(|last| self.text(last) == ";");
            let (sort, length) = match numbered {
                Some(head) => (Sort::Number, head.name.start - at),
                None if notation == Notation::Iso && is_letter(c) => {
                    iso_name(rest, follows_rule, is_closed)
                }
                None => hyphenated(rest, &rules)
                    .filter(|_| matches!(notation, Notation::W3c | Notation::Pgen))
                    .unwrap_or_else(|| self.token(rest, at, notation)),
            };
            sections += usize::from(&rest[..length] == "%%");
            if sections == 2 && notation == Notation::Yacc {
                self.claim(at..at + length, Purpose::Declaration);
                self.claim(trim(&text, at + length..text.len()), Purpose::LeftOut);
                break;
            }
            tokens.push(Token {
                sort,
                at: at..at + length,
                indent: line.take().map(|line| at - line),
            });
            at += length;
        }
        tokens
    }

    /// The `#`, `%empty` or the like that starts `rest`, if it is all of an alternative.
    fn lone_mark(&mut self, rest: &str, at: usize, guessed: &mut String) -> Option<Token> {
        let first = rest.chars().next().filter(|&c| !is_letter(c))?;
        let set = self.settings.epsilon.as_deref().map(plain_text);
        let spellings = [set.as_deref().unwrap_or_default(), "%empty"];
        let word = (spellings.into_iter())
            .find(|word| !word.is_empty() && rest.starts_with(word))
            .unwrap_or(&rest[..first.len_utf8()]);
        let is_sure = set.as_deref() == Some(word) || is_epsilon(word);
        if !is_sure && !is_epsilon_mark(word) {
            return None;
        }
        let next = rest[word.len()..].trim_start_matches([' ', '\t']);
        if next.starts_with(|c| !"\n|;.)]}".contains(c)) {
            return None;
        }
        let at = at..at + word.len();
        if !is_sure && set.is_none() && !guessed.contains(first) {
            guessed.push(first);
            self.guess_mark(at.clone(), word);
        }
        let text = if is_sure || set.is_none() { "" } else { word };
        Some(Token {
            sort: Sort::Quoted(text.to_owned()),
            at,
            indent: None,
        })
    }

    /// The length of the comment that starts `rest`.
    fn comment(&mut self, rest: &str, at: usize, notation: Notation) -> Option<usize> {
        let is_tool = matches!(notation, Notation::Yacc | Notation::Antlr);
        let is_hash = !is_tool
            && rest.starts_with('#')
            && !is_character_code(rest)
            && annotation(rest).is_none();
        if rest.starts_with("//") || is_hash || !is_tool && rest.starts_with("-- ") {
            return Some(run(rest, |c| c != '\n'));
        }
        let note = rest
            .strip_prefix('[')
            .map(|inner| inner.trim_start_matches(' '));
        let is_note = |inner: &str| {
            ["wfc:", "vc:"].iter().any(|word| {
                inner
                    .get(..word.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(word))
            })
        };
        let end = match notation {
            _ if rest.starts_with("/*") => rest[2..].find("*/").map(|length| length + 4),
            Notation::Yacc if rest.starts_with("%{") => rest.find("%}").map(|length| length + 2),
            Notation::W3c if note.is_some_and(is_note) => rest.find(']').map(|length| length + 1),
            _ if !is_tool && rest.starts_with("(*") => nested_comment(rest),
            _ => return None,
        };
        if end.is_none() {
            self.error(
                at..at + 2,
                "this comment is never closed",
                "close it before the next rule",
            );
        }
        end.or(Some(rest.len()))
    }

    fn token(&mut self, rest: &str, at: usize, notation: Notation) -> (Sort, usize) {
        use Notation::{Antlr, Ebnf, Iso, W3c, Yacc};
        let c = rest.chars().next().unwrap_or(' ');
        let line = || run(rest, |c| c != '\n');
        let found = match (c, notation) {
            ('\'' | '"' | '`', _) => {
                let quotation = self
                    .quotation(at, notation)
                    .filter(|quoted| quoted.1 <= rest.len());
                return quotation.unwrap_or_else(|| {
                    self.refuse(
                        at,
                        line(),
                        "this quotation is not closed on its line",
                        "close it with the mark that opens it",
                    )
                });
            }
            ('[', _)
                if matches!(notation, Antlr | W3c | Yacc)
                    || notation == Ebnf
                        && (starts_class(&rest[1..]) || starts_listed_class(&rest[1..])) =>
            {
                let length = self.class_length(rest, at, notation == Antlr);
                return length.map_or_else(
                    || self.refuse(at, line(), "this `[` is never closed", "close it with `]`"),
                    |length| (Sort::Class, length),
                );
            }
            ('{', Antlr | Yacc) => {
                return action_length(rest).map_or_else(
                    || {
                        self.refuse(
                            at,
                            rest.len(),
                            "this action is never closed",
                            "close it with `}`",
                        )
                    },
                    |length| (Sort::Action, length),
                );
            }
            ('?', Iso) => {
                let length = rest[1..].find(['?', '\n']).map_or(1, |length| length + 2);
                return self.refuse(
                    at,
                    length,
                    "a special sequence, `? … ?`, is not supported",
                    "spell out its characters, or use a bare name and declare that as a `token`",
                );
            }
            ('#', _) if notation != Antlr && is_character_code(rest) => {
                Some((Sort::Code, 2 + run(&rest[2..], |c| c.is_ascii_hexdigit())))
            }
            ('#', _) if notation != Antlr => annotation(rest).map(|length| {
                self.refuse(
                    at,
                    length,
                    &format!("the annotation `{}` is not supported", &rest[..length]),
                    "take it out; in a macro, a guard `if(…)` does the work of a predicate",
                )
            }),
            ('%' | '@', _) if rest[1..].starts_with(is_letter) => Some((
                Sort::Directive,
                1 + run(&rest[1..], |c| is_letter(c) || c == '-'),
            )),
            ('<', Antlr | Yacc) => None,
            ('<', _) => angle_name(rest)
                .or_else(|| padded_name(rest))
                .map(|length| (Sort::Name(bare(&rest[..length])), length)),
            _ if is_letter(c) => {
                let length = name_length(rest, notation);
                Some((Sort::Name(rest[..length].to_owned()), length))
            }
            (_, Antlr) => (c == ':' && !rest.starts_with("::")).then_some((Sort::Arrow, 1)),
            (':', Iso) if rest.starts_with(":)") => Some((Sort::Mark, 2)),
            ('(', Iso) if rest.starts_with("(:") || rest.starts_with("(/") => Some((Sort::Mark, 2)),
            ('/', Iso) if rest.starts_with("/)") => Some((Sort::Mark, 2)),
            (':', Yacc) if rest.starts_with("::") => None,
            _ => arrow(rest).map(|length| (Sort::Arrow, length)),
        };
        let mark = || {
            MARKS
                .iter()
                .find(|mark| rest.starts_with(**mark))
                .map_or(c.len_utf8(), |mark| mark.len())
        };
        found.unwrap_or_else(|| (Sort::Mark, mark()))
    }

    fn refuse(&mut self, at: usize, length: usize, message: &str, help: &str) -> (Sort, usize) {
        self.error(at..at + length, message, help);
        (Sort::Error, length)
    }

    fn quotation(&self, open: usize, notation: Notation) -> Option<(Sort, usize)> {
        let escapes = match notation {
            Notation::Iso | Notation::W3c => Escapes::Never,
            Notation::Antlr | Notation::Yacc => Escapes::Always,
            _ => Escapes::Likely,
        };
        let close = self.page.closing_quote(open, escapes)?;
        let inner = self.page.typed(open + 1..close);
        let text = match notation {
            _ if escapes == Escapes::Never => inner.to_owned(),
            Notation::Yacc => unescape(inner, c_escape),
            _ => unescape(inner, escape),
        };
        Some((Sort::Quoted(text), close + 1 - open))
    }

    fn class_length(&self, rest: &str, at: usize, escapes: bool) -> Option<usize> {
        let bytes = rest.as_bytes();
        let is_ascii = |offset: usize| self.page.is_typed_ascii(at + offset);
        let mut offset = 1;
        loop {
            match bytes.get(offset)? {
                b']' if is_ascii(offset) == is_ascii(0) => return Some(offset + 1),
                b'\n' => return None,
                b'\\' if escapes => offset += 2,
                _ => offset += 1,
            }
        }
    }
}

/// The name with hyphens that starts `rest`, if a rule has it. Otherwise `a-b` is an exception.
fn hyphenated(rest: &str, rules: &HashSet<&str>) -> Option<(Sort, usize)> {
    if rules.is_empty() {
        return None;
    }
    let end = rest
        .char_indices()
        .take(MAX_SYMBOL)
        .find(|&(_, c)| !is_letter(c) && c != '-');
    let name = &rest[..end.map_or(rest.len(), |(at, _)| at)];
    (name.contains('-') && rules.contains(name)).then(|| (Sort::Name(name.to_owned()), name.len()))
}

/// The ISO name that starts `rest`. It may hold spaces, and if each rule `is_closed` line
/// ends too, unless the next line starts a rule. A name that `follows_rule` starts one itself.
fn iso_name(rest: &str, follows_rule: bool, is_closed: bool) -> (Sort, usize) {
    let mut end = run(rest, is_letter);
    loop {
        let gap = run(&rest[end..], char::is_whitespace);
        let next = end + gap.max(usize::from(rest[end..].starts_with('-')));
        let after = &rest[next..];
        let starts_rule =
            || after[run(after, |c| is_letter(c) || " \t-".contains(c))..].starts_with('=');
        let is_broken = rest[end..next].contains('\n');
        if next == end
            || !after.starts_with(is_letter)
            || is_broken && (!is_closed || !follows_rule && starts_rule())
        {
            break;
        }
        end = next + run(after, is_letter);
    }
    let end = with_primes(rest, end);
    let words: Vec<_> = rest[..end].split_whitespace().collect();
    (Sort::Name(words.join(" ")), end)
}

fn name_length(rest: &str, notation: Notation) -> usize {
    let mut end = run(rest, is_letter);
    if matches!(notation, Notation::Antlr | Notation::W3c | Notation::Pgen) {
        return end;
    }
    while rest[end..]
        .strip_prefix(|c| c == '-' || c == '.' && notation == Notation::Yacc)
        .is_some_and(|after| after.starts_with(is_letter))
    {
        end += 1 + run(&rest[end + 1..], is_letter);
    }
    with_primes(rest, end)
}

/// The end of the name that has letters up to `end`.
fn with_primes(rest: &str, end: usize) -> usize {
    // In `E' T` the mark is a prime; in `E'+'T` it opens a quotation.
    let primes = run(&rest[end..], |c| c == '\'');
    let mut after = rest[end + primes..].chars();
    let is_prime = after.next().is_none_or(|c| {
        c.is_whitespace() || "|;.,:=)]}*+?-→".contains(c) && after.next() != Some('\'')
    });
    if is_prime { end + primes } else { end }
}

/// The length of a `##word##`, which would swallow the rest of its line if it were a comment.
fn annotation(rest: &str) -> Option<usize> {
    let hashes = run(rest, |c| c == '#');
    let word = bare_name(&rest[hashes..])?;
    rest[hashes + word..]
        .starts_with(&rest[..hashes])
        .then_some(hashes * 2 + word)
}

fn nested_comment(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let (mut depth, mut at) = (0, 0);
    while at < bytes.len() {
        match &bytes[at..] {
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] if depth == 1 => return Some(at + 2),
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    None
}

/// The length of the braces that start `rest`. Braces in its strings and comments do not count.
fn action_length(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let (mut depth, mut at) = (0, 0);
    while at < bytes.len() {
        match &bytes[at..] {
            [b'{', ..] => depth += 1,
            [b'}', ..] if depth == 1 => return Some(at + 1),
            [b'}', ..] => depth -= 1,
            [b'/', b'/', ..] => at += run(&rest[at..], |c| c != '\n'),
            [b'/', b'*', ..] => at += 3 + rest[at + 2..].find("*/")?,
            [b'\'', b'\\', _, b'\'', ..] => at += 3,
            [b'\'', _, b'\'', ..] => at += 2,
            // Not the mark in `don't`, nor in Rust's `&'a`.
            [b'\'', ..] if !rest[..at].ends_with(|c| is_letter(c) || c == '&' || c == '<') => {
                let mut within = bytes[at..].windows(2).take(MAX_SYMBOL);
                let ends = |pair: &[u8]| pair[1] == b'\n' || pair[1] == b'\'' && pair[0] != b'\\';
                let length = within
                    .position(ends)
                    .filter(|length| bytes[at + length + 1] == b'\'');
                at += length.map_or(0, |length| length + 1);
            }
            [b'"', ..] => {
                at += 1;
                while !b"\"\n".contains(bytes.get(at)?) {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
            }
            _ => {}
        }
        at += 1;
    }
    None
}
