//! Grammars that other people wrote, and another tool's analyses of some.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::{Run, binary, items, ll1, run, set};

/// The arguments of a trace that takes any grammar.
const SEARCH: &[&str] = &[
    "-m",
    "backtrack",
    "--memo",
    "--summary",
    "--max-steps=1000000",
];

fn corpus() -> PathBuf {
    PathBuf::from(std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS is set"))
}

pub fn grammar(name: &str) -> PathBuf {
    corpus().join("grammars").join(name)
}

fn files(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(corpus().join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn on(path: &Path, command: &str, arguments: &[&str]) -> Run {
    run(binary().arg(command).arg(path).args(arguments), "")
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn sets_and_tables_agree_with_the_analysed_grammars() {
    let mut paths = files("analysed");
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    assert_eq!(paths.len(), 56);
    for path in paths {
        let expected = std::fs::read(path.with_extension("expected.json")).unwrap();
        let expected: Value = serde_json::from_slice(&expected).unwrap();
        let got = on(&path, "check", &["--json"]).json();
        let column = |token: &Value| token.as_str().unwrap_or("Grammar.END").to_owned();
        let productions = items(&got["productions"]).iter();
        let productions = productions.map(|production| {
            [
                std::slice::from_ref(&production["rule"]),
                items(&production["symbols"]),
            ]
            .concat()
        });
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
                        .map(move |token| json!([rule, column(token)]))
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
                .filter(|entry| !items(entry.1).is_empty());
            cells.extend(filled.map(|(token, cell)| (rule.clone(), token.clone(), set(cell))));
        }
        let cell = |cell: &Value| {
            (
                column(&cell["rule"]),
                column(&cell["token"]),
                set(&cell["productions"]),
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
fn every_grammar_gets_an_answer_or_a_refusal_with_its_position() {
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
            .filter_map(|label| label["text"].as_str())
        {
            on(&path, "trace", &[SEARCH, &["--input", text]].concat()).exits(0);
        }
    }
    assert_eq!(answered, 21);
}

/// A grammar, a text in its language, and one that is not.
const TEXTS: &[(&str, &str, &str)] = &[
    ("CSV.g4", "a b,\"c\"\"\"\r\n,2\n", "a\"b\n1\n"),
    (
        "DOT.g4",
        "DiGraph g { a -> b [w=1.5]; /* c */ \"d\" } // e\n",
        "graph { a -> }",
    ),
    ("arithmetic.g4", "a_1 * (2.5e-3 + -b) < c", "a + = 1"),
    ("calculator.g4", "sin(pi, x1) ^ -2 = e", "sin = 1"),
    (
        "cool.md",
        "class TYPE { ID() : TYPE { SELF.ID(not ID) }; };;",
        "class TYPE { ID };",
    ),
    ("expr_hash.txt", "num * (num + num)", "num num"),
    ("expr_nosemicolon.y", "id * (id + id)", "id id"),
    ("iso-ebnf.isoebnf", "a=['\"'],2*b|{c};", "a=[b;"),
    (
        "oberon0.ebnf",
        "MODULE M1; VAR x: T; BEGIN x := y + z END M1.",
        "MODULE M 1; END M.",
    ),
    (
        "oberon07.ebnf",
        "MODULE M; BEGIN x := 0FFH + 1.5E3; P(\"a b\") END M.",
        "MODULE M; x END M.",
    ),
    (
        "oberon07_antlr3.g",
        "MODULE M; (* a *) BEGIN x := 0FFH (* b *) END M.",
        "MODULE 1; END M.",
    ),
    (
        "pl0.ebnf",
        "VAR ident; IF ident # number THEN READ ident.",
        "VAR ident READ ident.",
    ),
    ("pl0.g4", "var x; Begin x := 1; ! x END.", "var do; x := 1."),
    (
        "python_lib2to3_Grammar.txt",
        "if NAME : NAME += [NUMBER,] NEWLINE ENDMARKER",
        "if NAME NEWLINE ENDMARKER",
    ),
    (
        "teenytiny.txt",
        "LET ident = -number \n\nPRINT string\n",
        "PRINT string PRINT string\n",
    ),
    (
        "tinyc.g4",
        "{ i = 1; while (i < 9) i = i + i; }",
        "do i = 1;",
    ),
];

#[test]
#[ignore = "needs LL1_CORPUS"]
fn each_grammar_takes_its_own_language() {
    for (name, good, bad) in TEXTS {
        for (text, code) in [(good, 0), (bad, 1)] {
            let run = on(&grammar(name), "trace", &[SEARCH, &["-i", text]].concat());
            assert_eq!(run.code, code, "{name}: {text}\n{}{}", run.out, run.err);
        }
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn tables_agree_with_those_drawn_in_the_files() {
    for name in ["conflict_yaccstyle.ll1", "expr_yaccstyle.ll1"] {
        let text = std::fs::read_to_string(grammar(name)).unwrap();
        let lines = text.lines().filter(|line| line.contains('│'));
        let rows: Vec<Vec<_>> = lines
            .map(|line| line.split('│').skip(1).map(str::trim).collect())
            .collect();
        let mut drawn = BTreeSet::new();
        for row in &rows[1..] {
            for (token, cell) in rows[0]
                .iter()
                .zip(row)
                .skip(1)
                .filter(|cell| !cell.1.is_empty())
            {
                let token = (*token != "$").then(|| token.trim_matches(['"', '\'']));
                let numbers = cell
                    .split('/')
                    .map(|number| number.parse::<u32>().unwrap() - 1);
                let numbers: Vec<_> = numbers.collect();
                let cell = json!({ "rule": row[0], "token": token, "productions": numbers });
                drawn.insert(cell.to_string());
            }
        }
        let got = on(&grammar(name), "check", &["--json"]).json();
        assert_eq!(set(&got["table"]), drawn, "{name}");
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn a_russian_code_page_is_named_and_its_patterns_are_refused() {
    on(&grammar("lang_cp1251.txt"), "check", &[])
        .exits(2)
        .says("read as windows-1251")
        .says("this is a regular expression")
        .says("lang_cp1251.txt:3:26");
}
