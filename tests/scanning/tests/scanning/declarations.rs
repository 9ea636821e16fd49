//! Fragments, named skips, `#[not_before]`, `#[prefer]` and `EOF`.

use crate::recipes::tokens;

mod numbers {
    use super::tokens;

    ll1::ll1_grammar! {
        fragment DIGITS = "(?&DIGIT)+";
        fragment DIGIT = "(?x) [0-9] # not [(?&this)]";
        #[not_before(r"[.a-z]")] token FLOAT = r"(?&DIGITS)\.(?&DIGITS)?";
        token INT = "(?&DIGITS)";
        token NAME = "[a-z]+";
        token ODD = r"[(?&DIGITS)]";
        S -> (FLOAT | INT | NAME | ODD | "." | "..")*;
    }

    #[test]
    fn a_match_does_not_count_before_what_is_refused() {
        let text = "1. 1..2 1.max 1.25e & 1.";
        let expected = "FLOAT INT .. INT INT . NAME FLOAT INT NAME ODD FLOAT";
        assert_eq!(tokens(&Parser::tree(text).unwrap()), expected);
        assert_eq!(tokens(&by_tables!(text).0), expected);
        assert!(Parser::parse(text).is_ok());
    }
}

mod comments {
    fn long(text: &str) -> Option<usize> {
        text.find("]]").map(|at| at + 2)
    }

    ll1::ll1_grammar! {
        #[prefer] skip BLOCK = r"--\[\[" then long;
        skip LINE = "--.*";
        skip r"\s+";
        S -> x*;
    }

    #[test]
    fn a_preferred_opener_wins_outright() {
        assert_eq!(super::tokens(&Parser::tree("--[[ c ]] x").unwrap()), "x");
        assert_eq!(super::tokens(&by_tables!("--[[ c ]] x -- [[ x").0), "x");
    }

    #[test]
    fn each_named_skip_is_a_leaf_with_its_name() {
        let tree = Parser::tree("--a\n--b\nx  --[[\n]]--[[]] x --").unwrap();
        let leaves: Vec<_> = tree
            .root()
            .leaves()
            .map(|leaf| (leaf.name().unwrap_or("-"), leaf.text()))
            .collect();
        let expected = [
            ("LINE", "--a"),
            ("-", "\n"),
            ("LINE", "--b"),
            ("-", "\n"),
            ("x", "x"),
            ("-", "  "),
            ("BLOCK", "--[[\n]]"),
            ("BLOCK", "--[[]]"),
            ("-", " "),
            ("x", "x"),
            ("-", " "),
            ("LINE", "--"),
        ];
        assert_eq!(leaves, expected);
        assert_eq!(tree.root().children().count(), 2);
        let comment = tree.root().leaves().nth(6).unwrap();
        assert_eq!(
            (comment.kind(), comment.parent()),
            (ll1::NodeKind::Skipped, Some(tree.root()))
        );
        assert_eq!(comment.next_sibling().unwrap().span(), 25..26);
    }
}

mod end {
    ll1::ll1_grammar! {
        token WORD = "[a-z]+";
        File: Vec<std::ops::Range<usize>> -> all:Line* EOF { all };
        Line: std::ops::Range<usize> -> WORD+ ("\n" | EOF) span:@ { span };
    }

    #[test]
    fn the_end_of_input_is_a_symbol_that_takes_nothing() {
        assert_eq!(Parser::parse("a b\nc  ").unwrap(), [0..4, 4..5]);
        for text in ["", "a", "a\n", "a\nb c "] {
            assert_eq!(Parser::tree(text).unwrap(), by_tables!(text).0);
            assert!(Parser::accepts(text) && Parser::parse(text).is_ok());
            assert_eq!(
                Parser::trace(text).last().unwrap().action(),
                &ll1::Action::Accept
            );
        }
        let mut parser = Parser::push();
        parser.feed(Token::WORD).unwrap();
        assert!(parser.finish().is_ok());
    }

    #[test]
    fn recovery_ends_whatever_the_text() {
        let error = Parser::check("a ?").unwrap_err();
        assert_eq!(
            error
                .expected()
                .map(|token| token.name())
                .collect::<Vec<_>>(),
            ["WORD", "\n", "$"]
        );
        for text in ["\n", "a ? ? b ?", "\n\n a\n\n"] {
            let (tree, errors) = by_tables!(text);
            assert!(!errors.is_empty());
            assert_eq!(
                tree.root()
                    .leaves()
                    .map(|leaf| leaf.text())
                    .collect::<String>(),
                text
            );
        }
    }
}

mod end_of_tokens {
    ll1::ll1_grammar! {
        struct Lines;
        extern token char { WORD = 'a', ";" = ';' }
        File: usize -> all:(WORD (";" | EOF))* { all.len() };
    }

    #[test]
    fn the_callers_tokens_end_too() {
        let tokens =
            |text: &'static str| text.char_indices().map(|(at, token)| (token, at..at + 1));
        assert_eq!(Lines::parse_tokens(tokens("a;a")).unwrap(), 2);
        assert!(
            Lines::check_tokens(tokens("a;a")).is_ok()
                && Lines::check_tokens(tokens("aa")).is_err()
        );
    }
}

mod spelled {
    ll1::ll1_grammar! { S -> a EOF; }

    #[test]
    fn in_a_textbook_grammar_eof_is_a_word() {
        assert!(Parser::check("a EOF").is_ok() && Parser::check("a").is_err());
    }
}
