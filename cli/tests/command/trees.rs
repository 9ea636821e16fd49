//! `ll1 parse`: its forms of tree, and its errors.

use serde_json::json;

use crate::{binary, folder, items, ll1, run};

#[test]
fn a_json_tree_has_names_labels_text_and_spans() {
    let grammar = "token N = \"[0-9]+\";\nS -> N Rest # Number; Rest -> \"\\\"\" | ;";
    let got = ll1("parse", grammar, &[" 12", "--json"]).exits(0).json();
    let children = json!([
        { "token": "N", "span": [1, 3], "text": "12" },
        { "rule": "Rest", "span": [3, 3], "children": [] },
    ]);
    let tree = json!({ "rule": "S", "label": "Number", "span": [0, 3], "children": children });
    assert_eq!(got, json!({ "accepted": true, "errors": [], "tree": tree }));
    ll1("parse", grammar, &["1\"", "-f", "dot"]).prints(r#"[label="\"", shape=box]"#);
}

#[test]
fn recovery_reports_every_error() {
    let grammar = "S ::= ('let' 'x' '=' 'n' ';')*";
    let input = "let x n ;\nlet x = n ;\nlet x = n n ;\nlet x = n ;\nlet x = ? ;";
    let got = ll1("parse", grammar, &[input, "--json"])
        .exits(1)
        .says("<input>:5:9")
        .json();
    let lines: Vec<_> = items(&got["errors"])
        .iter()
        .map(|error| &error["line"])
        .collect();
    assert_eq!(lines, [1, 3, 5]);
    assert_eq!(got["tree"]["children"][2]["missing"], "=");
}

#[test]
fn many_errors_get_a_line_each() {
    let input = "a b ; a ; a b ;\n".repeat(200);
    let run = ll1("parse", "S ::= ('a' 'b' ';')*", &[&input, "-q"]).exits(1);
    assert_eq!(run.err.matches("error: ").count(), 200);
    assert_eq!((run.err.matches("-->").count(), &*run.out), (50, ""));
}

#[test]
fn every_form_takes_a_deep_tree() {
    const DEPTH: usize = 100_000;
    let folder = folder("deep", &[("g.txt", "E -> ( E ) | x")]);
    let input = format!("{}x{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
    for (format, node) in [
        ("outline", "E "),
        ("sexp", "(E"),
        ("json", "\"E\""),
        ("dot", "\"E\""),
    ] {
        let mut command = binary();
        command
            .current_dir(&folder)
            .args(["parse", "g.txt", "-f", format]);
        assert_eq!(
            run(&mut command, &input).exits(0).out.matches(node).count(),
            DEPTH + 1
        );
    }
}
