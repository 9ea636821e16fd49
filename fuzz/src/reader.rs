//! Any text, read in both forms, gives rules or an error, and never a panic or a hang.

#![no_main]

use ll1_grammar::diagnostic::Diagnostic;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (sources, readings) = ll1_fuzz::read(text);
    for (syntax, diagnostics) in readings {
        ll1_fuzz::check_places(&diagnostics, &sources);
        assert!(!syntax.rules.is_empty() || diagnostics.iter().any(Diagnostic::is_error));
    }
});
