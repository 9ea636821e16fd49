//! Scripts written against the `ll1` command of release 1. Add to them, and never edit them: see
//! `README.md`.

mod pattern;
mod server;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// A new folder that holds a copy of each grammar file.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("release1-{name}"));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let grammars = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/release1/grammars");
    for file in fs::read_dir(grammars).unwrap() {
        let file = file.unwrap();
        fs::copy(file.path(), folder.join(file.file_name())).unwrap();
    }
    folder
}

fn ll1(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command.current_dir(folder);
    command
}

/// Checks every line of `cases`, and reports all that fail.
fn check_each(cases: &str, mut check: impl FnMut(&Value) -> Result<(), String>) {
    let mut failures = Vec::new();
    for (index, line) in cases.lines().enumerate() {
        if let Err(error) = check(&serde_json::from_str(line).unwrap()) {
            failures.push(format!("line {}, {line:.100}\n    {error}", index + 1));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// A case gives the `arguments`, any `stdin` and the `exit` code. It may give the output as `json`,
/// as the exact `stdout`, or as a part that it `has`. With `file`, the output is that file.
fn run(folder: &Path, case: &Value) -> Result<(), String> {
    let arguments = case["arguments"].as_array().unwrap();
    let mut child = ll1(folder)
        .args(arguments.iter().map(|it| it.as_str().unwrap()))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let input = case["stdin"].as_str().unwrap_or_default();
    // A command that needs no input may have ended already.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    if output.status.code().map(i64::from) != case["exit"].as_i64() {
        let errors = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{}: {errors}", output.status));
    }
    let text = match case["file"].as_str() {
        Some(name) => fs::read_to_string(folder.join(name)).unwrap(),
        None => String::from_utf8(output.stdout).unwrap(),
    };
    let text = text.replace("\r\n", "\n");
    if let Some(expected) = case.get("json") {
        let value = serde_json::from_str(&text).map_err(|error| error.to_string())?;
        pattern::check(&value, expected)?;
    }
    let differs = case["stdout"].as_str().is_some_and(|all| text != all);
    let lacks = case["has"].as_str().is_some_and(|it| !text.contains(it));
    if differs || lacks {
        return Err(format!("printed {text:.1000}"));
    }
    Ok(())
}

#[test]
fn grammar_files_are_read_as_they_were() {
    let folder = folder("notations");
    check_each(include_str!("notations.jsonl"), |case| run(&folder, case));
}

#[test]
fn commands_keep_their_flags_exit_codes_and_keys() {
    let folder = folder("commands");
    check_each(include_str!("commands.jsonl"), |case| run(&folder, case));
}
