//! `ll1 sample`, against enumeration and an Earley parser.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1_oracle::Grammar;

use crate::{EXPRESSIONS, SMALL, items, ll1, strings};

fn sample(grammar: &Grammar, arguments: &[&str]) -> Vec<Vec<usize>> {
    let got = ll1(
        "sample",
        grammar.to_string(),
        &[arguments, &["--json"]].concat(),
    );
    let got = got.exits(0).json();
    let sentences = items(&got["sentences"]).iter();
    sentences
        .map(|sentence| grammar.tokens_of(&strings(&sentence["tokens"]).join(" ")))
        .collect()
}

#[test]
fn shortest_sentences_are_the_first_of_the_language() {
    for seed in 0..60 {
        let grammar = Grammar::random_reduced(&mut Rng::with_seed(seed), SMALL);
        let mut expected = Vec::from_iter(grammar.sentences(5));
        expected.sort_by_key(Vec::len);
        expected.truncate(12);
        let mut got = sample(&grammar, &["-n", "12"]);
        got.retain(|sentence| sentence.len() <= 5);
        assert_eq!(got, expected, "{grammar}");
    }
}

#[test]
fn random_sentences_are_in_the_language_and_within_the_length() {
    for seed in 0..40 {
        let grammar = Grammar::random_reduced(&mut Rng::with_seed(seed), SMALL);
        let most = sample(&grammar, &["-n", "1"])[0].len() + 6;
        let got = sample(
            &grammar,
            &["--seed", "1", "--max-length", &most.to_string()],
        );
        assert_eq!(got.len(), 10);
        for sentence in got {
            assert!(
                grammar.accepts(&sentence) && sentence.len() <= most,
                "{sentence:?} {grammar}"
            );
        }
    }
}

#[test]
fn a_seed_gives_the_same_varied_sentences_again() {
    let first = ll1("sample", EXPRESSIONS, &["--random", "-n", "50"]).exits(0);
    let seed = first
        .err
        .split(['`', ' '])
        .find(|word| word.parse::<u64>().is_ok())
        .unwrap();
    assert_eq!(
        ll1("sample", EXPRESSIONS, &["--seed", seed, "-n", "50"]).out,
        first.out
    );
    let seeded = ll1("sample", EXPRESSIONS, &["--seed", "7", "-n", "50"]).out;
    assert!(seeded.lines().collect::<BTreeSet<_>>().len() > 30);
}

#[test]
fn patterns_become_text_that_parses() {
    let grammar = r#"
        token ID = "[a-z][a-z0-9]*"; token NUM = r"[0-9]+\.[0-9]+"; token TEXT = "'[^']*'";
        S -> ("a" ID | NUM | TEXT)+;"#;
    for arguments in [&["-n", "8"][..], &["--seed", "3"]] {
        let run = ll1("sample", grammar, arguments).exits(0);
        assert_eq!(run.err, "");
        for line in run.out.lines() {
            ll1("parse", grammar, &["-q", "--input", line]).exits(0);
        }
    }
    assert_eq!(
        ll1("sample", grammar, &["--names", "-n", "2"]).out,
        "NUM\nTEXT\n"
    );
    assert_eq!(ll1("sample", "skip none;\nS -> a b;", &[]).out, "ab\n");
}

#[test]
fn a_small_or_empty_language_says_so() {
    let run = ll1("sample", "S -> a | ε", &[])
        .exits(0)
        .says("only 2 sentences");
    assert_eq!(run.out, "ε\na\n");
    ll1("sample", "S -> a S", &[])
        .exits(1)
        .says("derives no sentence");
}
