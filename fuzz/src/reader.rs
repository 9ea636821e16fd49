//! Any text is read in both forms. It gives a grammar or errors, and never a panic or a hang.
//! What follows a NUL is input for the grammar, if that has a parser.

#![no_main]

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::encode::Encoded;
use ll1_grammar::read::{rust, text};
use ll1_grammar::source::{Sources, Span};
use ll1_grammar::syntax::Syntax;
use ll1_runtime::machine::{Machine, NoGuards, Text};
use ll1_runtime::tree::Builder;

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (grammar, input) = data.split_once('\0').unwrap_or((data, ""));
    let (mut sources, settings) = (Sources::default(), text::Settings::default());
    let source = sources.add("grammar", grammar);
    analyse(text::read(&sources, source, &settings), &sources, input);

    let body = Span::new(source, 0..grammar.len());
    let read = rust::read(&mut sources, body, &settings, &mut |_| Err(String::new()));
    analyse(read, &sources, input);
});

/// The macro analyses even a grammar that it could read only in part.
fn analyse((syntax, mut diagnostics): (Syntax, Vec<Diagnostic>), sources: &Sources, input: &str) {
    let analysis = Analysis::new(&syntax, sources);
    diagnostics.extend(analysis.diagnostics.iter().cloned());
    for diagnostic in &diagnostics {
        for label in diagnostic.related.iter().chain([&diagnostic.primary]) {
            // It panics on a span that is outside the text, or that splits a character.
            let _ = sources.text(label.span);
        }
    }
    let has_own_code = syntax.tokens.iter().any(|token| token.then.is_some());
    if !diagnostics.iter().any(Diagnostic::is_error) && !has_own_code {
        run(&Encoded::new(&analysis), input);
    }
}

fn run(encoded: &Encoded, input: &str) {
    let tables = encoded.tables();
    let Some(scanner) = tables.scanner() else {
        return;
    };
    let machine = || {
        let source = Text::new(scanner, &[], input);
        Machine::new(tables, tables.entries().get(0) as u16, source, NoGuards)
    };
    let mut builder = Builder::for_text(input).unwrap();
    let faults = machine().recover(&mut builder);
    assert_eq!(faults.is_empty(), machine().check().is_ok());
    let tree = builder.finish::<usize>(input, &tables).unwrap();
    let leaves: String = tree.root().leaves().map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, input);
}
