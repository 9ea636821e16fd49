//! The caller's lexer.

use std::cell::Cell;
use std::ops::Range;

use ll1::{Action, ErrorKind, NodeKind};
use logos::Logos;

/// Not `Clone`, so a payload can only be moved.
#[derive(Debug, PartialEq)]
struct Name(String);

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Tok {
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("!")]
    Unused,
    #[regex("[a-z]+", |lexer| Name(lexer.slice().into()))]
    Name(Name),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u8),
}

ll1::ll1_grammar! {
    extern token Tok {
        "=" = Tok::Equals,
        ";" = Tok::Semicolon,
        NAME: Name = Tok::Name(_),
        NUM: u8 = Tok::Number(_),
    }
    File: Vec<(Name, u8, Range<usize>)> -> lines:Line* % ";" { lines };
    pub Line: (Name, u8, Range<usize>) -> span:@ name:NAME "=" number:NUM { (name, number, span) };
}

fn lex(text: &str) -> logos::SpannedIter<'_, Tok> {
    Tok::lexer(text).spanned()
}

#[test]
fn payloads_and_spans_reach_the_actions() {
    let lines = Parser::parse_tokens(lex(" a = 1;  bc=23 ")).unwrap();
    assert_eq!(
        lines,
        [(Name("a".into()), 1, 1..6), (Name("bc".into()), 23, 9..14)]
    );
    assert_eq!(Parser::parse_line(lex("x=7")).unwrap().1, 7);
}

#[test]
fn an_error_has_an_offset_until_it_is_given_the_text() {
    let text = "a = 1;\nb 2";
    let error = Parser::parse_tokens(lex(text)).unwrap_err();
    assert_eq!(error.to_string(), "byte 9: expected `=`, found NUM");
    assert_eq!(Parser::check_tokens(lex(text)).unwrap_err(), error);
    let error = error.locate(text);
    assert_eq!(error.to_string(), "2:3: expected `=`, found `2`");
    assert_eq!(Parser::tree_tokens(text, lex(text)).unwrap_err(), error);
}

#[test]
fn the_end_of_input_is_where_the_last_token_ends() {
    let error = Parser::parse_tokens(lex("a =")).unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::UnexpectedEnd, 3..3)
    );
}

#[test]
fn the_lexers_error_is_kept() {
    let error = Parser::parse_tokens(lex("a = 300")).unwrap_err();
    assert_eq!(error.to_string(), "byte 4: invalid token");
    assert_eq!(
        (error.kind(), error.lexer_error()),
        (ErrorKind::Lexer, Some(&()))
    );
    assert_eq!(
        error
            .expected()
            .map(|token| token.name())
            .collect::<Vec<_>>(),
        ["NUM"]
    );
    let last = Parser::trace_tokens(lex("a = 300")).last().unwrap();
    assert_eq!(last.action(), &Action::Error(error));
}

#[test]
fn a_token_that_the_grammar_lacks_is_an_error() {
    let error = Parser::parse_tokens(lex("a !")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "byte 2: expected `=`, found a token that the grammar does not have"
    );
}

#[test]
fn tokens_are_pulled_only_as_far_as_the_error() {
    let pulled = Cell::new(0);
    let endless = std::iter::repeat_with(|| {
        pulled.set(pulled.get() + 1);
        (Tok::Name(Name(String::new())), 0..0)
    });
    assert!(Parser::parse_tokens(endless).is_err());
    assert_eq!(pulled.get(), 2);
}

#[test]
fn recovery_keeps_the_text_and_the_lexers_errors() {
    let text = "a = 1 ?; b = 2; c 3; d = 4 ";
    let (tree, errors) = Parser::recover_tokens(text, lex(text));
    let errors: Vec<_> = errors
        .iter()
        .map(|error| (error.kind(), error.column()))
        .collect();
    assert_eq!(
        errors,
        [(ErrorKind::Lexer, 7), (ErrorKind::UnexpectedToken, 19)]
    );
    assert_eq!(
        tree.root()
            .leaves()
            .map(|leaf| leaf.text())
            .collect::<String>(),
        text
    );
    assert!(
        tree.root()
            .descendants()
            .any(|node| node.kind() == NodeKind::Missing(Token::Eq))
    );
}

#[test]
fn spans_that_do_not_fit_the_text_cause_no_panic() {
    let tokens = || {
        let backwards = Range { start: 9, end: 5 };
        [
            (Tok::Name(Name("é".into())), 1..2),
            (Tok::Equals, backwards),
            (Tok::Number(1), 0..1),
        ]
    };
    let tree = Parser::tree_tokens("é", tokens()).unwrap();
    assert_eq!(tree.to_string(), r#"(File (Line NAME "=" NUM))"#);
    let error = Parser::tree_tokens("é", tokens().into_iter().take(2)).unwrap_err();
    assert_eq!(
        error.excerpt("é").to_string(),
        "error: byte 9: expected NUM, found end of input"
    );
}

#[cfg(target_pointer_width = "64")]
#[test]
fn offsets_past_the_limit_are_refused_by_trees_alone() {
    let far = ll1::MAX_TREE_SIZE;
    let tokens = || {
        [
            (Tok::Name(Name("a".into())), 0..1),
            (Tok::Equals, 1..2),
            (Tok::Number(1), far..far + 1),
        ]
    };
    assert_eq!(Parser::parse_tokens(tokens()).unwrap()[0].2, 0..far + 1);
    assert_eq!(
        Parser::tree_tokens("", tokens()).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
    assert_eq!(
        Parser::recover_tokens("", tokens()).1[0].kind(),
        ErrorKind::TooLarge
    );
}

#[test]
fn patterns_are_tried_in_order_and_may_bind_several_fields() {
    enum Word<'a> {
        Text(&'a str),
        Quoted { text: &'a str },
        Pair(u8, u8),
    }
    ll1::ll1_grammar! {
        struct Words;
        extern token Word<'_> {
            "if" = Word::Text("if"),
            TEXT: &'input str = Word::Text(_) | Word::Quoted { text: _ },
            PAIR: (u8, u8) = Word::Pair(_, _),
        }
        S: String -> a:TEXT "if" b:TEXT pair:PAIR { format!("{a} {b} {pair:?}") };
    }
    let words = [
        Word::Text("x"),
        Word::Text("if"),
        Word::Quoted { text: "if" },
        Word::Pair(1, 2),
    ];
    assert_eq!(
        Words::parse_tokens(words.map(|word| (word, 0..0))).unwrap(),
        "x if (1, 2)"
    );
}

#[test]
fn a_long_input_is_not_kept_and_its_error_is_still_exact() {
    /// A token that counts how many are alive.
    struct Live<'a>(char, &'a Cell<usize>);
    impl Drop for Live<'_> {
        fn drop(&mut self) {
            self.1.set(self.1.get() - 1);
        }
    }
    ll1::ll1_grammar! {
        struct Lists;
        extern token Live<'_> { "[" = Live('[', _), "]" = Live(']', _), "x" = Live('x', _), ":" = Live(':', _) }
        List -> "[" (if(|ahead| ahead.token(1) == ListsToken::Colon) "x" ":" | "x" | List)* "]";
    }
    let (alive, most) = (Cell::new(0), Cell::new(0));
    let text = format!("[[]{}:", "xx:".repeat(70_000));
    let tokens = text.char_indices().map(|(at, character)| {
        alive.set(alive.get() + 1);
        most.set(most.get().max(alive.get()));
        (Live(character, &alive), at..at + 1)
    });
    let error = Lists::parse_tokens(tokens).unwrap_err();
    assert!(most.get() < 66_000, "{}", most.get());
    assert_eq!(
        error.to_string(),
        "byte 210003: expected `[`, `x` or `]`, found `:`"
    );
    assert_eq!(error.opener(), Some(0..1));
}

#[test]
fn guards_see_the_text_wherever_there_is_one() {
    struct Word;
    ll1::ll1_grammar! {
        struct Commands;
        extern token Word { WORD = Word }
        Command -> if(|ahead| ahead.text(0) == "show") WORD WORD # Show | WORD # Run;
    }
    let tokens = || [(Word, 0..4), (Word, 5..6)];
    let tree = Commands::tree_tokens("show a", tokens()).unwrap();
    assert_eq!(tree.root().label(), Some("Show"));
    assert!(Commands::recover_tokens("show a", tokens()).1.is_empty());
    assert!(Commands::tree_tokens("shop a", tokens()).is_err());
}

#[test]
fn a_pattern_may_have_a_condition() {
    enum Piece<'a> {
        Word(&'a str),
        Owned(String),
        Number { value: i32 },
    }
    ll1::ll1_grammar! {
        struct Pieces;
        extern token Piece<'_> {
            "show" = Piece::Word(w) if w == "show",
            "all" = Piece::Owned(w) if w == "all" || w == "every",
            SMALL: i32 = Piece::Number { value } if value > -3 && *value < 3,
            LONG: String = Piece::Owned(w) if w.len() >= 4,
            WORD: &'input str = Piece::Word(_),
        }
        S: String -> "show" "all" a:SMALL b:LONG c:WORD { format!("{a} {b} {c}") };
    }
    let parse = |value| {
        let owned = |text: &str| Piece::Owned(text.into());
        let pieces = [
            Piece::Word("show"),
            owned("every"),
            Piece::Number { value },
            owned("long"),
            Piece::Word("x"),
        ];
        Pieces::parse_tokens(pieces.map(|piece| (piece, 0..0)))
    };
    assert_eq!(parse(-2).unwrap(), "-2 long x");
    assert_eq!(parse(3).unwrap_err().kind(), ErrorKind::InvalidToken);
}
