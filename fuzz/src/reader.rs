//! Any text is read in both forms with no panic or hang. As text, it gives rules or an error.

#![no_main]

use ll1_syntax::diagnostic::Diagnostic;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (sources, [(syntax, in_text), (_, in_tokens)]) = ll1_fuzz::read(text);
    ll1_fuzz::check_places(&in_text, &sources);
    ll1_fuzz::check_places(&in_tokens, &sources);
    assert!(!syntax.rules.is_empty() || in_text.iter().any(Diagnostic::is_error));
});
