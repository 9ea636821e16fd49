//! The flags on how to read a grammar, and the macro's options of the same names.

use crate::{LEFT_RECURSIVE, items, ll1};

#[test]
fn each_flag_does_what_the_option_of_its_name_does() {
    for (name, value, grammar, input) in [
        ("start", "B", "A -> a\nB -> A b", "a b"),
        ("notation", "braces", "S -> a { b }", "a b b"),
        ("epsilon", "e", "S -> a S | e", "a"),
        ("split", "words", "S->abS|c", "ab c"),
        ("terminator", "none", "S -> a ;", "a ;"),
        ("greedy", "", "s = 'if' s ['else' s] | 'x' .", "if x else x"),
        ("ignore_case", "", "S -> begin end", "BEGIN End"),
        ("rewrite", "", LEFT_RECURSIVE, "id + id"),
    ] {
        let flag = format!("--{}", name.replace('_', "-"));
        let (flag, option) = match value {
            "" => (flag, name.to_owned()),
            _ => (format!("{flag}={value}"), format!("{name} = {value:?}")),
        };
        let by_flag = ll1("parse", grammar, &[input, &flag]).exits(0);
        let call = format!("ll1_grammar! {{ #![{option}] {grammar:?} }}");
        assert_eq!(ll1("parse", call, &[input]).exits(0).out, by_flag.out);
        assert_ne!(ll1("parse", grammar, &[input]).out, by_flag.out, "{name}");
    }
}

#[test]
fn the_flag_that_a_guess_names_settles_it() {
    for grammar in [
        "S -> a S | #",
        "S -> a S | e",
        "s ::= '(' 'x'* ')' | @",
        "S->abS|c",
        "S -> { S } | a",
        "E -> T { + T }\nT -> x",
        "S -> A b;\nA -> a",
        "s = '+' word .\nword = letter {letter} .\nletter = 'a'..'z' .",
    ] {
        let guessed = ll1("table", grammar, &[]).exits(0).says("warning");
        let (_, help) = guessed.err.split_once("help: `").unwrap();
        let (flag, _) = help.split_once("` confirms this").unwrap();
        let flag = flag.replacen(' ', "=", 1).replace('\'', "");
        let settled = ll1("table", grammar, &[&flag]).exits(0);
        assert_eq!((settled.out, settled.err.as_str()), (guessed.out, ""));
    }
}

#[test]
fn a_grammar_with_many_conflicts_is_still_answered() {
    let rule = |n| format!("R{n} -> a{n} R{} | a{n} b\n", n + 1);
    let grammar = (0..25).map(rule).collect::<String>() + "R25 -> c";
    let analysis = ll1("check", &grammar, &["--json"]).exits(1).json();
    assert_eq!(items(&analysis["conflicts"]).len(), 25);
    ll1("check", &grammar, &[])
        .exits(1)
        .prints("not LL(1): 25 errors");
    ll1("fix", &grammar, &[]).exits(0);
}

#[test]
fn json_lists_every_conflict_of_a_large_grammar_but_explains_only_the_first_few() {
    let rule = |n| format!("R{n} -> a R{} | a b{n}\n", n + 1);
    let grammar = (0..600).map(rule).collect::<String>() + "R600 -> c";
    let run = ll1("check", &grammar, &["--json"]).exits(1);
    assert!(run.out.len() < 2_000_000, "{} bytes", run.out.len());
    let analysis = run.json();
    assert_eq!(items(&analysis["conflicts"]).len(), 600);
    assert_eq!(items(&analysis["diagnostics"]).len(), 21);
}
