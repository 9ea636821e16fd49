//! What the `reader` and `analysis` targets share.

use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};

/// Reads `grammar` as text, and in the token form.
pub fn read(grammar: &str) -> (Sources, [(Syntax, Vec<Diagnostic>); 2]) {
    let (mut sources, settings) = (Sources::default(), Settings::default());
    let source = sources.add("grammar", grammar);
    let as_text = ll1_text::read::read(&sources, source, &settings);
    let body = Span::new(source, 0..grammar.len());
    let as_tokens =
        ll1_text::include::read(&mut sources, body, &settings, &mut |_| Err(String::new()));
    (sources, [as_text, as_tokens])
}

/// Panics on a place that is outside its text, or that splits a character.
pub fn check_places(diagnostics: &[Diagnostic], sources: &Sources) {
    for diagnostic in diagnostics {
        for label in diagnostic.related.iter().chain([&diagnostic.primary]) {
            let text = &sources.get(label.span.source).text;
            assert!(text.get(label.span.range()).is_some(), "{diagnostic:?}");
        }
    }
}
