//! The measure of messages: how many things they name, and whether those are true.
//!
//! `cargo test --test machine wording -- --nocapture` prints the figures in `docs/api.md`.

use std::collections::HashSet;

use fastrand::Rng;
use ll1_runtime::machine::{Expectation, ParseError};

use crate::damage::words;
use crate::loaded::{Entry, Loaded, load};

/// The grammar of the Lua example, with no `#[expected]`.
fn lua() -> Loaded {
    let file = include_str!("../../examples/lua/grammar.rs");
    let lines = file
        .lines()
        .skip_while(|line| !line.contains("ll1_grammar!"));
    let body = lines.skip(1).take_while(|line| *line != "}");
    let plain: Vec<_> = body.filter(|line| !line.contains("#[expected")).collect();
    load(&plain.join("\n"))
}

/// The sample program, with one typo at a time, each cut off where its error is found.
fn typos(lua: &Loaded, count: usize) -> Vec<(String, ParseError)> {
    // The long brackets need a `then` function, which a loaded grammar does not have.
    let sample = include_str!("../../examples/lua/tests/sample.lua")
        .replace("--[==[", "--")
        .replace("[[done]]", "'done'");
    let (rng, words, mut typos) = (&mut Rng::with_seed(1), words(lua, &sample), Vec::new());
    while typos.len() < count {
        let (removed, added) = [(0, 1), (1, 0), (1, 1)][rng.usize(..3)];
        let (at, mut damaged) = (rng.usize(..=words.len() - removed), words.clone());
        damaged.splice(
            at..at + removed,
            rng.choice(&words).copied().filter(|_| added == 1),
        );
        let text = damaged.join(" ");
        if let Err(error) = lua.machine(&text).check() {
            typos.push((text[..error.found.start].to_owned(), *error));
        }
    }
    typos
}

#[test]
fn messages_on_lua_name_few_things() {
    let typos = typos(&lua(), 600);
    let percentiles = |count: fn(&ParseError) -> usize| {
        let mut counts: Vec<_> = typos.iter().map(|(_, error)| count(error)).collect();
        counts.sort_unstable();
        [50, 99, 100].map(|percent| counts[(counts.len() - 1) * percent / 100])
    };
    let (tokens, named) = (
        percentiles(|error| error.expected.len()),
        percentiles(|error| error.expectations.len()),
    );
    println!("Lua, median, 99% and most: {tokens:?} tokens expected, {named:?} things named");
    assert!(tokens[0] > 8 && named[0] <= 3 && named[1] <= 8);
}

/// Each expected token is put after the text, and the tree then shows which rules it is part of.
#[test]
fn what_a_message_names_is_true_and_covers_every_expected_token() {
    let (lua, mut seen) = (lua(), HashSet::new());
    for (text, error) in typos(&lua, 150) {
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
