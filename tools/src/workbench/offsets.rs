//! Turns spans of a grammar into the offsets that JavaScript uses.

use ll1_syntax::source::{SourceId, Sources, Span};

/// Positions in a grammar's own text, which the page holds [with line feeds](with_line_feeds).
pub struct Offsets {
    /// For each byte offset, the number of UTF-16 units before it.
    units: Vec<u32>,
}

impl Offsets {
    /// For the first of `sources`.
    pub fn new(sources: &Sources) -> Self {
        let text = &sources.get(SourceId::default()).text;
        let mut units = Vec::with_capacity(text.len() + 1);
        let mut total = 0;
        for (at, character) in text.char_indices() {
            units.resize(at + character.len_utf8(), total);
            if !text[at..].starts_with("\r\n") {
                total += character.len_utf16() as u32;
            }
        }
        units.push(total);
        Self { units }
    }

    /// The start and end of a span, unless it lies in an included file.
    pub fn span(&self, sources: &Sources, span: Span) -> Option<[u32; 2]> {
        let Span { source, start, end } = sources.in_file(span);
        let at = |offset| self.units.get(offset).copied();
        (source == SourceId::default()).then_some([at(start)?, at(end)?])
    }
}

/// `text` as a textarea holds it: every line ends in LF.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
