//! What an `Error` tells, apart from its wording.

use std::error::Error as _;
use std::num::ParseIntError;
use std::ops::Range;

use ll1::{Error, ErrorKind, Excerpt, Repair, Terminal};

use crate::expected;

ll1::ll1_grammar! {
    token NUM = "[0-9]+";
    List: Vec<u8> -> "[" Number* % "," "]";
    Number: u8 -> digits:NUM {? digits.parse() };
}

#[test]
fn an_error_can_be_kept_and_sent() {
    fn boxed(text: &str) -> Result<Vec<u8>, Box<dyn std::error::Error + Send + Sync + 'static>> {
        Ok(Parser::parse(text)?)
    }
    fn is_eq<T: Eq + Unpin>() {}
    is_eq::<Error>();
    assert!(boxed("[").unwrap_err().is::<Error>());
    assert_eq!(size_of::<Error>(), size_of::<usize>());
    assert_eq!(Parser::parse("[").err(), Parser::check("[").err());
}

#[test]
fn an_error_has_a_position_and_tokens() {
    let text = "[1,\r\n 2 3]";
    let error = Parser::check(text).unwrap_err();
    let (span, opener): (Range<usize>, Option<Range<usize>>) = (error.span(), error.opener());
    assert_eq!((span, opener), (8..9, Some(0..1)));
    assert_eq!((error.line(), error.column()), (2_usize, 4_usize));
    assert_eq!(expected(&error), [",", "]"]);
    assert_eq!(error.expected().clone().len(), 2);
    assert!(error.expected().all(Terminal::is_literal));
    assert!(error.repair().is_none() && error.source().is_none());

    let found: Terminal<'_> = error.found().unwrap();
    assert!(found.is(Token::NUM) && !found.is_literal() && !found.is_end());
    assert_eq!((found.name(), found.index()), ("NUM", Token::NUM as usize));
    assert_eq!(found.to_string(), Token::NUM.to_string());

    let message: String = error.message();
    assert_eq!(error.to_string(), format!("2:4: {message}"));
    let excerpt: Excerpt<'_> = error.excerpt(text);
    assert!(excerpt.to_string().contains(" 2 3]"));
    let named = excerpt.named("list.txt").to_string();
    assert!(named.contains("list.txt:2:4"));
}

#[test]
fn an_error_has_a_kind() {
    let kinds = ["]", "[", "[?]", "[256]"].map(|text| Parser::parse(text).unwrap_err().kind());
    let all = [
        ErrorKind::UnexpectedToken,
        ErrorKind::UnexpectedEnd,
        ErrorKind::InvalidToken,
        ErrorKind::Action,
        ErrorKind::Lexer,
        ErrorKind::TooDeep,
        ErrorKind::TooLarge,
        ErrorKind::NotAnEntry,
    ];
    assert_eq!(kinds, all[..4]);
    assert_eq!(std::collections::HashSet::from(all).len(), 8);
    let error = Parser::parse("[256]").unwrap_err();
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn recovery_tells_what_it_assumed() {
    let repair = |text| {
        let (_, errors) = Parser::recover(text);
        match errors[0].repair().unwrap() {
            Repair::Inserted { token, at, .. } => format!("insert {} at {at}", token.name()),
            Repair::Deleted { span, .. } => format!("delete {span:?}"),
            Repair::Replaced { span, token, .. } => format!("{} for {span:?}", token.name()),
            Repair::Skipped { span, .. } => format!("skip {span:?}"),
            _ => String::new(),
        }
    };
    assert_eq!(repair("[1,2"), "insert ] at 4");
    assert_eq!(repair("[1,2]]"), "delete 5..6");
    assert_eq!(repair("[1[2,3]"), ", for 2..3");
    assert_eq!(repair("[1,2]]]]]"), "skip 5..9");
}
