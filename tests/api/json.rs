//! The JSON example, against a conformance suite and against `serde_json`.

#[path = "../../examples/json/grammar.rs"]
mod grammar;

use std::path::{Path, PathBuf};

use grammar::{Json, Value};
use serde_json::Value as Reference;

fn files(folder: &str) -> Vec<PathBuf> {
    let corpus = std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS names the corpus");
    let entries = Path::new(&corpus).join(folder).read_dir().unwrap();
    let files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    files
}

/// `serde_json`'s type, with every number as a float.
fn convert(value: Value<'_>) -> Reference {
    match value {
        Value::Null => Reference::Null,
        Value::Bool(truth) => truth.into(),
        Value::Number(number) => number.into(),
        Value::Text(text) => text.into(),
        Value::Array(items) => items.into_iter().map(convert).collect(),
        Value::Object(members) => members
            .into_iter()
            .map(|(key, member)| (key, convert(member)))
            .collect(),
    }
}

fn floats(value: Reference) -> Reference {
    match value {
        Reference::Number(number) => number.as_f64().into(),
        Reference::Array(items) => items.into_iter().map(floats).collect(),
        Reference::Object(members) => members
            .into_iter()
            .map(|(key, member)| (key, floats(member)))
            .collect(),
        other => other,
    }
}

fn agrees(text: &str) -> bool {
    convert(Json::parse(text).unwrap()) == floats(serde_json::from_str(text).unwrap())
}

#[test]
fn escapes_and_numbers_are_read_as_serde_json_reads_them() {
    assert!(agrees(
        r#"{"a\n\\\"": [-0.5e2, true, null, "é\u00e9\ud83d\ude00\b\f\r\t\/"]}"#
    ));
    let error = Json::parse(r#"["\ud83d"]"#).unwrap_err();
    assert_eq!(
        error.to_string(),
        "1:2: this string has half of a surrogate pair"
    );
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn the_conformance_suite_gets_its_verdicts() {
    for path in files("json-suite") {
        let valid = path
            .file_name()
            .unwrap()
            .to_str()
            .unwrap()
            .starts_with("y_");
        let Ok(text) = String::from_utf8(std::fs::read(&path).unwrap()) else {
            assert!(!valid, "{path:?}");
            continue;
        };
        let (tree, errors) = Json::at(grammar::JsonRule::Element).__recover_by_tables(&text);
        let verdicts = [
            Json::parse(&text).is_ok(),
            Json::check(&text).is_ok(),
            Json::accepts(&text),
            errors.is_empty(),
        ];
        assert_eq!(verdicts, [valid; 4], "{path:?}");
        assert_eq!(
            tree.root()
                .leaves()
                .map(|leaf| leaf.text())
                .collect::<String>(),
            text
        );
        assert!(!valid || agrees(&text), "{path:?}");
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn large_files_give_the_values_that_serde_json_gives() {
    for path in files("json-large") {
        assert!(agrees(&std::fs::read_to_string(&path).unwrap()), "{path:?}");
    }
}
