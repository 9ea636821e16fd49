//! `ll1 parse` and `ll1 trace` on random grammars, against the oracle. Cargo gives a binary only to
//! the tests of its own package, so this is a test target of `ll1-cli`.
//!
//! `LL1_SEED` and `LL1_GRAMMARS` choose other grammars, or more.

use std::path::Path;
use std::process::{Command, Output};
use std::{env, fs};

use ll1_oracle::natural::{Answer, Guard, Natural, Outline};
use serde_json::Value;

fn ll1(command: &str, grammar: &Path, flags: &[&str]) -> Output {
    let mut ll1 = Command::new(env!("CARGO_BIN_EXE_ll1"));
    ll1.arg(command).arg(grammar).args(["--notation", "rust"]);
    ll1.args(flags).output().unwrap()
}

/// The value of `--guards` that tells the truth about `grammar`, if one does.
fn guards(grammar: &Natural) -> Option<&'static str> {
    let always = |outcome| {
        grammar
            .guards()
            .all(|guard| guard == Guard::Constant(outcome))
    };
    [("hold", true), ("fail", false)]
        .into_iter()
        .find_map(|(flag, outcome)| always(outcome).then_some(flag))
}

fn outline(node: &Value, tree: &mut Outline) {
    let [start, end] = [0, 1].map(|side| node["span"][side].as_u64().unwrap() as usize);
    let Some(rule) = node["rule"].as_str() else {
        return tree.token(start..end);
    };
    tree.enter(rule);
    for child in node["children"].as_array().unwrap() {
        outline(child, tree);
    }
    tree.leave(start..end);
}

/// The first error in what a command printed.
fn rejection(grammar: &Natural, printed: &Value) -> Option<Answer> {
    let error = printed["errors"].get(0)?;
    let expected = error["expected"].as_array().unwrap().iter();
    Some(Answer::Rejected {
        at: error["span"][0].as_u64().unwrap() as usize,
        expected: expected.map(|name| grammar.token(name.as_str()?)).collect(),
    })
}

#[test]
fn the_command_accepts_the_language_that_was_written() {
    let setting = |name, default| env::var(name).map_or(default, |value| value.parse().unwrap());
    let (first, count) = (setting("LL1_SEED", 0), setting("LL1_GRAMMARS", 12));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{first}.txt"));
    let (mut grammars, mut inputs) = (0, 0);
    for seed in first.. {
        let grammar = Natural::mixed(seed);
        let plain = &grammar.plain;
        let Some(guards) = guards(&grammar) else {
            continue;
        };
        if grammar.has_then() || plain.tokens.len() < 2 || !plain.is_reduced() || plain.is_ll1() {
            continue;
        }
        fs::write(&path, grammar.to_string()).unwrap();
        // A guard that is said to decide too much may lose sentences.
        let table = ll1("table", &path, &[]);
        if !table.status.success() || (!table.stderr.is_empty() && grammar.guards().count() > 0) {
            continue;
        }
        for input in grammar.inputs(seed, 9) {
            let flags = ["--json", "--guards", guards, "--input", &input.text];
            let [parsed, traced]: [Value; 2] = ["parse", "trace"].map(|command| {
                let output = ll1(command, &path, &flags);
                let printed: Value = serde_json::from_slice(&output.stdout)
                    .unwrap_or_else(|_| panic!("{grammar}{output:?}"));
                assert_eq!(printed["accepted"], output.status.success(), "{grammar}");
                printed
            });
            let rejected = rejection(&grammar, &parsed);
            assert_eq!(rejection(&grammar, &traced), rejected, "{grammar}{input:?}");
            let answer = rejected.unwrap_or_else(|| {
                let mut tree = Outline::default();
                outline(&parsed["tree"], &mut tree);
                Answer::Accepted { tree, value: None }
            });
            if let Err(error) = grammar.judge(&input, &answer) {
                panic!("seed {seed}:\n{error}");
            }
            inputs += 1;
        }
        grammars += 1;
        if grammars == count {
            break;
        }
    }
    println!("{grammars} grammars, {inputs} inputs");
}
