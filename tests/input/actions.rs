//! What an action may bind, and the ways in which it may fail.

use std::error::Error as _;
use std::fmt;
use std::num::ParseIntError;

#[test]
fn an_action_may_mix_early_exits_with_a_message() {
    ll1::ll1_grammar! {
        token N = "[0-9]+";
        S: u8 -> "next" n:N {? let v: u8 = n.parse()?; v.checked_add(1).ok_or("overflow") }
               | "some" n:N {? if n == "0" { return Err("zero".into()); } Ok(n.parse()?) }
               | "both" n:N {?
                     if n == "0" { return Err(format!("{n} is zero").into()); }
                     n.parse::<u8>()?.checked_mul(2).ok_or("overflow")
                 }
               | "else" n:N {? if n == "0" { Err("zero".into()) } else { Ok(1) } }
               | "text" n:N {? if n == "0" { return Err("zero"); } Ok(1) };
    }
    let outcome = |text| Parser::parse(text).map_err(|error| error.source().unwrap().to_string());
    let too_large = "300".parse::<u8>().unwrap_err().to_string();
    for (text, expected) in [
        ("next 1", Ok(2)),
        ("next 255", Err("overflow")),
        ("next 300", Err(&*too_large)),
        ("some 7", Ok(7)),
        ("some 0", Err("zero")),
        ("both 0", Err("0 is zero")),
        ("both 200", Err("overflow")),
        ("both 300", Err(&*too_large)),
        ("else 0", Err("zero")),
        ("text 0", Err("zero")),
    ] {
        assert_eq!(outcome(text), expected.map_err(str::to_owned), "{text}");
    }
}

#[test]
fn an_action_with_an_error_type_of_its_own_converts_to_it() {
    #[derive(Debug, PartialEq)]
    struct Own;

    impl fmt::Display for Own {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("own")
        }
    }

    impl std::error::Error for Own {}

    impl From<ParseIntError> for Own {
        fn from(_: ParseIntError) -> Self {
            Self
        }
    }

    ll1::ll1_grammar! {
        token N = "[0-9]+";
        S: u8 -> "last" n:N {? n.parse::<u8>()?.checked_add(1).ok_or(Own) }
               | "exit" n:N {? if n == "0" { return Err(Own); } Ok(n.parse()?) }
               | "string" n:N {? n.strip_prefix('1').ok_or("no 1")?.parse().map_err(|_| String::new()) };
    }
    for text in ["last 300", "last 255", "exit 0", "exit 300"] {
        let error = Parser::parse(text).unwrap_err();
        assert_eq!(error.source().unwrap().downcast_ref(), Some(&Own), "{text}");
    }
    assert_eq!(Parser::parse("string 12"), Ok(2));
}

#[test]
fn two_at_signs_bind_the_text_of_the_alternative() {
    ll1::ll1_grammar! {
        token WORD = r"\w+";
        Paths: Vec<(&'input str, &'input str)> -> Path* % ",";
        Path: (&'input str, &'input str) -> text:@@ WORD+ % "." mark:Mark { (text, mark) };
        Mark: &'input str -> "!"? text:@@ { text };
    }
    let paths = Parser::parse(" é . b ! ,c ").unwrap();
    assert_eq!(paths, [("é . b !", "!"), ("c", "")]);
}

#[test]
fn a_binding_may_be_a_tuple_or_a_keyword() {
    ll1::ll1_grammar! {
        token WORD = "[a-z]+";
        S: String -> (key, mut value):Pair (_, (type, ..)):(WORD Pair) mut in:WORD {
            value.push('!');
            in_place(&mut r#in);
            format!("{key} {value} {} {}", r#type, r#in)
        };
        Pair: (&'input str, String) -> key:WORD "=" value:WORD { (key, value.to_owned()) };
    }
    fn in_place(text: &mut &str) {
        *text = &text[1..];
    }
    assert_eq!(Parser::parse("a = b c d = e fg").unwrap(), "a b! d g");
}

#[test]
#[deny(unused_variables, unused_mut)]
fn what_the_struct_allows_reaches_the_actions() {
    ll1::ll1_grammar! {
        #[allow(unused_variables)]
        #[cfg_attr(test, allow(unused_mut))]
        struct Lax;
        S: u8 -> mut unread:"x" { 1 };
    }
    assert_eq!(Lax::parse("x"), Ok(1));
}

#[test]
fn the_generated_enum_may_be_the_type_of_extern_tokens() {
    ll1::ll1_grammar! {
        extern token Token { "+" = Token::Plus }
        Count: usize -> all:"+"* { all.len() };
    }
    assert_eq!(Parser::parse_tokens([(Token::Plus, 0..1)]), Ok(1));
}

#[test]
#[allow(non_upper_case_globals, dead_code)]
fn a_constant_may_have_the_name_of_a_generated_variable() {
    const rule: usize = 1;
    const token: usize = 2;
    const text: usize = 3;
    const at: usize = 4;
    const cx: usize = 5;
    const cursor: usize = 6;
    const node: usize = 7;
    ll1::ll1_grammar! {
        mod ast;
        token N = "[0-9]+";
        S: usize -> "at" n:N {? n.parse::<usize>().map(|n| n + rule + token) };
    }
    assert_eq!(Parser::parse("at 10"), Ok(13));
}

#[test]
fn a_macro_in_an_action_sees_a_function_with_the_name_of_a_generated_variable() {
    fn depth() -> u8 {
        3
    }
    macro_rules! measured {
        () => {
            depth()
        };
    }
    ll1::ll1_grammar!(S: u8 -> x { measured!() });
    assert_eq!(Parser::parse("x"), Ok(3));
}

#[test]
fn the_end_of_input_is_no_value_to_pass_on() {
    ll1::ll1_grammar! {
        token WORD = "[a-z]+";
        Last: &'input str -> WORD EOF;
    }
    assert_eq!(Parser::parse("word"), Ok("word"));
}
