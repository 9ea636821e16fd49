//! The generated types, and the signatures of their methods.

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use ll1::{Entry, Error, ErrorKind, Event, Language, PushParser, RuleKind, TokenKind, Trace, Tree};

use crate::expected;

mod inner {
    ll1::ll1_grammar! {
        /// Calls.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Calls;
        token NAME = "[a-z]+";
        /// A call.
        Call: (&'input str, usize) -> name:NAME "(" all:Argument* % "," ")" { (name, all.len()) };
        pub Argument: &'input str -> NAME | Star;
        Star: &'input str -> star:"*" { star };
    }
    ll1::ll1_grammar! { S -> if(|ahead| ahead.text(1) == ":") x ":" | x ";"; }
}

use inner::{Calls, CallsRule, CallsToken, Parser, Rule, Token};

#[test]
fn methods_have_these_signatures() {
    type Parsed<'a> = Result<(&'a str, usize), Error>;
    type Recovered<'a> = (Tree<'a, CallsRule>, Vec<Error>);
    let parse: for<'a> fn(&'a str) -> Parsed<'a> = Calls::parse;
    let argument: for<'a> fn(&'a str) -> Result<&'a str, Error> = Calls::parse_argument;
    let check: fn(&str) -> Result<(), Error> = Calls::check;
    let tree: for<'a> fn(&'a str) -> Result<Tree<'a, CallsRule>, Error> = Calls::tree;
    let recover: for<'a> fn(&'a str) -> Recovered<'a> = Calls::recover;
    let trace: for<'a> fn(&'a str) -> Trace<'a> = Calls::trace;
    let at: fn(CallsRule) -> Entry<'static, Calls> = Calls::at;
    let push: fn() -> PushParser<'static, Calls> = Calls::push;
    assert_eq!(parse("f(a, *)"), Ok(("f", 2)));
    assert_eq!(argument("*"), Ok("*"));
    assert_eq!(check("f()"), Ok(()));
    assert_eq!(tree("f()").unwrap(), recover("f()").0);
    assert!(trace("f()").count() > 0);
    assert!(at(CallsRule::Call).check("f()").is_ok());
    assert_eq!(push().expected(), [CallsToken::NAME]);
    assert_eq!(format!("{Calls:?}"), "Calls");
}

#[test]
fn accepts_runs_at_compile_time() {
    const VERDICTS: [bool; 2] = [Calls::accepts("f(a)"), Calls::accepts("f(a")];
    assert_eq!(VERDICTS, [true, false]);
    let limits: [usize; 2] = [ll1::MAX_ACCEPTS_DEPTH, ll1::MAX_TREE_SIZE];
    assert!(limits[0] >= 4096 && limits[1] >= u32::MAX as usize);
}

#[test]
fn the_enums_have_just_these_variants() {
    fn is_plain<T: Copy + Debug + Display + Ord + Hash + Send + Sync + 'static>(_: T) {}
    fn start<P: Language>(rule: P::Rule, token: <P::Rule as RuleKind>::Token) -> String {
        fn show(token: impl TokenKind) -> String {
            format!("{token:?}")
        }
        format!("{rule:?} {}", show(token))
    }
    let token = |token| match token {
        CallsToken::NAME => 0,
        CallsToken::LParen => 1,
        CallsToken::Comma => 2,
        CallsToken::RParen => 3,
        CallsToken::Star => 4,
        CallsToken::EndOfInput => 5,
    };
    let rule = |rule| match rule {
        CallsRule::Call => 0,
        CallsRule::Argument => 1,
        CallsRule::Star => 2,
    };
    for it in [CallsToken::NAME, CallsToken::Comma, CallsToken::EndOfInput] {
        assert_eq!(token(it), it as usize);
    }
    assert_eq!(rule(CallsRule::Star), CallsRule::Star as usize);
    is_plain(Token::x);
    is_plain(Rule::S);
    const NAMES: [&str; 2] = [CallsToken::LParen.name(), CallsRule::Call.name()];
    assert_eq!(NAMES, ["(", "Call"]);
    assert_eq!(CallsRule::Call.to_string(), "Call");
    assert_eq!(CallsToken::LParen.to_string(), "`(`");
    assert_eq!(start::<Parser>(Rule::S, Token::x), "S x");
}

#[test]
fn an_entry_runs_from_a_pub_rule() {
    let entry = Calls::at(CallsRule::Argument);
    assert!(entry.check("a").is_ok() && entry.check("f()").is_err());
    let tree = entry.tree("*").unwrap();
    assert_eq!(tree.to_string(), r#"(Argument (Star "*"))"#);
    assert_eq!(entry.recover("a a").1.len(), 1);
    assert_eq!(entry.trace("a").count(), 3);
    assert!(entry.push().expects(CallsToken::Star));
    assert!(!format!("{entry:?}").is_empty());
    let error = Calls::at(CallsRule::Star).check("*").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotAnEntry);
}

#[test]
fn a_push_parser_gives_events() {
    use Event::{Enter, Leave};
    let mut parser = Calls::push();
    let events: &[Event<CallsRule>] = parser.feed(CallsToken::NAME).unwrap();
    let name = Event::Token(CallsToken::NAME);
    assert_eq!(events, [Enter(CallsRule::Call), name]);
    assert_eq!(events.iter().copied().collect::<HashSet<_>>().len(), 2);
    parser.feed(CallsToken::LParen).unwrap();
    let argument = [Enter(CallsRule::Argument), name, Leave(CallsRule::Argument)];
    assert_eq!(parser.feed(CallsToken::NAME).unwrap(), argument);
    let next: Vec<CallsToken> = parser.expected();
    assert_eq!(next, [CallsToken::Comma, CallsToken::RParen]);

    let error = parser.clone().feed(CallsToken::NAME).unwrap_err();
    assert_eq!((error.span(), expected(&error)), (3..4, vec![")", ","]));
    assert!(parser.finish().is_err() && !parser.is_finished());
    parser.feed(CallsToken::RParen).unwrap();
    assert!(parser.finish().is_ok() && parser.is_finished());
    assert!(!format!("{parser:?}").is_empty());

    let mut guarded = Parser::push();
    let ahead = [(Token::x, "x"), (Token::Colon, ":")];
    guarded.feed_ahead(&ahead).unwrap();
    assert_eq!(guarded.expected(), [Token::Colon]);
}
