//! Writes an `ll1_grammar!` call for each of the first random grammars that the analysis accepts.
//!
//! `LL1_SEED` and `LL1_GRAMMARS` choose other grammars, or more, for a longer search.

// `cargo package --workspace` refuses a build dependency on a crate that is never published.
#[path = "../oracle/src/lib.rs"]
#[allow(dead_code, unused_imports)]
mod oracle;

use std::path::Path;
use std::{env, fs};

use ll1_analysis::analysis::Analysis;
use ll1_analysis::table::Class;
use ll1_explain::Explained;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};

use self::oracle::natural::Natural;
use self::oracle::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (first, count) = (
        setting("LL1_SEED", 0)?,
        setting("LL1_GRAMMARS", 80)? as usize,
    );
    let grammars = || {
        let all = (first..).map(|seed| (seed, Natural::random(seed)));
        all.filter(|(_, it)| it.plain.tokens.len() > 1 && it.plain.is_reduced())
    };
    // Most grammars that pass are LL(1) as written, so only some of those are kept.
    let natural = grammars().filter_map(|(seed, grammar)| {
        let mut text = grammar.to_string();
        // The type of a group must be inferred wherever rewriting leaves the group alone.
        if grammar.plain.is_ll1() {
            text = text.replace("): String", ")");
        }
        is_sound(&text, seed.is_multiple_of(4)).then(|| module("natural", seed, &grammar, &text))
    });
    let settled = grammars().filter_map(|(seed, grammar)| {
        let text = settle(&grammar.to_string(), seed)?;
        is_sound(&text, false).then(|| module("settled", seed, &grammar, &text))
    });
    let code: String = natural.take(count).chain(settled.take(count / 2)).collect();
    let path = Path::new(&env::var("OUT_DIR")?).join("grammars.rs");
    Ok(fs::write(path, code)?)
}

fn setting(name: &str, default: u64) -> Result<u64, std::num::ParseIntError> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(Ok(default), |value| value.parse())
}

/// A parser for `text`, and a test that calls the function named `family`.
fn module(family: &str, seed: u64, grammar: &Natural, text: &str) -> String {
    let (form, header) = if grammar.is_typed() {
        ("typed", "struct Parser { log: Log }")
    } else {
        ("untyped", "struct Parser;")
    };
    format!(
        "#[warn(clippy::pedantic)]
        mod {family}_{seed} {{
            #[allow(clippy::wildcard_imports)]
            use super::*;
            ll1::ll1_grammar! {{ {header} {text} }}
            #[test]
            fn agrees() {{ {family}({seed}, answers!({form})); }}
        }}\n"
    )
}

/// `text` with preferences and guards before some alternatives, unless none was added.
fn settle(text: &str, seed: u64) -> Option<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut settled = String::from(if rng.u8(..6) == 0 { "#![greedy] " } else { "" });
    for word in text.split_inclusive(' ') {
        settled += word;
        if matches!(word, "-> " | "| ") {
            settled += match rng.u8(..12) {
                0 | 1 => "#[prefer] ",
                2 => "if(|ahead| ahead.span(1).start % 3 > 0) ",
                _ => "",
            };
        }
    }
    (settled != text).then_some(settled)
}

/// Whether `text` draws no error or warning, and, unless it `may_be_plain`, is not LL(1) as written.
fn is_sound(text: &str, may_be_plain: bool) -> bool {
    let mut sources = Sources::default();
    let body = Span::new(sources.add("", text), 0..text.len());
    let settings = Settings::default();
    let (syntax, mistakes) =
        ll1_text::include::read(&mut sources, body, &settings, &mut |_| Err(String::new()));
    assert!(
        !mistakes.iter().any(Diagnostic::is_error),
        "{text}: {mistakes:?}"
    );
    // Explaining a conflict takes far longer than finding it, so that is looked for first.
    let tables = Analysis::unchecked(&syntax, &sources);
    (may_be_plain || tables.written.class() == Class::NotLl1)
        && tables.parser().is_deterministic()
        && mistakes.is_empty()
        && Explained::new(&syntax, &sources).diagnostics.is_empty()
}
