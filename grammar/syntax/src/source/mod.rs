//! The texts that a grammar was read from, and spans in them.

mod origin;

use std::ops::Range;

use self::origin::Origin;
pub use origin::{Edit, Quoting};

/// Names one text among [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(u32);

/// A range of bytes in one source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The text that the offsets index.
    pub source: SourceId,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The bytes `range` of `source`.
    pub fn new(source: SourceId, range: Range<usize>) -> Self {
        Self {
            source,
            start: range.start,
            end: range.end,
        }
    }

    /// From the start of this span to the end of `last`, if they share a source.
    #[must_use]
    pub fn to(self, last: Self) -> Self {
        if self.source == last.source {
            Self {
                end: last.end.max(self.end),
                ..self
            }
        } else {
            self
        }
    }

    /// The offsets as a range.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether `inner` lies wholly within this span.
    pub fn contains(self, inner: Self) -> bool {
        self.source == inner.source && self.start <= inner.start && inner.end <= self.end
    }
}

/// One text: a file, a string literal, or a macro's input.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name to show in messages, usually a path.
    pub name: String,
    /// The decoded text.
    pub text: String,
}

/// Every text of one grammar.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<(Source, Origin)>);

impl Sources {
    /// Adds a text. The first one gets `SourceId::default()`.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> SourceId {
        let (name, text) = (name.into(), text.into());
        self.push(Source { name, text }, Origin::Given)
    }

    fn push(&mut self, source: Source, origin: Origin) -> SourceId {
        self.0.push((source, origin));
        SourceId(self.0.len() as u32 - 1)
    }

    /// The source named by `id`.
    pub fn get(&self, id: SourceId) -> &Source {
        &self.0[id.0 as usize].0
    }

    /// The text under `span`.
    pub fn text(&self, span: Span) -> &str {
        &self.get(span.source).text[span.range()]
    }

    /// The line and column where `span` starts, from 1, in characters. LF, CRLF and CR end a line.
    /// Within a string literal, they are those of the enclosing file.
    pub fn line_column(&self, span: Span) -> (usize, usize) {
        let span = self.in_file(span);
        let before = &self.get(span.source).text[..span.start];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        (
            breaks + 1,
            line.trim_start_matches('\u{feff}').chars().count() + 1,
        )
    }
}
