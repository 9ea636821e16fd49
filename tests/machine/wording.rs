//! The measure of messages: how many things they name, and whether those are true.
//!
//! `cargo test --test machine wording -- --nocapture` prints the figures in `docs/api.md`. Those
//! for TOML and Python need `LL1_CORPUS` and `--include-ignored`.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use fastrand::Rng;
use ll1_runtime::machine::{Expectation, ParseError};

use crate::loaded::{Entry, Loaded, load};

/// The body of the macro in a Rust `file`, with no `#[expected]`.
fn unannotated(file: &str) -> String {
    let lines = file
        .lines()
        .skip_while(|line| !line.ends_with("grammar! {"));
    let body = lines.skip(1).take_while(|line| *line != "}");
    let plain: Vec<_> = body.filter(|line| !line.contains("#[expected")).collect();
    plain.join("\n")
}

/// The grammar of the Lua example, and a program.
fn lua() -> (Loaded, String) {
    // The long brackets need a `then` function, which a loaded grammar does not have.
    let sample = include_str!("../../examples/lua/tests/sample.lua")
        .replace("--[==[", "--")
        .replace("[[done]]", "'done'");
    (
        load(&unannotated(include_str!("../../examples/lua/grammar.rs"))),
        sample,
    )
}

/// Copies of `texts` with one token inserted, deleted or replaced, each cut off at its error.
fn typos(loaded: &Loaded, texts: &[String], count: usize) -> Vec<(String, ParseError)> {
    let spans = |text: &String| {
        let entries = loaded.flat(text).0.into_iter();
        let spans = entries.filter_map(|entry| match entry {
            Entry::Token(_, span) if !span.is_empty() => Some(span),
            _ => None,
        });
        spans.collect::<Vec<_>>()
    };
    let texts: Vec<_> = texts
        .iter()
        .map(|text| (text, spans(text)))
        .filter(|(_, spans)| !spans.is_empty())
        .collect();
    let (rng, mut typos) = (&mut Rng::with_seed(1), Vec::new());
    while typos.len() < count {
        let (text, spans) = rng.choice(&texts).unwrap();
        let [span, other] = [(); 2].map(|()| rng.choice(spans).unwrap().clone());
        let word = format!("{} ", &text[other]);
        let (word, rest) =
            [(&*word, span.start), ("", span.end), (&word, span.end)][rng.usize(..3)];
        let text = [&text[..span.start], word, &text[rest..]].concat();
        if let Err(error) = loaded.machine(&text).check() {
            typos.push((text[..error.found.start].to_owned(), *error));
        }
    }
    typos
}

/// The median message must name at most 3 things, and 99% at most 8.
fn measure(name: &str, loaded: &Loaded, texts: &[String]) {
    let typos = typos(loaded, texts, 600);
    let percentiles = |count: fn(&ParseError) -> usize| {
        let mut counts: Vec<_> = typos.iter().map(|(_, error)| count(error)).collect();
        counts.sort_unstable();
        [50, 99, 100].map(|percent| counts[(counts.len() - 1) * percent / 100])
    };
    let tokens = percentiles(|error| error.expected.len());
    let named = percentiles(|error| error.expectations.len());
    println!("{name}, median, 99% and most: {tokens:?} tokens expected, {named:?} things named");
    assert!(named[0] <= 3 && named[1] <= 8);
}

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("LL1_CORPUS").unwrap()).join(path)
}

#[test]
fn messages_on_lua_name_few_things() {
    let (lua, sample) = lua();
    measure("Lua", &lua, &[sample]);
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn messages_on_toml_name_few_things() {
    let (mut pending, mut texts) = (vec![corpus("toml-suite/valid")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
        } else if path
            .extension()
            .is_some_and(|extension| extension == "toml")
        {
            texts.push(fs::read_to_string(path).unwrap());
        }
    }
    texts.sort();
    measure(
        "TOML",
        &load(&unannotated(include_str!("../../examples/toml/grammar.rs"))),
        &texts,
    );
}

#[test]
#[ignore = "needs LL1_CORPUS and python3.11"]
fn messages_on_python_name_few_things() {
    let declarations = unannotated(include_str!("../languages/src/python_text.rs"));
    let (name, declarations) = declarations.split_once('\n').unwrap();
    let rules = fs::read_to_string(corpus("grammars").join(name.trim().trim_matches('"'))).unwrap();
    let module = |name| fs::read_to_string(format!("/usr/lib/python3.11/{name}.py")).unwrap();
    let texts = [
        "bisect",
        "colorsys",
        "fnmatch",
        "genericpath",
        "netrc",
        "sched",
    ]
    .map(module);
    measure(
        "Python",
        &load(&format!("{declarations} r###\"{rules}\"###")),
        &texts,
    );
}

/// Each expected token is put after the text, and the tree then shows which rules it is part of.
#[test]
fn what_a_message_names_is_true_and_covers_every_expected_token() {
    let ((lua, sample), mut seen) = (lua(), HashSet::new());
    for (text, error) in typos(&lua, &[sample], 150) {
        if !seen.insert(format!("{:?}", error.expectations)) {
            continue;
        }
        let mut borne_out = vec![false; error.expectations.len()];
        for &token in &error.expected {
            let (started, continued) = rules_around(&lua, &text, token);
            let mut is_covered = false;
            for (index, &expectation) in error.expectations.iter().enumerate() {
                let phrase = |phrase| lua.tables().phrase(phrase).replace("an operator", "binop");
                let fits = match expectation {
                    Expectation::Token(named) => named == token,
                    Expectation::Phrase(named) => started.contains(&phrase(named)),
                    Expectation::MoreOf(named) => continued.contains(&phrase(named)),
                };
                borne_out[index] |= fits;
                is_covered |= fits;
            }
            assert!(
                is_covered,
                "{} after {text}: {error:?}",
                lua.tables().token_name(token)
            );
        }
        assert!(!borne_out.contains(&false), "after {text}: {error:?}");
    }
    assert!(seen.len() >= 15, "{}", seen.len());
}

/// With `token` after `text`: the rules that start with it, and those that it goes on with.
fn rules_around(lua: &Loaded, text: &str, token: u16) -> (Vec<String>, Vec<String>) {
    let tables = lua.tables();
    let spelling = match tables.token_name(token) {
        "$" => return Default::default(),
        "Name" => "x",
        "Numeral" => "1",
        "ShortString" => "''",
        "LongString" => "[[",
        literal => literal,
    };
    let entries = lua.recover(&format!("{text} {spelling}")).0.0;
    let is_token = |entry: &Entry| matches!(entry, Entry::Token(..));
    let last = entries.iter().rposition(is_token).unwrap();
    let (mut started, mut continued) = (Vec::new(), Vec::new());
    for entry in &entries[last..] {
        if let Entry::Node(node, first) = *entry
            && first <= last
        {
            let has_begun = entries[first..last].iter().any(is_token);
            let rules = if has_begun {
                &mut continued
            } else {
                &mut started
            };
            rules.push(tables.rule_name(tables.node_rule(node)).to_owned());
        }
    }
    (started, continued)
}
