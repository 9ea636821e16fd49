//! Picks out the random grammars from which a parser can be made.

use ll1_analysis::analysis::Analysis;
use ll1_oracle::natural::Natural;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};

/// A grammar that has been read and analysed.
pub struct Analysed {
    pub analysis: Analysis,
    #[allow(dead_code, reason = "the build script has no use for it")]
    pub sources: Sources,
}

impl Analysed {
    /// `text` is in the token form.
    pub fn new(text: &str) -> Self {
        let mut sources = Sources::default();
        let body = Span::new(sources.add("", text), 0..text.len());
        let no_files = &mut |_: &str| Err(String::new());
        let (syntax, errors) =
            ll1_text::include::read(&mut sources, body, &Settings::default(), no_files);
        assert!(
            errors.iter().all(|error| !error.is_error()),
            "{text}{errors:?}"
        );
        let analysis = Analysis::new(&syntax, &sources);
        Self { analysis, sources }
    }

    /// `None` unless all the rules of `grammar` are of use, and its `text` has no error and
    /// draws no warning from the analysis.
    pub fn if_sound(grammar: &Natural, text: &str) -> Option<Self> {
        if grammar.plain.tokens.len() < 2 || !grammar.plain.is_reduced() {
            return None;
        }
        let analysed = Self::new(text);
        let is_sound = analysed.analysis.diagnostics.is_empty() && !analysed.analysis.has_errors();
        is_sound.then_some(analysed)
    }
}

/// The number in the environment variable `name`.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}
