//! Diagnostics in; problems out, with the page's offsets, the trees of an ambiguity, and the fix.

use ll1_analysis::model::{Symbol, TokenId};
use ll1_explain::check::Conflict;
use ll1_explain::evidence::{Ambiguity, Excerpt, Piece};
use ll1_syntax::diagnostic::{Diagnostic, Kind, Label};
use ll1_syntax::source::{SourceId, Sources};
use serde_json::{Value, json};

use super::{Picture, base_name, shortened};
use crate::load::{Loaded, Unreadable};
use crate::render::spelling::{DEFAULT_WINDOW, Spelling, or_epsilon};
use crate::workbench::offsets::Offsets;

/// The most problems that are sent. A file of the wrong sort has one on every line.
const MAX_PROBLEMS: usize = 200;

/// The most characters of the text that stand beside a label.
const MAX_EXCERPT: usize = 80;

/// What the help says if the fix cannot be written in the grammar's own notation.
const IN_TOKENS: &str = "in the token form";

/// How the note that gives two trees begins.
const AMBIGUOUS: &str = "the grammar is ambiguous";

/// The problems of a grammar that could be read.
pub fn of(loaded: &Loaded) -> Vec<Value> {
    let analysis = &loaded.analysis;
    let spelling = Spelling::new(&analysis.parser().grammar, "$");
    // There is one conflict for each diagnostic of these kinds, in the same order.
    let mut conflicts = analysis.conflicts.iter();
    list(&loaded.sources, &analysis.diagnostics, |diagnostic| {
        let conflict = is_conflict(diagnostic).then(|| conflicts.next()).flatten();
        let mut notes = diagnostic.notes.clone();
        let Some(conflict) = conflict else {
            return (notes, Vec::new());
        };
        let Some(ambiguity) = conflict.ambiguity() else {
            // The message of any other conflict has its example already.
            let is_cycle = diagnostic.kind == Kind::LeftRecursion;
            notes.extend(is_cycle.then(|| example(&spelling, conflict)).flatten());
            return (notes, Vec::new());
        };
        // The pictures take the place of the trees in brackets.
        notes.retain(|note| !note.starts_with(AMBIGUOUS));
        let sentence = or_epsilon(sentence(&spelling, &ambiguity.sentence));
        notes.push(format!("{AMBIGUOUS}: `{sentence}` has two trees"));
        (notes, trees(&spelling, ambiguity))
    })
}

/// The problems of one that could not.
pub fn of_unreadable(unreadable: &Unreadable) -> Vec<Value> {
    let plain = |diagnostic: &Diagnostic| (diagnostic.notes.clone(), Vec::new());
    list(&unreadable.sources, &unreadable.diagnostics, plain)
}

fn is_conflict(diagnostic: &Diagnostic) -> bool {
    use Kind::{FirstFirst, FirstFollow, LeftRecursion};
    matches!(diagnostic.kind, FirstFirst | FirstFollow | LeftRecursion)
}

/// Errors come first. `explain` gives a diagnostic's notes and trees.
fn list(
    sources: &Sources,
    diagnostics: &[Diagnostic],
    mut explain: impl FnMut(&Diagnostic) -> (Vec<String>, Vec<Value>),
) -> Vec<Value> {
    let offsets = Offsets::new(sources);
    let mut diagnostics: Vec<_> = diagnostics.iter().collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    diagnostics.truncate(MAX_PROBLEMS);
    let problem = |diagnostic: &Diagnostic| {
        let labels = [&diagnostic.primary].into_iter().chain(&diagnostic.related);
        let (notes, trees) = explain(diagnostic);
        json!({
            "tone": if diagnostic.is_error() { "bad" } else { "warning" },
            "message": diagnostic.message,
            "places": labels.map(|it| place(sources, &offsets, it)).collect::<Value>(),
            "notes": notes,
            "help": diagnostic.help,
            "trees": trees,
            "needsTokens": is_conflict(diagnostic)
                && diagnostic.help.as_ref().is_some_and(|it| it.replace('\n', " ").contains(IN_TOKENS)),
            "fix": fix(sources, &offsets, diagnostic).unwrap_or_default(),
        })
    };
    diagnostics.into_iter().map(problem).collect()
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

/// A sentence for each rival, laid out as the notes of diagnostics are.
fn example(spelling: &Spelling<'_>, conflict: &Conflict) -> Option<String> {
    let example = conflict.example.as_ref()?;
    let before = example.before.tokens.iter().rev();
    let before = spelling.window_back(before.map(|&it| Symbol::Token(it)), DEFAULT_WINDOW);
    let input = |after: &Excerpt| format!("{before} • {}", sentence(spelling, &after.tokens));
    let inputs: Vec<_> = example.after.iter().map(input).collect();
    let width = inputs.iter().map(|it| it.trim().chars().count()).max()?;
    let mut note = "at • the parser must choose, but the next token is the same".to_owned();
    for (input, &rival) in inputs.iter().zip(&conflict.productions) {
        let (input, rival) = (input.trim(), spelling.production(rival));
        note += &format!("\n    {input:width$}    by `{rival}`");
    }
    Some(note)
}

fn sentence(spelling: &Spelling<'_>, tokens: &[TokenId]) -> String {
    spelling.window(tokens.iter().map(|&it| Symbol::Token(it)), DEFAULT_WINDOW)
}

fn trees(spelling: &Spelling<'_>, ambiguity: &Ambiguity) -> Vec<Value> {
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
