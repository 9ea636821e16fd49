//! What a message names, and what it says of a broken token.

/// A nested comment, which no regex can match.
fn comment(text: &str) -> Option<usize> {
    text.find("-}").map(|at| at + 2)
}

ll1::ll1_grammar! {
    struct Plain;
    token NAME = "[a-z]+";
    token NUM = r"[0-9]+|\.[0-9]+";
    token STRING = r#""([^"\\\t\n]|\\[n"\\\n]|\\u[0-9a-f]{4})*""#;
    skip r"\s+|/\*[^*]*\*/";
    skip r"\{-" then comment;
    precedence { left "||"; left "&&"; left "==" "<" ">"; left "+" "-"; left "*" "/" "%"; }

    Program -> Statement*;
    Statement -> "when" Expr "then" Statement* "end" | "say" Expr ";";
    Expr -> Expr ("||" | "&&" | "==" | "<" | ">" | "+" | "-" | "*" | "/" | "%") Expr | "(" Expr ")"
          | NAME | NUM | STRING | "true" | "false" | "null" | "this" | "it";
}

fn message(text: &str) -> String {
    Plain::check(text).unwrap_err().message()
}

#[test]
fn a_long_list_is_shortened_and_expected_stays_exact() {
    assert_eq!(
        message("when x say"),
        "expected `then` or an operator, found `say`"
    );
    assert_eq!(message("say ;"), "expected Expr, found `;`");
    assert_eq!(Plain::check("when x say").unwrap_err().expected().len(), 11);
    assert_eq!(
        message(";"),
        "expected `when`, `say` or end of input, found `;`"
    );
}

#[test]
fn every_method_gives_the_same_words() {
    let text = "when x say";
    assert_eq!(Plain::parse(text).unwrap_err().message(), message(text));
    assert!(
        Plain::recover(text).1[0]
            .message()
            .starts_with(&message(text))
    );
    let mut push = Plain::push();
    push.feed(PlainToken::KwWhen).unwrap();
    push.feed(PlainToken::NAME).unwrap();
    assert_eq!(
        push.feed(PlainToken::KwSay).unwrap_err().message(),
        message(text)
    );
}

#[test]
fn what_is_still_open_is_named() {
    assert_eq!(
        message("say 1;\nwhen x then\n when y then end"),
        "expected `when`, `end` or `say`, found end of input; the `then` on line 2 is still open"
    );
    assert_eq!(
        message("say (1\n;"),
        "expected `)` or an operator, found `;`; the `(` on line 1 is still open"
    );
}

#[test]
fn a_name_stands_for_the_first_tokens_only_where_its_rule_could_start() {
    ll1::ll1_grammar! {
        #![rewrite]
        #[expected = "a number"]
        token NUM = "[0-9]+";
        S -> "at" NUM | "set" Value? ";" | "use" Path "!" | "use" Value "?";
        #[expected = "a value"]
        Value -> NUM | "[" Value* "]" | "~" NUM;
        #[expected = "a path"]
        Path -> "~" "/" | "/";
    }
    let message = |text| Parser::check(text).unwrap_err().message();
    assert_eq!(message("at"), "expected a number, found end of input");
    assert_eq!(message("set !"), "expected a value or `;`, found `!`");
    assert_eq!(message("set [ 1 ;"), "expected a value or `]`, found `;`");
    assert_eq!(message("set ~ ;"), "expected a number, found `;`");
    assert_eq!(Parser::check("set !").unwrap_err().expected().len(), 4);
    assert!(
        Parser::recover("at").1[0]
            .message()
            .ends_with("; assumed a missing number")
    );
    // Rewriting has put the starts of both rules into `S`.
    assert_eq!(message("use ;"), "expected a value or a path, found `;`");
}

#[test]
fn a_broken_token_says_what_it_began_as_and_where_it_stopped() {
    for (text, words) in [
        (
            "say \"ab;\nsay 1;",
            "STRING `\"ab;` is not closed before the end of the line",
        ),
        (
            "say \"ab\\",
            "STRING `\"ab\\` is not closed before the end of the input",
        ),
        (
            r#"say "a\\\qb";"#,
            r#"invalid escape `\q` at 1:9 in STRING `"a\\\qb"`"#,
        ),
        (
            r#"say "\n\u12x4";"#,
            r#"invalid escape `\u12x` at 1:8 in STRING `"\n\u12x4"`"#,
        ),
        (
            "say \"\\n\tb\";",
            r#"`\t` at 1:8 cannot be part of STRING `"\n\tb"`"#,
        ),
        (
            "say 1; /* a",
            "`/* a` is not closed before the end of the input",
        ),
        ("say 1; {- a", "`{-` is not closed"),
        (
            "say .;",
            "expected Expr, found `.`, which is only the start of NUM",
        ),
        (
            "say a = b;",
            "expected `;` or an operator, found `=`, which is only the start of `==`",
        ),
        ("say @;", "expected Expr, found `@`, which is not a token"),
    ] {
        assert_eq!(message(text), words);
    }
}

#[test]
fn the_excerpt_points_at_a_bad_escape() {
    let excerpt = |text| {
        let shown = Plain::check(text).unwrap_err().excerpt(text).to_string();
        shown.split_once('\n').unwrap().1.to_owned()
    };
    assert_eq!(
        excerpt(r#"say "a\qb";"#),
        " --> 1:5\n  |\n1 | say \"a\\qb\";\n  |     ^^^^^^\n  |       -- not valid here"
    );
    assert_eq!(
        excerpt("say \"a\\\nb\\q\";"),
        " --> 1:5\n  |\n1 | say \"a\\\n  |     ^^^\n2 | b\\q\";\n  |  -- not valid here"
    );
}
