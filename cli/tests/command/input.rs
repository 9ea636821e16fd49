//! The ways in which people give an input.

use crate::{EXPRESSIONS, binary, folder, ll1, run};

#[test]
fn spaces_and_end_markers_are_optional() {
    let expected = ll1("trace", EXPRESSIONS, &["id + id", "--end", "#"])
        .exits(0)
        .out;
    for input in ["id+id#", "id + id #\n", "#id+id#"] {
        assert_eq!(ll1("trace", EXPRESSIONS, &[input]).exits(0).out, expected);
    }
    assert_eq!(
        ll1("trace", EXPRESSIONS, &["id+id$"]).out,
        expected.replace('#', "$")
    );
    ll1("trace", EXPRESSIONS, &["id EOF", "--end", "EOF"]).exits(0);
    ll1("trace", EXPRESSIONS, &["id # + id"]).exits(1);
}

#[test]
fn a_marker_that_the_grammar_uses_is_input() {
    ll1("parse", "S ::= 'a' '#'", &["a#"]).exits(0);
    ll1("parse", "S ::= 'a#'", &["a#"]).exits(0);
    ll1("parse", "S ::= 'a' | '#'", &["a#"]).exits(1);
}

#[test]
fn the_empty_input_can_be_written_as_epsilon() {
    for input in ["", "ε", "$"] {
        ll1("parse", "S -> a S | ε", &[input]).exits(0);
    }
}

#[test]
fn input_comes_from_an_argument_a_file_or_standard_input() {
    let files = [("g.txt", EXPRESSIONS), ("in.txt", "id * id\n"), ("id", "+")];
    let folder = folder("input", &files);
    let parse = |arguments: &[&str], input| {
        let mut command = binary();
        command
            .current_dir(&folder)
            .args(["parse", "g.txt", "-f", "sexp"]);
        run(command.args(arguments), input)
    };
    let expected = parse(&["id*id"], "").exits(0).out;
    for arguments in [
        &["in.txt"][..],
        &["--file", "in.txt"],
        &["--input", "id*id"],
    ] {
        assert_eq!(parse(arguments, "").exits(0).out, expected);
    }
    assert_eq!(parse(&[], "id*id\r\n").out, expected);
    assert_eq!(parse(&["-"], "\u{feff}id*id").out, expected);
    parse(&["id"], "").exits(0);
    parse(&["--file", "id"], "").exits(1).says("id:1:1");
    parse(&["--input", "in.txt"], "").exits(1);
    parse(&["gone.txt"], "")
        .exits(1)
        .says("there is no file `gone.txt`");
    parse(&["--file", "gone.txt"], "")
        .exits(2)
        .says("cannot read gone.txt");
}

#[test]
fn input_may_begin_with_a_minus_but_a_wrong_flag_is_no_input() {
    ll1("parse", "S -> - S | x", &["--x"]).exits(0);
    ll1("parse", "S -> - S | x", &["-x"]).exits(0);
    ll1("parse", "S -> - S | x", &["--jsn"])
        .exits(2)
        .says("unexpected argument `--jsn`");
}

#[test]
fn grammar_and_input_cannot_share_standard_input() {
    ll1("parse", EXPRESSIONS, &[])
        .exits(2)
        .says("both on standard input");
}
