//! Grammars as courses write them.

use ll1_syntax::settings::Settings;

use crate::{Read, check, refuse};

const SUMS: &str = r#"E -> T E'; E' -> "+" T E' | ε; T -> "(" E ")" | id"#;
const CLEAN: &str = "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n";

#[test]
fn every_arrow_gives_the_same_grammar() {
    for arrow in [
        "->", "→", "::=", ":", "=", "=>", "⟶", "-->", ":=", "－＞", "∷=", "—>",
    ] {
        check(&CLEAN.replace("->", arrow), SUMS, &[]);
        check(&CLEAN.replace("->", arrow).replace(' ', ""), SUMS, &[]);
    }
}

#[test]
fn every_spelling_of_epsilon_gives_the_same_grammar() {
    let spellings = [
        "ϵ",
        "ɛ",
        "є",
        "∈",
        "λ",
        "eps",
        "Epsilon",
        "EMPTY",
        "lambda",
        "''",
        "\"\"",
        "%empty",
        "<空>",
        "<empty>",
        "/* nothing */",
        "",
    ];
    for epsilon in spellings {
        check(&CLEAN.replace('ε', epsilon), SUMS, &[]);
        check(&CLEAN.replace(' ', "").replace('ε', epsilon), SUMS, &[]);
    }
}

#[test]
fn every_layout_gives_the_same_grammar() {
    for text in [
        "E -> T E'; E' -> + T E' | ε;\nT -> ( E ) | id;",
        "E -> T E'; E' -> + T E' | ; T -> ( E ) | id",
        "E -> T E' .\nE' -> + T E' | .\nT -> ( E ) | id .",
        "E -> T E'\nE' -> + T E'\n   | ε\nT -> ( E )\n  -> id",
        "E -> T E'\nE' -> + T E' |\nT -> ( E ) |\n  id",
        "E\n : T\n   E'\n ;\nE'\n : + T E'\n |\n ;\nT\n : ( E )\n | id\n ;",
        "1. E -> T E'\n(2) E' -> + T E'\n3 | ε\n[4] T -> ( E ) | id",
        "- E -> T E'\n- E' -> + T E' | ε\n- T -> ( E ) | id",
        "Sums and brackets\n=================\nE -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id",
        "文法G[E]：E→TE’，E’→＋TE’｜ε，T→（E）｜id",
        "# sums\nE -> T E' // a term, then more\n/* the\ntail */ E' -> + T E' | ε # or nothing\n(* atoms *)\nT -> ( E ) | id",
        "# Sums\n\nIt is: LL(1).\n\n```text\nE -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n```\n\n```\nid + id\n```",
        "\u{feff}E -> T E'\r\nE' -> + T E' | ε\r\nT -> ( E ) | id\r\n",
        "E\t->\u{a0}T E′\rE′ -> + T E′ | ε\rT\u{3000}-> ( E ) | id\r",
        "E -> TE'\nE' -> +TE' | ε\nT -> (E) | id",
        "E -> T E'\nE' -> +T E' | ε\nT -> (E) | id",
        "<E>::=<T><E'>\n<E'>::=+<T><E'>|ε\n<T>::=(<E>)|id",
        "E -> T E'\nE' -> \\+ T E' | ε\nT -> \\( E \\) | id",
        "E -> T E'\nE' -> “+” T E' | ε\nT -> '(' E ')' | id",
    ] {
        check(text, SUMS, &[]);
    }
}

#[test]
fn a_backslash_escapes_a_whole_arrow() {
    let rules = |text| Read::new(text).rules();
    assert_eq!(
        rules(r"S -> a \-> b | \::= c \|"),
        rules("S -> a '->' b | '::=' c '|'")
    );
}

#[test]
fn spans_are_those_of_the_text_as_typed() {
    let read = Read::new("\u{feff}S → （ <名> ）\r\n<名> → ε");
    let items = &read.syntax.rules[0].alternatives[0].items;
    let typed: Vec<_> = items
        .iter()
        .map(|item| read.sources.text(item.term.span))
        .collect();
    assert_eq!(typed, ["（", "<名>", "）"]);
    assert_eq!(read.sources.text(read.syntax.rules[1].span), "<名> → ε");
    assert_eq!(
        read.sources.text(read.syntax.rules[1].alternatives[0].span),
        "ε"
    );
}

#[test]
fn closing_marks_are_terminals_unless_every_rule_has_one() {
    check(
        "S -> id = E ;\nE -> T\nT -> id",
        r#"S -> id "=" E ";"; E -> T; T -> id"#,
        &[],
    );
    check(
        "S -> x ; S ; ;\nS -> y . ;",
        r#"S -> x ";" S ";"; S -> y ".""#,
        &[],
    );
    let warning = "1:9 warning: `;` is read as a terminal, since not every rule ends with one";
    check("S -> A b;\nA -> a", r#"S -> A b ";"; A -> a"#, &[warning]);
    assert_eq!(
        Read::with("S -> A b;\nA -> a", &[("terminator", ";")]).rules(),
        "S -> A b; A -> a"
    );
    assert_eq!(
        Read::with("S -> a ;", &[("terminator", "none")]).rules(),
        r#"S -> a ";""#
    );
}

#[test]
fn marks_with_a_meaning_can_still_be_terminals() {
    check("E -> id || E | id", r#"E -> id "||" E | id"#, &[]);
    check(
        r#"S -> \| S | '|' | "a b" | '，' | 'ε'"#,
        r#"S -> "|" S | "|" | "a b" | "，" | "ε""#,
        &[],
    );
    check(
        "S -> # S # | S // S | (* S *) | x",
        r##"S -> "#" S "#" | S "//" S | "(*" S "*)" | x"##,
        &["1:16 warning: `//` looks like a comment, but is read as part of the grammar"],
    );
    check(
        "T -> λ x . T | lambda x | x",
        r#"T -> λ x "." T | lambda x | x"#,
        &[],
    );
    check(
        "S -> a | empty\nempty -> b",
        "S -> a | empty; empty -> b",
        &[],
    );
    check(
        "<s> ::= <if>\n<if> ::= if <s> | x",
        r#"s -> if; if -> "if" s | x"#,
        &[],
    );
    check(
        "E -> E < E | E > E | E <= E | x",
        r#"E -> E "<" E | E ">" E | E "<=" E | x"#,
        &[],
    );
}

#[test]
fn names_may_hold_hyphens_spaces_and_ideographs() {
    check(
        "stmt-list -> one-stmt stmt-list | ε\none-stmt -> end-if",
        "stmt-list -> one-stmt stmt-list | ε; one-stmt -> end-if",
        &[],
    );
    check(
        "expr->term-expr|term\nterm->num",
        r#"expr -> term "-" expr | term; term -> num"#,
        &[],
    );
    check(
        "<noun phrase> ::= the <noun>\n<noun> ::= cat",
        "noun phrase -> the noun; noun -> cat",
        &[],
    );
    check(
        "<句子>::=<主语>学习\n<主语>::=我|大学生",
        "句子 -> 主语 学习; 主语 -> 我 | 大学生",
        &[],
    );
    check(
        "E->E'E''\nE'->a\nE''->b",
        "E -> E' E''; E' -> a; E'' -> b",
        &[],
    );
}

#[test]
fn unspaced_letters_are_split_and_that_is_said() {
    check(
        "S->abS|c",
        "S -> a b S | c",
        &["1:4 warning: `abS` is read as `a b S`"],
    );
    check(
        "S -> 0S1 | 01",
        "S -> 0 S 1 | 0 1",
        &["1:12 warning: `01` is read as `0 1`"],
    );
    check(
        "S->ifEthenS|id:=num\nE->b",
        r#"S -> if E then S | id ":=" num; E -> b"#,
        &[],
    );
    check(
        "S -> aSb | c d",
        "S -> a S b | c d",
        &["1:6 warning: `aSb` is read as `a S b`"],
    );
    for (split, rules) in [
        ("words", "S -> ab S | id"),
        ("letters", "S -> a b S | i d"),
        ("spaces", "S -> abS | id"),
    ] {
        let read = Read::with("S->abS|id", &[("split", split)]);
        assert_eq!((read.rules().as_str(), read.messages()), (rules, vec![]));
    }
}

#[test]
fn words_among_spaced_symbols_stay_whole() {
    check("S -> yes | no", "S -> yes | no", &[]);
    check(
        "S -> ID = NUM | IF I\nI -> Digit F\nF -> x",
        r#"S -> ID "=" NUM | IF I; I -> Digit F; F -> x"#,
        &[],
    );
}

#[test]
fn a_lone_mark_is_epsilon_unless_the_grammar_says_otherwise() {
    for mark in ["#", "$", "@", "^", "&", "~", "!"] {
        let text = format!("S -> a S | {mark}");
        check(
            &text,
            "S -> a S | ε",
            &[&format!("1:12 warning: `{mark}` is read as ε")],
        );
        let kept = Read::with(&text, &[("epsilon", "none")]);
        assert_eq!(
            (kept.rules(), kept.messages()),
            (format!("S -> a S | {mark:?}"), vec![])
        );
        let settled = Read::with(&text, &[("epsilon", mark)]);
        assert_eq!(
            (settled.rules().as_str(), settled.messages()),
            ("S -> a S | ε", vec![])
        );
    }
    let warning = "warning: `^` is read as a terminal, not as ε";
    check(
        "O -> + | - | ^",
        r#"O -> "+" | "-" | "^""#,
        &[&format!("1:14 {warning}")],
    );
    check(
        "S -> ^ | a S | ε",
        r#"S -> "^" | a S | ε"#,
        &[&format!("1:6 {warning}")],
    );
}

#[test]
fn a_letter_or_digit_stays_a_terminal_unless_declared() {
    check(
        "S -> a S | e",
        "S -> a S | e",
        &["1:12 warning: `e` is read as a terminal, not as ε"],
    );
    check("B -> 0 | 1", "B -> 0 | 1", &[]);
    check(
        "e\nS -> a S | e",
        "S -> a S | ε",
        &["1:1 warning: this line is read as declaring `e` to be ε"],
    );
    check("epsilon = 0\nS -> a S | 0", "S -> a S | ε", &[]);
}

#[test]
fn a_guess_names_the_flag_and_the_attribute() {
    assert_eq!(
        Read::new("S -> a S | #").diagnostics[0]
            .help
            .as_deref()
            .unwrap(),
        r##"`--epsilon '#'` confirms this, and `--epsilon none` makes it a terminal; in a macro, write `#![epsilon = "#"]` or `#![epsilon = "none"]`"##
    );
}

#[test]
fn the_start_rule_may_be_named_and_closed() {
    for line in ["start B", "%start B", "Start symbol: B", "G[B]:"] {
        let read = Read::new(&format!("{line}\nA -> a\nB -> A b"));
        assert_eq!((read.start(), read.messages()), ("B", vec![]), "{line}");
    }
    check("S -> E $\nE -> a", "S -> E; E -> a", &[]);
    check(
        "S -> a S | b $",
        r#"S -> a S | b "$""#,
        &["1:14 warning: this `$` is read as a terminal, not as the end of input"],
    );
    for (start, text) in [("S", "E -> a\nS -> E $"), ("E", "S -> E $\nE -> a")] {
        assert_eq!(Read::with(text, &[("start", start)]).rule("S"), "E");
    }
}

#[test]
fn brackets_are_terminals_unless_they_hold_a_loop() {
    check("S -> ( a b ) * c +", r#"S -> "(" a b ")" "*" c "+""#, &[]);
    check(
        "S -> { S } | a",
        r#"S -> "{" S "}" | a"#,
        &["1:6 warning: `{` is read as a terminal"],
    );
    check(
        "E -> T { ( + | - ) T }\nT -> ( E ) | id [ ! ]",
        r#"E -> T (("+" | "-") T)*; T -> "(" E ")" | id "!"?"#,
        &["1:8 warning: `{` is read as an EBNF operator"],
    );
    check(
        "E -> id + E | '(' E ')'",
        r#"E -> id "+" E | "(" E ")""#,
        &["1:9 warning: `+` is read as a terminal"],
    );
    assert_eq!(
        Read::with("S -> ( a b ) * c +", &[("notation", "ebnf")]).rules(),
        "S -> (a b)* c+"
    );
}

#[test]
fn a_mark_that_may_open_a_comment_is_pointed_out() {
    check(
        "term -> term // atom\natom -> x",
        r#"term -> term "//" atom; atom -> x"#,
        &["1:14 warning: this `//` is read as a terminal"],
    );
    check(
        "S -> a # number | b",
        "S -> a",
        &["1:8 warning: this `#` is read as the start of a comment"],
    );
}

#[test]
fn a_near_miss_of_a_rule_is_pointed_out() {
    let read = Read::new(
        "expr -> term more_terms\nmore_terms -> + trem moreTerms | ε\nterm -> TERM | then",
    );
    let helps: Vec<_> = read
        .diagnostics
        .iter()
        .map(|found| found.help.as_deref().unwrap())
        .collect();
    assert_eq!(
        helps,
        [
            "did you mean `term`? If not, put it in quotes",
            "did you mean `more_terms`? If not, put it in quotes"
        ]
    );
    refuse(
        "E -> id E'",
        &["1:9 warning: `E'` has no rule, so it is read as a terminal"],
    );
    refuse("Number -> number", &[]);
}

#[test]
fn several_grammars_in_one_text_are_pointed_out() {
    let warning = "warning: this is read as adding to the earlier `E`, but looks like part of another grammar";
    refuse("E -> a\n\nS -> E x\nE -> b", &[&format!("4:1 {warning}")]);
    refuse("S -> E x\nE -> a\n\nE -> b", &[]);
}

#[test]
fn every_unreadable_line_is_an_error_with_its_position() {
    for (line, error) in [
        (
            "B b c",
            "2:1 error: this line is not a rule: it has no arrow",
        ),
        (
            "a B -> c",
            "2:1 error: the left side of a rule must be one name",
        ),
        (
            "B -> 'x",
            "2:6 error: this quotation is not closed on its line",
        ),
        (
            "B -> [a-z]",
            "2:6 error: this is a regular expression, which textbook notation does not have",
        ),
    ] {
        refuse(&format!("S -> a + B\n{line}"), &[error]);
    }
    refuse(
        "S a A\nA -> b",
        &["1:1 error: this line is not a rule: it has no arrow"],
    );
    refuse(
        "S -> A ;\nA b ;\nA -> c ;",
        &["2:1 error: this line is not a rule: it has no arrow"],
    );
    refuse(
        "| a\nS -> b",
        &["1:1 error: this alternative belongs to no rule"],
    );
    refuse(
        "S <- 'a' / 'b'",
        &["1:1 error: `<-` is the arrow of a PEG, whose ordered choice is not supported"],
    );
    refuse("// S -> a", &["1:1 error: every rule is inside a comment"]);
    refuse(" \n", &["1:1 error: there is no rule in this text"]);
    refuse(
        "T -> b\n```\nS -> a\n```",
        &["1:1 warning: this looks like a rule, but is outside the fence and is not read"],
    );
}

#[test]
fn a_bad_setting_lists_the_good_ones() {
    assert_eq!(
        Settings::default().set("split", "yes").unwrap_err(),
        "`split` cannot be `yes`; it is one of `spaces`, `words`, `letters` or `auto`"
    );
}
