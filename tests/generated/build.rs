//! Writes an `ll1_grammar!` call for each of the first random grammars that the analysis accepts.
//!
//! `LL1_SEED` and `LL1_GRAMMARS` choose other grammars, or more, for a longer search.

// `cargo package --workspace` refuses a build dependency on a crate that is never published.
#[path = "../oracle/src/lib.rs"]
#[allow(dead_code, unused_imports)]
mod oracle;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::read::{rust, text};
use ll1_grammar::source::{Sources, Span};
use ll1_grammar::table::Class;

use self::oracle::natural::Natural;
use self::oracle::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (first, count) = (setting("LL1_SEED", 0)?, setting("LL1_GRAMMARS", 80)?);
    let mut code = String::new();
    let accepted = (first..)
        .map(|seed| (seed, Natural::random(seed)))
        .filter(|(seed, grammar)| is_wanted(*seed, grammar));
    for (seed, grammar) in accepted.take(count as usize) {
        let form = if grammar.is_typed() {
            "typed"
        } else {
            "untyped"
        };
        let header = if grammar.is_typed() {
            "struct Parser { log: Log }"
        } else {
            "struct Parser;"
        };
        writeln!(
            code,
            "mod seed_{seed} {{\nuse super::*;\nll1::ll1_grammar! {{\n{header}\n{grammar}}}\nagrees!({form}, {seed});\n}}"
        )?;
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("grammars.rs"),
        code,
    )?)
}

fn setting(name: &str, default: u64) -> Result<u64, std::num::ParseIntError> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(Ok(default), |value| value.parse())
}

/// Most grammars that pass are LL(1) as written, so only some of those are kept.
fn is_wanted(seed: u64, grammar: &Natural) -> bool {
    if grammar.plain.tokens.len() < 2 || !grammar.plain.is_reduced() {
        return false;
    }
    let mut sources = Sources::default();
    let written = grammar.to_string();
    let body = Span::new(sources.add("", &written), 0..written.len());
    let (syntax, mistakes) =
        rust::read(&mut sources, body, &text::Settings::default(), &mut |_| {
            Err(String::new())
        });
    assert!(
        !mistakes.iter().any(Diagnostic::is_error),
        "{written}: {mistakes:?}"
    );
    // Explaining a conflict takes far longer than finding it, so that is looked for first.
    let tables = Analysis::unchecked(&syntax, &sources);
    (tables.written.class() == Class::NotLl1 || seed.is_multiple_of(4))
        && tables.parser().is_deterministic()
        && mistakes.is_empty()
        && Analysis::new(&syntax, &sources).diagnostics.is_empty()
}
