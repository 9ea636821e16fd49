//! The `ll1` binary, run as its users run it.

mod corpus;
mod courses;
mod encodings;
mod fix;
mod foreign;
mod formats;
mod input;
mod judges;
mod manual;
mod other_tools;
mod process;
mod reading;
mod rust_files;
mod sample;
mod scanning;
mod search;
mod sets;
mod specifications;
mod textbook;
mod trees;

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ll1_oracle::Size;
use ll1_runtime::tree::Visit;
use ll1_tools::failure::Failure;
use ll1_tools::input::Input;
use ll1_tools::load::{Includes, Reading, from_text};
use serde_json::Value;

const EXPRESSIONS: &str = "\
E -> T E'
E' -> + T E' | ε
T -> F T'
T' -> * F T' | ε
F -> ( E ) | id
";

const LEFT_RECURSIVE: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

/// Each run explains every conflict, which takes long in a large random grammar.
const SMALL: Size = Size {
    rules: 3,
    tokens: 5,
    alternatives: 3,
    symbols: 3,
};

/// What one run of the command gave.
#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Runs `ll1 COMMAND - ARGUMENTS…` with `grammar` on standard input.
fn ll1(command: &str, grammar: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    run(binary().args([command, "-"]).args(arguments), grammar)
}

fn binary() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command.env_remove("CLICOLOR_FORCE");
    command
}

fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = piped.stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its arguments leaves without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let run = Run {
        code: output.status.code().expect("no signal ends the command"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    };
    assert!(run.code <= 2, "{command:?}\n{}", run.err);
    run
}

impl Run {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    fn prints(self, text: &str) -> Self {
        assert!(
            self.out.contains(text),
            "no {text:?} in\n{}{}",
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    fn says(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in\n{}", self.err);
        self
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

/// The tree of each input as `(rule leaf …)`, or `error`. It runs in this process, to take many.
fn trees(grammar: &str, inputs: &[impl AsRef<str>]) -> Vec<String> {
    let reading = Reading {
        rewrite: grammar.starts_with("grammar"),
        ..Reading::default()
    };
    let loaded = from_text("", grammar, &reading, Includes::Refused).map_err(Failure::from);
    let loaded = loaded.and_then(|loaded| loaded.require_parser().map(|()| loaded));
    let loaded = loaded.unwrap_or_else(|failure| panic!("{grammar}\n{}", failure.text));
    let tree = |text: &str| {
        let input = Input::new(&loaded, String::new(), text.to_owned(), None, None)?;
        input.with_tree(|tree, errors| {
            let mut shown = String::new();
            for visit in tree.walk().filter(|_| errors.is_empty()) {
                match visit {
                    Visit::Enter(node) => shown += &format!(" ({}", node.name().unwrap()),
                    Visit::Leaf(node) if node.name().is_none() || node.text().is_empty() => {}
                    Visit::Leaf(node) => shown += &format!(" {}", node.text().replace('\n', "\\n")),
                    Visit::Leave(_) => shown += ")",
                }
            }
            Ok(shown.strip_prefix(' ').unwrap_or("error").to_owned())
        })
    };
    inputs
        .iter()
        .map(|input| tree(input.as_ref()).unwrap())
        .collect()
}

/// A fresh folder that holds `files`.
fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("command")
        .join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    for (name, text) in files {
        let path = folder.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

fn items(array: &Value) -> &[Value] {
    array
        .as_array()
        .unwrap_or_else(|| panic!("{array} is no array"))
}

fn strings(array: &Value) -> Vec<&str> {
    items(array)
        .iter()
        .map(|item| item.as_str().unwrap())
        .collect()
}

/// The members of an array, whatever their order.
fn set(array: &Value) -> BTreeSet<String> {
    items(array).iter().map(Value::to_string).collect()
}
