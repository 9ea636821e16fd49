//! lelwel's generated parser, and the callbacks that it needs.

#![allow(dead_code, clippy::all)]

use logos::Logos;

use super::lexer::Token;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = ();
    type Context = ();

    fn create_tokens((): &mut (), text: &'a str, errors: &mut Vec<()>) -> (Vec<Token>, Vec<Span>) {
        let room = text.len() / 4;
        let (mut tokens, mut spans) = (Vec::with_capacity(room), Vec::with_capacity(room));
        for (token, span) in Token::lexer(text).spanned() {
            tokens.push(token.unwrap_or_else(|()| {
                errors.push(());
                Token::Error
            }));
            spans.push(span);
        }
        (tokens, spans)
    }

    fn create_diagnostic(&self, _: Span, _: String) {}
}
