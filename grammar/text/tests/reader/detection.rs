//! Choosing a notation by comparing whole readings.

use ll1_syntax::settings::Settings;
use ll1_syntax::source::Sources;

use crate::{Read, check, refuse};

/// The notation of `text` in the file `name`, and its number of messages.
fn notation(name: &str, text: &str) -> (&'static str, usize) {
    let mut sources = Sources::default();
    let source = sources.add(name, text);
    let (syntax, diagnostics) = ll1_text::read::read(&sources, source, &Settings::default());
    (syntax.style.notation.unwrap().name(), diagnostics.len())
}

#[test]
fn two_readings_draw_a_warning_only_if_both_are_sound_and_differ() {
    refuse("S -> [ a ] b", &["1:6 warning: `[` is read as a terminal"]);
    refuse("S -> 'x' = [ a | b", &[]);
    refuse(
        "s ::= 'x' [abc] 'y'",
        &["1:11 warning: `[` is read as an optional part"],
    );
    refuse("s ::= 'x' [t] 'y'\nt ::= '+'", &[]);
}

#[test]
fn the_extension_is_one_witness() {
    let loops = "S -> a { b }";
    assert_eq!(notation("g.txt", loops), ("textbook", 1));
    assert_eq!(notation("g.bnf", loops), ("textbook", 0));
    assert_eq!(notation("g.EBNF", loops), ("braces", 1));
    assert_eq!(notation("g.y", "s : 'a' { f() } s | ;").0, "yacc");
    assert_eq!(notation("G.g4", "s : A* ; A : 'a' ;").0, "antlr");
    for name in ["g.y", "g.g4", "g.ebnf"] {
        assert_eq!(notation(name, "S : aS | ( S ) | b ;").0, "textbook");
        assert_eq!(
            notation(name, "E -> T + E | ( E )\nT -> x"),
            ("textbook", 0)
        );
    }
}

#[test]
fn a_notation_that_reads_the_text_cleanly_is_taken() {
    let taken = |at, taken, failed| {
        format!(
            "{at} warning: the text is read as {taken}, since this does not fit {failed} notation"
        )
    };
    check(
        "s -> a b\n     c | d",
        "s -> a b c | d",
        &[&taken("2:6", "ebnf", "textbook")],
    );
    check(
        "s ::= '<' [$%] '>' | '(' s ')'",
        r#"s -> "<" ("$" | "%") ">" | "(" s ")""#,
        &[&taken("1:12", "w3c", "ebnf")],
    );
    check(
        "s ::= id = t [ ';' ]\nt ::= '(' s ')'",
        r#"s -> id "=" t ";"?; t -> "(" s ")""#,
        &[&taken("1:10", "braces", "ebnf")],
    );
}

#[test]
fn a_typo_in_ebnf_is_not_passed_off_as_a_terminal() {
    refuse(
        "s = '+' ( a | b ;",
        &["1:9 error: this `(` is never closed"],
    );
    refuse(
        "s = '+' ( a b ) '-' ;\nt = '*' % '/' ;\nu = s ;",
        &["2:9 error: `%` has no meaning here in ebnf notation"],
    );
}

#[test]
fn a_text_that_fits_no_notation_gets_one_error() {
    let read = Read::new(&"S ~> a S\n".repeat(200));
    assert_eq!(
        read.messages(),
        ["1:1 error: there is no rule in this text: no line has an arrow"]
    );
    assert!(
        read.diagnostics[0]
            .help
            .as_ref()
            .unwrap()
            .contains("`~>` is meant as the arrow")
    );
    refuse(
        &format!("S -> a\n{}", "no rule\n".repeat(500)),
        &["2:1 error: this line is not a rule: it has no arrow"],
    );
    let wrong = Read::with(
        "S -> a = b\nA -> c % d\nB -> e ! f",
        &[("notation", "ebnf")],
    );
    assert_eq!(wrong.diagnostics.len(), 1);
    assert!(wrong.diagnostics[0].notes[0].contains("not in ebnf notation"));
}

#[test]
fn labels_give_antlr_away() {
    let rules = r#"stat -> expr ";" | ID ":" stat; expr -> INT"#;
    check(
        "stat : e=expr ';' | name=ID ':' stat ;\nexpr : INT ;",
        rules,
        &[],
    );
    check(
        "list : items+=ID (COMMA items+=ID)* ;",
        "list -> ID (COMMA ID)*",
        &[],
    );
    assert_eq!(Read::new("S : id=E ;\nE : x ;").rule("S"), r#"id "=" E"#);
    assert_eq!(
        notation("", "s : fragment ;\nfragment : a + b ;").0,
        "textbook"
    );
}

#[test]
fn iso_and_w3c_mean_what_their_standards_say() {
    for name in ["iso", "w3c"] {
        let read = Read::with(r#"s ::= "a" - "c""#, &[("notation", name)]);
        assert_eq!(read.rules(), r#"s -> "a""#);
        assert_eq!(
            read.messages(),
            ["1:11 warning: this `-` is read as an exception, not as a range"]
        );
    }
    check(r#"s ::= "x" [eE] "y""#, r#"s -> "x" ("E" | "e") "y""#, &[]);
    check(r#"s = 3 * "a";"#, r#"s -> ("a" "a" "a")"#, &[]);
    check(
        "s = '+', long\n  name;\nlong\nname = 'x';",
        r#"s -> "+" long name; long name -> "x""#,
        &[],
    );
    let open = Read::with("s = t\nt = 'x'", &[("notation", "iso")]);
    assert_eq!(open.rules(), r#"s -> t; t -> "x""#);
}
