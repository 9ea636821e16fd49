//! `ll1 report`: one file that holds every answer, and keeps the user's text as text.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::client::Server;
use crate::{EXPRESSIONS, MARKUP, boot, folder, items, ll1, markup_grammar, names_in};

/// The exit code, standard output and standard error.
fn report(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = ll1(folder).arg("report").args(arguments).output().unwrap();
    let [page, notes] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), page, notes)
}

#[test]
fn it_holds_the_answers_that_the_server_gives() {
    let folder = folder(&[("g.txt", EXPRESSIONS.as_bytes())]);
    let run = report(&folder, &["g.txt", "--input", "id * id", "-o", "page.html"]);
    assert_eq!(run, (0, String::new(), String::new()));
    assert_eq!(names_in(&folder), ["g.txt", "page.html"]);
    let answers = &boot(&fs::read_to_string(folder.join("page.html")).unwrap())["answers"];
    let server = Server::start(&folder, &[]);
    for question in ["view", "rewritten", "diagrams", "rust"] {
        let served = server.ask(EXPRESSIONS, json!(question)).json();
        assert_eq!(answers[question], served, "{question}");
    }
    let trace = server.trace(EXPRESSIONS, "id * id");
    assert_eq!(answers["traces"][0]["trace"], trace);

    let why = &answers["why"];
    let members = why["members"].as_object().unwrap();
    // Two ε, and 8, 14 and 13 members of FIRST, FOLLOW and SELECT.
    assert_eq!(members.len(), 37);
    for (key, mut link) in members {
        let mut chain = Vec::new();
        while let Some(number) = link.as_u64() {
            let pair = &why["links"][number as usize];
            chain.push(&why["reasons"][pair[0].as_u64().unwrap() as usize]);
            link = &pair[1];
        }
        let words: Vec<_> = key.split(' ').collect();
        let [subject, token] = [1, 2].map(|index| words[index].parse::<usize>().unwrap());
        let member = json!({ "why": { "set": words[0], "subject": subject, "token": token } });
        assert_eq!(json!(chain), server.ask(EXPRESSIONS, member).json());
    }
}

#[test]
fn markup_in_the_grammar_or_input_changes_nothing_but_the_data() {
    let (grammar, input) = (markup_grammar(), MARKUP.join(" "));
    let folder = folder(&[("g.txt", grammar.as_bytes()), ("plain.txt", b"S -> a")]);
    let (code, page, notes) = report(&folder, &["g.txt", "--input", &input]);
    assert_eq!(code, 0, "{notes}");
    let boot = boot(&page);
    assert_eq!(boot["file"]["text"], grammar);
    assert_eq!(boot["answers"]["traces"][0]["input"], input);
    let svg = boot["answers"]["diagrams"][0]["svg"].as_str().unwrap();
    assert!(
        svg.contains("&lt;/script&gt;") && !svg.contains("<b/"),
        "{svg}"
    );

    let frame = |page: &str| -> Vec<String> {
        let lines = page.lines().filter(|line| !line.contains(r#"id="boot""#));
        lines.map(str::to_owned).collect()
    };
    assert_eq!(frame(&page), frame(&report(&folder, &["plain.txt"]).1));
}

#[test]
fn it_refers_to_nothing_outside_and_is_the_same_wherever_it_is_made() {
    let folder = folder(&[("g.txt", EXPRESSIONS.as_bytes())]);
    let (_, page, _) = report(&folder, &[folder.join("g.txt").to_str().unwrap()]);
    assert_eq!(page, report(&folder, &["g.txt"]).1);
    assert!(page.contains("default-src 'none'") && page.contains("connect-src 'none'"));
    for reference in [" src=", "url(", "@import", "\nimport "] {
        assert!(!page.contains(reference), "{reference}");
    }
    let links = page.matches(" href=").count();
    assert_eq!(links, page.matches(" href=\"data:").count());
    let example = &boot(&page)["answers"]["traces"][0]["trace"];
    assert_eq!(example["outcome"]["kind"], "accepted");
}

#[test]
fn conflicts_and_rejected_inputs_are_written_and_exit_with_1() {
    let folder = folder(&[("g.txt", b"S -> a b | a c\n")]);
    let (code, page, notes) = report(&folder, &["g.txt"]);
    assert_eq!(code, 1, "{notes}");
    let verdict = |page| boot(page)["answers"]["view"]["verdict"]["title"].take();
    assert_eq!(verdict(&page), "Not LL(1)");

    let (code, page, notes) = report(&folder, &["g.txt", "--fix", "-i", "a c", "-i", "a"]);
    assert_eq!(code, 1, "{notes}");
    assert!(notes.contains("input 2 is not accepted: 1:2"), "{notes}");
    assert_eq!(verdict(&page), "LL(1)");
    assert_eq!(items(&boot(&page)["answers"]["traces"]).len(), 2);
}

#[test]
fn a_failure_writes_nothing_and_exits_with_2() {
    let folder = folder(&[("g.txt", b"S -> a\n"), ("bad.txt", b"token A = \"(\";")]);
    for (grammar, output, cause) in [
        ("g.txt", "./g.txt", "would overwrite the grammar"),
        ("g.txt", "no/page.html", "cannot write no/page.html"),
        ("bad.txt", "page.html", "bad.txt:1:"),
    ] {
        let (code, _, notes) = report(&folder, &[grammar, "-o", output]);
        assert_eq!(code, 2, "{notes}");
        assert!(notes.contains(cause), "{notes}");
    }
    assert_eq!(names_in(&folder), ["bad.txt", "g.txt"]);
    assert_eq!(fs::read(folder.join("g.txt")).unwrap(), b"S -> a\n");
}

#[test]
fn it_says_when_it_cannot_explain_every_member() {
    let choices: String = (0..2000).map(|n| format!("A -> t{n}\n")).collect();
    let grammar = format!("S ->{} A\n{choices}", " x".repeat(30_000));
    let folder = folder(&[("g.txt", grammar.as_bytes())]);
    let (code, page, notes) = report(&folder, &["g.txt"]);
    assert_eq!(code, 0, "{notes}");
    assert!(
        notes.contains("too large for the report to explain"),
        "{notes}"
    );
    assert!(boot(&page)["answers"]["why"]["members"]["first 0 0"].is_number());
}

#[test]
fn the_manuals_commands_run() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/workbench.md");
    let manual = fs::read_to_string(manual).unwrap();
    let folder = folder(&[("expressions.txt", EXPRESSIONS.as_bytes())]);
    let commands: Vec<_> = manual
        .lines()
        .filter(|line| line.starts_with("ll1 "))
        .collect();
    assert!(commands.len() >= 3);
    for command in commands {
        let quoted = command.split(" #").next().unwrap().split('\'').enumerate();
        let words = quoted.flat_map(|(index, part)| match index % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        });
        match &words.collect::<Vec<_>>()[1..] {
            ["serve", rest @ ..] => assert_eq!(Server::start(&folder, rest).get("/").status, 200),
            ["report", rest @ ..] => assert_eq!(report(&folder, rest).0, 0, "{command}"),
            _ => panic!("cannot run {command}"),
        }
    }
}
