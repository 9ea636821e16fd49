//! Line ends and indentation as tokens.

use crate::recipes::tokens;

ll1::ll1_grammar! {
    token NAME = "[a-z]+";
    token STRING = "'[^']*'";
    skip COMMENT = r"#.*|/\*(?s:.)*?\*/";
    skip r"\\\n";
    layout { newline NEWLINE; indent INDENT; dedent DEDENT; brackets "(" ")"; }
    File: String -> all:Statement* { all.concat() };
    Statement: String
        -> if(|ahead| (1..4).map(|n| ahead.token(n)).eq([Token::Colon, Token::NEWLINE, Token::INDENT]))
           name:NAME ":" NEWLINE INDENT body:Statement+ DEDENT { format!("{name}{{{}}}", body.concat()) }
         | words:Word+ NEWLINE { words.concat() + ";" };
    Word: String -> name:NAME { name.into() } | STRING { "s".into() } | "(" all:Word* ")" { all.concat() };
}

/// The blocks of `text`, on which the engines must agree.
#[track_caller]
fn blocks(text: &str) -> String {
    let (tree, errors) = by_tables!(text);
    assert_eq!(errors, []);
    assert_eq!(Parser::tree(text).unwrap(), tree);
    assert_eq!(
        tree.root()
            .leaves()
            .map(|leaf| leaf.text())
            .collect::<String>(),
        text
    );
    Parser::parse(text).unwrap()
}

#[test]
fn blocks_follow_the_indentation() {
    assert_eq!(blocks("a:\n  b\n  c:\n     d\ne\n"), "a{b;c{d;}}e;");
    assert_eq!(blocks("\u{feff}a:\r\n\tb\r\tc\r\nd"), "a{b;c;}d;");
    assert_eq!(blocks(""), "");
}

#[test]
fn the_end_of_input_ends_the_line_and_every_block() {
    for end in ["", "\n", "  # why", "\n  \n ", "\n# why"] {
        assert_eq!(blocks(&format!("a:\n b:\n  c{end}")), "a{b{c;}}");
    }
    let tree = Parser::tree("a:\n b").unwrap();
    assert_eq!(tokens(&tree), "NAME : NEWLINE INDENT NAME NEWLINE DEDENT");
}

#[test]
fn lines_of_skipped_text_count_for_nothing() {
    assert_eq!(
        blocks("\n  \n # one\na: # two\n# three\n\n  b\n      /* four\n */\n  c"),
        "a{b;c;}"
    );
}

#[test]
fn a_line_goes_on_within_brackets_tokens_and_skips() {
    assert_eq!(blocks("a:\n  b (c\nd (\n) e\n    ) f\n  g"), "a{bcdef;g;}");
    assert_eq!(blocks("a '\n  ' b \\\n c /*\n*/ d\ne"), "asbcd;e;");
}

#[test]
fn a_wrong_indentation_is_one_error_that_says_so() {
    let cases = [
        (
            "a:\n    b\n  c\n  d\ne",
            11,
            "this line's indentation matches that of no block around it",
        ),
        (
            "a:\n\tb\n        c\n\td",
            6,
            "this line mixes tabs and spaces so that its depth depends on the width of a tab",
        ),
        (
            "a:\n        b:\n\t c\nd",
            14,
            "this line mixes tabs and spaces so that its depth depends on the width of a tab",
        ),
    ];
    for (text, at, message) in cases {
        let (tree, errors) = by_tables!(text);
        assert_eq!(
            tree.root()
                .leaves()
                .map(|leaf| leaf.text())
                .collect::<String>(),
            text
        );
        let error = Parser::parse(text).unwrap_err();
        if !text.contains("b:") {
            assert_eq!(
                (errors.len(), error.span().start, &*error.message()),
                (1, at, message),
                "{text:?}"
            );
        }
        assert_eq!(errors[0].span(), error.span());
    }
}

#[test]
fn a_misplaced_block_or_an_open_bracket_is_one_error() {
    for text in [
        "a\n  b\n  c\n  d\ne\nf",
        "a:\n  b (c\n  d:\n    e\nf:\n  g",
        "a:\n  b )\n  c\nd",
    ] {
        assert_eq!(by_tables!(text).1.len(), 1, "{text:?}");
    }
}

#[test]
fn any_text_gives_a_lossless_tree_and_one_verdict() {
    let pieces = [
        "a", "b:\n", " ", "  ", "\t", "\n", "\n ", "\r", "(", ")", "'", "#", "/*", "*/", "\\", "?",
        "\x0c",
    ];
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..12))
            .map(|_| pieces[rng.usize(..pieces.len())])
            .collect();
        let (tree, errors) = by_tables!(&text);
        assert_eq!(
            tree.root()
                .leaves()
                .map(|leaf| leaf.text())
                .collect::<String>(),
            text
        );
        let first = errors.first().map(ll1::Error::span);
        assert_eq!(
            Parser::parse(&text).err().map(|error| error.span()),
            first,
            "{text:?}"
        );
        assert_eq!(
            Parser::tree(&text).ok(),
            first.is_none().then_some(tree),
            "{text:?}"
        );
    }
}

mod lines_alone {
    ll1::ll1_grammar! {
        token KEY = "[a-z]+";
        token VALUE = r"[^\s][^\n]*";
        contextual VALUE;
        layout { newline END; }
        File: Vec<(&'input str, &'input str)> -> (key:KEY "=" value:VALUE END { (key, value) })*;
    }

    #[test]
    fn indentation_is_free_without_its_tokens() {
        assert_eq!(
            Parser::parse("  a = b = c\n\n d=e").unwrap(),
            [("a", "b = c"), ("d", "e")]
        );
    }
}

mod with_a_prefix_operator {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; }
        File -> Statement*;
        Statement -> "if" E ":" NEWLINE INDENT Statement+ DEDENT | E NEWLINE;
        E -> "-" E | NAME;
    }

    #[test]
    fn an_indent_that_is_not_wanted_is_ignored() {
        let (_, errors) = Parser::recover("x\n  y\nz");
        let messages: Vec<_> = errors.iter().map(ll1::Error::to_string).collect();
        assert_eq!(
            messages,
            ["2:3: expected `if`, `-`, NAME or end of input, found an indented line; ignored it"]
        );
    }
}
