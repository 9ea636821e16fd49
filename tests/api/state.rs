//! Parsers with state, and guards that read it.

use ll1::Action;

ll1::ll1_grammar! {
    struct Calls { types: Vec<String> }

    token ID = "[A-Za-z]+";

    Program: Vec<&'static str> -> lines:Line* { lines };
    pub Line: &'static str
        -> "type" name:ID                                            { self.types.push(name.into()); "type" }
         | if(|ahead| self.is_type(ahead.text(0))) ID "(" ID ")"     { "conversion" }
         | ID "(" ID* % "," ")"                                      { "call" };
}

impl Calls {
    fn knowing(types: &[&str]) -> Self {
        let types = types.iter().map(|&name| name.into()).collect();
        Self { types }
    }

    fn is_type(&self, name: &str) -> bool {
        self.types.iter().any(|known| known == name)
    }
}

#[test]
fn guards_in_parse_see_what_actions_did() {
    let lines = Calls::knowing(&[]).parse("T(x) type T T(x)");
    assert_eq!(lines.unwrap(), ["call", "type", "conversion"]);
}

#[test]
fn an_error_is_worked_out_with_the_guards_as_they_were() {
    let error = Calls::knowing(&[]).parse("T() type T T()").unwrap_err();
    assert_eq!(error.to_string(), "1:14: expected ID, found `)`");
}

#[test]
fn other_methods_see_the_state_as_given() {
    let mut calls = Calls::knowing(&["T"]);
    assert_eq!(calls.check("type U U()"), Ok(()));
    assert_eq!(calls.types, ["T"]);

    let error = calls.check("T()").unwrap_err();
    assert_eq!(calls.tree("T()").unwrap_err(), error);
    assert_eq!(calls.at(CallsRule::Line).check("T()").unwrap_err(), error);
    assert_eq!(calls.recover("T()").1[0].span(), error.span());
    assert_eq!(
        calls.trace("T()").last().unwrap().action(),
        &Action::Error(error)
    );

    let mut pushed = calls.push();
    pushed.feed_ahead(&[(CallsToken::ID, "T")]).unwrap();
    pushed.feed(CallsToken::LParen).unwrap();
    assert_eq!(pushed.expected(), [CallsToken::ID]);
}

#[test]
fn a_guard_that_looks_for_the_end_finds_it_past_bad_text() {
    fn has_arrow(ahead: &ll1::Ahead<'_, Token>) -> bool {
        let tokens = (0..).map(|n| ahead.token(n));
        tokens
            .take_while(|&token| token != Token::EndOfInput)
            .any(|token| token == Token::EqGt)
    }
    ll1::ll1_grammar! { S: bool -> if(|ahead| has_arrow(ahead)) x+ "=>" { true } | x+ { false }; }
    assert_eq!(
        (Parser::parse("x x =>"), Parser::parse("x x")),
        (Ok(true), Ok(false))
    );
    assert_eq!(Parser::parse("x ? =>").unwrap_err().span(), 2..3);
    assert_eq!(Parser::parse("x ? =>").err(), Parser::check("x ? =>").err());
}

#[test]
fn neither_engine_lets_a_guard_see_past_bad_text() {
    ll1::ll1_grammar! { S -> if(|ahead| ahead.token(2) == Token::z) x y z | x w; }
    let message = "1:3: expected `w`, found `?`, which is not a token";
    assert_eq!(Parser::parse("x ? z").unwrap_err().to_string(), message);
    assert_eq!(Parser::check("x ? z").unwrap_err().to_string(), message);
}
