//! The ranges that actions see, and rules that parse a prefix.

use std::ops::Range;

ll1::ll1_grammar! {
    #![rewrite]
    #[derive(Default)]
    struct Items { empty: Vec<Range<usize>> }

    File -> ("(" Item ")" | "[" Maybe "]" | "<" Shared ">")*;
    Item -> Vis "fn" Vis ";" | (Flag Vis "let" | "use") Flag;
    Maybe -> Flag Vis "x"?;
    Shared -> "k" Left "l" | "k" Right "r";
    Left -> Vis "a";
    Right -> Vis "a" "b";
    Flag -> Note;
    Note -> "!"? at:@ { self.empty.push(at) };
    Vis -> "pub"? at:@ { self.empty.push(at) };
}

#[test]
fn the_range_of_an_empty_alternative_is_that_of_its_node() {
    let items = [
        "( fn ; )",
        "( pub fn ; )",
        "( fn pub ; )",
        "( let )",
        "( ! let ! )",
        "( pub let )",
        "( use )",
        "[ ]",
        "[ x ]",
        "[ ! ]",
        "[ pub ]",
        "[ ! x ]",
        "< k a l >",
        "< k a b r >",
    ];
    for item in items {
        let (text, mut parser) = (item.replace(' ', "   "), Items::default());
        parser.parse(&text).unwrap();
        let tree = parser.tree(&text).unwrap();
        let nodes = tree
            .root()
            .descendants()
            .filter(|node| matches!(node.rule(), Some(ItemsRule::Vis | ItemsRule::Note)));
        assert_eq!(
            parser.empty,
            nodes.map(|node| node.span()).collect::<Vec<_>>(),
            "{text}"
        );
    }
    let mut parser = Items::default();
    parser.parse("(   fn;)").unwrap();
    assert_eq!(parser.empty, [4..4, 6..6]);
}

#[test]
fn a_prefix_rule_takes_what_it_can_and_gives_the_rest() {
    ll1::ll1_grammar! {
        token NUM = "[0-9]+";
        precedence { left "+"; left "*"; }
        #[prefix]
        pub Sum: usize -> a:Sum "+" b:Sum { a + b } | a:Sum "*" b:Sum { a * b } | n:NUM {? n.parse() };
        #[prefix]
        pub Stars -> "*"*;
    }
    assert_eq!(Parser::parse_sum(" 1 + 2 * 3  }} é"), Ok((7, "  }} é")));
    assert_eq!(Parser::parse_sum("1 2"), Ok((1, " 2")));
    assert_eq!(Parser::parse_sum("12"), Ok((12, "")));
    assert_eq!(Parser::parse_stars(" ?"), Ok(((), " ?")));
    let error = Parser::parse_sum("1 + ?").unwrap_err();
    assert_eq!(
        error.to_string(),
        "1:5: expected NUM, found `?`, which is not a token"
    );
    assert!(Parser::parse("1 2").is_err());
}

#[test]
fn a_prefix_rule_follows_contextual_tokens_and_layout() {
    ll1::ll1_grammar! {
        token KEY = "[a-z]+";
        token VALUE = r"[^\n]+";
        contextual VALUE;
        layout { newline NEWLINE; }
        #[prefix]
        pub Head: Vec<(&'input str, &'input str)> -> (key:KEY ":" value:VALUE NEWLINE)*;
    }
    let head = vec![("a", "b: c"), ("d", "é")];
    assert_eq!(
        Parser::parse_head("a:b: c\nd:é\n--- body"),
        Ok((head, "--- body"))
    );
}
