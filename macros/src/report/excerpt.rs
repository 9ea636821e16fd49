//! Draws the lines of a string or an included file, underlined as rustc would.

use std::ops::Range;

use ll1_explain::layout;
use ll1_syntax::diagnostic::Label;
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use crate::input::{Input, Position};

/// How many characters of a line are shown before an underline, and from its start on.
const MAX_BEFORE: usize = 60;
const MAX_FROM: usize = 80;

/// The lines that show `labels`. `primary` is marked with `^`, and the others with `-`.
pub fn excerpt(input: &Input, labels: &[&Label], primary: &Label) -> Vec<String> {
    let mut labels = labels.to_vec();
    labels.order_by(|label| {
        (
            label.span.source != primary.span.source,
            label.span.source,
            label.span.start,
        )
    });
    let mut marks: Vec<Mark> = Vec::new();
    for label in labels {
        let shown = marks.last().map(|mark| mark.shown);
        marks.push(Mark::new(input, label, std::ptr::eq(label, primary), shown));
    }
    let numbers = marks.iter().map(|mark| mark.number().len());
    let gutter = " ".repeat(numbers.max().unwrap_or(0));

    let mut lines = Vec::new();
    for file in marks.chunk_by(|a, b| a.shown.source == b.shown.source) {
        let first = file.iter().find(|mark| mark.is_primary).unwrap_or(&file[0]);
        if let Some(Position { file, line, column }) = &first.position {
            lines.push(format!("{gutter}--> {file}:{line}:{column}"));
        }
        for row in file.chunk_by(|a, b| a.shown == b.shown) {
            let (number, width) = (row[0].number(), gutter.len());
            lines.push(format!("{number:>width$} | {}", row[0].line));
            lines.extend(row.iter().map(|mark| format!("{gutter} | {}", mark.under)));
        }
    }
    lines
}

/// `text` with each tab as spaces, and each character that would upset a terminal replaced.
pub fn visible(text: &str) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let text = text.replace('\t', "    ").replace('\u{feff}', "");
    text.replace(is_hidden, "\u{fffd}")
}

/// One label, drawn.
struct Mark {
    /// The part of the source that `line` shows.
    shown: Span,
    line: String,
    under: String,
    position: Option<Position>,
    is_primary: bool,
}

impl Mark {
    /// A label within the part of a long line that is already `shown` is drawn under that part.
    fn new(input: &Input, label: &Label, is_primary: bool, shown: Option<Span>) -> Self {
        let span = label.span;
        let text = input.sources.get(span.source).text.as_str();
        let whole = line_around(text, span.start);
        let before = text[whole.start..span.start].char_indices();
        let fits = text[whole.clone()].chars().nth(MAX_FROM).is_none();
        let start = match before.rev().nth(MAX_BEFORE).filter(|_| !fits) {
            Some((cut, _)) => whole.start + cut,
            None => whole.start,
        };
        let end = match text[span.start..whole.end].char_indices().nth(MAX_FROM) {
            Some((cut, _)) => span.start + cut,
            None => whole.end,
        };
        let shown = shown.filter(|range| range.contains(span));
        let Range { start, end } = shown.map_or(start..end, Span::range);
        let ellipsis = |is_cut| if is_cut { "…" } else { "" };
        let (opening, closing) = (ellipsis(start > whole.start), ellipsis(end < whole.end));
        let indent = width(opening) + width(&text[start..span.start]);
        let length = width(&text[span.start..span.end.min(end)]).max(1);
        let underline = if is_primary { "^" } else { "-" }.repeat(length);
        Self {
            shown: Span::new(span.source, start..end),
            line: format!("{opening}{}{closing}", &text[start..end]),
            under: format!("{}{underline} {}", " ".repeat(indent), label.text),
            position: input.position(span),
            is_primary,
        }
    }

    fn number(&self) -> String {
        let position = self.position.as_ref();
        position.map_or(String::new(), |position| position.line.to_string())
    }
}

fn line_around(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let length = text[at..].find(['\n', '\r']);
    start..length.map_or(text.len(), |length| at + length)
}

/// The columns that `text` takes once it is [`visible`].
fn width(text: &str) -> usize {
    layout::width(&visible(text))
}
