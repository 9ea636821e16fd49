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
    let mut parser = knowing(&["T"]);
    let machine = parser.at(TypedRule::Program);
    assert_eq!(
        machine.__recover_by_tables("T(6); f();").0.to_string(),
        tree
    );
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
    assert_eq!(
        Parser::trace("a: b c d: e:").last().unwrap().action(),
        &ll1::Action::Accept
    );
}

#[test]
fn a_guard_chooses_between_two_readings_of_one_text_and_rejects_no_other() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        S: u8 -> Loud | Plain;
        Loud: u8 -> if(|ahead| ahead.text(0).len() > 3) ID "!" { 1 };
        Plain: u8 -> ID "!" { 2 } | ID "?" { 3 };
    }
    assert_eq!(
        ["hello!", "hi!", "hi?", "hello?"].map(|text| Parser::parse(text).unwrap()),
        [1, 2, 3, 3]
    );
}

#[test]
fn rewriting_keeps_a_guard_to_its_own_rule() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        S -> Show ID | ID "=" ID;
        Show -> if(|a| a.text(0) == "show") ID;
    }
    let tree = |text| Parser::tree(text).unwrap().to_string();
    assert_eq!(tree("show = a"), r#"(S "show" "=" "a")"#);
    assert_eq!(tree("show a"), r#"(S (Show "show") "a")"#);
    assert_eq!(tree("hide = a"), r#"(S "hide" "=" "a")"#);
    assert_eq!(Parser::parse("hide a").unwrap_err().span(), 5..6);
}

#[test]
fn guards_of_several_rules_are_asked_apart_and_after_the_callers_own() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        S: u8 -> Short "!" { 1 } | Early "?" { 2 } | if(|a| a.text(0) == "do") ID ";" { 3 };
        Short -> if(|a| a.text(0).len() < 3) ID;
        Early -> Inner;
        Inner -> if(|a| a.text(0) < "m") ID | ID ID;
    }
    let cases = [
        ("a!", Some(1)),
        ("a?", Some(2)),
        ("z!", Some(1)),
        ("z z?", Some(2)),
        ("do;", Some(3)),
        ("do!", None),
        ("abc!", None),
        ("a a?", None),
    ];
    for (text, value) in cases {
        assert_eq!(Parser::parse(text).ok(), value, "{text}");
    }
}

#[test]
fn removing_left_recursion_keeps_a_guard_to_its_own_rule() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        Value -> Callee "(" ")" | ID "!";
        Callee -> if(|a| a.text(0) == "f") ID | Value ".";
    }
    for text in ["f()", "f!", "g!", "f!.()"] {
        assert_eq!(Parser::check(text), Ok(()), "{text}");
    }
    assert!(Parser::check("g()").is_err());
}

#[test]
#[allow(
    deprecated,
    reason = "the preference shuts the guarded alternative out"
)]
fn a_guard_does_not_rule_out_an_empty_rule_that_hides_left_recursion() {
    ll1::ll1_grammar! {
        #![rewrite]
        S -> "c" "e" | Lead S "a";
        Lead -> #[prefer] | if(|_| true) "c" "a";
    }
    let tree = Parser::tree("c e a").unwrap();
    let lead = tree.root().children().next().unwrap();
    assert_eq!((lead.name(), lead.text()), (Some("Lead"), ""));
}
