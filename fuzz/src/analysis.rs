//! Whatever the readers give is analysed with no panic or hang: the macro goes on even with a
//! grammar that it could read only in part. What follows a NUL is input for a sound grammar.

#![no_main]

use ll1_analysis::analysis::Analysis;
use ll1_analysis::encode::Encoded;
use ll1_runtime::machine::{Machine, NoGuards, Text};
use ll1_runtime::tree::Builder;
use ll1_syntax::diagnostic::Diagnostic;

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (grammar, input) = data.split_once('\0').unwrap_or((data, ""));
    let (sources, readings) = ll1_fuzz::read(grammar);
    for (syntax, diagnostics) in readings {
        let analysis = Analysis::new(&syntax, &sources);
        ll1_fuzz::check_places(
            &ll1_explain::diagnostics(&syntax, &sources, &analysis),
            &sources,
        );
        if !analysis.has_errors() && !diagnostics.iter().any(Diagnostic::is_error) {
            run(&Encoded::new(&analysis), input);
        }
    }
});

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
    let errors = machine().recover(&mut builder);
    assert_eq!(errors.is_empty(), machine().check().is_ok());
    let tree = builder.finish::<usize>(input, &tables).unwrap();
    let leaves: String = tree.root().leaves().map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, input);
}
