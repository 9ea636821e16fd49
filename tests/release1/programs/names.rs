//! The names of generated items, and the names that are left to the user.

use ll1::ll1_grammar;

#[test]
fn variants_are_named_after_their_symbols() {
    ll1_grammar! {
        struct Marks;
        Self -> "if" IF "ELSE" "0" "<=" "×" EndOfInput
                "+" "-" "*" "/" "%" "^" "!" "&" "|" "=" "<" ">" "@" "." "," ";" ":" "#" "$" "?" "~"
                "(" ")" "[" "]" "{" "}" "\\" "'" "\"" "`" "_" "\n" "->" "::" "a-b";
    }
    ll1_grammar! { struct Primes; "S -> E' if-stmt E''\nE' -> a\nE'' -> b\nif-stmt -> c" }
    let names: Vec<_> = Marks::tree(
        "if IF ELSE 0 <= × EndOfInput + - * / % ^ ! & | = < > @ . , ; : # $ ? ~ \
         ( ) [ ] { } \\ ' \" ` _ \n -> :: a-b",
    )
    .unwrap()
    .root()
    .children()
    .map(|leaf| format!("{:?}", leaf.token().unwrap()))
    .collect();
    assert_eq!(
        names.join(" "),
        "KwIf IF Kw_ELSE Kw0 LtEq U00D7 EndOfInput_ Plus Minus Star Slash Percent Caret Bang Amp \
         Pipe Eq Lt Gt At Dot Comma Semicolon Colon Hash Dollar Question Tilde LParen RParen \
         LBracket RBracket LBrace RBrace Backslash Quote DoubleQuote Backtick Underscore Newline \
         MinusGt ColonColon KwAMinusKwB"
    );
    assert_eq!(MarksRule::Self_.name(), "Self");
    assert!(Primes::check("a c b").is_ok());
    let rules = [
        PrimesRule::EPrime,
        PrimesRule::EPrimePrime,
        PrimesRule::if_stmt,
    ];
    assert_eq!(rules.map(PrimesRule::name), ["E'", "E''", "if-stmt"]);
}

#[test]
fn no_word_is_reserved() {
    ll1_grammar! {
        S -> token skip include precedence contextual immediate layout fragment mod type EOF;
        token -> "a";
        skip -> "b";
        include -> "c";
        precedence -> "d";
        contextual -> "e";
        immediate -> "f";
        layout -> "g";
        fragment -> "h";
        mod -> "i";
        type -> "j";
    }
    assert!(Parser::check("a b c d e f g h i j EOF").is_ok());
    assert!(Parser::check("a b c d e f g h i j").is_err());
}

#[test]
fn a_token_or_a_rule_may_be_called_eof() {
    ll1_grammar! { struct Declared; token EOF = "\\."; S -> "a" EOF; }
    ll1_grammar! { struct Defined; token A = "a"; S -> A EOF; EOF -> "."; }
    assert!(Declared::check("a.").is_ok() && Declared::check("a").is_err());
    assert!(Defined::check("a.").is_ok() && Defined::check("a").is_err());
}

#[test]
fn the_user_may_add_items_of_any_other_name() {
    ll1_grammar! { S: u8 -> value; pub value: u8 -> x { ast::ONE }; pub HeadLine -> y; }
    mod ast {
        pub const ONE: u8 = 1;
    }
    struct S;
    impl Parser {
        fn new() -> Self {
            Self
        }

        fn recover_value(&self) -> S {
            S
        }

        fn parse_prefix(text: &str) -> Option<u8> {
            Self::parse_value(text).ok()
        }
    }
    impl Default for Token {
        fn default() -> Self {
            Self::x
        }
    }
    let S = Parser::new().recover_value();
    assert_eq!(Parser::parse_prefix("x"), Some(1));
    assert_eq!(Parser::parse_head_line("y"), Ok(()));
    assert_eq!(Token::default(), Token::x);
}
