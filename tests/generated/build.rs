//! Writes an `ll1_grammar!` call for each of the first random grammars that the analysis accepts.
//!
//! `LL1_SEED` and `LL1_GRAMMARS` choose other grammars, or more, for a longer search.

extern crate self as ll1_oracle;

mod analysed;

// `cargo package --workspace` refuses a build dependency on a crate that is never published.
#[path = "../oracle/src/lib.rs"]
#[allow(dead_code, unused_imports)]
mod oracle;

use std::path::Path;
use std::{env, fs};

use ll1_analysis::table::Class;

use self::analysed::{Analysed, setting};
use self::oracle::natural::Natural;
use self::oracle::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=LL1_SEED");
    println!("cargo::rerun-if-env-changed=LL1_GRAMMARS");
    let (first, count) = (setting("LL1_SEED", 0), setting("LL1_GRAMMARS", 90) as usize);
    let random = (first..).filter_map(|seed| module("random", seed, &Natural::random(seed)));
    let mixed = (first..).filter_map(|seed| module("mixed", seed, &Natural::mixed(seed)));
    let code: String = random
        .take(count / 3)
        .chain(mixed.take(count - count / 3))
        .collect();
    let path = Path::new(&env::var("OUT_DIR")?).join("grammars.rs");
    Ok(fs::write(path, code)?)
}

/// A parser for `grammar`, which `Natural::{family}` makes from `seed`, and a test of it.
fn module(family: &str, seed: u64, grammar: &Natural) -> Option<String> {
    let mut text = grammar.to_string();
    // The type of a group must be inferred wherever rewriting leaves the group alone.
    if grammar.plain.is_ll1() {
        text = text.replace("): String", ")");
    }
    // The start rule has a stand-in, so `recover_value` must always give a value.
    for rule in (0..grammar.plain.rules.len()).filter(|rule| rule % 2 == 0) {
        let head = format!("R{rule}: String ->");
        let stand_in = r#"#[recover(|span| format!("{span:?}"))]"#;
        text = text.replacen(&head, &format!("{stand_in} {head}"), 1);
    }
    let analysis = Analysed::if_sound(grammar, &text)?.analysis;
    // Most grammars that pass are LL(1) as written, so only some of those are kept.
    let is_plain = analysis.written.class() != Class::NotLl1;
    if is_plain && !seed.is_multiple_of(5) {
        return None;
    }
    let (form, header) = if grammar.is_typed() {
        ("typed", "struct Parser { log: Log }")
    } else {
        ("untyped", "struct Parser;")
    };
    // A template may be unused and a preference needless, and warnings are deprecations.
    Some(format!(
        "#[warn(clippy::pedantic)]
        #[allow(deprecated)]
        mod {family}_{seed} {{
            #[allow(clippy::wildcard_imports)]
            use super::*;
            ll1::ll1_grammar! {{ {header} {text} }}
            #[test]
            fn agrees() {{ agree(&Natural::{family}({seed}), {seed}, answers!({form})); }}
        }}\n"
    ))
}
