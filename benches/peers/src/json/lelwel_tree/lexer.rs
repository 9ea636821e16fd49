//! JSON's tokens as lelwel wants them: with no payloads, and with the whitespace.

#[derive(Clone, Copy, Debug, PartialEq, logos::Logos)]
#[allow(clippy::upper_case_acronyms, reason = "lelwel names it")]
pub enum Token {
    EOF,
    Error,
    #[regex(r"[ \t\r\n]+")]
    Blanks,
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text,
}
