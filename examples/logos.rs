//! A parser over another crate's lexer, which keeps its spans, its payloads and its errors.
//!
//! ```text
//! cargo run --example logos
//! cargo run --example logos -- 'retries = 99999999999'
//! ```

use std::num::ParseIntError;
use std::ops::Range;
use std::process::ExitCode;

use logos::Logos;

#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    UnknownCharacter,
    Number(ParseIntError),
}

// Not `Clone`: the parser moves each payload into its action.
#[derive(Logos)]
#[logos(error = LexError, skip r"[ \t\r\n]+")]
enum Tok<'input> {
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[regex("[a-z_]+")]
    Key(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(LexError::Number))]
    Number(u32),
    #[regex("'[^']*'", |lexer| lexer.slice().trim_matches('\'').to_owned())]
    Text(String),
}

struct Setting<'input> {
    key: &'input str,
    value: String,
    span: Range<usize>,
}

ll1::ll1_grammar! {
    struct Settings;

    extern token Tok<'input> {
        "=" = Tok::Equals,
        "," = Tok::Comma,
        ";" = Tok::Semicolon,
        "[" = Tok::Open,
        "]" = Tok::Close,
        KEY: &'input str = Tok::Key(_),
        NUMBER: u32 = Tok::Number(_),
        TEXT: String = Tok::Text(_),
    }

    File: Vec<Setting<'input>> -> settings:Line* %% ";" { settings };
    Line: Setting<'input> -> span:@ key:KEY "=" value:Value { Setting { key, value, span } };
    Value: String
        -> TEXT
         | number:NUMBER                { format!("{number:#x}") }
         | "[" items:Value* % "," "]"   { items.join(" and ") };
}

fn main() -> ExitCode {
    let argument = std::env::args().nth(1);
    let text = argument
        .as_deref()
        .unwrap_or("name = 'll1'; ports = [80, 443];");
    match Settings::parse_tokens(Tok::lexer(text).spanned()) {
        Ok(settings) => {
            for Setting { key, value, span } in settings {
                println!("{span:?}: {key} is {value}");
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            // The parser saw only tokens, so it needs the text to give a line and a column.
            let error = error.locate(text);
            eprintln!("{}", error.excerpt(text));
            if let Some(LexError::Number(cause)) = error.lexer_error() {
                eprintln!("note: {cause}");
            }
            ExitCode::FAILURE
        }
    }
}
