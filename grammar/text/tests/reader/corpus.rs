//! Grammars that other people wrote: each is read with nothing lost, or refused with its cause.

use std::path::PathBuf;

use ll1_text::print;
use regex::Regex;

use crate::Read;
use crate::printing::{survives_printing, through_the_token_form};

/// Each file, its notation, its start rule, and how many rules and tokens it has.
const READ: &[(&str, &str, &str, usize, usize)] = &[
    ("CSV.g4", "antlr", "csvFile", 4, 2),
    ("DOT.g4", "antlr", "graph", 14, 14),
    ("arithmetic.g4", "antlr", "file_", 7, 14),
    ("calculator.g4", "antlr", "equation", 12, 27),
    ("conflict_yaccstyle.ll1", "yacc", "S", 2, 0),
    ("cool.md", "textbook", "program", 24, 0),
    ("expr_hash.txt", "textbook", "E", 5, 0),
    ("expr_nosemicolon.y", "yacc", "E", 5, 0),
    ("expr_yaccstyle.ll1", "yacc", "E", 5, 0),
    ("four_grammars.txt", "textbook", "E", 10, 0),
    ("iso-ebnf.isoebnf", "iso", "syntax", 44, 0),
    ("oberon0.ebnf", "ebnf", "Module", 24, 2),
    ("oberon07.ebnf", "ebnf", "module", 53, 4),
    ("oberon07_antlr3.g", "antlr", "module", 53, 6),
    ("pl0.ebnf", "ebnf", "program", 7, 0),
    ("pl0.g4", "antlr", "program", 20, 15),
    ("python_lib2to3_Grammar.txt", "pgen", "file_input", 95, 0),
    ("sparql.ebnf", "w3c", "QueryUnit", 138, 22),
    ("teenytiny.txt", "ebnf", "program", 8, 0),
    ("tinyc.g4", "antlr", "program", 9, 3),
    ("turtle.ebnf", "w3c", "turtleDoc", 24, 13),
];

/// Each file, and the start of its first error.
const REFUSED: &[(&str, &str)] = &[
    (
        "lang_cp1251.txt",
        "1:1 error: this line holds bytes that are not text",
    ),
    ("lua54_jlua.ebnf", "24:15 error: the annotation"),
    (
        "minic_commented.txt",
        "6:1 error: every rule is inside a comment",
    ),
    ("pascal.isoebnf", "15:16 error: a special sequence"),
];

fn folder() -> PathBuf {
    PathBuf::from(std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS is set")).join("grammars")
}

fn text(name: &str) -> String {
    String::from_utf8_lossy(&std::fs::read(folder().join(name)).unwrap()).into_owned()
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn every_file_is_read_or_refused_as_listed() {
    let files = std::fs::read_dir(folder()).unwrap();
    assert_eq!(files.count(), READ.len() + REFUSED.len());
    for &(name, notation, start, rules, tokens) in READ {
        let read = Read::new(&text(name));
        assert!(!read.has_errors(), "{name}: {:?}", read.messages());
        let syntax = &read.syntax;
        let found = syntax.style.notation.unwrap().name();
        let counts = (syntax.rules.len(), syntax.tokens.len());
        assert_eq!(
            (found, read.start(), counts),
            (notation, start, (rules, tokens)),
            "{name}"
        );
    }
    for (name, cause) in REFUSED {
        let messages = Read::new(&text(name)).messages();
        let first = messages
            .iter()
            .find(|message| message.contains(" error: "))
            .unwrap();
        assert!(first.starts_with(cause), "{name}: {first}");
    }
}

/// `text` with only its symbols and operators: no comment, whitespace, parenthesis or rule's number.
fn squeezed(text: &str) -> String {
    let quoted = r#"'[^'\n]*'|"[^"\n]*""#;
    let noise = r"\w'+|(?s:/\*.*?\*/|\(\*.*?\*\))|//.*|# .*|^\[\w+\]|[\s()]";
    let pieces = Regex::new(&format!("{quoted}|{noise}")).unwrap();
    let kept = pieces.replace_all(text, |found: &regex::Captures<'_>| {
        let is_kept = found[0].ends_with(['\'', '"']) && !found[0].starts_with(['#', '/']);
        if is_kept {
            found[0].replace('"', "'")
        } else {
            String::new()
        }
    });
    kept.trim_end_matches([';', '.']).to_owned()
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn each_rule_holds_every_symbol_and_operator_of_its_text() {
    let mut different = Vec::new();
    for (name, ..) in READ {
        let read = Read::new(&text(name));
        for rule in &read.syntax.rules {
            let printed = print::definition(rule, &read.syntax.style, &read.sources);
            if squeezed(&printed) != squeezed(read.sources.text(rule.span)) {
                different.push(format!("{name} {}", rule.name.text));
            }
        }
        survives_printing(&read);
        let again = through_the_token_form(&read);
        assert_eq!(again.syntax.rules.len(), read.syntax.rules.len(), "{name}");
    }
    // Three exceptions are spelled out, and the `*` that marks a start rule is no symbol.
    let expected = [
        "iso-ebnf.isoebnf first_terminal_character",
        "iso-ebnf.isoebnf second_terminal_character",
        "iso-ebnf.isoebnf special_sequence_character",
        "oberon0.ebnf Module",
    ];
    assert_eq!(different, expected);
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn every_line_with_an_arrow_is_in_a_rule_or_a_token() {
    let head =
        Regex::new(r"(?m)^[ \t]*(\[\w+\]|fragment)?[ \t]*(<?[\w']+>?)\*?\s*(::=|->|=|:)").unwrap();
    for (name, ..) in READ {
        let text = text(name);
        let read = Read::new(&text);
        for found in head.captures_iter(&text) {
            let (at, word) = (found.get(2).unwrap().start(), &found[2]);
            let is_rule = (read.syntax.rules.iter()).any(|rule| rule.span.range().contains(&at));
            let spelled = &read.syntax.style.epilogue;
            let is_token = head.captures_iter(spelled).any(|groups| &groups[2] == word);
            let is_neither = matches!(word, "caseInsensitive" | "http");
            assert!(is_rule || is_token || is_neither, "{name}: {word}");
        }
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn the_commented_grammar_is_read_once_its_marks_are_off() {
    let marks = Regex::new("(?m)^//([A-Z])").unwrap();
    let read = Read::new(&marks.replace_all(&text("minic_commented.txt"), "$1"));
    assert!(!read.has_errors());
    assert_eq!(read.rule("H'"), r#""||" H | ε"#);
    assert_eq!(read.rule("O"), r#""++" | "--""#);
    assert_eq!(read.rule("A"), "C A | ε");
}
