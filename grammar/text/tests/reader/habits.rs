//! Habits of lecture notes that a plain reading would get wrong in silence.

use crate::{Read, check, refuse};

const THREE: &str = "S -> a A; A -> b | ε";

#[test]
fn a_slash_is_a_bar_where_there_is_no_other_choice() {
    let warning = "warning: `/` is read as `|`";
    check("S->aA\nA->b/ε", THREE, &[&format!("2:5 {warning}")]);
    check(
        "E -> E + T / T\nT -> id",
        r#"E -> E "+" T | T; T -> id"#,
        &[&format!("1:12 {warning}")],
    );
    check("T -> T / id\nT -> id", r#"T -> T "/" id; T -> id"#, &[]);
    check("S -> id / id", r#"S -> id "/" id"#, &[]);
    let kept = Read::with("S -> a S / b", &[("notation", "textbook")]);
    assert_eq!(kept.rules(), r#"S -> a S "/" b"#);
}

#[test]
fn numbers_may_stand_before_between_or_after_rules() {
    for text in [
        "r1: S -> a A\nr2: A -> b | ε",
        "P1. S -> a A\nP2. A -> b | ε",
        "0: S -> a A\n1: A -> b\n2:    | ε",
        "(1) S -> a A (2) A -> b | ε",
        "①S→aA ②A→b|ε",
        "S -> a A   (1)\nA -> b     (2)\n   | ε     (3)",
    ] {
        check(text, THREE, &[]);
    }
    check(
        "S -> a (1)\nS -> b (7)",
        r#"S -> a "(" 1 ")"; S -> b "(" 7 ")""#,
        &[],
    );
    refuse(
        "R1 S -> a",
        &["1:1 error: the left side of a rule must be one name"],
    );
}

#[test]
fn a_longer_arrow_needs_a_space_after_it() {
    for arrow in ["::==", "->>", "::", ":-"] {
        check(&format!("S {arrow} a A\nA {arrow} b | ε"), THREE, &[]);
    }
    check("<op>::==|<", r#"op -> "=" | "<""#, &[]);
    check("S:-a|b", r#"S -> "-" a | b"#, &[]);
}

#[test]
fn a_heading_with_a_colon_is_no_rule() {
    check("Grammar:\nS : a A\nA : b | ε", THREE, &[]);
    check(
        "Note: this is LL(1)\nS : a A\nA : b | ε",
        THREE,
        &["1:1 warning: this line is read as a title"],
    );
    check(
        "Block: begin Body end\nBody: x",
        "Block -> begin Body end; Body -> x",
        &[],
    );
}

#[test]
fn percent_and_dashes_open_a_comment_only_before_prose() {
    check("S -> a A\n% the tail\nA -> b | ε", THREE, &[]);
    for mark in ["%", "--"] {
        check(
            &format!("S -> a A {mark} the start\nA -> b | ε"),
            THREE,
            &[&format!(
                "1:10 warning: this `{mark}` is read as the start of a comment"
            )],
        );
        check(
            &format!("E -> id |\n  {mark} E |\n  E {mark} E"),
            &format!("E -> id | {mark:?} E | E {mark:?} E"),
            &[],
        );
    }
}

#[test]
fn customary_words_are_found_among_letters() {
    check(
        "S->ifbthenS|whilebdoS|aid|nop",
        "S -> if b then S | while b do S | a id | n o p",
        &["1:4 warning: `ifbthenS` is read as `if b then S`"],
    );
}

#[test]
fn a_letter_and_its_index_are_one_name_among_indexed_rules() {
    check("R1 -> a1 | R2\nR2 -> a2", "R1 -> a1 | R2; R2 -> a2", &[]);
    assert_eq!(Read::new("R1 -> t1 | R10").rules(), "R1 -> t1 | R10");
}

#[test]
fn a_bracket_is_a_symbol_of_its_own() {
    check("S -> ( a b )* c", r#"S -> "(" a b ")" "*" c"#, &[]);
    let read = Read::with("S -> x [= y] {, S}", &[("notation", "braces")]);
    assert_eq!(read.rules(), r#"S -> x ("=" y)? ("," S)*"#);
}

#[test]
fn a_word_that_some_write_for_epsilon_is_pointed_out() {
    for word in ["null", "NIL", "∅"] {
        let warning = format!("1:12 warning: `{word}` is read as a terminal, not as ε");
        refuse(&format!("S -> a S | {word}"), &[&warning]);
    }
    refuse("V -> true | null | ( V )", &[]);
}

#[test]
fn a_mark_that_mostly_stands_alone_is_epsilon() {
    check(
        "S -> A B | # x | #\nA -> a A | #\nB -> b B | #",
        r##"S -> A B | "#" x | ε; A -> a A | ε; B -> b B | ε"##,
        &["1:18 warning: `#` is read as ε"],
    );
}

#[test]
fn a_mark_is_a_terminal_in_a_listing_of_closed_productions() {
    check(
        "S -> ~ .\nS -> a S .",
        r#"S -> "~"; S -> a S"#,
        &["1:6 warning: `~` is read as a terminal, not as ε"],
    );
    check(
        "S -> ~ | a S .",
        "S -> ε | a S",
        &["1:6 warning: `~` is read as ε"],
    );
}

#[test]
fn an_ellipsis_between_letters_or_digits_is_a_range() {
    let read = Read::new("<d> ::= 0|1|…|4 | a | ... | c | <d> ... | ...");
    let rules = r#"d -> 0 | 1 | "2" | "3" | 4 | a | "b" | c | d "..." | "...""#;
    assert_eq!(read.rules(), rules);
    assert_eq!(
        Read::new(&read.printed()).rules().replace('"', ""),
        rules.replace('"', "")
    );
    refuse(
        "D -> 0..9",
        &["1:6 error: this is a range, which textbook notation writes with bars"],
    );
}

#[test]
fn angle_names_may_be_padded_or_doubled() {
    let rules = r#"a b -> c "<" c; c -> x"#;
    check("< a b > ::= < c > < < c >\n< c > ::= x", rules, &[]);
    check("《a b》→《c》<《c》\n《c》→x", rules, &[]);
    check("<s> ::= x < y > z", r#"s -> x "<" y ">" z"#, &[]);
}

#[test]
fn a_small_guess_still_draws_a_warning() {
    for (text, warning) in [
        (
            "S -> A A\nA -> a | e",
            "2:10 warning: `e` is read as a terminal, not as ε",
        ),
        (
            "S -> a S b | ab",
            "1:14 warning: `ab` is read as one terminal",
        ),
        (
            "S -> a A,\nA -> b",
            "1:9 warning: `,` is read as a terminal",
        ),
        (
            "S -> a /* open",
            "1:8 warning: this `/*` is read as a terminal",
        ),
        (
            "S -> Stmts\nStmt -> a",
            "1:6 warning: `Stmts` has no rule, so it is read as a terminal",
        ),
    ] {
        refuse(text, &[warning]);
    }
    let closed = Read::with("S -> a A,\nA -> b | ε", &[("terminator", ",")]);
    assert_eq!(closed.rules(), THREE);
}

#[test]
fn abnf_is_named() {
    refuse(
        "word = %x41 word",
        &["1:8 error: this is a character code of ABNF, which is not supported"],
    );
}
