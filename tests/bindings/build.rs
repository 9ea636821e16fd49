//! Writes an `ll1_grammar!` call and a test for each of the first random grammars that have no error.
//!
//! `LL1_SEED` and `LL1_GRAMMARS` choose other grammars, or more, for a longer search.

mod generator {
    pub mod code;
    pub mod random;
}

use std::path::Path;
use std::{env, fs};

use ll1_analysis::analysis::Analysis;
use ll1_analysis::model::outline::Finder;
use ll1_analysis::table::Class;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};

use self::generator::code;
use self::generator::random::Grammar;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (first, count) = (setting("LL1_SEED", 0)?, setting("LL1_GRAMMARS", 30)?);
    let code: String = (first..).filter_map(module).take(count as usize).collect();
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("grammars.rs"),
        code,
    )?)
}

fn setting(name: &str, default: u64) -> Result<u64, std::num::ParseIntError> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(Ok(default), |value| value.parse())
}

fn module(seed: u64) -> Option<String> {
    let grammar = Grammar::random(seed);
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut sentences: Vec<_> = (0..60).filter_map(|_| grammar.sentence(&mut rng)).collect();
    sentences.sort_unstable();
    sentences.dedup();
    let text = code::grammar(&grammar);
    if sentences.len() < 12 || !is_sound_and_hard(&text) {
        return None;
    }
    let readers = code::readers(&grammar, text.matches("T<").count() > 1);
    Some(format!(
        "#[allow(deprecated, clippy::all)]
        mod seed_{seed} {{
            use super::*;
            ll1::ll1_grammar! {{ {text} }}
            {readers}
            #[test]
            fn fields_are_what_actions_get() {{ compare!({seed}, &{sentences:?}); }}
        }}\n"
    ))
}

/// Whether `text` has no error, and yet is not LL(1) as written.
fn is_sound_and_hard(text: &str) -> bool {
    let mut sources = Sources::default();
    let body = Span::new(sources.add("", text), 0..text.len());
    let reading = ll1_syntax::read::read(&sources, body, &Settings::default(), &[]);
    assert!(
        reading.diagnostics.is_empty(),
        "{text}: {:?}",
        reading.diagnostics
    );
    let analysis = Analysis::new(&reading.syntax, &sources);
    analysis.written.class() == Class::NotLl1
        && !analysis.has_errors()
        && has_views(&analysis, &sources)
}

/// Whether the children of each alternative show its fields. Otherwise the macro refuses views.
fn has_views(analysis: &Analysis, sources: &Sources) -> bool {
    let grammar = &analysis.written.grammar;
    let mut finder = Finder::new(grammar, sources);
    let mut outlines = grammar.outlines.iter();
    outlines.all(|outline| finder.variant(&[outline], true).1[0].is_ok())
}
