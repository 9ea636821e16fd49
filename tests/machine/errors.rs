//! Where an error is, what was expected there, and which bracket is open.

use ll1_runtime::machine::{Lexeme, Machine, NoGuards, ParseErrorKind, Replay};
use ll1_runtime::scan::ERROR;

use crate::loaded::{Flat, JSON, PL0, load};

#[track_caller]
fn check(grammar: &str, text: &str, index: usize, expected: &str) {
    let loaded = load(grammar);
    let error = loaded.error(text);
    assert_eq!(
        (error.index, &*loaded.names(error.expected)),
        (index, expected)
    );
}

fn opener(grammar: &str, text: &str) -> Option<usize> {
    load(grammar).error(text).opener.map(|opener| opener.start)
}

#[test]
fn expected_is_neither_the_row_nor_the_stack_after_an_empty_move() {
    let grammar = "S -> a O x | b O y; O -> o | ;";
    check(grammar, "a", 1, "o x");
    check(grammar, "a y", 1, "o x");
}

#[test]
fn expected_reaches_through_nullable_rules() {
    check("S -> k A B end; A -> a | ; B -> b | ;", "k", 1, "a b end");
}

#[test]
fn input_after_a_sentence_is_an_error() {
    check("S -> a;", "a a", 1, "$");
}

#[test]
fn a_token_that_a_preference_rules_out_is_not_expected() {
    let grammar = "S -> A a; A -> #[prefer] x | X y; X -> x | z;";
    check(grammar, "x", 1, "a");
    let grammar = "S -> a O b | d O e; O -> B c | #[prefer] ; B -> b | f;";
    check(grammar, "d b", 1, "e f");
}

#[test]
fn a_second_nonassoc_operator_is_not_expected() {
    let grammar =
        r#"precedence { nonassoc "<" ">"; left "+"; } E -> E "<" E | E ">" E | E "+" E | x;"#;
    check(grammar, "x x", 1, "$ + < >");
    check(grammar, "x < x > x", 3, "$ +");
    check(grammar, "x < x + x x", 5, "$ +");
}

#[test]
fn a_guard_that_refused_counts_and_one_that_was_not_asked_may_hold() {
    check("S -> if(|_| no) a | if(|_| no) b | c;", "a", 0, "b c");
}

#[test]
fn guards_are_asked_once_each_in_order_and_can_look_to_the_end() {
    let loaded = load("S -> if(|_| one) a b | if(|_| two) a c | a d;");
    let mut asked = Vec::new();
    let guards = |guard, ahead: &mut dyn FnMut(usize) -> Lexeme| {
        asked.push((
            guard,
            [0, 1, 2, usize::MAX].map(|distance| ahead(distance).start),
        ));
        guard == 1
    };
    assert_eq!(loaded.guarded("a c", guards).check(), Ok(()));
    assert_eq!(asked, [(0, [0, 2, 3, 3]), (1, [0, 2, 3, 3])]);
}

#[test]
fn guards_cannot_see_past_a_lexical_error() {
    let loaded = load("S -> if(|_| g) a b | a c;");
    let mut seen = Vec::new();
    let mut guards = |_, ahead: &mut dyn FnMut(usize) -> Lexeme| {
        seen.push(ahead(2).start);
        true
    };
    assert!(loaded.guarded("a ? b", &mut guards).check().is_err());
    assert_eq!(
        loaded
            .guarded("a ? b", &mut guards)
            .recover(&mut Flat::default())
            .len(),
        1
    );
    assert_eq!(seen, [2, 2]);
}

#[test]
fn a_broken_token_is_one_lexical_error() {
    let json = load(JSON);
    for (text, broken) in [
        ("[1, @#é 2]", "@#é"),
        ("[tru]", "tru"),
        (r#"["a\q\"b", 1]"#, r#""a\q\"b""#),
        ("[\"open, 1\n]", "\"open, 1"),
        ("[\"open", "\"open"),
        ("['a']", "'a'"),
    ] {
        let error = json.error(text);
        assert_eq!(
            (error.kind, &text[error.found.start..error.found.end]),
            (ParseErrorKind::Lexical, broken)
        );
    }
}

#[test]
fn a_byte_order_mark_is_skipped_and_spans_index_the_text_as_given() {
    let loaded = load("S -> a;");
    assert_eq!(loaded.error("\u{feff}a a").found.start, 5);
    assert!(loaded.accepts("\u{feff}a"));
}

#[test]
fn keyword_prefix_is_one_identifier() {
    let loaded = load(r#"token ID = r"\p{L}+"; S -> "if" ID | ID;"#);
    assert_eq!(
        [loaded.tree("iffy"), loaded.tree("if fy")],
        ["(S iffy)", "(S if fy)"]
    );
}

#[test]
fn the_innermost_open_bracket_is_given() {
    assert_eq!(opener(JSON, "[[1], [2"), Some(6));
    assert_eq!(opener(JSON, "[[1], "), Some(0));
    assert_eq!(opener(JSON, r#"{"a": [1, }"#), Some(6));
    assert_eq!(opener(JSON, "[1, :"), None);
    assert_eq!(opener(JSON, "[1]]"), None);
}

#[test]
fn brackets_are_known_by_their_shape() {
    assert_eq!(opener(PL0, "begin begin end; x := 1 ."), Some(0));
    assert_eq!(opener("S -> x open S shut | y;", "x open y"), Some(2));
    assert_eq!(
        opener(r#"S -> "(" R | x; R -> ")" | S ")";"#, "( ( )"),
        Some(0)
    );
}

#[test]
fn what_does_not_always_pair_is_no_bracket() {
    assert_eq!(opener(r#"S -> "<" S ">" | x "<" x;"#, "< x < x"), None);
    assert_eq!(opener(r#"S -> ret S ";" | x;"#, "ret x"), None);
}

#[test]
fn only_an_entry_can_start_a_parse() {
    let loaded = load("S -> A B; pub A -> a | ; B -> b;");
    let at = |rule, text| Machine::new(loaded.tables(), rule, loaded.source(text), NoGuards);
    assert_eq!(at(1, "").check(), Ok(()));
    assert_eq!(
        at(2, "b").check().unwrap_err().kind,
        ParseErrorKind::NotAnEntry(2)
    );
    assert_eq!(at(2, "b").trace().count(), 1);
    let mut flat = Flat::default();
    assert_eq!(at(2, "b").recover(&mut flat).len(), 1);
    assert_eq!(loaded.show(&flat, "b"), "(B (! b))");
}

#[test]
fn extern_tokens_keep_their_spans_and_errors() {
    let loaded = load(r#"extern token Tok { N = Tok::N, "," = Tok::Comma } S -> N+ % ",";"#);
    let lexeme = |kind, start| Lexeme {
        kind,
        start,
        end: start + 1,
    };
    let lexemes = [
        lexeme(loaded.token("N"), 0),
        lexeme(ERROR, 2),
        lexeme(loaded.token("N"), 4),
    ];
    let tables = loaded.tables();
    assert!(tables.scanner().is_none());
    let machine = Machine::new(tables, 0, Replay::new(&tables, &lexemes, 5), NoGuards);
    let error = machine.clone().check().unwrap_err();
    assert_eq!(
        (error.kind, error.index, error.found),
        (ParseErrorKind::Lexical, 1, lexemes[1])
    );
    let mut flat = Flat::default();
    assert_eq!(machine.recover(&mut flat).len(), 1);
    assert_eq!(loaded.show(&flat, "1 ? 2"), "(S 1 (! ?) <,> 2)");
}
