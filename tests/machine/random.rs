//! Seeded random grammars, against methods that share nothing with the machine.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1_oracle::{Grammar, Size};
use ll1_runtime::machine::{Lexeme, ParseError};
use ll1_runtime::tables::TokenBits;

use crate::loaded::{Entry, Flat, Loaded, load};

fn token_form(grammar: &Grammar) -> String {
    grammar.to_string().replace('ε', "").replace('\n', ";\n")
}

fn names(grammar: &Grammar, tokens: &BTreeSet<Option<usize>>) -> String {
    let mut names: Vec<_> = tokens
        .iter()
        .map(|token| token.map_or("$", |token| &grammar.tokens[token]))
        .collect();
    names.sort_unstable();
    names.join(" ")
}

/// Sentences, with up to three typos each.
fn inputs(grammar: &Grammar, rng: &mut Rng) -> Vec<Vec<usize>> {
    let input = |index: usize| {
        let choices = rng.usize(..12);
        let mut tokens = grammar.random_sentence(rng, choices).unwrap();
        tokens.truncate(24);
        (0..index % 4).for_each(|_| grammar.damage(rng, &mut tokens));
        tokens
    };
    (0..16).map(input).collect()
}

/// Holds every way of running the machine to Earley's answer.
fn agree(grammar: &Grammar, loaded: &Loaded, tokens: &[usize]) {
    let text = grammar.text_of(tokens);
    let case = format!("{grammar}on `{text}`");
    let expected = grammar
        .check(tokens)
        .map_err(|rejection| (rejection.at, names(grammar, &rejection.expected)));
    let checked = loaded.machine(&text).check();
    assert_eq!(
        checked
            .clone()
            .map_err(|error| (error.index, loaded.names(error.expected))),
        expected,
        "{case}"
    );
    assert_eq!(loaded.accepts(&text), expected.is_ok(), "{case}");

    let (flat, errors) = loaded.recover(&text);
    flat.assert_lossless(&text);
    let first = errors.first().map(|error| ParseError {
        repair: None,
        ..error.clone()
    });
    assert_eq!(first, checked.err().map(|error| *error), "{case}");
    assert!(
        errors.is_sorted_by(|one, other| one.index < other.index),
        "{case}"
    );
    assert_eq!(
        flat.0
            .iter()
            .any(|entry| matches!(entry, Entry::Missing(_) | Entry::Error(_))),
        expected.is_err(),
        "{case}"
    );
    if let Some(tree) = grammar.tree(tokens) {
        assert_eq!(loaded.tree(&text), tree.show(grammar), "{case}");
        assert_eq!(flat, loaded.flat(&text), "{case}");
    }

    let mut push = loaded.push();
    let fed = text
        .split_whitespace()
        .take_while(|name| push.feed(loaded.token(name), &mut |_| {}))
        .count();
    assert_eq!(
        loaded.names(push.expected()),
        names(grammar, &grammar.expected_after(&tokens[..fed])),
        "{case}"
    );
}

#[test]
fn encoded_sets_are_the_naive_fixed_points() {
    for seed in 0..300 {
        let grammar = Grammar::random(
            &mut Rng::with_seed(seed),
            Size {
                tokens: 12,
                ..Size::default()
            },
        );
        let (loaded, sets) = (Loaded::new(&token_form(&grammar)), grammar.sets());
        let tables = loaded.tables();
        let same = |ours: TokenBits<'_>, theirs| {
            assert_eq!(
                loaded.names(ours.iter()),
                names(&grammar, theirs),
                "{grammar}"
            )
        };
        for rule in 0..grammar.rules.len() {
            assert_eq!(
                tables.nullable(rule as u16),
                sets.nullable[rule],
                "{grammar}"
            );
            same(tables.first(rule as u16), &sets.first[rule]);
            same(tables.follow(rule as u16), &sets.follow[rule]);
        }
        for (production, select) in sets.select.iter().enumerate() {
            same(tables.select(production), select);
        }
    }
}

#[test]
fn ll1_grammars_agree_with_earley() {
    let mut rules = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar::random_ll1(
            rng,
            Size {
                tokens: 10,
                ..Size::default()
            },
        );
        let loaded = load(&token_form(&grammar));
        rules += grammar.rules.len();
        for tokens in inputs(&grammar, rng) {
            agree(&grammar, &loaded, &tokens);
            let (Some(tree), text) = (grammar.tree(&tokens), grammar.text_of(&tokens)) else {
                continue;
            };
            assert!(
                loaded
                    .machine(&text)
                    .trace()
                    .derivation()
                    .productions()
                    .eq(tree.derivation()),
                "{grammar}"
            );
            assert_eq!(
                crate::push::events(&loaded, &format!("{text} $"))
                    .concat()
                    .trim(),
                tree.show(&grammar)
            );
        }
    }
    assert!(
        rules > 300,
        "the grammars are too small to show much: {rules} rules"
    );
}

#[test]
fn rewritten_grammars_agree_with_earley_on_the_grammar_as_written() {
    let mut tried = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar::random_reduced(
            rng,
            Size {
                rules: 3,
                symbols: 3,
                ..Size::default()
            },
        );
        let loaded = Loaded::new(&format!("#![rewrite] {}", token_form(&grammar)));
        if loaded.is_sound() && !grammar.is_ll1() {
            tried += 1;
            inputs(&grammar, rng)
                .iter()
                .for_each(|tokens| agree(&grammar, &loaded, tokens));
        }
    }
    assert!(tried > 50, "{tried}");
}

/// Puts a preference or a guard before some alternatives.
fn settled(grammar: &Grammar, rng: &mut Rng) -> String {
    let mut text = String::new();
    for piece in token_form(grammar).split_inclusive(['>', '|']) {
        text += piece;
        if !piece.ends_with('\n') {
            text += ["", "", " #[prefer]", " if(|_| g)"][rng.usize(..4)];
        }
    }
    text
}

/// Preferences and guards change the language, so the reference is to try each token in turn.
#[test]
fn with_preferences_and_guards_expected_is_what_can_be_fed() {
    let mut tried = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar::random_reduced(
            rng,
            Size {
                rules: 3,
                tokens: 3,
                symbols: 3,
                ..Size::default()
            },
        );
        let text = settled(&grammar, rng);
        let loaded = Loaded::new(&text);
        if !loaded.analysis.machine().is_deterministic() || grammar.is_ll1() {
            continue;
        }
        tried += 1;
        let mut push = loaded.push();
        for _ in 0..8 {
            // Each bit of `outcomes` answers one guard.
            let feed = |token, mut outcomes: u32| {
                let mut push = push.clone();
                let holds = |_| {
                    outcomes = outcomes.rotate_right(1);
                    outcomes >> 31 == 1
                };
                push.feed_guarded(token, holds, &mut |_| {}).then_some(push)
            };
            let fits = |&token: &u16| (0..256).any(|outcomes| feed(token, outcomes).is_some());
            let possible: Vec<_> = (0..=loaded.tables().end()).filter(fits).collect();
            assert_eq!(push.expected(), possible, "{text}");
            let Some(token) = rng.choice(possible) else {
                break;
            };
            push = feed(token, rng.u32(..)).unwrap_or(push.clone());
        }
    }
    assert!(tried > 50, "{tried}");
}

#[test]
fn recovery_ends_and_loses_nothing_on_noise_even_with_fickle_guards() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar::random_reduced(
            rng,
            Size {
                rules: 3,
                ..Size::default()
            },
        );
        let loaded = Loaded::new(&settled(&grammar, rng));
        if loaded.tables().scanner().is_none() {
            continue;
        }
        for length in [0, 1, 5, 40] {
            let word = |_| {
                grammar
                    .tokens
                    .get(rng.usize(..=grammar.tokens.len()))
                    .map_or("?", |name| name)
            };
            let text = (0..length).map(word).collect::<Vec<_>>().join(" ");
            let run = |mut rng: Rng| {
                let mut flat = Flat::default();
                let guards = |_, _: &mut dyn FnMut(usize) -> Lexeme| rng.bool();
                (loaded.guarded(&text, guards).recover(&mut flat), flat)
            };
            let outcome = run(rng.clone());
            outcome.1.assert_lossless(&text);
            assert_eq!(outcome, run(rng.clone()));
        }
    }
}
