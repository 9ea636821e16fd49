//! A diagnostic in; all that it has to say, as the text of one rustc message, out.

use std::iter::once;

use ll1_syntax::diagnostic::{Diagnostic, Label};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::SourceId;

use super::excerpt::{excerpt, visible};
use crate::input::{Input, Place};

/// Symbols quoted from the token form are cut to this many characters.
const MAX_QUOTED: usize = 50;

/// The heading, the places, the notes and the help, each on lines of its own.
pub fn message(input: &Input, diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    let labels = once(&diagnostic.primary).chain(&diagnostic.related);
    let (mut in_tokens, in_text): (Vec<&Label>, Vec<&Label>) =
        labels.partition(|label| label.span.source == SourceId::default());
    lines.extend(excerpt(input, &in_text, &diagnostic.primary));
    in_tokens.retain(|label| !label.text.is_empty() || label.span != diagnostic.primary.span);
    in_tokens.order_by(|label| label.span);
    // rustc gives the primary place itself; it is repeated only to tell it from others.
    let with_place = !diagnostic.related.is_empty();
    lines.extend(in_tokens.iter().map(|it| quotation(input, it, with_place)));
    lines.extend(diagnostic.notes.iter().map(|note| headed("note", note)));
    lines.extend(diagnostic.help.iter().map(|help| headed("help", help)));
    let text = lines.join("\n");
    let lines: Vec<String> = text.lines().map(|line| visible(line.trim_end())).collect();
    lines.join("\n")
}

/// The symbols under `label`, then their place, then what it says of them.
fn quotation(input: &Input, label: &Label, with_place: bool) -> String {
    let words: Vec<&str> = input.sources.text(label.span).split_whitespace().collect();
    let mut quoted = words.join(" ");
    if let Some((cut, _)) = quoted.char_indices().nth(MAX_QUOTED) {
        quoted.replace_range(cut.., "…");
    }
    let place = match input.place(label.span).filter(|_| with_place) {
        Some(Place { file, line, column }) => format!(" at {file}:{line}:{column}"),
        None => String::new(),
    };
    let colon = if label.text.is_empty() { "" } else { ": " };
    format!("  `{quoted}`{place}{colon}{}", label.text)
}

/// `text` after `heading`, with its later lines set under its first.
fn headed(heading: &str, text: &str) -> String {
    let indent = format!("\n{:width$}", "", width = heading.len() + 2);
    format!("{heading}: {}", text.replace('\n', &indent))
}
