use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;

use ll1::{ErrorKind, ll1_grammar};

#[test]
fn options_lists_and_groups_give_options_vectors_and_tuples() {
    type Parts<'a> = (
        Option<&'a str>,
        Vec<(&'a str, &'a str)>,
        Vec<&'a str>,
        usize,
    );
    ll1_grammar! {
        token ID = "[a-z]+";
        token NUM = "[0-9]+";
        S: Parts<'input>
            -> sign:("+" | "-")? pairs:(ID "=" NUM)* % "," ";" names:ID+ %% "," "." marks:"!"*
               { (sign, pairs, names, marks.len()) };
    }
    assert_eq!(
        Parser::parse("- a=1, b=2; x, y, .!!").unwrap(),
        (Some("-"), vec![("a", "1"), ("b", "2")], vec!["x", "y"], 2)
    );
    assert_eq!(Parser::parse("; x.").unwrap(), (None, vec![], vec!["x"], 0));
    assert!(Parser::parse("a=1,; x.").is_err());
}

#[test]
fn the_one_value_passes_on_past_literals_and_untyped_rules() {
    ll1_grammar! {
        token NUM = "[0-9]+";
        S: u32 -> "(" Padding S Padding ")" | Number;
        Number: u32 -> digits:NUM {? digits.parse() };
        Padding -> "_"*;
    }
    assert_eq!(Parser::parse("(__(7_))").unwrap(), 7);
}

#[test]
fn a_range_runs_from_the_first_token_to_the_last() {
    ll1_grammar! {
        S: Vec<Range<usize>> -> "[" a:Pair b:Nothing "]" whole:@ { vec![a, b, whole] };
        Pair: Range<usize> -> here:@ "a" "b"? { here };
        Nothing: Range<usize> -> here:@ { here };
    }
    assert_eq!(Parser::parse(" [ a  b  ] ").unwrap(), [3..7, 7..7, 1..10]);
    assert_eq!(Parser::parse("[a  ]").unwrap(), [1..2, 2..2, 0..5]);
}

#[test]
fn a_failed_action_is_the_source_of_an_error_over_its_alternative() {
    ll1_grammar! {
        token NUM = "[0-9]+";
        S: Vec<u8> -> Byte*;
        Byte: u8 -> "#" digits:NUM {? let byte: u8 = digits.parse()?; Ok(byte / 2) };
    }
    assert_eq!(Parser::parse("#8 #255").unwrap(), [4, 127]);
    let error = Parser::parse("#8\n # 256 #1").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.line()),
        (ErrorKind::Action, 4..9, 2)
    );
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn return_leaves_only_the_action() {
    ll1_grammar! {
        S: Vec<Option<u8>> -> Item*;
        Item: Option<u8> -> mark:"!"? "x" { mark?; if mark.is_some() { return Some(1); } None };
    }
    assert_eq!(Parser::parse("x !x").unwrap(), [None, Some(1)]);
}

#[test]
fn actions_run_once_in_source_order_and_only_in_parse() {
    ll1_grammar! {
        struct Logger<'a> { log: &'a mut Vec<String> }
        token ID = "[a-z]+";
        List -> "(" (List | name:ID { self.log.push(name.to_owned()) })* ")" { self.log.push(")".to_owned()) };
    }
    let mut log = Vec::new();
    let mut logger = Logger { log: &mut log };
    assert!(logger.check("(a)").is_ok() && logger.tree("(a)").is_ok());
    assert!(logger.parse("(a (b) c ?").is_err());
    assert_eq!(log, ["a", "b", ")", "c"]);
}

#[test]
fn each_entry_point_has_its_own_type() {
    ll1_grammar! {
        token NUM = "[0-9]+";
        Sum: u32 -> terms:Number+ % "+" { terms.iter().sum() };
        pub Number: u32 -> digits:NUM {? digits.parse() };
        pub Digits: &'input str -> NUM;
    }
    assert_eq!(Parser::parse("1 + 2").unwrap(), 3);
    assert_eq!(Parser::parse_number("12").unwrap(), 12);
    assert_eq!(Parser::parse_digits(" 012 ").unwrap(), "012");
    assert!(Parser::parse_number("1 + 2").is_err());
}
