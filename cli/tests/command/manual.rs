//! The `console` blocks of the manual are true.
//!
//! `$ cat NAME` makes a file of the lines below it, and `$ ll1 …` must print the lines below it.
//! With `LL1_BLESS` set, the manual is rewritten with what the command prints.

use std::io::Read;
use std::path::Path;
use std::process::Stdio;

use crate::{binary, folder, run};

const COMMAND: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/command.md");
const NOTATIONS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/notations.md");

#[test]
fn examples_of_the_command_print_what_the_manual_shows() {
    replay_page(COMMAND, &folder("manual", &[]));
}

#[test]
fn examples_of_notations_print_what_the_manual_shows() {
    replay_page(NOTATIONS, &folder("notations", &[]));
}

fn replay_page(path: &str, folder: &Path) {
    let page = std::fs::read_to_string(path).unwrap();
    let mut parts = page.split("```console\n");
    let mut actual = parts.next().unwrap().to_owned();
    for part in parts {
        let (block, after) = part.split_once("```\n").unwrap();
        actual += "```console\n";
        for entry in block.strip_prefix("$ ").unwrap().split("\n$ ") {
            let (line, shown) = entry.split_once('\n').unwrap_or((entry, ""));
            actual += &format!("$ {line}\n{}\n", replay(line, shown, folder).trim_end());
        }
        actual += &format!("```\n{after}");
    }
    if std::env::var_os("LL1_BLESS").is_some() {
        std::fs::write(path, actual).unwrap();
    } else {
        let differs = page
            .lines()
            .zip(actual.lines())
            .find(|(old, new)| old != new);
        assert!(
            page == actual,
            "{differs:?}; LL1_BLESS=1 updates the manual"
        );
    }
}

#[test]
fn the_manual_names_every_flag() {
    let page = std::fs::read_to_string(COMMAND).unwrap();
    for command in [
        "check",
        "sets",
        "table",
        "trace",
        "parse",
        "pseudocode",
        "fix",
        "sample",
    ] {
        let help = run(binary().args([command, "-h"]), "").exits(0).out;
        for flag in help
            .split([' ', '\n'])
            .filter(|word| word.starts_with("--"))
        {
            let flag = flag.trim_end_matches(|c: char| !c.is_alphabetic());
            assert!(page.contains(flag), "{command} {flag}");
        }
    }
}

fn replay(line: &str, shown: &str, folder: &Path) -> String {
    let mut words = Vec::new();
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let (word, after) = match first {
            '\'' | '"' => rest[1..].split_once(first).unwrap(),
            _ => rest.split_once(' ').unwrap_or((rest, "")),
        };
        words.push(word);
        rest = after.trim_start();
    }
    match &words[..] {
        ["cat", name] => {
            std::fs::write(folder.join(name), format!("{}\n", shown.trim_end())).unwrap();
            shown.to_owned()
        }
        ["ll1", arguments @ ..] => {
            let (mut reader, writer) = std::io::pipe().unwrap();
            let mut command = binary();
            command
                .current_dir(folder)
                .args(arguments)
                .stdin(Stdio::null());
            let mut child = command
                .stdout(writer.try_clone().unwrap())
                .stderr(writer)
                .spawn()
                .unwrap();
            drop(command);
            let mut printed = String::new();
            reader.read_to_string(&mut printed).unwrap();
            child.wait().unwrap();
            printed
        }
        _ => panic!("cannot run {line}"),
    }
}
