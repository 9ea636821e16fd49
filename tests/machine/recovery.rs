//! What recovery assumes, case by case.

use ll1_runtime::machine::Lexeme;

use crate::loaded::{Flat, JSON, PL0, load};

const NUMBERS: &str = r#"token NUM = "[0-9]+"; S -> NUM*;"#;

#[track_caller]
fn check(grammar: &str, text: &str, expected: &[&str]) -> String {
    let loaded = load(grammar);
    let (flat, errors) = loaded.recover(text);
    flat.assert_lossless(text);
    let described: Vec<_> = errors
        .iter()
        .map(|error| loaded.describe(error, text))
        .collect();
    assert_eq!(described, expected);
    loaded.show(&flat, text)
}

#[test]
fn one_token_is_inserted_deleted_or_replaced() {
    let tree = check(JSON, "[1 2]", &["3: insert , at 3"]);
    assert_eq!(tree, "(Value (Array [ (Value 1) <,> (Value 2) ]))");
    let tree = check(JSON, "[1,,2]", &["3: delete ,"]);
    assert_eq!(tree, "(Value (Array [ (Value 1) , (! ,) (Value 2) ]))");
    let tree = check(JSON, "[1:2]", &["2: replace : by ,"]);
    assert_eq!(tree, "(Value (Array [ (Value 1) (! :) <,> (Value 2) ]))");
}

#[test]
fn a_repair_may_lie_before_the_error() {
    check(JSON, r#"{"a": 1, 2, 3], "b": 4}"#, &["9: insert [ at 6"]);
    check(PL0, "begin x > 0 then y := 1 end.", &["8: insert if at 6"]);
}

#[test]
fn the_repair_that_gets_furthest_is_kept() {
    check(JSON, "[1 [ 2, 3, 4, 5, 6, 7, 8, 9]", &["3: replace [ by ,"]);
    check(JSON, "[1 [ 2, 3, 4, 5, 6, 7, 8, 9]]", &["3: insert , at 3"]);
}

#[test]
fn each_typo_is_one_error() {
    check(
        PL0,
        "begin x := ; call p q; y = 2; z := (1 + 2 end.",
        &[
            "11: insert ident at 11",
            "20: delete q",
            "25: replace = by :=",
            "42: insert ) at 42",
        ],
    );
}

#[test]
fn a_bad_character_with_its_repair_is_one_error() {
    assert_eq!(check(NUMBERS, "1 @ 2", &["2: delete @"]), "(S 1 (! @) 2)");
    check(NUMBERS, "1 @ 2 ## 3", &["2: delete @", "6: delete ##"]);
    check(JSON, "[1 @ 2]", &["3: replace @ by ,"]);
    check(JSON, r#"["a\q", "b"]"#, &[r#"1: replace "a\q" by STRING"#]);
    check(JSON, r#"["a\q"]"#, &[r#"1: replace "a\q" by STRING"#]);
    check(
        JSON,
        "[tru, -]",
        &["1: replace tru by true", "6: replace - by NUMBER"],
    );
}

#[test]
fn input_that_stops_early_is_finished_with_one_error() {
    let tree = check(JSON, r#"[{"a":"#, &["6: skip '', miss 'null } ]'"]);
    assert_eq!(
        tree,
        r#"(Value (Array [ (Value (Object { (Member "a" : (Value <null>)) <}>)) <]>))"#
    );
    assert_eq!(check("S -> a b;", "", &["0: skip '', miss 'a'"]), "(S <a>)");
}

#[test]
fn a_stretch_of_nonsense_is_one_error_node() {
    let tree = check(JSON, "[1, : : @ :]", &["4: skip ': : @ :', miss 'null'"]);
    assert_eq!(
        tree,
        "(Value (Array [ (Value 1) , (! : : @ :) (Value <null>) ]))"
    );
}

#[test]
fn a_stray_token_does_not_end_the_parse() {
    check(
        PL0,
        "begin x := 1 ) . ) ; y := 2 end.",
        &["13: skip ') . )', miss ''"],
    );
}

#[test]
fn the_root_holds_what_lies_around_it() {
    let tree = check(
        r#"#![rewrite] E -> E "-" x | x;"#,
        "? x - x x x x",
        &["0: delete ?", "8: skip 'x x x', miss ''"],
    );
    assert_eq!(tree, "(E (! ?) (E x) - x (! x x x))");
}

#[test]
fn nodes_that_rewriting_delayed_are_closed_when_the_rest_is_missing() {
    let tree = check(
        "#![rewrite] S -> A x y y | B x z z; A -> a; B -> a;",
        "a",
        &["1: skip '', miss 'x y y'"],
    );
    assert_eq!(tree, "(S (A a) <x> <y> <y>)");
}

#[test]
fn separators_alone_end_with_the_same_errors() {
    check(
        r#"token ID = r"\p{L}+"; L -> (ID ";")*;"#,
        "; ; ;",
        &["0: skip '; ; ;', miss ''"],
    );
}

#[test]
fn an_unclosed_bracket_is_found_after_earlier_repairs() {
    let errors = load(JSON).recover("[[1 2], [3, 4, 5").1;
    assert_eq!(
        errors
            .iter()
            .map(|error| error.opener.unwrap().start)
            .collect::<Vec<_>>(),
        [1, 8]
    );
}

#[test]
fn guards_see_only_real_tokens() {
    let loaded = load(r#"S -> ("(" A ")")*; A -> if(|_| g) a | if(|_| h) b;"#);
    let text = "( a ) ( ) ( b )";
    let guards = |_, ahead: &mut dyn FnMut(usize) -> Lexeme| {
        assert!(matches!(&text[ahead(0).start..ahead(0).end], "a" | "b"));
        true
    };
    let mut flat = Flat::default();
    assert_eq!(loaded.guarded(text, guards).recover(&mut flat).len(), 1);
    assert_eq!(
        loaded.show(&flat, text),
        "(S ( (A a) ) ( (A <a>) ) ( (A b) ))"
    );
}
