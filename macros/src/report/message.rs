//! Writes all that a diagnostic has to say as the text of one rustc message.

use ll1_explain::layout;
use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::{Diagnostic, Label};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::SourceId;

use super::excerpt::{excerpt, visible};
use crate::input::{Input, Position};

/// Symbols quoted from the token form are cut to this many characters.
const MAX_QUOTED: usize = 50;

/// The heading, the labels, the notes and the help, each on lines of its own.
pub fn message(input: &Input, diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    let (mut in_tokens, mut in_text) = (Vec::new(), Vec::new());
    let mut labels = vec![&diagnostic.primary];
    labels.extend(&diagnostic.related);
    for label in labels {
        if label.span.source != SourceId::default() {
            in_text.push(label);
        } else if !label.text.is_empty() || label.span != diagnostic.primary.span {
            in_tokens.push(label);
        }
    }
    lines.extend(excerpt(input, &in_text, &diagnostic.primary));
    in_tokens.order_by(|label| label.span);
    // rustc gives the primary position itself; it is repeated only to tell it from others.
    let with_position = !diagnostic.related.is_empty();
    for label in in_tokens {
        lines.push(quotation(input, label, with_position));
    }
    for note in layout::notes(diagnostic) {
        lines.push(headed("note", &note));
    }
    if let Some(help) = layout::help(diagnostic) {
        lines.push(headed("help", &help));
    }
    let mut shown = Vec::new();
    for line in lines.join("\n").lines() {
        shown.push(visible(line.trim_end()));
    }
    shown.join("\n")
}

/// The symbols under `label`, then their position, then what it says of them.
fn quotation(input: &Input, label: &Label, with_position: bool) -> String {
    let words: Vec<&str> = input
        .sources
        .text(label.span)
        .split_whitespace()
        .collect_vec();
    let mut quoted = words.join(" ");
    if let Some((cut, _)) = quoted.char_indices().nth(MAX_QUOTED) {
        quoted.replace_range(cut.., "…");
    }
    let position = match input.position(label.span).filter(|_| with_position) {
        Some(Position { file, line, column }) => format!(" at {file}:{line}:{column}"),
        None => String::new(),
    };
    let colon = if label.text.is_empty() { "" } else { ": " };
    format!("  `{quoted}`{position}{colon}{}", label.text)
}

/// `text` after `heading`, with its later lines set under its first.
fn headed(heading: &str, text: &str) -> String {
    let indent = format!("\n{:width$}", "", width = heading.len() + 2);
    format!("{heading}: {}", text.replace('\n', &indent))
}
