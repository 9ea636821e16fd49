//! A source in; the same text with its typography made plain out, and the way back to places in it.
//!
//! Line ends become LF, invisible marks become blanks, and full-width and curly punctuation becomes
//! ASCII. The readers work on offsets into the plain text.

use std::ops::Range;

use ll1_syntax::source::{SourceId, Span};

/// No quoted terminal, angle name or character class is longer than this many bytes. The bound
/// keeps the search for a closing mark from taking quadratic time.
pub const MAX_SYMBOL: usize = 1000;

pub(super) struct Page<'a> {
    pub text: String,
    source: SourceId,
    original: &'a str,
    /// For each byte of `text`, and its end, the offset in `original`.
    offsets: Vec<usize>,
}

impl<'a> Page<'a> {
    pub fn new(source: SourceId, original: &'a str) -> Self {
        let mut text = String::with_capacity(original.len());
        let mut offsets = Vec::with_capacity(original.len() + 1);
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
        Self {
            text,
            source,
            original,
            offsets,
        }
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(
            self.source,
            self.offsets[range.start]..self.offsets[range.end],
        )
    }

    pub fn original(&self) -> &'a str {
        self.original
    }

    /// The text under `range` as the user typed it.
    pub fn typed(&self, range: Range<usize>) -> &'a str {
        &self.original[self.span(range).range()]
    }

    /// Where the quotation that opens at `open` closes, on the same line. A straight quote is closed
    /// only by a straight one, so that a curly quote can itself be quoted.
    pub fn closing_quote(&self, open: usize, escapes: Escapes) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let is_straight = |at: usize| self.original.as_bytes()[self.offsets[at]].is_ascii();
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

/// Turns `range` into blanks, keeping its line ends and every offset.
pub(super) fn blank(text: &mut String, range: Range<usize>) {
    let bytes = text[range.clone()].bytes();
    let blanks: String = bytes.map(|b| if b == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(range, &blanks);
}

/// `range` without the blanks at its ends.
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
pub(super) fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The contents of a quotation with its escapes undone. An unknown escape stands for itself.
pub(super) fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(first) = text.chars().next() {
        let (c, length) = escape(text).unwrap_or((first, first.len_utf8()));
        plain.push(c);
        text = &text[length..];
    }
    plain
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
        'u' => return Some((code(rest.get(1..5)?, 16)?, 6)),
        'x' => return Some((code(rest.get(1..3)?, 16)?, 4)),
        '0'..='7' => {
            let digits = run(rest, |c| c.is_digit(8)).min(3);
            return Some((code(&rest[..digits], 8)?, digits + 1));
        }
        _ => return None,
    };
    Some((simple, 2))
}
