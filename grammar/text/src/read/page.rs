//! The text of a source with its typography made plain, and the way back to spans in the source.
//!
//! Line ends become LF, invisible marks become spaces, and full-width and curly punctuation becomes
//! ASCII. The readers work on offsets into the plain text.

use std::ops::Range;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::{SourceId, Span};

/// No quoted terminal or angle name is longer than this many bytes. The bound
/// keeps the search for a closing mark from taking quadratic time.
pub const MAX_SYMBOL: usize = 1000;

#[derive(Clone)]
pub(super) struct Page<'a> {
    pub text: String,
    /// Each source, with the offset in `text` at which it starts. Only ANTLR reads several.
    parts: Vec<(usize, SourceId, &'a str)>,
    /// For each byte of `text`, and its end, the offset in its source.
    offsets: Vec<usize>,
}

impl<'a> Page<'a> {
    pub fn new(source: SourceId, original: &'a str) -> Self {
        let mut page = Self {
            text: String::with_capacity(original.len()),
            parts: Vec::new(),
            offsets: Vec::with_capacity(original.len() + 1),
        };
        page.append(source, original);
        page
    }

    /// Adds another source, on a new line.
    pub fn append(&mut self, source: SourceId, original: &'a str) {
        let (text, offsets) = (&mut self.text, &mut self.offsets);
        if !self.parts.is_empty() {
            text.push('\n');
        }
        self.parts.push((text.len(), source, original));
        for (offset, c) in original.char_indices() {
            match c {
                '\n' if original[..offset].ends_with('\r') => {}
                '″' => text.push_str("''"),
                '∷' => text.push_str("::"),
                '≔' => text.push_str(":="),
                '⩴' => text.push_str("::="),
                '…' => text.push_str("..."),
                _ => text.push(plain(c)),
            }
            offsets.resize(text.len(), offset);
        }
        offsets.push(original.len());
    }

    /// The stretch of `text` that each source fills.
    pub fn parts(&self) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        for (index, &(start, ..)) in self.parts.iter().enumerate() {
            let next = self.parts.get(index + 1);
            parts.push(start..next.map_or(self.text.len(), |next| next.0 - 1));
        }
        parts
    }

    fn part(&self, at: usize) -> (usize, SourceId, &'a str) {
        self.parts[self.parts.partition_point(|part| part.0 <= at) - 1]
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        let (_, source, _) = self.part(range.start);
        Span::new(source, self.offsets[range.start]..self.offsets[range.end])
    }

    /// The text under `range` as the user typed it.
    pub fn typed(&self, range: Range<usize>) -> &'a str {
        &self.part(range.start).2[self.span(range).range()]
    }

    /// Whether the character at `at` was typed as ASCII.
    pub fn is_typed_ascii(&self, at: usize) -> bool {
        let typed = self.part(at).2.as_bytes().get(self.offsets[at]);
        typed.is_none_or(u8::is_ascii)
    }

    /// A warning of a guess.
    pub fn warning(&self, at: Range<usize>, message: &str, help: &str) -> Diagnostic {
        Diagnostic::warning(Kind::Guess, self.span(at), message).help(help)
    }

    /// Where the quotation that opens at `open` closes, on the same line. A straight quote is closed
    /// only by a straight one, so that a curly quote can itself be quoted.
    pub fn closing_quote(&self, open: usize, escapes: Escapes) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let is_straight = |at: usize| self.is_typed_ascii(at);
        let closes =
            |at: usize| bytes.get(at) == Some(&bytes[open]) && is_straight(at) == is_straight(open);
        let ends_symbol = |at: usize| bytes.get(at).is_none_or(|b| b" \t\n|;.,)]}".contains(b));
        if escapes != Escapes::Always
            && closes(open + 1)
            && closes(open + 2)
            && ends_symbol(open + 3)
        {
            return Some(open + 2);
        }
        let mut at = open + 1;
        while at < bytes.len().min(open + MAX_SYMBOL) && bytes[at] != b'\n' {
            if closes(at) {
                return Some(at);
            }
            let is_escape = bytes[at] == b'\\'
                && match escapes {
                    Escapes::Never => false,
                    Escapes::Always => true,
                    Escapes::Likely => !(at == open + 1 && closes(at + 1) && ends_symbol(at + 2)),
                };
            at += if is_escape { 2 } else { 1 };
        }
        None
    }
}

/// Whether a backslash in quotes starts an escape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    Never,
    /// Except in `'\'`.
    Likely,
    Always,
}

fn plain(c: char) -> char {
    match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{1a}' => ' ',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        '‘' | '’' | '′' | 'ʹ' | 'ʼ' | '´' => '\'',
        '“' | '”' | '„' => '"',
        '∣' | '│' | '¦' | '丨' => '|',
        '〈' | '⟨' | '\u{2329}' | '‹' | '《' => '<',
        '〉' | '⟩' | '\u{232a}' | '›' | '》' => '>',
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '∗' => '*',
        '。' => '.',
        '\t' | '\n' => c,
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// `text` with its typography made plain.
pub fn plain_text(text: &str) -> String {
    Page::new(SourceId::default(), text).text
}

/// Turns `range` into spaces, keeping its line ends and every offset.
pub(super) fn erase(text: &mut String, range: Range<usize>) {
    let bytes = text[range.clone()].bytes();
    let spaces: String = bytes.map(|b| if b == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(range, &spaces);
}

/// `range` without the whitespace at its ends.
pub(super) fn trim(text: &str, range: Range<usize>) -> Range<usize> {
    let end = range.start + text[range.clone()].trim_end().len();
    end - text[range.start..end].trim_start().len()..end
}

/// The lines that hold something, trimmed.
pub(super) fn lines(text: &str) -> Vec<Range<usize>> {
    let mut start = 0;
    let all = text.split('\n').map(|line| {
        let range = start..start + line.len();
        start = range.end + 1;
        trim(text, range)
    });
    all.filter(|line| !line.is_empty()).collect()
}

/// The number of leading bytes of `text` whose characters pass `test`.
pub(super) fn run(text: &str, test: fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The character that an escape at the start of a text stands for, and the escape's length.
pub(super) type Escape = fn(&str) -> Option<(char, usize)>;

/// The contents of a quotation with its escapes undone. An unknown escape stands for itself.
pub(super) fn unescape(mut text: &str, escape: Escape) -> String {
    let mut plain = String::new();
    while let Some(first) = text.chars().next() {
        let (c, length) = escape(text).unwrap_or((first, first.len_utf8()));
        plain.push(c);
        text = &text[length..];
    }
    plain
}

/// As [`escape`], with those that only C has.
pub(super) fn c_escape(text: &str) -> Option<(char, usize)> {
    let digits = text.get(2..).unwrap_or_default();
    let length = match text.get(..2)? {
        "\\a" => return Some(('\u{7}', 2)),
        "\\?" => return Some(('?', 2)),
        "\\x" => run(digits, |c| c.is_ascii_hexdigit()),
        "\\U" => 8,
        _ => return escape(text),
    };
    let code = u32::from_str_radix(digits.get(..length)?, 16).ok()?;
    Some((char::from_u32(code)?, length + 2))
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
pub(super) fn escape(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix('\\')?;
    let code = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    let simple = match rest.chars().next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\u{c}',
        'b' => '\u{8}',
        'v' => '\u{b}',
        c @ ('\\' | '\'' | '"') => c,
        'u' if rest[1..].starts_with('{') => {
            let end = 2 + run(&rest[2..], |c| c.is_ascii_hexdigit());
            let c = code(&rest[2..end], 16).filter(|_| rest[end..].starts_with('}'))?;
            return Some((c, end + 2));
        }
        'u' => {
            // Java writes a character past U+FFFF as two halves: `\uD83D\uDE00`.
            let unit = |at: usize| {
                u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok()
            };
            let units = [unit(0)?, unit(6).unwrap_or(0)];
            let c = char::decode_utf16(units).next()?.ok()?;
            return Some((c, 6 * c.len_utf16()));
        }
        'x' => return Some((code(rest.get(1..3)?, 16)?, 4)),
        '0'..='7' => {
            let digits = run(rest, |c| c.is_digit(8)).min(3);
            return Some((code(&rest[..digits], 8)?, digits + 1));
        }
        _ => return None,
    };
    Some((simple, 2))
}
