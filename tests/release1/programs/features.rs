//! The `serde` and `miette` features.

use miette::Diagnostic;
use serde_json::{Value, json, to_value};

#[path = "../command/pattern.rs"]
mod pattern;

ll1::ll1_grammar! { token N = "[0-9]+"; S: u8 -> "(" n:N ")" {? n.parse() } # Only; }

#[track_caller]
fn check(value: &Value, expected: &Value) {
    pattern::check(value, expected).unwrap();
}

#[test]
fn an_error_serializes() {
    let error = |text| to_value(Parser::parse(text).unwrap_err()).unwrap();
    let expected = json!({
        "kind": "unexpected_token", "message": "<string>",
        "span": {"start": 3, "end": 4}, "line": 1, "column": 4,
        "expected": ["`)`"], "found": "N", "opener": {"start": 0, "end": 1},
    });
    check(&error("(1 2"), &expected);
    let expected = json!({"kind": "invalid_token", "found": null, "opener": null});
    check(&error("?"), &expected);
    check(&error("("), &json!({"kind": "unexpected_end"}));
    check(&error("(256)"), &json!({"kind": "action", "expected": []}));
}

#[test]
fn a_tree_serializes() {
    let node = |kind, name: Option<&str>, start, end, parent: Option<usize>| {
        let span = json!({"start": start, "end": end});
        json!({"kind": kind, "name": name, "span": span, "parent": parent})
    };
    let nodes = [
        node("rule", Some("S"), 0, 4, None),
        node("token", Some("("), 0, 1, Some(0)),
        node("token", Some("N"), 2, 3, Some(0)),
        node("token", Some(")"), 3, 4, Some(0)),
    ];
    let tree = to_value(Parser::tree("( 1)").unwrap()).unwrap();
    check(&tree, &json!({"text": "( 1)", "nodes": nodes}));
    check(&tree["nodes"][0], &json!({"label": "Only"}));
    check(&tree["nodes"][1], &json!({"label": null}));
    for (text, kind) in [("(1", "missing"), ("(1)?", "invalid"), ("(1))", "error")] {
        let tree = to_value(Parser::recover(text).0).unwrap();
        check(&tree["nodes"], &json!({"<contains>": {"kind": kind}}));
    }
}

#[test]
fn an_error_is_a_miette_diagnostic() {
    let error = Parser::check("(1 2").unwrap_err();
    assert_eq!(error.code().unwrap().to_string(), "ll1::unexpected_token");
    let labels = error.labels().unwrap().map(|it| (it.offset(), it.len()));
    assert_eq!(labels.collect::<Vec<_>>(), [(3, 1), (0, 1)]);
}
