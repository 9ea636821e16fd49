//! Grammars that reach the macro as text.

/// Holds the parser for a grammar to one input and its tree.
macro_rules! reads {
    ($name:ident: $text:literal => $tree:literal; $($grammar:tt)*) => {
        #[test]
        #[allow(deprecated)]
        fn $name() {
            ll1::ll1_grammar! { $($grammar)* }
            assert_eq!(Parser::tree($text).unwrap().to_string(), $tree);
        }
    };
}

reads! {
    textbook: "id" => r#"(E (T (F "id") (T')) (E'))"#;
    include "grammars/textbook.txt";
}

reads! {
    braces: "- id + id" => r#"(E (T "-" "id") "+" (T "id"))"#;
    #![notation = "braces"]
    include "grammars/braces.txt";
}

reads! {
    wirth_with_a_token_in_place_of_a_rule: "x1 = 0xF;" => r#"(file "x1" "=" "0xF" ";")"#;
    #![split = "words"]
    token number = "0x[0-9A-F]+";
    include "grammars/wirth.ebnf";
}

reads! {
    yacc: "- NUM * NUM" => r#"(e (e "-" (e "NUM")) "*" (e "NUM"))"#;
    include "grammars/sums.y";
}

reads! {
    antlr: "2 * 3 + 4" => r#"(file (e#Sum (e#Product (e#Number "2") "*" (e#Number "3")) "+" (e#Number "4")))"#;
    #![rewrite]
    include "grammars/Sums.g4";
}

reads! {
    rules_in_tokens_beside_a_file: "f ( )" => r#"(All (call "f" "(" ")"))"#;
    token NAME = "[a-z]+";
    All -> call*;
    include "grammars/pgen.txt";
}

reads! {
    a_string_with_options: "aab" => r#"(S' (A "a" (A "a" (A))) "b")"#;
    #![start = "S'"]
    #![epsilon = "#"]
    #![split = "letters"]
    #![terminator = ";"]
    #![notation = "textbook"]
    r"A -> aA | #;
      S' -> Ab;"
}
