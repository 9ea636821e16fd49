//! `ll1 sets`: its rounds and its reasons.

use ll1_oracle::{Grammar, Size};
use serde_json::json;

use crate::{EXPRESSIONS, items, ll1, strings};

#[test]
fn rounds_end_on_the_sets_with_a_round_that_changes_nothing() {
    for seed in 0..60 {
        let grammar = Grammar::random(&mut fastrand::Rng::with_seed(seed), Size::default());
        let got = ll1("sets", grammar.to_string(), &["--steps", "--json"]).json();
        for key in ["nullable", "first", "follow"] {
            let rounds = items(&got["rounds"][key]);
            let settled = rounds.iter().filter(|&round| *round == got[key]).count();
            assert_eq!(rounds.last(), Some(&got[key]), "{key} of {grammar}");
            assert_eq!(settled, rounds.len().min(2), "{key} of {grammar}");
        }
    }
}

#[test]
fn first_climbs_one_rule_in_each_round() {
    let got = ll1("sets", EXPRESSIONS, &["--steps", "--json"]).json();
    let sizes = |rule: &str| -> Vec<_> {
        let rounds = items(&got["rounds"]["first"]).iter();
        rounds.map(|round| items(&round[rule]).len()).collect()
    };
    assert_eq!(
        ["F", "T", "E"].map(sizes),
        [[2, 2, 2, 2], [0, 2, 2, 2], [0, 0, 2, 2]]
    );
}

#[test]
fn a_long_chain_shows_only_its_first_rounds() {
    let chain: String = (0..150)
        .map(|n| format!("A{n} -> A{} x\n", n + 1))
        .collect();
    let run = ll1("sets", chain + "A150 -> y", &["--steps"]).exits(0);
    run.says("only the first 100 rounds")
        .prints("A0    no        { y }");
}

#[test]
fn why_takes_each_way_of_asking() {
    for (question, statement, member) in [
        ("+ in FOLLOW(F)", "+ is in FOLLOW(F)", true),
        ("')' ∈ follow(T')", ") is in FOLLOW(T')", true),
        ("( in FIRST(E)", "( is in FIRST(E)", true),
        ("# in FOLLOW(E)", "$ is in FOLLOW(E)", true),
        ("ε in FIRST(E')", "E' is nullable", true),
        ("nullable(E)", "E is not nullable", false),
        ("id in FOLLOW(E)", "id is not in FOLLOW(E)", false),
        (") in SELECT(3)", ") is in SELECT(E' -> ε)", true),
        ("SELECT(F→(E))", "( is in SELECT(F -> ( E ))", true),
        ("T'", "T' is nullable", true),
    ] {
        let got = ll1("sets", EXPRESSIONS, &["--why", question, "--json"]).json();
        let fact = &got["why"][0];
        assert_eq!(
            (&fact["statement"], &fact["member"]),
            (&statement.into(), &member.into())
        );
        assert_eq!(items(&fact["reasons"]).is_empty(), !member);
    }
}

#[test]
fn why_names_what_it_cannot_find() {
    let ask = |question| ll1("sets", "Stmt -> go", &["--why", question]).exits(2);
    ask("FIRST(Stmtt)").says("did you mean `Stmt`");
    ask("stop in FIRST(Stmt)").says("no token `stop`");
    ask("SELECT(2)").says("no production `2`");
    ask("LAST(Stmt)").says("ask as in");
}

#[test]
fn start_picks_the_rule_that_the_end_follows() {
    let text = "<s> ::= <item> x\n<item> ::= a";
    for start in ["item", "<item>"] {
        let got = ll1("sets", text, &["--start", start, "--json"])
            .exits(0)
            .json();
        assert_eq!(got["start"], "item");
        assert_eq!(got["follow"], json!({ "s": [], "item": ["x", null] }));
    }
    ll1("sets", text, &["--start", "iten"])
        .exits(2)
        .says("did you mean `item`");
}

#[test]
fn equal_repetitions_in_two_rules_have_their_own_sets() {
    let got = ll1("sets", "S ::= 'a'* 'x' T\nT ::= 'a'* 'y'", &["--json"]).json();
    let rules = strings(&got["rules"]);
    assert_eq!(got["follow"].as_object().unwrap().len(), rules.len());
    assert!(rules.iter().any(|rule| rule.ends_with("#2")), "{rules:?}");
}
