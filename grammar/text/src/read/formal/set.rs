//! Sets of characters, read from the classes of ANTLR and W3C and written for the `regex` crate.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::read::page::{escape, run};

#[derive(Clone, Debug)]
pub(super) struct Set(ClassUnicode);

impl Set {
    pub fn range(first: char, last: char) -> Self {
        Self(ClassUnicode::new([ClassUnicodeRange::new(first, last)]))
    }

    pub fn any() -> Self {
        Self::range('\0', char::MAX)
    }

    pub fn union(sets: &[Self]) -> Self {
        let mut ranges = Vec::new();
        for set in sets {
            ranges.extend_from_slice(set.0.ranges());
        }
        Self(ClassUnicode::new(ranges))
    }

    /// The set of the one character of `text`.
    pub fn single(text: &str) -> Option<Self> {
        only_character(text).map(|c| Self::range(c, c))
    }

    pub fn without(mut self, other: &Self) -> Self {
        self.0.difference(&other.0);
        self
    }

    /// Each character as a text, unless there are more than `most`.
    pub fn texts(&self, most: usize) -> Option<Vec<String>> {
        let mut texts = Vec::new();
        for range in self.0.ranges() {
            for c in range.start()..=range.end() {
                if texts.len() == most {
                    return None;
                }
                texts.push(c.to_string());
            }
        }
        Some(texts)
    }

    /// Reads what stands between the brackets of a class.
    pub fn parse(text: &str, is_antlr: bool) -> Result<Self, String> {
        let negated = text.strip_prefix('^').filter(|_| !is_antlr);
        let mut rest = negated.unwrap_or(text);
        let mut parts = Vec::new();
        while !rest.is_empty() {
            if is_antlr && (rest.starts_with("\\p{") || rest.starts_with("\\P{")) {
                let (name, after) = rest.split_at(rest.find('}').map_or(rest.len(), |at| at + 1));
                parts.push(
                    property(name)
                        .ok_or_else(|| format!("the property `{name}` is not supported"))?,
                );
                rest = after;
                continue;
            }
            let first = member(&mut rest, is_antlr)?;
            let mut last = first;
            if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
                rest = after;
                last = member(&mut rest, is_antlr)?;
            }
            if last < first {
                return Err("a range in this class runs backwards".to_owned());
            }
            // Surrogates are no characters, and UTF-8 input never holds one.
            let first = char::from_u32(first).unwrap_or('\u{e000}');
            let last = char::from_u32(last).unwrap_or('\u{d7ff}');
            parts.extend((first <= last).then(|| Self::range(first, last)));
        }
        let set = Self::union(&parts);
        Ok(if negated.is_some() {
            Self::any().without(&set)
        } else {
            set
        })
    }

    /// A set that holds most characters is written by those that it lacks, which also keeps its
    /// meaning when case is ignored.
    pub fn regex(&self) -> String {
        let is_open = self
            .0
            .ranges()
            .last()
            .is_some_and(|range| range.end() == char::MAX);
        let listed = if is_open {
            Self::any().without(self)
        } else {
            self.clone()
        };
        let members =
            listed.0.iter().map(
                |range| match u32::from(range.end()) - u32::from(range.start()) {
                    0 => escaped(range.start()),
                    1 => escaped(range.start()) + &escaped(range.end()),
                    _ => format!("{}-{}", escaped(range.start()), escaped(range.end())),
                },
            );
        match (is_open, members.collect::<String>()) {
            (true, members) if members.is_empty() => "(?s:.)".to_owned(),
            (false, members) if members.is_empty() => r"[^\s\S]".to_owned(),
            (true, members) => format!("[^{members}]"),
            (false, members) => format!("[{members}]"),
        }
    }
}

pub(super) fn only_character(text: &str) -> Option<char> {
    text.chars().next().filter(|c| c.len_utf8() == text.len())
}

/// `c` as a regex matches it, within a class or outside.
pub(super) fn escaped(c: char) -> String {
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if regex_syntax::is_meta_character(c) => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}

/// Takes one code point off the front of `rest`.
fn member(rest: &mut &str, is_antlr: bool) -> Result<u32, String> {
    let text = *rest;
    let hex =
        |from: usize, to: usize| Some((u32::from_str_radix(text.get(from..to)?, 16).ok()?, to));
    let coded = match is_antlr {
        true if text.starts_with("\\u") => hex(2, 6),
        false if text.starts_with("#x") => hex(2, 2 + run(&text[2..], |c| c.is_ascii_hexdigit())),
        _ => None,
    };
    let plain = || {
        let from = usize::from(is_antlr && text.len() > 1 && text.starts_with('\\'));
        let known = escape(text).filter(|_| is_antlr);
        known.or(text[from..]
            .chars()
            .next()
            .map(|c| (c, from + c.len_utf8())))
    };
    let found = coded.or_else(|| plain().map(|(c, length)| (u32::from(c), length)));
    let (code, length) = found
        .filter(|&(code, _)| code <= u32::from(char::MAX))
        .ok_or("a code in this class is past the last character")?;
    *rest = &text[length..];
    Ok(code)
}

/// The characters of `\p{…}` or `\P{…}`. ANTLR has POSIX's names beside Unicode's.
fn property(escape: &str) -> Option<Set> {
    let name = escape.get(3..escape.len() - 1)?.to_ascii_lowercase();
    let members = match name.as_str() {
        "alnum" => r"\p{Alphabetic}\p{Nd}",
        "blank" => r"\p{Zs}\t",
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]",
        "print" => r"[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}",
        "xdigit" => r"\p{Nd}\p{Hex_Digit}",
        _ => &escape.replacen("\\P", "\\p", 1),
    };
    let negation = if escape.starts_with("\\P") { "^" } else { "" };
    match regex_syntax::parse(&format!("[{negation}{members}]"))
        .ok()?
        .into_kind()
    {
        HirKind::Class(Class::Unicode(class)) => Some(Set(class)),
        _ => None,
    }
}
