//! Wirth's, ISO's, W3C's and pgen's EBNF.

use ll1_syntax::settings::Notation;

use crate::{Read, check, refuse};

const CALL: &str = r#"call -> name "(" (arg ("," arg)*)? ")"; arg -> ("+" | "-")? name"#;

pub const WIRTH: &str = r#"(* Words (* and numbers *) come first. *)
letter = "a" | "b" | ... | "z".
digit = "0".."9".
word = letter {letter | digit}.
sign = "+" | "-".
number = [sign] digit {digit}.
text = """ {character} """.
entry = word "=" (number | text) [sign].
file = BEGIN {entry ";"} END "." .
"#;

pub const W3C: &str = r#"[1] list ::= '(' item* ')' [ wfc: Closed ]
[2] item ::= NAME | STRING
           | list
@terminals
[3] NAME   ::= START (START | [0-9#x2D])*
[4] START  ::= [a-z] - [q] | #xE9
[5] STRING ::= '"' ([^"\] | '\' ["\])* '"'
@pass ::= [#x20#xA]+
"#;

#[test]
fn every_dialect_gives_the_same_grammar() {
    for (notation, text) in [
        (
            Notation::Ebnf,
            "call = name \"(\" [arg {\",\" arg}] \")\".\narg = [\"+\" | \"-\"] name.",
        ),
        (
            Notation::Ebnf,
            "<call> ::= name '(' (<arg> (',' <arg>)*)? ')'\n<arg> ::= ('+' | '-')?\n    name",
        ),
        (
            Notation::Ebnf,
            "Calls, in EBNF\ncall -> name '(' [arg {',' arg}] ')'; arg -> ['+' | '-'] name;",
        ),
        (
            Notation::Iso,
            "call = name, '(', [arg, {',', arg}], ')';\narg = (/ '+' ! '-' /), name;",
        ),
        (
            Notation::Pgen,
            "# call: nothing\ncall: name '(' [arg\n(',' arg)*] ')'\narg: ['+'|'-'] name  # signed",
        ),
    ] {
        check(text, CALL, &[]);
        assert_eq!(
            Read::new(text).syntax.style.notation,
            Some(notation),
            "{text}"
        );
    }
}

#[test]
fn iso_has_long_names_counts_and_exceptions() {
    check(
        "odd digit = digit - ('0' | '2');\ndigit = '0' | '1' | '2' | '\\';\npin = 2 * digit, {digit}-;",
        r#"odd digit -> "1" | "\\"; digit -> "0" | "1" | "2" | "\\"; pin -> (digit digit) digit+"#,
        &[],
    );
}

#[test]
fn rules_that_spell_words_become_tokens() {
    let read = Read::new(WIRTH);
    assert_eq!(
        read.messages(),
        [
            "4:1 warning: `word`, `number`, `text` are read as tokens, with no spaces inside",
            "9:1 warning: `file` is read as the start rule, since the first rule only spells a word",
        ]
    );
    assert_eq!(
        read.rules(),
        r#"sign -> "+" | "-"; entry -> word "=" (number | text) sign?; file -> BEGIN (entry ";")* END ".""#
    );
    assert!(read.matches("word", "m4x") && !read.matches("word", "4x"));
    assert!(read.matches("number", "-12") && !read.matches("number", "- 1"));
    assert!(read.matches("text", r#""a b""#) && !read.matches("text", r#""a"b""#));
    assert!(
        Read::with(WIRTH, &[("split", "words"), ("start", "file")])
            .diagnostics
            .is_empty()
    );
    let kept = Read::with(WIRTH, &[("split", "letters")]);
    assert_eq!((kept.tokens().as_str(), kept.syntax.rules.len()), ("", 8));
}

#[test]
fn a_grammar_of_characters_stays_one() {
    let read = Read::new("number = ['-'] digit {digit}.\ndigit = '0'..'2'.");
    assert_eq!(
        read.rules(),
        r#"number -> "-"? digit digit*; digit -> "0" | "1" | "2""#
    );
    assert_eq!(read.messages(), [""; 0]);
}

#[test]
fn w3c_terminals_become_tokens() {
    check(
        W3C,
        r#"list -> "(" item* ")"; item -> NAME | STRING | list"#,
        &[],
    );
    let read = Read::new(W3C);
    assert_eq!(read.tokens(), "NAME STRING -");
    assert!(
        read.matches("NAME", "é-1") && !read.matches("NAME", "q") && !read.matches("NAME", "1")
    );
    assert!(read.matches("STRING", r#""a\"b""#) && !read.matches("STRING", r#""\a""#));
    let unmarked = Read::new("pair ::= KEY '=' NUM\nKEY ::= NUM ':'\nNUM ::= [0-9]+");
    assert_eq!(
        (unmarked.tokens().as_str(), unmarked.messages()),
        ("KEY NUM", vec![])
    );
}

#[test]
fn operators_with_no_quoted_terminal_are_a_guess() {
    check(
        "list: item (COMMA item)*",
        "list -> item (COMMA item)*",
        &["1:12 warning: `(` is read as an EBNF operator"],
    );
}

#[test]
fn the_habits_of_textbooks_hold_in_ebnf_too() {
    let nested = r#"s -> "(" s* ")" | ε"#;
    for epsilon in ["ε", "∈", "eps", "''", "%empty", "<空>", ""] {
        check(&format!("s ::= '(' s* ')' | {epsilon}"), nested, &[]);
    }
    check("Brackets:\ns : '(' s* ')'\n  : ε", nested, &[]);
    check("t ::= s* $\ns ::= 'x'", r#"t -> s*; s -> "x""#, &[]);
    check(
        "s ::=\n  | '(' s* ')'",
        r#"s -> ε | "(" s* ")""#,
        &["1:3 warning: the nothing before the first `|` is read as ε"],
    );
}

#[test]
fn a_lone_hash_does_not_hide_the_alternatives_after_it() {
    let text = "s ::= # | '(' s* ')' # nested";
    check(
        text,
        r#"s -> ε | "(" s* ")""#,
        &["1:7 warning: `#` is read as ε"],
    );
    let kept = Read::with(text, &[("epsilon", "none")]);
    assert_eq!(kept.rules(), r##"s -> "#" | "(" s* ")""##);
    assert_eq!(kept.messages(), [""; 0]);
}

#[test]
fn a_hyphen_is_part_of_a_name_that_has_a_rule() {
    check(
        "num-list ::= NUM (',' NUM)* | '(' num-list ')'\nNUM ::= DIGIT-ZERO\nDIGIT ::= [0-9]\nZERO ::= '0'",
        r#"num-list -> NUM ("," NUM)* | "(" num-list ")""#,
        &[],
    );
}

#[test]
fn what_may_be_an_exception_or_two_names_is_pointed_out() {
    refuse(
        "s ::= 'a' - 'z'",
        &["1:11 warning: `-` is read as a terminal"],
    );
    refuse(
        "a = b c ; b = 'x' ; c = 'y', '+' ;",
        &["1:5 warning: `b c` has no rule, so it is read as a terminal"],
    );
}

#[test]
fn each_broken_rule_is_reported() {
    for (rule, error) in [
        ("a = ('x' | 'y' ;", "2:5 error: this `(` is never closed"),
        ("b = 'x' ] ;", "2:9 error: this `]` closes nothing"),
        (
            "c = '+' '-' % ;",
            "2:13 error: `%` has no meaning here in ebnf notation",
        ),
        (
            "d = 'z'..'a' ;",
            "2:5 error: a range must run from one quoted character up to another",
        ),
        (
            "e = {'x'} - 'x' ;",
            "2:5 error: an exception in a syntax rule is supported only between lists of terminals",
        ),
        (
            "f 'x' ;",
            "2:1 error: this line is not a rule: it has no arrow",
        ),
        (
            "g = 'x ;",
            "2:5 error: this quotation is not closed on its line",
        ),
    ] {
        refuse(&format!("s = '+' t* ;\n{rule}\nt = '-' ;"), &[error]);
    }
    refuse(
        "a: '+' b*\nb '-'\nc: 'x'",
        &["2:1 error: this line is not a rule: it has no arrow"],
    );
    refuse(
        "a = '+', ? any letter ? ;",
        &["1:10 error: a special sequence, `? … ?`, is not supported"],
    );
    refuse(
        "a ::= B\n@terminals\nB ::= '(' B? ')' | C",
        &["3:11 error: a recursive token is not supported: `B` contains itself"],
    );
    refuse(
        "a ::= B\n@terminals\nB ::= C",
        &["3:7 error: there is no rule `C` for this token to use"],
    );
}
