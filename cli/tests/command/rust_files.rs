//! Grammars inside Rust files, and the parts of them that only rustc can run.

use crate::{Run, binary, folder, ll1, run};

const TWO: &str = r#"
// ll1_grammar! { this is a comment }
ll1::ll1_grammar! { pub struct Good; S -> "a" S | ; }
ll1::ll1_grammar! {
    /// Not the struct Good.
    pub struct Bad;
    include "grammars/bad.txt";
}
"#;

fn check(name: &str, source: &str, arguments: &[&str]) -> Run {
    let files = [
        ("Cargo.toml", ""),
        ("src/lib.rs", source),
        ("grammars/bad.txt", "S -> a | a b"),
    ];
    let mut command = binary();
    command
        .current_dir(folder(name, &files))
        .args(["check", "src/lib.rs"]);
    run(command.args(arguments), "")
}

#[test]
fn a_parser_is_picked_by_name_or_number() {
    check("pick", TWO, &[]).exits(1);
    check("pick", TWO, &["--parser", "Good"]).exits(0);
    for parser in ["Bad", "2"] {
        check("pick", TWO, &["--parser", parser])
            .exits(1)
            .prints("bad.txt:1:");
    }
    check("pick", TWO, &["--parser", "Ugly"])
        .exits(2)
        .says("it has `Good`, `Bad`");
    check("pick", "fn main() {}", &[])
        .exits(2)
        .says("no `ll1_grammar!`");
}

#[test]
fn a_conflict_in_a_string_is_shown_in_the_rust_file() {
    let source = "fn main() {}\nll1::ll1_grammar!(r\"\n    S -> a b | a c\n\");";
    check("string", source, &[])
        .exits(1)
        .prints("src/lib.rs:3:")
        .prints("3 |     S -> a b | a c");
}

#[test]
fn precedence_and_preferences_count_as_no_conflict() {
    let grammar = r#"precedence { left "+"; left "*"; }
        E -> E "+" E | E "*" E | "n";"#;
    ll1("check", grammar, &[])
        .exits(0)
        .prints("deterministic with precedence");
    let got = ll1("check", grammar, &["--json"]).exits(0).json();
    assert_eq!(
        (&got["ll1"], &got["deterministic"]),
        (&false.into(), &true.into())
    );
    let tree = r#"(E (E "n") "+" (E (E "n") "*" (E "n")))"#;
    ll1("parse", grammar, &["n+n*n", "-f", "sexp"])
        .exits(0)
        .prints(tree);
    let dangling = r#"S -> "if" S E | "x"; E -> #[prefer] "else" S | ;"#;
    ll1("table", dangling, &["--notation", "rust"])
        .exits(0)
        .prints("E -> ε (overruled)");
}

#[test]
fn a_guard_stops_only_an_input_that_reaches_it() {
    let grammar = r#"pub struct P;
        S -> if(|ahead| ahead.text(1) == "b") "a" "b" | "a" "c" | "d";"#;
    for command in ["parse", "trace"] {
        ll1(command, grammar, &["d"]).exits(0);
        let refused = ll1(command, grammar, &["a b"])
            .exits(2)
            .says("depends on a guard");
        assert_eq!(refused.out, "");
        ll1(command, grammar, &["a b", "--guards", "hold"]).exits(0);
        ll1(command, grammar, &["a b", "--guards", "fail"]).exits(1);
    }
    ll1("trace", grammar, &["a c", "-m", "backtrack"])
        .exits(0)
        .says("ignores guards");
}

#[test]
fn a_then_function_stops_only_an_input_that_needs_it() {
    let grammar =
        r#"skip " "; skip r"/\*" then comment; token RAW = "r#" then raw; S -> "a" RAW?;"#;
    let parse = |input| ll1("parse", grammar, &[input, "--notation", "rust"]);
    parse("a").exits(0);
    parse("a /* x */")
        .exits(2)
        .says("only Rust code can scan")
        .says(":1:28");
    parse("a r#x#").exits(2).says(":1:59");
}

#[test]
fn extern_tokens_are_written_as_their_names() {
    let grammar = r#"extern token Tok { "+" = Tok::Plus, NUM: i64 = Tok::Num(_) }
        S -> NUM ("+" NUM)*;"#;
    ll1("parse", grammar, &["NUM + NUM"])
        .exits(0)
        .says("write each token as its name");
    ll1("trace", grammar, &["NUM +"]).exits(1);
    ll1("sample", grammar, &["-n", "2"]).prints("NUM\nNUM + NUM\n");
}
