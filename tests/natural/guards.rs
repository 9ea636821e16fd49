use std::collections::HashSet;

use ll1::ll1_grammar;

use crate::expected;

ll1_grammar! {
    struct Typed { types: HashSet<String> }
    token ID = "[A-Za-z]+";
    token NUM = "[0-9]+";
    Program: Vec<String> -> (Item ";")*;
    Item: String
        -> "type" name:ID { self.types.insert(name.to_owned()); format!("type {name}") }
         | if(|ahead| self.types.contains(ahead.text(0))) name:ID "(" NUM ")" { format!("convert to {name}") } # Conversion
         | name:ID "(" NUM* % "," ")" { format!("call {name}") } # Call;
}

fn knowing(types: &[&str]) -> Typed {
    Typed {
        types: types.iter().map(ToString::to_string).collect(),
    }
}

#[test]
fn a_guard_sees_what_earlier_actions_declared() {
    assert_eq!(
        knowing(&[]).parse("T(6); type T; T(6);").unwrap(),
        ["call T", "type T", "convert to T"]
    );
}

#[test]
fn an_error_is_explained_by_the_state_that_each_guard_saw() {
    let error = knowing(&[]).parse("T(1, 2); type T; T(1, 2);").unwrap_err();
    assert_eq!(
        (error.span(), expected(&error)),
        (20..21, vec!["`)`".to_owned()])
    );
}

#[test]
fn both_engines_ask_the_state_as_given() {
    let tree = r#"(Program (Item#Conversion "T" "(" "6" ")") ";" (Item#Call "f" "(" ")") ";")"#;
    assert_eq!(
        knowing(&["T"]).tree("T(6); f();").unwrap().to_string(),
        tree
    );
    assert_eq!(knowing(&["T"]).recover("T(6); f();").0.to_string(), tree);
    assert!(knowing(&["T"]).check("T(1, 2);").is_err());
    assert!(knowing(&[]).check("type T; T(1, 2);").is_ok());
}

#[test]
fn a_guard_can_end_a_repetition() {
    ll1_grammar! {
        token ID = "[a-z]+";
        Rules: Vec<(&'input str, Vec<&'input str>)>
            -> (ID ":" (if(|ahead| ahead.token(1) != Token::Colon) ID)*)*;
    }
    assert_eq!(
        Parser::parse("a: b c d: e:").unwrap(),
        [("a", vec!["b", "c"]), ("d", vec![]), ("e", vec![])]
    );
    assert_eq!(Parser::recover("a: b c d: e:").1.len(), 0);
}

#[test]
fn rewriting_lifts_a_guard_to_the_choice_that_it_settles() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        S: u8 -> Loud | Plain;
        Loud: u8 -> if(|ahead| ahead.text(0).len() > 3) ID "!" { 1 };
        Plain: u8 -> ID "!" { 2 } | ID "?" { 3 };
    }
    assert_eq!(
        ["hello!", "hi!", "hi?"].map(|text| Parser::parse(text).unwrap()),
        [1, 2, 3]
    );
    assert!(Parser::parse("hello?").is_err() && Parser::recover("hello?").1.len() == 1);
}
