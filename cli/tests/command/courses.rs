//! What courses ask for besides sets and tables: preferences, FIRST of a string, and procedures.

use crate::{EXPRESSIONS, ll1};

const ELSE: &str = "S -> i E t S S' | a\nS' -> e S | ε\nE -> b\n";

#[test]
fn a_preferred_production_may_be_spelled_as_people_do() {
    ll1("check", ELSE, &[]).exits(1);
    for production in ["S' -> e S", "S'->eS", "S’ → e  S", "<S'> ::= e S"] {
        ll1(
            "parse",
            ELSE,
            &["ibtibtaea", "--prefer", production, "-f", "sexp"],
        )
        .exits(0)
        .prints(r#"(S "a") (S' "e" (S "a"))) (S'))"#);
    }
    let quoted = "s ::= 'if' s rest | 'x'\nrest ::= 'else' s | ε";
    for production in ["rest -> else s", "rest ::= 'else' s", "rest -> \"else\" s"] {
        ll1("check", quoted, &["--prefer", production]).exits(0);
    }
}

#[test]
fn a_preference_that_names_nothing_lists_the_productions() {
    ll1("check", ELSE, &["--prefer", "S' -> e"])
        .exits(2)
        .says("name one of `S' -> e S`, `S' -> ε`");
    ll1("check", ELSE, &["--prefer", "T -> e"])
        .exits(2)
        .says("no rule `T`");
    ll1("check", ELSE, &["--prefer", "e S"])
        .exits(2)
        .says("is not a production");
    ll1("check", ELSE, &["--prefer", "S' -> epsilon"])
        .exits(1)
        .prints("unreachable");
}

#[test]
fn a_preference_may_name_a_production_that_fixing_makes() {
    let unfactored = "S -> i E t S | i E t S e S | a\nE -> b\n";
    ll1(
        "trace",
        unfactored,
        &["ibtaea", "--fix", "--prefer", "S' -> e S"],
    )
    .exits(0);
}

#[test]
fn a_trace_goes_on_until_it_meets_a_conflict() {
    let trace = ll1("trace", ELSE, &["ibtaea", "--json"]).exits(1).json();
    assert_eq!(trace["step_count"], 8);
    assert!(trace["accepted"].is_null());
    assert_eq!(
        trace["steps"][7]["action"],
        "conflict: S' -> e S or S' -> ε"
    );
    ll1("trace", ELSE, &["ibta"])
        .exits(1)
        .prints("accepted in 9 steps");
    ll1("trace", ELSE, &["ibb"])
        .exits(1)
        .prints("rejected after 5 steps");
    ll1("trace", "S -> x A\nA -> B a\nB -> A b | c", &["xca"])
        .exits(1)
        .prints("left recursion: A -> B a");
}

#[test]
fn first_of_a_string_looks_past_nullable_symbols() {
    let why = |question| ll1("sets", EXPRESSIONS, &["--why", question]);
    why("FIRST(T' E')").prints("FIRST(T' E') = { +, *, ε }");
    why("FIRST(T'E') F)").prints("FIRST(T' E' ) F) = { +, *, ) }");
    why("FIRST(id E)").prints("= { id }");
    why("FIRST(ε)").prints("= { ε }");
    why("+ in FIRST(T' E')").prints("+ is in FIRST(T' E')\n  `T'` can be empty");
    why("+ in FIRST(T E')").prints("+ is not in");
    why("nullable(T' F)").prints("T' F is not nullable");
    why("FIRST(T Q)").exits(2).says("no rule `Q`");
}

#[test]
fn procedures_choose_by_select_sets() {
    ll1("pseudocode", EXPRESSIONS, &[]).exits(0).prints(
        "\
procedure E'():
    if lookahead in { + }:  // E' -> + T E'
        match('+')
        T()
        E'()
    else if lookahead in { ), $ }:  // E' -> ε
        do nothing
    else:
        error
",
    );
    ll1("pseudocode", ELSE, &[])
        .exits(1)
        .prints("// S' -> ε, conflict on { e }");
}

#[test]
fn procedures_loop_where_the_grammar_repeats() {
    let grammar = r#"struct P; S -> "[" x* % "," "]" y? (z | w)+;"#;
    ll1("pseudocode", grammar, &["--notation", "rust"])
        .exits(0)
        .prints(
            r#"
    match('[')
    if lookahead in { x }:
        loop:
            match(x)
            if lookahead in { "," }:
                match(',')
                continue
            break
    match(']')
    if lookahead in { y }:
        match(y)
    loop:
        if lookahead in { z }:
"#,
        );
}

#[test]
fn check_says_what_it_read() {
    let line =
        "note: read as textbook notation: start `E`, 5 nonterminals, 5 terminals, 8 productions\n";
    assert_eq!(ll1("check", EXPRESSIONS, &[]).err, line);
}

#[test]
fn check_takes_every_grammar_of_a_rust_file() {
    let file = "ll1_grammar! { struct Good; S -> a; }\nll1_grammar! { struct Bad; S -> a | a b; }";
    ll1("check", file, &[])
        .exits(1)
        .prints("Good: LL(1)")
        .prints("Bad: not LL(1)");
    let json = ll1("check", file, &["--json"]).exits(1).json();
    assert_eq!(
        (&json["ll1"], &json["others"][0]["ll1"]),
        (&true.into(), &false.into())
    );
    ll1("check", file, &["--parser", "Good"]).exits(0);
    ll1("check", format!("ll1_grammar! {{ S -> ( ; }}\n{file}"), &[]).exits(2);
}
