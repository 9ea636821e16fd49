//! Which token wins, case by case.

use ll1_runtime::scan::{ERROR, MAX_THEN_FAILURES, ScanTables, Then};

use crate::Tokens;

#[track_caller]
fn check(grammar: &str, text: &str, expected: &str) {
    assert_eq!(Tokens::new(grammar).scan(text, &[]), expected);
}

#[test]
fn keyword_prefix_is_one_identifier() {
    let grammar = r#"token ID = r"\p{L}+"; S -> "if" ID | ID;"#;
    check(
        grammar,
        "iffy if fy i ifé",
        "ID:iffy if:if ID:fy ID:i ID:ifé",
    );
}

#[test]
fn tie_goes_to_the_earlier_declaration_not_the_earlier_use() {
    let grammar = r#"token HEX = "[0-9a-f]+"; token ID = "[a-z]+"; S -> ID HEX;"#;
    check(grammar, "fade faded fades", "HEX:fade HEX:faded ID:fades");
}

#[test]
fn keywords_and_unicode_classes_take_no_states() {
    let keywords: String = (0..300).map(|index| format!("\"k{index}\" ")).collect();
    let tokens = Tokens::new(&format!(
        r#"token ID = r"\w+"; skip none; S -> ID {keywords};"#
    ));
    assert_eq!(tokens.lexer().states.len(), 2);
    assert_eq!(tokens.scan("k299.k300", &[]), "k299:k299 ?:. ID:k300");
}

#[test]
fn spelling_does_not_change_the_automaton() {
    let states = |regex| {
        let tokens = Tokens::new(&format!(r#"token T = "{regex}"; skip none; S -> T;"#));
        tokens.lexer().states.len()
    };
    assert_eq!(states("(a|b)*abb"), 4);
    assert_eq!(states("(b*a+)+b{2}|(a*b*)*ab(b)"), 4);
}

#[test]
fn lazy_pattern_stops_at_its_first_end() {
    let grammar = r#"token C = r"(?s)/\*.*?\*/"; S -> C "x" "*" "/";"#;
    check(
        grammar,
        "/* a\n**/ x /*/ */*/",
        "C:/* a\n**/ x:x C:/*/ */ *:* /:/",
    );
}

#[test]
fn default_skip_leaves_a_line_end_token_among_whitespace() {
    check(
        r#"S -> "a" "\n";"#,
        "a \n\t\u{a0}\n a",
        "a:a \n:\n \n:\n a:a",
    );
}

#[test]
fn a_skip_declaration_replaces_the_default() {
    check(r#"skip "-"; S -> "a";"#, "a-a a", "a:a a:a ?:  a:a");
    check(r#"skip none; S -> "a";"#, "a a", "a:a ?:  a:a");
}

#[test]
fn byte_order_mark_is_skipped_only_at_the_start() {
    let tokens = Tokens::new(r#"S -> "a";"#);
    assert_eq!(tokens.lexemes("\u{feff}a", &[])[0].start, 3);
    assert_eq!(tokens.scan("a\u{feff}", &[]), "a:a ?:\u{feff}");
}

#[test]
fn ignore_case_covers_literals_keywords_and_patterns() {
    let grammar = r#"#![ignore_case] token ID = r"[a-zé]+"; token X = "0(?-i:x)";
        S -> "End" "été" "<a>" ID X;"#;
    check(
        grammar,
        "eND ÉTÉ <A> Ends",
        "End:eND été:ÉTÉ <a>:<A> ID:Ends",
    );
    check(grammar, "0x 0X", "X:0x ?:0 ID:X");
}

#[test]
fn then_function_gives_the_length() {
    let tokens = Tokens::new(r#"skip "%" then a; token RAW = "<" then b; S -> RAW "x";"#);
    let thens: [Then; 2] = [|text| text.find('!'), |text| Some(text.find('>')? + 1)];
    assert_eq!(tokens.scan("<a%b>x%<!<", &thens), "RAW:<a%b> x:x ?:! ?:<");
}

#[test]
fn then_length_outside_the_text_is_a_lexical_error() {
    let tokens = Tokens::new(r#"token T = "<" then f; S -> T "é";"#);
    let wrong: [Then; 4] = [|_| Some(0), |_| Some(2), |_| Some(4), |_| Some(usize::MAX)];
    for then in wrong {
        assert_eq!(tokens.scan("é<é", &[then]), "é:é ?:< é:é");
    }
}

#[test]
fn endless_refusals_end_in_one_error() {
    let text = "<".repeat(10 * MAX_THEN_FAILURES);
    let lexemes = Tokens::new(r#"token T = "<" then f; S -> T;"#).lexemes(&text, &[|_| None]);
    assert_eq!(lexemes.len(), MAX_THEN_FAILURES + 1);
    assert!(lexemes.iter().all(|lexeme| lexeme.kind == ERROR));
    assert_eq!(lexemes[MAX_THEN_FAILURES].end, text.len());
}

#[test]
fn reach_is_where_a_token_broke_off() {
    let tokens = Tokens::new(r#"token T = "<[a-z]*>"; S -> T;"#);
    let tables = ScanTables::new(&tokens.encoded);
    assert_eq!(tables.reach(" <ab1>", 1), 4);
    assert_eq!(tables.reach(" <ab", 1), 4);
}

/// Quadratic scanning would take over 10^10 steps on each of these.
#[test]
fn backing_up_stays_linear() {
    let tokens = Tokens::new(r#"token T = "a+b"; skip r"(?s)/\*.*?\*/| "; S -> T "a" "/";"#);
    assert_eq!(tokens.lexemes(&"a".repeat(1_000_000), &[]).len(), 1_000_000);
    assert_eq!(tokens.lexemes(&"/* ".repeat(100_000), &[]).len(), 200_000);
}
