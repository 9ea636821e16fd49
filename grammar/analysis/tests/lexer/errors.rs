//! Tokens that are refused, and what is said of them.

use crate::Tokens;

#[track_caller]
fn check(grammar: &str, place: &str, message: &str) {
    let tokens = Tokens::new(grammar);
    let errors = tokens.errors().into_iter();
    let errors = errors.map(|error| (&grammar[error.primary.span.range()], &*error.message));
    assert_eq!(errors.collect::<Vec<_>>(), [(place, message)]);
    assert!(tokens.analysis.lexer.is_none());
}

#[track_caller]
fn check_pattern(regex: &str, message: &str) {
    let literal = format!("r\"{regex}\"");
    check(
        &format!("token N = \"[0-9]+\"; token T = {literal}; S -> N T;"),
        &literal,
        message,
    );
}

#[test]
fn bad_regex_is_underlined() {
    check_pattern(
        "é[z-a]",
        "invalid regex in token `T`: invalid character class range, the start must be <= the end",
    );
    let tokens = Tokens::new(r#"token T = "é\n[z-a]+"; S -> T;"#);
    assert_eq!(
        tokens.errors()[0].notes,
        ["in the pattern:\n    é\\n[z-a]+\n        ^^^"]
    );
    check_pattern(
        r"\p{Elvish}",
        "invalid regex in token `T`: Unicode property not found",
    );
    check_pattern(
        r"(?-u:\xff)",
        "invalid regex in token `T`: pattern can match invalid UTF-8",
    );
}

#[test]
fn look_around_is_refused() {
    let message = "token `T` has an anchor or a word boundary, which a token cannot test";
    for regex in ["^a", "a$", r"a\b"] {
        check_pattern(regex, message);
    }
    check_pattern(
        "a(?!b)",
        "invalid regex in token `T`: look-around, including look-ahead and look-behind, is not supported",
    );
}

#[test]
fn empty_token_is_refused() {
    for regex in ["", "a*", "a|", "(a?b?)+", "[a&&b]|"] {
        check_pattern(regex, "token `T` can match empty text");
    }
    check(
        r#"skip " *"; S -> "a";"#,
        r#"" *""#,
        "the skip pattern ` *` can match empty text",
    );
}

#[test]
fn token_that_never_wins_names_those_that_beat_it() {
    let never = |rest| format!("token `T` can never win: whatever it matches is taken by {rest}");
    check_pattern("[01]+", &never("token `N`"));
    check_pattern("a[a&&b]", "token `T` matches no text at all");
    check(
        r#"token T = "a|b"; S -> T "a" "b";"#,
        r#""a|b""#,
        &never("the literal `a` or the literal `b`"),
    );
    check(
        r#"token N = "a+"; token T = "a+|b"; S -> N T "b";"#,
        r#""a+|b""#,
        &never("the literal `b` or token `N`"),
    );
}

#[test]
fn literals_that_differ_only_in_case_conflict_under_ignore_case() {
    check(
        r#"#![ignore_case] token ID = "[a-z]+"; S -> "if" "IF" ID;"#,
        r#""IF""#,
        "the literal `IF` can never win: whatever it matches is taken by the literal `if`",
    );
}

#[test]
fn limits_blame_the_pattern() {
    for regex in ["(a|b)*a(a|b){30}", "a{20000}", "(a?){9000}b"] {
        check_pattern(regex, "token `T` makes the token automaton too large");
    }
    check_pattern("((a{1000}){1000}){4000000000}", "token `T` is too large");
    let nested = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    check_pattern(
        &nested,
        "invalid regex in token `T`: exceed the maximum number of nested parentheses/brackets (100)",
    );
}

#[test]
fn too_many_literals_are_refused() {
    let long = |index| format!("\"{index}{}\" ", "x".repeat(1000));
    let tokens = Tokens::new(&format!("S -> {};", (0..70).map(long).collect::<String>()));
    assert!(
        tokens.errors()[0]
            .message
            .ends_with("makes the token automaton too large")
    );
}

#[test]
fn large_patterns_within_the_limits_work() {
    let tokens = Tokens::new(r#"token T = r"\w{1,255}"; token U = "=[ab]*a[ab]{10}"; S -> T U;"#);
    assert_eq!(tokens.lexemes(&"é".repeat(256), &[])[1].start, 510);
}
