//! Diagnostics in; problems out, with the page's offsets, the trees of an ambiguity, and the fix.

use ll1_grammar::diagnostic::{Diagnostic, Kind, Label};
use ll1_grammar::explain::{Ambiguity, Piece};
use ll1_grammar::model::Grammar;
use ll1_grammar::source::{SourceId, Sources};
use serde_json::{Value, json};

use super::{Picture, base_name, shortened};
use crate::load::{Loaded, Unreadable};
use crate::render::spelling::Spelling;
use crate::workbench::offsets::Offsets;

/// The most problems that are sent. A file of the wrong sort has one on every line.
const MAX_PROBLEMS: usize = 200;

/// The most characters of the text that stand beside a label.
const MAX_EXCERPT: usize = 80;

/// The problems of a grammar that could be read.
pub fn of(loaded: &Loaded) -> Vec<Value> {
    let analysis = &loaded.analysis;
    // There is one conflict for each diagnostic of these kinds, in the same order.
    let mut conflicts = analysis.conflicts.iter();
    list(&loaded.sources, &analysis.diagnostics, |diagnostic| {
        let is_conflict = matches!(
            diagnostic.kind,
            Kind::FirstFirst | Kind::FirstFollow | Kind::LeftRecursion
        );
        let ambiguity = is_conflict.then(|| conflicts.next()?.ambiguity()).flatten();
        ambiguity.map_or_else(Vec::new, |it| trees(&analysis.parser().grammar, it))
    })
}

/// The problems of one that could not.
pub fn of_unreadable(unreadable: &Unreadable) -> Vec<Value> {
    list(&unreadable.sources, &unreadable.diagnostics, |_| Vec::new())
}

/// Errors come first.
fn list(
    sources: &Sources,
    diagnostics: &[Diagnostic],
    mut trees: impl FnMut(&Diagnostic) -> Vec<Value>,
) -> Vec<Value> {
    let offsets = Offsets::new(sources);
    let mut diagnostics: Vec<_> = diagnostics.iter().collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    let problem = |diagnostic: &Diagnostic| {
        let labels = [&diagnostic.primary].into_iter().chain(&diagnostic.related);
        json!({
            "tone": if diagnostic.is_error() { "bad" } else { "warning" },
            "message": diagnostic.message,
            "places": labels.map(|it| place(sources, &offsets, it)).collect::<Value>(),
            "notes": diagnostic.notes,
            "help": diagnostic.help,
            "trees": trees(diagnostic),
            "fix": fix(sources, &offsets, diagnostic).unwrap_or_default(),
        })
    };
    diagnostics
        .into_iter()
        .take(MAX_PROBLEMS)
        .map(problem)
        .collect()
}

fn place(sources: &Sources, offsets: &Offsets, label: &Label) -> Value {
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

fn trees(grammar: &Grammar, ambiguity: &Ambiguity) -> Vec<Value> {
    let spelling = Spelling::new(grammar, "$");
    let readings = ambiguity.trees.iter().zip(ambiguity.rivals);
    let drawn = readings.map(|(tree, rival)| {
        let mut picture = Picture::default();
        for piece in &tree.0 {
            match piece {
                Piece::Open(name) => picture.open(name),
                Piece::Token(token) => picture.token(spelling.token(*token)),
                Piece::Close => picture.close(),
            }
        }
        let caption = format!("Choosing `{}` at the conflict", spelling.production(rival));
        json!({ "caption": caption, "nodes": picture.nodes })
    });
    drawn.collect()
}
