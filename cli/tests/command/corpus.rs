//! Grammars that other people wrote, and another tool's analyses of some.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::{Run, binary, items, ll1, run, set};

fn files(folder: &str) -> Vec<PathBuf> {
    let corpus = PathBuf::from(std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS is set"));
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let entries = std::fs::read_dir(root.join(corpus).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn on(path: &PathBuf, command: &str, arguments: &[&str]) -> Run {
    run(binary().arg(command).arg(path).args(arguments), "")
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn sets_and_tables_agree_with_the_analysed_grammars() {
    let mut paths = files("analysed");
    paths.retain(|path| path.extension().is_some_and(|it| it == "txt"));
    assert_eq!(paths.len(), 56);
    for path in paths {
        let expected = std::fs::read(path.with_extension("expected.json")).unwrap();
        let expected: Value = serde_json::from_slice(&expected).unwrap();
        let got = on(&path, "check", &["--json"]).json();
        let column = |token: &Value| token.as_str().unwrap_or("Grammar.END").to_owned();
        let productions = items(&got["productions"]).iter();
        let productions = productions
            .map(|it| [std::slice::from_ref(&it["rule"]), items(&it["symbols"])].concat());
        assert_eq!(
            productions.collect::<Value>(),
            expected["productions"],
            "{path:?}"
        );
        assert_eq!(got["start"], expected["start"], "{path:?}");
        assert_eq!(got["ll1"], expected["ll1"]["member"], "{path:?}");
        assert_eq!(
            set(&got["nullable"]),
            set(&expected["nullable"]),
            "{path:?}"
        );
        for key in ["first", "follow"] {
            let pairs = got[key]
                .as_object()
                .unwrap()
                .iter()
                .flat_map(|(rule, tokens)| {
                    items(tokens)
                        .iter()
                        .map(move |it| json!([rule, column(it)]))
                });
            assert_eq!(
                set(&pairs.collect()),
                set(&expected[key]),
                "{key} of {path:?}"
            );
        }
        let mut cells = BTreeSet::new();
        for (rule, row) in expected["ll1Table"].as_object().unwrap() {
            let filled = row
                .as_object()
                .unwrap()
                .iter()
                .filter(|it| !items(it.1).is_empty());
            cells.extend(filled.map(|(token, cell)| (rule.clone(), token.clone(), set(cell))));
        }
        let cell = |it: &Value| {
            (
                column(&it["rule"]),
                column(&it["token"]),
                set(&it["productions"]),
            )
        };
        assert_eq!(
            items(&got["table"])
                .iter()
                .map(cell)
                .collect::<BTreeSet<_>>(),
            cells,
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn every_grammar_gets_an_answer_or_a_refusal_with_its_place() {
    let mut answered = 0;
    for path in files("grammars") {
        let checked = on(&path, "check", &[]);
        if checked.code == 2 {
            let name = path.file_name().unwrap().to_str().unwrap();
            checked.says("error: ").says(&format!("{name}:"));
            continue;
        }
        answered += 1;
        for command in ["sets", "table"] {
            on(&path, command, &[]).exits(checked.code);
        }
        let fixed = on(&path, "fix", &[]);
        assert!(fixed.code <= checked.code, "{path:?}\n{}", fixed.err);
        let as_rust = on(&path, "fix", &["--rust"]).exits(fixed.code);
        for text in [&fixed.out, &as_rust.out] {
            assert_eq!(ll1("check", text, &[]).code, fixed.code, "{path:?}\n{text}");
        }
        let sampled = on(&path, "sample", &["--seed", "1", "-n", "3", "--json"])
            .exits(0)
            .json();
        for text in items(&sampled["sentences"])
            .iter()
            .filter_map(|it| it["text"].as_str())
        {
            let search = [
                "-m",
                "backtrack",
                "--memo",
                "--summary",
                "--max-steps",
                "1000000",
            ];
            on(&path, "trace", &[&search[..], &["--input", text]].concat()).exits(0);
        }
    }
    assert!(answered >= 20, "{answered}");
}
