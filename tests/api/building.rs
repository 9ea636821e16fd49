//! Generated code compiles wherever the macro is called, and whatever the symbols are named.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]

mod shadowed {
    #![no_implicit_prelude]
    #![allow(dead_code, unused_macros)]

    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    mod core {}
    mod ll1 {}
    macro_rules! unreachable {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }

    ::ll1::ll1_grammar! {
        token NUM = "[0-9]+";
        List: u32
            -> if(|ahead| ahead.text(1) == "!") NUM "!" { 0 }
             | first:Item rest:("," Item)* end:";"? { first + u32::from_be(0) + if rest.is_empty() || end.is_none() { 0 } else { rest[0] } };
        Item: u32 -> digits:NUM {? digits.parse() } | "(" List ")";
    }

    pub enum Tok {
        Number(u32),
    }

    ::ll1::ll1_grammar! {
        pub struct Outside;
        extern token Tok { NUM: u32 = Tok::Number(_) }
        One: u32 -> NUM;
    }
}

#[test]
fn prelude_names_may_be_shadowed() {
    assert_eq!(shadowed::Parser::parse("1, (2);"), Ok(3));
    let tokens = [(shadowed::Tok::Number(4), 0..1)];
    assert_eq!(shadowed::Outside::parse_tokens(tokens), Ok(4));
}

#[test]
fn actions_see_the_items_of_an_enclosing_function() {
    struct Local(usize);
    const TABLES: usize = 10;
    fn text(word: &str) -> Local {
        Local(word.len() + TABLES)
    }
    ll1::ll1_grammar! { S: Local -> word:abc { text(word) }; }
    assert_eq!(Parser::parse("abc").unwrap().0, 13);
}

#[test]
fn another_macro_may_write_the_grammar() {
    macro_rules! counter {
        ($name:ident, $ty:ty, $word:literal, $step:expr) => {
            ll1::ll1_grammar! {
                struct $name { total: $ty }
                All -> One*;
                One -> $word { self.total += $step };
            }
        };
    }
    counter!(Sheep, u8, "baa", 1 + 1);
    let mut sheep = Sheep { total: 0 };
    sheep.parse("baa baa").unwrap();
    assert_eq!(sheep.total, 4);
    assert_eq!(SheepToken::KwBaa.name(), "baa");
}

#[test]
#[allow(
    clippy::redundant_closure_for_method_calls,
    reason = "`Token::name` is the variant"
)]
fn awkward_names_get_distinct_variants() {
    ll1::ll1_grammar! {
        token IF = "IF";
        token End = "END";
        token name = "n[0-9]";
        token EndOfInput = "EOI";
        Box -> Self type token 表达式 End EndOfInput;
        Self -> "if";
        type -> IF;
        token -> name;
        表达式 -> "e" | "E";
    }
    let rules = [
        Rule::Box,
        Rule::Self_,
        Rule::r#type,
        Rule::token,
        Rule::表达式,
    ];
    assert_eq!(
        rules.map(Rule::name),
        ["Box", "Self", "type", "token", "表达式"]
    );
    let tokens = [
        Token::KwIf,
        Token::IF,
        Token::End,
        Token::name,
        Token::KwE,
        Token::Kw_E,
    ];
    assert_eq!(
        tokens.map(|token| token.name()),
        ["if", "IF", "End", "name", "e", "E"]
    );
    assert_eq!(Token::EndOfInput_.to_string(), "EndOfInput");
    assert_eq!(Token::EndOfInput.to_string(), "end of input");
    assert_eq!(Parser::check("if IF n1 E END EOI"), Ok(()));
}

#[test]
fn a_prime_and_its_spelling_are_distinct() {
    ll1::ll1_grammar!("S -> E' EPrime TPrime; E' -> a; EPrime -> b; TPrime -> c;");
    let rules = [Rule::EPrime, Rule::EPrime_, Rule::TPrime_, Rule::TPrime];
    assert_eq!(rules.map(Rule::name), ["E'", "EPrime", "TPrime", "TPrime"]);
}

#[test]
fn the_header_keeps_its_attributes_and_generics() {
    ll1::ll1_grammar! {
        #[derive(Debug, Default, PartialEq)]
        pub(crate) struct Keep<'input, 'run, T, const N: usize = 2>
        where
            T: From<&'input str>,
        {
            words: Vec<&'input str>,
            note: &'run str,
            made: Option<T>,
        }
        S: usize -> word:a { self.words.push(word); self.made = Some(word.into()); N };
    }
    let mut keep = Keep::<String>::default();
    assert_eq!(keep.parse("a"), Ok(2));
    assert_eq!(
        format!("{keep:?}"),
        r#"Keep { words: ["a"], note: "", made: Some("a") }"#
    );
    assert_eq!(keep.trace("a").count(), 3);
}

#[test]
fn cfg_on_the_header_removes_every_item() {
    ll1::ll1_grammar! { #[cfg(not(test))] struct Twin; S -> a; }
    ll1::ll1_grammar! { #[cfg(test)] struct Twin; S -> b; }
    assert!(Twin::accepts("b") && !Twin::accepts("a"));
}

#[test]
fn each_pub_rule_is_an_entry_point() {
    ll1::ll1_grammar! {
        pub File: usize -> lines:HTTPLine* { lines.len() };
        pub HTTPLine: &'input str -> verb:Verb ";" { verb };
        Verb: &'input str -> get | put;
    }
    assert_eq!(Parser::parse_file("get; put;"), Ok(2));
    assert_eq!(Parser::parse_http_line("put;"), Ok("put"));
    assert!(Parser::at(Rule::HTTPLine).check("get; put;").is_err());

    let verb = Parser::at(Rule::Verb);
    let error = verb.check("get").unwrap_err();
    assert_eq!(
        error.to_string(),
        "`Verb` is not an entry point: mark the rule `pub`"
    );
    assert_eq!(
        verb.push().feed(Token::get).unwrap_err().kind(),
        ll1::ErrorKind::NotAnEntry
    );
    let (tree, errors) = verb.recover("get");
    let leaves: String = tree.root().leaves().map(ll1::Node::text).collect();
    assert_eq!((leaves.as_str(), errors), ("get", vec![error]));
}

#[test]
fn the_rewritten_grammar_is_a_constant() {
    ll1::ll1_grammar! { #![rewrite] E -> E "+" id | id; }
    assert_eq!(Parser::GRAMMAR_TEXT, "E -> id E'\nE' -> \"+\" id E' | ε\n");
}
