//! Describes each diagnostic for the page: with its offsets, its example, its trees and its fix.

use ll1_explain::layout;
use ll1_syntax::diagnostic::{Diagnostic, Example, Label, Piece, Tree};
use ll1_syntax::source::{SourceId, Sources};
use serde_json::{Value, json};

use super::{Picture, base_name, shortened};
use crate::load::{Loaded, Unreadable};
use crate::workbench::offsets::Offsets;

/// The most problems that are sent. A file of the wrong sort has one on every line.
const MAX_PROBLEMS: usize = 200;

/// The most characters of the text that stand beside a label.
const MAX_EXCERPT: usize = 80;

/// The problems of a grammar that could be read.
pub fn of(loaded: &Loaded) -> Vec<Value> {
    list(&loaded.sources, loaded.diagnostics())
}

/// The problems of one that could not.
pub fn of_unreadable(unreadable: &Unreadable) -> Vec<Value> {
    list(&unreadable.sources, &unreadable.diagnostics)
}

/// Errors come first.
fn list(sources: &Sources, diagnostics: &[Diagnostic]) -> Vec<Value> {
    let offsets = Offsets::new(sources);
    let mut diagnostics: Vec<_> = diagnostics.iter().collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    diagnostics.truncate(MAX_PROBLEMS);
    let problem = |diagnostic| problem(sources, &offsets, diagnostic);
    diagnostics.into_iter().map(problem).collect()
}

/// `notes` and `help` are plain text. `paragraphs` and `advice` say the same, in parts.
fn problem(sources: &Sources, offsets: &Offsets, diagnostic: &Diagnostic) -> Value {
    let Diagnostic {
        evidence, advice, ..
    } = diagnostic;
    let labels = [&diagnostic.primary].into_iter().chain(&diagnostic.related);
    let notes = notes(diagnostic);
    let trees = evidence.verdict.iter().flat_map(|verdict| &verdict.trees);
    let help =
        (diagnostic.help.iter()).map(|text| json!({ "text": text, "listing": advice.listing }));
    let otherwise = (advice.otherwise.iter()).map(|text| json!({ "text": text, "listing": [] }));
    let settings = (advice.settings.iter())
        .map(|setting| json!({ "name": setting.name, "value": setting.value }));
    json!({
        "tone": if diagnostic.is_error() { "bad" } else { "warning" },
        "message": diagnostic.message,
        "places": labels.map(|label| excerpt_of(sources, offsets, label)).collect::<Value>(),
        "notes": notes.iter().map(Note::text).collect::<Value>(),
        "paragraphs": notes.iter().map(Note::paragraph).collect::<Value>(),
        "help": layout::help(diagnostic),
        "advice": help.chain(otherwise).collect::<Value>(),
        "trees": trees.map(tree).collect::<Value>(),
        "cells": evidence.cells.iter().map(|cell| json!([cell.rule, cell.token])).collect::<Value>(),
        "settings": settings.collect::<Value>(),
        "needsTokens": advice.needs_token_form,
        "rejects": advice.rejects,
        "fix": fix(sources, offsets, diagnostic).unwrap_or_default(),
    })
}

enum Note<'a> {
    Prose(&'a str),
    Example(&'a Example),
}

/// The verdict comes without its listing, because the page draws the trees.
fn notes(diagnostic: &Diagnostic) -> Vec<Note<'_>> {
    let evidence = &diagnostic.evidence;
    let mut notes: Vec<_> = diagnostic
        .notes
        .iter()
        .map(|note| Note::Prose(note))
        .collect();
    notes.extend(evidence.example.as_ref().map(Note::Example));
    notes.extend(
        evidence
            .verdict
            .as_ref()
            .map(|verdict| Note::Prose(&verdict.text)),
    );
    notes.extend(evidence.remarks.iter().map(|remark| Note::Prose(remark)));
    notes
}

impl Note<'_> {
    fn text(&self) -> String {
        match *self {
            Self::Prose(text) => text.to_owned(),
            Self::Example(example) => layout::example(example),
        }
    }

    fn paragraph(&self) -> Value {
        match *self {
            Self::Prose(text) => json!({ "text": text, "example": [] }),
            Self::Example(Example {
                heading,
                before,
                continuations,
            }) => {
                let rows = continuations.iter();
                let rows = rows
                    .map(|example| json!({ "before": before, "after": example.after, "choice": example.choice }));
                json!({ "text": heading, "example": rows.collect::<Value>() })
            }
        }
    }
}

fn excerpt_of(sources: &Sources, offsets: &Offsets, label: &Label) -> Value {
    let span = sources.in_file(label.span);
    let (line, column) = sources.line_column(span);
    let mut position = format!("{line}:{column}");
    if span.source != SourceId::default() {
        position = format!("{}:{position}", base_name(&sources.get(span.source).name));
    }
    json!({
        "span": offsets.span(sources, span),
        "position": position,
        "excerpt": shortened(sources.text(span), MAX_EXCERPT),
        "label": label.text,
    })
}

/// The edits, unless one of them is to an included file.
fn fix(sources: &Sources, offsets: &Offsets, diagnostic: &Diagnostic) -> Option<Vec<Value>> {
    let edits = sources.edits_in_files(&diagnostic.fix).into_iter();
    let placed = edits.map(|edit| {
        let [start, end] = offsets.span(sources, edit.span)?;
        Some(json!([start, end, edit.text]))
    });
    placed.collect()
}

fn tree(tree: &Tree) -> Value {
    let mut picture = Picture::default();
    for piece in &tree.pieces {
        match piece {
            Piece::Open(name) => picture.open(name),
            Piece::Leaf(name) => picture.token(name),
            Piece::Close => picture.close(),
        }
    }
    let caption = format!("By {} at the conflict", tree.choice);
    json!({ "caption": caption, "nodes": picture.nodes })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::{self, Includes, Reading};

    fn first_problem(body: &str) -> Value {
        let text = format!("ll1_grammar! {{ {body} }}");
        let loaded = load::from_text("g.rs", &text, &Reading::default(), Includes::Refused);
        of(&loaded.unwrap()).remove(0)
    }

    #[test]
    fn two_derivations_of_one_tree_are_not_called_two_trees() {
        let same = first_problem("S -> P<a> | P<b>; P<T> -> x | y T;");
        let notes = same["notes"].to_string();
        assert!(
            notes.contains("two derivations") && !notes.contains("two trees"),
            "{notes}"
        );
        assert_eq!(same["trees"], json!([]));

        let different = first_problem("S -> A | B; A -> x; B -> x;");
        assert!(different["notes"].to_string().contains("`x` has two trees"));
        assert_eq!(different["trees"].as_array().unwrap().len(), 2);
    }
}
