//! What `ll1 fix` makes of the grammar, and the text to put in the editor.

use ll1_syntax::Style;
use ll1_syntax::read::find_calls;
use ll1_syntax::source::{Source, SourceId};

use serde_json::{Value, json};

use super::view::tally;
use super::{Subject, headline};
use crate::failure::Failure;
use crate::fix::{self, Fixed};
use crate::load::{self, Includes, Loaded};
use crate::print;

/// The grammar before and after.
pub fn rewritten(subject: &Subject) -> Result<Value, String> {
    let given = &subject.loaded;
    let fixed = Fixed::new(given, true).map_err(|error| headline(&Failure::from(error).text))?;
    let (tone, summary) = match (fixed.changed, fixed.loaded.errors().count()) {
        (false, 0) => ("good", "The grammar needs no rewriting.".to_owned()),
        (true, 0) => (
            "good",
            "The rewritten grammar has the same language, and no conflict.".to_owned(),
        ),
        (false, _) => ("warning", "Rewriting cannot fix this grammar.".to_owned()),
        (true, _) => {
            let errors = tally(fixed.loaded.errors());
            (
                "warning",
                format!("This is the best equivalent found, but it still has {errors}."),
            )
        }
    };
    Ok(json!({
        "tone": tone,
        "summary": summary,
        "notes": fixed.notes,
        "before": print::grammar(&given.syntax, &given.syntax.style, &given.sources),
        "after": fixed.text,
        "text": fixed.changed.then(|| replacement(subject, &fixed)),
        "steps": fixed.steps,
    }))
}

/// The editor's whole new text, if one is found that reads back as the rewritten grammar. In a Rust
/// file only the inside of the macro call changes.
fn replacement(subject: &Subject, fixed: &Fixed) -> Option<String> {
    let (sources, file) = (&subject.loaded.sources, SourceId::default());
    let Source { name, text, .. } = sources.get(file);
    let span = sources.in_file(subject.loaded.syntax.rules.first()?.name.span);
    let calls = find_calls(sources, file);
    let candidates = match calls.iter().find(|body| body.contains(span)) {
        Some(body) => {
            let inside =
                print::grammar(&fixed.loaded.syntax, &Style::rust(), &fixed.loaded.sources);
            vec![format!(
                "{}\n{inside}{}",
                &text[..body.start],
                &text[body.end..]
            )]
        }
        None if calls.is_empty() => vec![fixed.text.clone(), fix::rust(&fixed.loaded)],
        None => Vec::new(),
    };
    // Rust cannot spell `E'`, so names may differ.
    let shape = |loaded: &Loaded| {
        let grammar = &loaded.analysis.written.grammar;
        let lengths = grammar
            .productions
            .values()
            .map(|production| production.symbols.len());
        let counts = (
            grammar.tokens.len(),
            loaded.syntax.tokens.len(),
            loaded.errors().count(),
        );
        (lengths.collect::<Vec<_>>(), counts)
    };
    candidates.into_iter().find(|text| {
        let again = load::from_text(name, text, &subject.flags.reading, Includes::Refused);
        again.is_ok_and(|again| shape(&again) == shape(&fixed.loaded))
    })
}
