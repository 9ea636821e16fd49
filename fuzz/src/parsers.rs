//! Generated parsers on any text: recursive descent and the table machine agree, the tree holds
//! the whole text, and nothing panics.

#![no_main]

use ll1::{Error, ErrorKind, RuleKind, Tree};

ll1::ll1_grammar! {
    struct Json;
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    skip r"[ \t\r\n]+";
    Value: usize
        -> ("null" | "true" | "false" | NUMBER | STRING) { 1 }
         | "[" items:Value* % "," "]" { items.iter().sum() }
         | "{" members:Member* % "," "}" { members.iter().sum() };
    Member: usize -> STRING ":" value:Value;
}

ll1::ll1_grammar! {
    #![ignore_case]
    #![rewrite]
    struct Script;
    token NAME = r"\p{L}\w*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    skip r"\s+|//.*|(?s:/\*.*?\*/)";
    precedence {
        right "?";
        nonassoc "<" "<=";
        left "+" "-" "..";
        prefix "-" "not";
        right "^";
        postfix "(" "!";
    }
    Block -> Statement*;
    Statement -> "let" Place "=" E ";" | "let" Place ";" | "{" Block "}"
        | "if" E "then" Statement #[greedy] ("else" Statement)?;
    Place -> Place "." NAME | Place "[" E "]" | NAME;
    E: usize
        -> E "?" E ":" a:E | E "<" a:E | E "<=" a:E | E "+" a:E | E "-" a:E | E ".." a:E
         | "-" E | "not" E | E "^" a:E | a:E "(" E* %% "," ")" | E "!" | "(" E ")"
         | (NUMBER | Place) place:@ { place.len() };
}

ll1::ll1_grammar! {
    struct Awkward;
    token MANY = "a+b";
    token WORD = "[c-z]+";
    token RAW = "#" then raw;
    List -> Item Rest | ;
    Rest -> "," List | ;
    Item -> if(|ahead| ahead.text(1) == ":") WORD ":" Item | WORD | "a"+ | MANY | RAW | "<" List ">";
}

/// Up to the next run of as many `#` as it opens with.
fn raw(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches('#');
    let fence = &text[..text.len() - rest.len()];
    rest.find(fence).map(|at| at + 2 * fence.len())
}

macro_rules! compare {
    ($parser:ident, $start:expr, $text:expr) => {{
        let checked = $parser::check($text);
        let parsed = $parser::parse($text).map(drop);
        if !matches!(&parsed, Err(error) if error.kind() == ErrorKind::TooDeep) {
            assert_eq!(parsed, checked);
        }
        assert_eq!($parser::tree($text).map(drop), checked);
        let last = $parser::trace($text).last().unwrap();
        assert_eq!(matches!(last.action(), ll1::Action::Accept), checked.is_ok());
        agree($text, $parser::tree($text), $parser::at($start).__recover_by_tables($text));
        checked.is_ok()
    }};
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // `accepts` has a fixed depth, which a short text cannot reach.
    let is_short = text.len() < 500;
    assert!(compare!(Json, JsonRule::Value, text) == Json::accepts(text) || !is_short);
    assert!(compare!(Script, ScriptRule::Block, text) == Script::accepts(text) || !is_short);
    let _ = compare!(Awkward, AwkwardRule::List, text);
});

/// `descended` comes from recursive descent, and `recovered` from the table machine.
fn agree<R: RuleKind>(
    text: &str,
    descended: Result<Tree<'_, R>, Error>,
    (recovered, errors): (Tree<'_, R>, Vec<Error>),
) {
    let leaves: String = recovered.root().leaves().map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, text);
    match descended {
        Ok(tree) => assert!(errors.is_empty() && tree == recovered),
        Err(error) => {
            assert_eq!(errors[0].span().start, error.span().start);
            assert!(errors[0].expected().eq(error.expected()));
        }
    }
    for error in errors.iter().take(4) {
        let excerpt = error.excerpt(text).to_string();
        assert!(!excerpt.contains(|c: char| c.is_control() && c != '\n'));
    }
}
