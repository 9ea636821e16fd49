//! `examples/toml` on the `toml-test` suite.

#[path = "../../../../examples/toml/document.rs"]
mod document;
#[path = "../../../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../../../examples/toml/json.rs"]
mod json;
#[path = "../../../../examples/toml/scalars.rs"]
mod scalars;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use self::grammar::{Toml, TomlRule};
use crate::damage::{hold_one_error_each, token_spans};

fn files(folder: &str) -> Vec<PathBuf> {
    let (mut pending, mut files) = (
        vec![
            Path::new(env!("LL1_CORPUS"))
                .join("toml-suite")
                .join(folder),
        ],
        Vec::new(),
    );
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
        } else if path
            .extension()
            .is_some_and(|extension| extension == "toml")
        {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// Gives each float and fraction of a second one spelling.
fn normalize(json: &mut Value) {
    if let (Some(kind), Some(text)) = (json["type"].as_str(), json["value"].as_str()) {
        json["value"] = match (kind, text.split_once('.')) {
            ("float", _) => text.parse::<f64>().unwrap().to_string().into(),
            ("datetime" | "datetime-local" | "time-local", Some((whole, rest))) => {
                let (fraction, zone) =
                    rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
                format!("{whole}.{fraction:0<9}{zone}").into()
            }
            _ => return,
        };
    } else if let Some(items) = json.as_array_mut() {
        items.iter_mut().for_each(normalize);
    } else if let Some(entries) = json.as_object_mut() {
        entries.values_mut().for_each(normalize);
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn each_valid_file_has_its_expected_value() {
    let files = files("valid");
    assert_eq!(files.len(), 210);
    for path in files {
        let (text, mut parser) = (fs::read_to_string(&path).unwrap(), Toml::default());
        assert_eq!(parser.parse(&text), Ok(()), "{path:?}");
        assert_eq!(
            parser.tree(&text).unwrap(),
            parser.recover(&text).0,
            "{path:?}"
        );
        let expected = fs::read(path.with_extension("json")).unwrap();
        let mut both = [
            json::table(&parser.document.root),
            serde_json::from_slice(&expected).unwrap(),
        ];
        both.iter_mut().for_each(normalize);
        assert_eq!(both[0], both[1], "{path:?}");
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn each_invalid_file_is_rejected() {
    let files = files("invalid");
    assert_eq!(files.len(), 499);
    for path in files {
        let text = String::from_utf8(fs::read(&path).unwrap());
        assert!(
            !text.is_ok_and(|text| Toml::default().parse(&text).is_ok()),
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn one_typo_is_one_error() {
    let mut parser = Toml::default();
    let read = |path| {
        let text = fs::read_to_string(path).unwrap();
        let tokens = token_spans(&parser.tree(&text).unwrap());
        (text, tokens)
    };
    let texts: Vec<_> = files("valid").into_iter().map(read).collect();
    hold_one_error_each(&texts, 15, parser.at(TomlRule::File));
}
