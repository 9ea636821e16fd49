//! The needs that one longest match over all tokens cannot meet.

use ll1::{RuleKind, Tree};

/// The names of the tokens in `tree`.
pub fn tokens<R: RuleKind>(tree: &Tree<'_, R>) -> String {
    let tokens = tree
        .root()
        .descendants()
        .filter(|node| node.token().is_some());
    tokens
        .filter_map(|node| node.name())
        .collect::<Vec<_>>()
        .join(" ")
}

mod template {
    use super::tokens;

    ll1::ll1_grammar! {
        token TEXT = "[^{]+";
        token NAME = "[a-z]+";
        token STRING = r#""[^"]*""#;
        contextual TEXT "{{" "}}";
        Template: String -> all:Piece* { all.concat() };
        Piece: String -> text:TEXT { text.into() } | "{{" value:Value "}}" { value };
        Value: String -> name:NAME { name.to_uppercase() } | "{" STRING ":" value:Value "}" { value };
    }

    #[test]
    fn a_closer_is_one_token_only_where_it_can_close() {
        let text = r#"Hi {{ {"a": {"b": c}} }}! }}"#;
        assert_eq!(Parser::parse(text).unwrap(), "Hi C! }}");
        let expected = "TEXT {{ { STRING : { STRING : NAME } } }} TEXT";
        assert_eq!(tokens(&Parser::tree(text).unwrap()), expected);
        const { assert!(Parser::accepts(r#"{{{"a": b}}} c"#) && !Parser::accepts("{{ a } }")) };
    }

    #[test]
    fn what_is_no_ordinary_token_is_found_among_all() {
        let error = Parser::check("{{ a ? }}").unwrap_err();
        assert_eq!(
            (error.span(), error.found().map(|token| token.name())),
            (5..9, Some("TEXT"))
        );
        let unclosed = Parser::check(r#"{{ {"a: b} }}"#).unwrap_err();
        assert_eq!(unclosed.kind(), ll1::ErrorKind::InvalidToken);
    }

    #[test]
    fn recovery_scans_again_after_a_repair() {
        let (tree, errors) = by_tables!("{{ a, and then {{ b }}");
        assert_eq!(errors.len(), 1);
        assert_eq!(tokens(&tree), "{{ NAME TEXT {{ NAME }}");
    }
}

mod expressions {
    use super::tokens;

    ll1::ll1_grammar! {
        token NAME = "[a-z]+|[A-Z][a-z]*";
        token REGEX = "/[^/]+/";
        token CHARS = r#"[^"$]+"#;
        token CLOSE = "\"";
        contextual REGEX ">>" "type";
        immediate CHARS CLOSE "${";
        precedence { nonassoc ">"; left ">>"; left "/"; }
        Statement -> if(|ahead| ahead.token(1) == Token::NAME) "type" NAME "=" Type | "let" E;
        Type -> NAME ("<" Type ">")?;
        E -> E (">" | ">>" | "/") E | NAME | REGEX | "{" E "}" | "\"" (CHARS | "${" E "}")* CLOSE;
    }

    fn scanned(text: &str) -> String {
        Parser::parse(text).unwrap();
        assert_eq!(Parser::tree(text).unwrap(), by_tables!(text).0);
        tokens(&Parser::tree(text).unwrap())
    }

    #[test]
    fn a_regex_stands_beside_division() {
        assert_eq!(
            scanned("let a / /b/ /c/ d"),
            "let NAME / REGEX / NAME / NAME"
        );
    }

    #[test]
    fn a_shift_stands_beside_generics() {
        assert_eq!(
            scanned("type type = Vec<Vec<T>>"),
            "type NAME = NAME < NAME < NAME > >"
        );
        assert_eq!(scanned("let a >> b > type"), "let NAME >> NAME > NAME");
    }

    #[test]
    fn a_contextual_keyword_does_not_split_a_word() {
        assert_eq!(Parser::check("typex = T").unwrap_err().span(), 0..5);
    }

    #[test]
    fn a_repair_does_not_hide_a_later_error_in_a_string() {
        let text = format!("let a >> >> {0} b c >> {0} d", "b >> ".repeat(30));
        let starts: Vec<_> = by_tables!(&text)
            .1
            .iter()
            .map(|error| &text[error.span()])
            .collect();
        assert_eq!(starts, [">", "c"]);
    }

    #[test]
    fn nothing_is_skipped_within_a_string() {
        let expected = r#"let " CHARS ${ { " CLOSE } } CHARS CLOSE"#;
        assert_eq!(scanned(r#"let " a } ${ {""} } ""#), expected);
    }
}

mod adjacent {
    ll1::ll1_grammar! {
        token NUM = "[0-9]+";
        immediate "%";
        S -> NUM "%";
    }

    #[test]
    fn a_space_before_an_immediate_token_is_named_as_the_error() {
        assert!(Parser::check(" 5% ").is_ok());
        let error = Parser::check("5 %").unwrap_err();
        assert_eq!(
            (error.span(), &*error.message()),
            (2..3, "`%` must come with no space before it")
        );
    }
}

mod linear {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        token TAG = "<[^>]*>";
        token LETTER = "[A-Z]";
        token WORD = "[A-Z]+";
        contextual TAG LETTER "A";
        precedence { right "^"; }
        S -> (TAG | "<" | LETTER | "A" | "!" WORD)* E?;
        E -> E "^" E | NAME;
    }

    /// Each of these would take minutes if a token were looked for afresh from every position.
    #[test]
    fn scanning_takes_linear_time() {
        for text in [
            "<".repeat(50_000),
            "A".repeat(50_000),
            "a^".repeat(25_000) + "a",
        ] {
            assert!(Parser::check(&text).is_ok());
            assert!(by_tables!(&text).1.is_empty());
        }
    }
}
