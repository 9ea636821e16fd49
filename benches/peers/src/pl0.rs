//! PL/0 by LALRPOP with logos, keeping no locations and no text.

use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(pl0_table_driven);
lalrpop_mod!(pl0_recursive_ascent);

pub fn lalrpop_table(text: &str) -> Option<usize> {
    pl0_table_driven::ProgramParser::new()
        .parse(Token::lexer(text))
        .ok()
}

pub fn lalrpop_ascent(text: &str) -> Option<usize> {
    pl0_recursive_ascent::ProgramParser::new()
        .parse(Token::lexer(text))
        .ok()
}

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("begin")]
    Begin,
    #[token("call")]
    Call,
    #[token("const")]
    Const,
    #[token("do")]
    Do,
    #[token("end")]
    End,
    #[token("if")]
    If,
    #[token("odd")]
    Odd,
    #[token("procedure")]
    Procedure,
    #[token("then")]
    Then,
    #[token("var")]
    Var,
    #[token("while")]
    While,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":=")]
    Becomes,
    #[token("=")]
    Equal,
    #[token("#")]
    Unequal,
    #[token("<")]
    Less,
    #[token("<=")]
    AtMost,
    #[token(">")]
    Greater,
    #[token(">=")]
    AtLeast,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Number,
}
