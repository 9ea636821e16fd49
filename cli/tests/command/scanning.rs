//! The command and the page scan as the macro's parser does, where tokens depend on their context.

use ll1_tools::workbench::answer::Answerer;
use serde_json::{Value, json};

use crate::{binary, items, ll1, run};

ll1::ll1_grammar! { struct Lines; include "tests/command/scanning/lines.ll1"; }
ll1::ll1_grammar! { struct Template; include "tests/command/scanning/template.ll1"; }

const LINES: &str = include_str!("scanning/lines.ll1");
const TEMPLATE: &str = include_str!("scanning/template.ll1");

/// What the macro's parser makes of an input.
struct Expected {
    tree: String,
    errors: Vec<String>,
    /// The error of a parse that does not recover.
    first: Option<String>,
}

macro_rules! expected {
    ($parser:ident) => {
        |text: &str| {
            let (tree, errors) = $parser::recover(text);
            Expected {
                tree: tree.to_string(),
                errors: errors.iter().map(ToString::to_string).collect(),
                first: $parser::check(text).err().map(|error| error.to_string()),
            }
        }
    };
}

/// Compares on `sentence`, and on it with each character left out or doubled. `parser` is in this file.
fn compare(parser: &str, grammar: &str, sentence: &str, expected: fn(&str) -> Expected) {
    assert_eq!(expected(sentence).first, None);
    let mut inputs = vec![sentence.to_owned()];
    for at in 0..sentence.len() {
        inputs.push([&sentence[..at], &sentence[at + 1..]].concat());
        inputs.push([&sentence[..=at], &sentence[at..]].concat());
    }
    let mut page = Answerer::default();
    for input in &inputs {
        let expected = expected(input);
        let parse = |format| {
            let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/scanning.rs");
            run(
                binary().args(["parse", file, "--parser", parser, "-f", format]),
                input,
            )
        };
        let got = parse("json").exits(expected.first.is_some().into()).json();
        let shown = |error: &Value| {
            format!(
                "{}:{}: {}",
                error["line"],
                error["column"],
                error["message"].as_str().unwrap()
            )
        };
        let errors: Vec<_> = items(&got["errors"]).iter().map(shown).collect();
        assert_eq!(errors, expected.errors, "{input:?}");
        assert_eq!(parse("sexp").out.trim_end(), expected.tree, "{input:?}");

        let request = json!({ "text": grammar, "question": { "trace": input } });
        let trace = page
            .answer(serde_json::from_value(request).unwrap())
            .unwrap();
        let outcome = match &expected.first {
            Some(message) => json!({ "kind": "rejected", "message": message }),
            None => json!({ "kind": "accepted", "message": trace["outcome"]["message"] }),
        };
        assert_eq!(trace["outcome"], outcome, "{input:?}");
    }
}

#[test]
fn layout_named_skips_and_contextual_keywords_are_the_macros() {
    let sentence = "if type:\n  # a\n  print (\"\\n\"\nb)\ntype t = c";
    compare("Lines", LINES, sentence, expected!(Lines));
}

#[test]
fn contextual_and_immediate_tokens_and_eof_are_the_macros() {
    let sentence = "Hi {{ {{a}} }}! {{ ` b${c}' }}";
    compare("Template", TEMPLATE, sentence, expected!(Template));
}

#[test]
fn a_bad_escape_is_marked_within_its_token() {
    ll1("parse", LINES, &[r#"print "ab\qc""#])
        .exits(1)
        .says("invalid escape `\\q` at 1:10")
        .says(" ^^^--^^\n")
        .says("not valid here");
}
