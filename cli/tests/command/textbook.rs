//! The published answers for twelve classic grammars.

use serde_json::Value;

use crate::{items, ll1, set, strings};

fn classics() -> impl Iterator<Item = (String, Value)> {
    let all: Vec<Value> =
        serde_json::from_str(include_str!("../../../tests/textbook.json")).unwrap();
    assert_eq!(all.len(), 12);
    (all.into_iter()).map(|entry| (strings(&entry["grammar"]).join("\n"), entry))
}

#[test]
fn class_sets_and_conflicts_are_the_textbooks() {
    for (text, expected) in classics() {
        let is_ll1 = expected["class"] != "not LL(1)";
        let got = ll1("check", &text, &["--json"])
            .exits(i32::from(!is_ll1))
            .json();
        assert_eq!(got["class"], expected["class"], "{text}");
        assert_eq!(got["ll1"], is_ll1, "{text}");
        assert_eq!(items(&got["conflicts"]).is_empty(), is_ll1, "{text}");
        assert_eq!(set(&got["nullable"]), set(&expected["nullable"]), "{text}");
        for key in ["first", "follow"] {
            for (rule, tokens) in expected[key].as_object().unwrap() {
                assert_eq!(set(&got[key][rule]), set(tokens), "{key}({rule}) of {text}");
            }
        }
        let selects = items(&got["productions"])
            .iter()
            .map(|production| set(&production["select"]));
        assert!(
            selects.eq(items(&expected["select"]).iter().map(set)),
            "{text}"
        );
        let cells = items(&got["table"]).iter().cloned();
        let conflicts = cells.filter(|cell| items(&cell["productions"]).len() > 1);
        assert_eq!(
            set(&conflicts.collect()),
            set(&expected["clashing_cells"]),
            "{text}"
        );
    }
}

#[test]
fn traces_take_the_textbooks_steps() {
    for (text, expected) in classics() {
        for case in items(&expected["accepted"]) {
            let input = case["input"].as_str().unwrap();
            let got = ll1("trace", &text, &[input, "--json"]).exits(0).json();
            let actions = items(&got["steps"])
                .iter()
                .map(|step| step["action"].clone());
            assert_eq!(actions.collect::<Value>(), case["actions"], "{text}");
        }
    }
}

#[test]
fn errors_have_the_textbooks_position_and_expected_tokens() {
    for (text, expected) in classics() {
        for case in items(&expected["rejected"]) {
            let input = case["input"].as_str().unwrap();
            let got = ll1("trace", &text, &[input, "--json"]).exits(1).json();
            let last = items(&got["steps"]).last().unwrap();
            assert_eq!(last["kind"], "error");
            assert_eq!(last["position"], case["at_token"], "{input} in {text}");
            assert_eq!(set(&got["errors"][0]["expected"]), set(&case["expected"]));
            let parsed = ll1("parse", &text, &[input, "--json"]).exits(1).json();
            assert_eq!(parsed["errors"][0]["span"], got["errors"][0]["span"]);
        }
    }
}

#[test]
fn a_conflict_has_its_kind_examples_and_lookahead() {
    let got = ll1("check", "S -> a S | a", &["--json"]).exits(1).json();
    let conflict = &got["conflicts"][0];
    assert_eq!(conflict["kind"], "FIRST/FIRST");
    assert_eq!(conflict["productions"], serde_json::json!([0, 1]));
    assert_eq!(conflict["examples"], serde_json::json!([["a", "a"], ["a"]]));
    assert_eq!(
        (&conflict["ambiguous"], &conflict["lookahead"]),
        (&false.into(), &2.into())
    );
}

#[test]
fn an_example_too_long_to_give_is_abbreviated() {
    let doubling = (0..40).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1));
    let text = format!(
        "S -> A0 B\n{}A40 -> x\nB -> b | b c",
        doubling.collect::<String>()
    );
    let got = ll1("check", &text, &["--json"]).exits(1).json();
    assert_eq!(got["conflicts"][0]["abbreviated"], true);
    assert!(items(&got["conflicts"][0]["examples"]).is_empty());
    ll1("sample", &text, &[])
        .exits(2)
        .says("more than 100000 tokens");
}

#[test]
fn every_command_copes_with_a_rule_that_derives_only_epsilon() {
    let text = "S -> A B c\nA -> a | ε\nB -> ε";
    for command in ["check", "sets", "table", "fix", "sample"] {
        ll1(command, text, &[]).exits(0);
    }
    for method in ["table", "descent", "backtrack", "breadth"] {
        ll1("trace", text, &["c", "-m", method])
            .exits(0)
            .prints("B -> ε");
    }
    ll1("parse", text, &["a c", "-f", "sexp"]).prints(r#"(S (A "a") (B) "c")"#);
}
