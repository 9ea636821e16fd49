//! The searches, against an Earley parser.

use fastrand::Rng;
use ll1_oracle::{Grammar, Symbol};
use serde_json::Value;

use crate::{EXPRESSIONS, LEFT_RECURSIVE, SMALL, items, ll1};

const METHODS: [&[&str]; 3] = [&["backtrack"], &["backtrack", "--memo"], &["breadth"]];

fn trace(grammar: &str, input: &str, method: &[&str], more: &[&str]) -> crate::Run {
    ll1(
        "trace",
        grammar,
        &[&["--input", input, "-m"], method, more].concat(),
    )
}

/// The sentence that a leftmost derivation gives.
fn derive(grammar: &Grammar, productions: &Value) -> Vec<Symbol> {
    let mut form = vec![Symbol::Rule(grammar.start)];
    for number in items(productions) {
        let (rule, symbols) = &grammar.productions[number.as_u64().unwrap() as usize];
        let at = form
            .iter()
            .position(|symbol| matches!(symbol, Symbol::Rule(_)))
            .unwrap();
        assert_eq!(form[at], Symbol::Rule(*rule));
        form.splice(at..=at, symbols.iter().copied());
    }
    form
}

#[test]
fn searches_agree_with_earley_on_any_grammar() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Grammar::random(&mut rng, SMALL);
        let mut tokens = grammar.random_sentence(&mut rng, 4).unwrap_or_default();
        if seed % 2 == 0 && !grammar.tokens.is_empty() {
            grammar.damage(&mut rng, &mut tokens);
        }
        tokens.truncate(8);
        let (text, input) = (grammar.to_string(), grammar.text_of(&tokens));
        for method in METHODS {
            let got = trace(&text, &input, method, &["--json", "--max-steps", "3000"]).json();
            let context = format!("{method:?} on {input:?} in\n{text}");
            if got["accepted"].is_null() {
                assert!(!method.contains(&"--memo"), "{context}");
            } else if grammar.accepts(&tokens) {
                assert_eq!(got["accepted"], true, "{context}");
                let sentence: Vec<_> = tokens.iter().copied().map(Symbol::Token).collect();
                assert_eq!(derive(&grammar, &got["derivation"]), sentence, "{context}");
                accepted += 1;
            } else {
                assert_eq!(got["accepted"], false, "{context}");
                rejected += 1;
            }
        }
    }
    assert!(accepted > 60 && rejected > 60, "{accepted} and {rejected}");
}

#[test]
fn every_method_gives_the_one_derivation_of_an_ll1_grammar() {
    let derivation =
        |method| trace(EXPRESSIONS, "(id+id)*id", method, &["--json"]).json()["derivation"].take();
    let expected = derivation(&["table"]);
    assert_eq!(items(&expected).len(), 16);
    for method in METHODS.into_iter().chain([&["descent"][..]]) {
        assert_eq!(derivation(method), expected, "{method:?}");
    }
}

#[test]
fn every_method_matches_eof_without_taking_it() {
    let grammar =
        "token W = \"[a-z]\";\nFile -> Line EOF EOF; Line -> W Rest; Rest -> W Rest | EOF;";
    for method in METHODS.into_iter().chain([&["table"][..]]) {
        trace(grammar, "a b", method, &[])
            .exits(0)
            .prints("=> W W  ");
        trace(grammar, "a ?", method, &[]).exits(1);
    }
    let left_recursive = "token W = \"[a-z]\";\nS -> S W EOF | W;";
    for method in METHODS {
        trace(left_recursive, "a b", method, &[]).exits(0);
        trace(left_recursive, "a b c", method, &[]).exits(1);
    }
}

#[test]
fn backtracking_goes_back_into_a_rule_that_has_matched() {
    trace("S -> a S a | a a", "a a a a a a", METHODS[0], &[]).exits(0);
    trace("S -> a S a | a a", "a a a a a", METHODS[0], &[]).exits(1);
}

#[test]
fn left_recursion_and_cycles_come_to_an_end() {
    for method in METHODS {
        trace(LEFT_RECURSIVE, "id + id * id", method, &[]).exits(0);
        trace(LEFT_RECURSIVE, "id + * id", method, &[]).exits(1);
        trace("S -> S | a", "a", method, &[]).exits(0);
        trace("S -> S | a", "a a", method, &[]).exits(1);
    }
}

#[test]
fn a_memo_makes_an_exponential_search_linear() {
    let grammar = "E -> T + E | T\nT -> ( E ) | x";
    let steps = |method, depth| {
        let input = format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
        let run = trace(grammar, &input, method, &["--summary", "--json"]).exits(0);
        run.json()["step_count"].as_u64().unwrap()
    };
    assert!(steps(METHODS[0], 7) > 8 * steps(METHODS[0], 4));
    let memoised = [10, 20, 30].map(|depth| steps(METHODS[1], depth));
    assert_eq!(memoised[1] - memoised[0], memoised[2] - memoised[1]);
}

#[test]
fn the_step_limit_is_no_verdict() {
    for method in METHODS.into_iter().chain([&["table"][..]]) {
        let run = trace(
            EXPRESSIONS,
            "id + id",
            method,
            &["--max-steps", "5", "--json"],
        );
        let got = run.exits(2).says("limit of 5 steps").json();
        assert_eq!(
            (items(&got["steps"]).len(), &got["accepted"]),
            (5, &Value::Null)
        );
    }
    trace("S -> S N | a\nN -> ε", "a a", METHODS[2], &["--summary"])
        .exits(2)
        .prints("10000 steps");
}

#[test]
fn a_search_shows_its_steps_up_to_text_that_is_no_token() {
    for method in METHODS {
        trace(EXPRESSIONS, "id + ?", method, &[])
            .exits(1)
            .prints("rejected")
            .says("<input>:1:6");
    }
}

#[test]
fn the_table_methods_stop_at_a_conflict() {
    for method in ["table", "descent"] {
        ll1("trace", LEFT_RECURSIVE, &["id", "--method", method])
            .exits(1)
            .prints("conflict: E -> E + T or E -> T")
            .says("--method backtrack");
    }
    let run = ll1("parse", LEFT_RECURSIVE, &["id"]).exits(1).says("--fix");
    assert_eq!(run.out, "");
    ll1("trace", EXPRESSIONS, &["id", "--memo"])
        .exits(2)
        .says("--method backtrack");
}
