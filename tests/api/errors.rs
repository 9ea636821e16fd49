//! What an error says, and how it is shown.

use std::error::Error as _;
use std::num::ParseIntError;

use ll1::{ErrorKind, Repair};

ll1::ll1_grammar! {
    token WORD = r#"\p{L}+|"[^"]*""#;
    token NUM = "[0-9]+";
    Item: u8
        -> WORD { 0 }
         | "#" digits:NUM {? digits.parse() }
         | "[" items:Item* % "," "]" { items.iter().sum() };
}

fn message(text: &str) -> String {
    Parser::parse(text).unwrap_err().to_string()
}

/// The excerpt without its heading and place.
fn excerpt(text: &str) -> Vec<String> {
    let shown = Parser::check(text).unwrap_err().excerpt(text).to_string();
    shown.lines().skip(3).map(Into::into).collect()
}

#[test]
fn an_error_is_small_and_goes_anywhere() {
    fn boxed(error: ll1::Error) -> Box<dyn std::error::Error + Send + Sync + 'static> {
        error.into()
    }
    assert_eq!(size_of::<Result<(), ll1::Error>>(), size_of::<usize>());
    let error = boxed(Parser::check(&String::from("a b")).unwrap_err());
    assert_eq!(error.to_string(), "1:3: expected end of input, found `b`");
}

#[test]
fn messages_list_what_was_expected_and_quote_what_was_found() {
    assert_eq!(
        message(""),
        "1:1: expected WORD, `#` or `[`, found end of input"
    );
    assert_eq!(message("[a 3]"), "1:4: expected `,` or `]`, found `3`");
    assert_eq!(
        message("# ?"),
        "1:3: expected NUM, found `?`, which is not a token"
    );
    assert_eq!(
        message("# \"\n\x1b\u{202e}\""),
        r#"1:3: expected NUM, found `"\n\u{1b}\u{202e}"`"#
    );
    let long = format!("# {}", "é".repeat(1000));
    assert_eq!(
        message(&long),
        format!("1:3: expected NUM, found `{}…`", "é".repeat(40))
    );
}

#[test]
fn a_failed_action_spans_its_alternative_and_is_the_source() {
    let error = Parser::parse("[a,\n # 256 ]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 5..10));
    assert_eq!(
        error.to_string(),
        "2:2: number too large to fit in target type"
    );
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn a_repair_says_what_was_assumed_and_where() {
    let first = |text| Parser::recover(text).1.remove(0);
    let error = first("[a, b] ]");
    assert!(matches!(error.repair(), Some(Repair::Deleted { span, .. }) if span == (7..8)));
    assert_eq!(
        error.to_string(),
        "1:8: expected end of input, found `]`; ignored it"
    );
    let error = first("a,\nb, c]");
    assert!(
        matches!(error.repair(), Some(Repair::Inserted { token, at: 0, .. }) if token.is(Token::LBracket))
    );
    assert_eq!(
        error.to_string(),
        "1:2: expected end of input, found `,`; assumed a missing `[` at 1:1"
    );
    assert_eq!(Parser::check("a,").unwrap_err().repair(), None);
}

#[test]
fn every_recovered_error_is_placed_as_if_counted_from_the_start() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = ["[", "]", ",", "é ", "#", "1", "?", "\n", "\r\n", "\r", " "];
    for _ in 0..500 {
        let text: String = (0..40).map(|_| random.choice(pieces).unwrap()).collect();
        for error in Parser::recover(&text).1 {
            let before = text[..error.span().start]
                .replace("\r\n", "\n")
                .replace('\r', "\n");
            let lines: Vec<_> = before.split('\n').collect();
            let column = lines.last().unwrap().chars().count() + 1;
            assert_eq!(
                (error.line(), error.column()),
                (lines.len(), column),
                "{text:?}"
            );
            assert!(error.excerpt(&text).to_string().contains('^'));
        }
    }
}

#[test]
fn many_errors_on_one_long_line_are_all_placed_and_shown() {
    let text = format!("[{}a]", "a b, c, d, e, ".repeat(20_000));
    let (_, errors) = Parser::recover(&text);
    assert_eq!(errors.len(), 20_000);
    assert!(
        errors
            .iter()
            .all(|error| error.column() == error.span().start + 1)
    );
    assert!(errors[19_999].excerpt(&text).to_string().len() < 500);
}

#[test]
fn carets_line_up_after_tabs_wide_characters_and_escapes() {
    assert_eq!(excerpt("\ta\tbc"), ["1 |     a   bc", "  |         ^^"]);
    assert_eq!(excerpt("表达 式子"), ["1 | 表达 式子", "  |      ^^^^"]);
    assert_eq!(
        excerpt("\"e\u{301}\" x"),
        ["1 | \"e\u{301}\" x", "  |     ^"]
    );
    assert_eq!(
        excerpt("\"\x07\" \x1b"),
        [r#"1 | "\u{7}" \u{1b}"#, "  |         ^^^^^^"]
    );
    assert_eq!(excerpt("\u{feff}a b"), ["1 | a b", "  |   ^"]);
}

#[test]
fn an_excerpt_shows_one_line_whatever_ends_it() {
    assert_eq!(excerpt("a\r\n b\r\nc"), ["2 |  b", "  |  ^"]);
    assert_eq!(excerpt("a \"b\nc\""), ["1 | a \"b", "  |   ^^"]);
    assert_eq!(excerpt("#\n"), ["2 |", "  | ^"]);
}

#[test]
fn a_megabyte_line_is_cut_around_the_place() {
    let spaces = " ".repeat(1 << 20);
    let line = format!("1 | …{0}b{1}…", " ".repeat(60), " ".repeat(59));
    let caret = format!("  | {}^", " ".repeat(61));
    assert_eq!(excerpt(&format!("a{spaces}b{spaces}")), [line, caret]);
}

#[test]
fn an_unclosed_bracket_is_pointed_at() {
    assert_eq!(
        excerpt("[[a], b"),
        ["1 | [[a], b", "  |        ^", "  | - opened here"]
    );
    let far = format!(" [{}a", "\r\n".repeat(9));
    assert_eq!(
        excerpt(&far),
        [" 1 |  [", "   |  - opened here", "...", "10 | a", "   |  ^"]
    );
}
