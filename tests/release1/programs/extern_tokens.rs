//! Parsers that take the caller's tokens.

use std::ops::Range;

use ll1::{Action, Error, ErrorKind, SpannedToken};

/// Neither `Clone` nor `Debug`, which a token need not be.
pub enum Tok<'a> {
    Plus,
    Minus,
    Number(i64),
    Word(&'a str),
    Pair(u8, u8),
    Owned(String),
}

ll1::ll1_grammar! {
    extern token Tok<'input> {
        "+" = Tok::Plus | Tok::Minus,
        NUMBER: i64 = Tok::Number(_),
        WORD: &'input str = Tok::Word(_),
        PAIR: (u8, u8) = Tok::Pair(_, _),
        OWNED: String = Tok::Owned(_),
    }
    Sum: i64 -> terms:Term+ % "+" { terms.iter().sum() };
    pub Term: i64 -> if(|ahead| ahead.token(1) == Token::NUMBER) a:NUMBER b:NUMBER { a * b }
                   | NUMBER
                   | word:WORD { word.len() as i64 }
                   | pair:PAIR { i64::from(pair.0 - pair.1) }
                   | text:OWNED {? text.parse() };
}

fn spanned<T>(tokens: impl IntoIterator<Item = T>) -> impl Iterator<Item = (T, Range<usize>)> {
    tokens.into_iter().zip((0..).map(|at| at..at + 1))
}

fn sum() -> impl Iterator<Item = (Tok<'static>, Range<usize>)> {
    spanned([Tok::Number(1), Tok::Plus, Tok::Number(2)])
}

#[test]
fn tokens_carry_values() {
    fn parse<'a>(tokens: Vec<impl SpannedToken<Tok<'a>>>) -> Result<i64, Error> {
        Parser::parse_tokens(tokens)
    }
    let tokens = [
        Tok::Word("four"),
        Tok::Minus,
        Tok::Pair(30, 10),
        Tok::Plus,
        Tok::Owned("300".into()),
    ];
    assert_eq!(parse(spanned(tokens).collect()), Ok(324));
    let product = spanned([Tok::Number(6), Tok::Number(7)]);
    assert_eq!(Parser::parse_term(product), Ok(42));
}

#[test]
fn each_method_has_a_form_for_tokens() {
    let tree = r#"(Sum (Term "1") "+" (Term "2"))"#;
    assert_eq!(Parser::check_tokens(sum()), Ok(()));
    assert_eq!(Parser::tree_tokens("1+2", sum()).unwrap().to_string(), tree);
    assert_eq!(Parser::recover_tokens("1+2", sum()).0.to_string(), tree);
    let last = Parser::trace_tokens(sum()).last().unwrap();
    assert_eq!(last.action(), &Action::Accept);
    assert!(Parser::push().feed(Token::WORD).is_ok());

    let term = Parser::at(Rule::Term);
    assert!(term.check_tokens(sum()).is_err());
    assert!(term.tree_tokens("1", sum().take(1)).is_ok());
    assert_eq!(term.recover_tokens("1+2", sum()).1.len(), 1);
    assert_eq!(term.trace_tokens(sum().take(1)).count(), 3);
}

#[test]
fn an_error_can_be_located_and_holds_the_lexers_own() {
    #[derive(Debug, PartialEq)]
    struct Unknown(char);
    let tokens = spanned([Ok(Tok::Number(1)), Ok(Tok::Plus), Err(Unknown('?'))]);
    let error = Parser::parse_tokens(tokens).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexer, 2..3));
    assert_eq!(error.lexer_error::<Unknown>(), Some(&Unknown('?')));
    assert_eq!(error.line(), 0);
    let located: Error = error.locate("1+?");
    assert_eq!((located.line(), located.column()), (1, 3));
}
