//! Cases that other parser generators have got wrong.

use ll1::Error;

fn expected(result: Result<(), Error>) -> Vec<String> {
    result
        .unwrap_err()
        .expected()
        .map(|token| token.name().into())
        .collect()
}

#[test]
fn expected_tokens_depend_on_the_context_and_survive_empty_moves() {
    ll1::ll1_grammar!("S -> a O x | b O y; O -> o | ε;");
    for text in ["a", "a y"] {
        assert_eq!(expected(Parser::check(text)), ["x", "o"]);
        assert_eq!(Parser::parse(text), Parser::check(text));
    }
}

#[test]
fn expected_tokens_reach_through_every_empty_rule() {
    ll1::ll1_grammar!("S -> k A B end; A -> a | ε; B -> b | ε;");
    assert_eq!(expected(Parser::check("k")), ["end", "a", "b"]);
}

#[test]
fn input_after_a_sentence_is_an_error() {
    ll1::ll1_grammar! { S -> a; }
    let error = Parser::parse("a a").unwrap_err();
    assert_eq!(error.to_string(), "1:3: expected end of input, found `a`");
}

#[test]
fn keyword_prefix_is_one_identifier() {
    ll1::ll1_grammar! { token ID = r"\p{L}+"; S -> "if" ID | ID; }
    assert_eq!(Parser::tree("iffy").unwrap().to_string(), r#"(S "iffy")"#);
    assert_eq!(
        Parser::tree("if fy").unwrap().to_string(),
        r#"(S "if" "fy")"#
    );
}

ll1::ll1_grammar! { struct Words; token ID = r"\p{L}+"; S -> ID*; }

#[test]
fn lines_end_in_three_ways_and_columns_count_characters() {
    let cases = [
        ("a\r\nb\r\n?", 3, 1),
        ("a\rb\n\n ?", 4, 2),
        ("é ?", 1, 3),
        ("表\t?", 1, 3),
    ];
    for (text, line, column) in cases {
        let error = Words::check(text).unwrap_err();
        assert_eq!((error.line(), error.column()), (line, column), "{text:?}");
    }
}

#[test]
fn a_byte_order_mark_is_skipped_but_still_indexed() {
    let tree = Words::tree("\u{feff}ab").unwrap();
    assert_eq!(tree.root().first_child().unwrap().span(), 3..5);
    assert_eq!(
        tree.root()
            .leaves()
            .map(|leaf| leaf.text())
            .collect::<String>(),
        "\u{feff}ab"
    );
    let error = Words::parse("\u{feff}a ?").unwrap_err();
    assert_eq!((error.span(), error.column()), (5..6, 3));
}

#[test]
fn a_push_parser_gives_events_and_survives_a_refusal() {
    use ll1::Event::{Enter, Leave, Token as Match};
    ll1::ll1_grammar! { S -> a O x; O -> o | ; }

    let mut parser = Parser::push();
    assert_eq!(
        parser.feed(Token::a).unwrap(),
        [Enter(Rule::S), Match(Token::a)]
    );
    let error = parser.finish().unwrap_err();
    assert_eq!(
        error.to_string(),
        "token 1: expected `x` or `o`, found end of input"
    );
    assert!(parser.expects(Token::o) && !parser.expects(Token::a));

    let events = std::thread::spawn(move || parser.feed(Token::x).unwrap().to_vec());
    let ending = [
        Enter(Rule::O),
        Leave(Rule::O),
        Match(Token::x),
        Leave(Rule::S),
    ];
    assert_eq!(events.join().unwrap(), ending);
}
