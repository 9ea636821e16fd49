//! Texts that another text holds or names: spans and edits in them, as seen from outside.

use super::{Source, SourceId, Sources, Span};
use crate::collect::CollectVec;
use crate::order::OrderBy;

/// How a source came to be read.
#[derive(Clone, Debug)]
pub enum Origin {
    /// A front end handed it over.
    Given,
    /// It is the contents of the string literal here.
    Quoted(Span, Quoting),
    /// It is a text that an `include` names by the path here.
    Included(Span),
    /// It is in the token form, and is read in place of the `include` with the path here.
    TokenForm(Span),
}

/// How a text is written as a Rust string literal.
#[derive(Clone, Debug)]
pub struct Quoting {
    /// How many `#` it has on each side, if it is raw.
    pub hashes: Option<usize>,
    /// An offset in the text with the same position in the literal: at the start, and after each
    /// escape.
    pub offsets: Vec<(usize, usize)>,
}

/// A replacement for part of a source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The text to take out; empty for an insertion.
    pub span: Span,
    /// The text to put in.
    pub text: String,
}

impl Sources {
    /// Adds `text`, the contents of the string at `literal`.
    pub fn add_quoted(&mut self, text: String, literal: Span, quoting: Quoting) -> SourceId {
        let name = self.get(literal.source).name.clone();
        self.push(Source { name, text }, Origin::Quoted(literal, quoting))
    }

    /// Adds the `file` that the literal at `path` names.
    pub fn add_included(&mut self, file: Source, path: Span) -> SourceId {
        self.push(file, Origin::Included(path))
    }

    /// As [`add_included`](Self::add_included), for a file in the token form.
    pub fn add_token_form(&mut self, file: Source, path: Span) -> SourceId {
        self.push(file, Origin::TokenForm(path))
    }

    /// The string literal that holds or names `source`, if one does. Where includes nest, it is the
    /// outermost.
    pub fn literal(&self, mut source: SourceId) -> Option<Span> {
        let mut literal = None;
        while let Origin::Quoted(span, _) | Origin::Included(span) | Origin::TokenForm(span) =
            *self.origin(source)
        {
            (literal, source) = (Some(span), span.source);
        }
        literal
    }

    /// The source that `source` counts as written in: itself, unless it is an included file in the
    /// token form.
    pub fn home(&self, mut source: SourceId) -> SourceId {
        while let Origin::TokenForm(path) = self.origin(source) {
            source = path.source;
        }
        source
    }

    /// The same span in a whole file: a span within a string moves to the text around the string.
    pub fn in_file(&self, span: Span) -> Span {
        let Origin::Quoted(literal, Quoting { offsets, .. }) = self.origin(span.source) else {
            return span;
        };
        let in_literal = |at: usize| {
            let (inner, outer) = offsets[offsets.partition_point(|&(inner, _)| inner <= at) - 1];
            literal.start + outer + (at - inner)
        };
        Span::new(literal.source, in_literal(span.start)..in_literal(span.end))
    }

    /// The same edits to whole files, in order of position. New text within a string is escaped,
    /// and a raw string gains as many `#` as it then needs.
    pub fn edits_in_files(&self, edits: &[Edit]) -> Vec<Edit> {
        let mut moved = Vec::new();
        let mut widened = Vec::new();
        for Edit { span, text } in edits {
            let mut text = text.clone();
            if let Origin::Quoted(literal, quoting) = self.origin(span.source) {
                match quoting.hashes {
                    None => text = text.replace('\\', "\\\\").replace('"', "\\\""),
                    Some(_) if widened.contains(literal) => {}
                    Some(hashes) => {
                        let needed = hashes_needed(&self.edited(span.source, edits));
                        moved.extend(widen(*literal, needed.saturating_sub(hashes)));
                        widened.push(*literal);
                    }
                }
            }
            let span = self.in_file(*span);
            moved.push(Edit { span, text });
        }
        moved.order_by(|edit| edit.span);
        moved
    }

    /// The text of `source` after those of `edits` that concern it, which must not overlap.
    pub fn edited(&self, source: SourceId, edits: &[Edit]) -> String {
        let mut edits = edits
            .iter()
            .filter(|edit| edit.span.source == source)
            .collect_vec();
        edits.order_by(|edit| edit.span);
        let mut text = self.get(source).text.clone();
        for edit in edits.into_iter().rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        text
    }

    fn origin(&self, source: SourceId) -> &Origin {
        &self.0[source.0 as usize].1
    }
}

fn hashes_needed(text: &str) -> usize {
    let after_quotes = text.split('"').skip(1);
    let needed = after_quotes.map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
    needed.max().unwrap_or(0)
}

/// The edits that put `more` of `#` on each side of the raw string at `literal`.
fn widen(literal: Span, more: usize) -> impl Iterator<Item = Edit> {
    let ends = [literal.start + 1, literal.end].into_iter();
    ends.filter(move |_| more > 0).map(move |at| Edit {
        span: Span::new(literal.source, at..at),
        text: "#".repeat(more),
    })
}
