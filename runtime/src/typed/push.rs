//! The push parser, in terms of the grammar's own enums.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::Language;
use crate::error::{Error, Reporter};
use crate::names::{RuleKind, TokenKind};
use crate::push::{self as untyped, Push};
use crate::scan::Lexeme;

type TokenOf<P> = <<P as Language>::Rule as RuleKind>::Token;

/// A parser that is fed one token at a time. The generated method `push` gives one.
///
/// It keeps no tokens, so its memory is bounded by the depth of the input. A token that is refused
/// changes nothing, and a clone goes on separately. It runs no action.
///
/// ```
/// ll1::ll1_grammar! { List -> "[" x* % "," "]"; }
/// use ll1::Event;
///
/// let mut parser = Parser::push();
/// assert_eq!(
///     parser.feed(Token::LBracket)?,
///     [Event::Enter(Rule::List), Event::Token(Token::LBracket)]
/// );
/// parser.feed(Token::x)?;
/// assert_eq!(parser.expected(), [Token::Comma, Token::RBracket]);
///
/// let error = parser.feed(Token::x).unwrap_err();
/// assert_eq!(error.to_string(), "token 2: expected `,` or `]`, found `x`");
///
/// parser.feed(Token::RBracket)?;
/// parser.finish()?;
/// assert!(parser.is_finished());
/// # Ok::<(), ll1::Error>(())
/// ```
pub struct PushParser<'p, P: Language> {
    parser: &'p P,
    /// Or the rule that is no entry.
    machine: Result<Push<'static>, u16>,
    /// The number of tokens matched.
    fed: usize,
    events: Vec<Event<P::Rule>>,
}

/// What a token that was fed to a [`PushParser`] led to.
///
/// Events follow the rules that the table machine runs. So under `precedence` or `#[rewrite]` they
/// do not nest as the tree does, since a node there may begin before it is known to exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Event<R: RuleKind> {
    /// A rule begins.
    Enter(R),
    /// A token is matched. The end of input gives no such event.
    Token(R::Token),
    /// The innermost open rule is complete.
    Leave(R),
}

impl<'p, P: Language> PushParser<'p, P> {
    pub(super) fn new(parser: &'p P, entry: u16) -> Self {
        Self {
            parser,
            machine: Push::new(*P::__TABLES, entry).map_err(|_| entry),
            fed: 0,
            events: Vec::new(),
        }
    }

    /// Matches `token`, and gives the events that it led to.
    ///
    /// No guard is asked, so a guarded alternative is taken only if the token fits no other way.
    /// To have guards decide, use [`feed_ahead`](Self::feed_ahead).
    ///
    /// # Errors
    ///
    /// If `token` cannot come next. The error's span counts tokens, from 0, and not bytes.
    pub fn feed(&mut self, token: TokenOf<P>) -> Result<&[Event<P::Rule>], Error> {
        self.step(token.__index() as u16, None)
    }

    /// Matches the first of `tokens`. Guards see them all, with their texts, and then the end of
    /// input. With none, it is [`finish`](Self::finish).
    ///
    /// ```
    /// ll1::ll1_grammar! {
    ///     S -> if(|ahead| ahead.token(1) == Token::Colon) x ":" | x ";";
    /// }
    /// let mut parser = Parser::push();
    /// parser.feed_ahead(&[(Token::x, "x"), (Token::Colon, ":")])?;
    /// assert_eq!(parser.expected(), [Token::Colon]);
    /// # Ok::<(), ll1::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`feed`](Self::feed).
    pub fn feed_ahead(
        &mut self,
        tokens: &[(TokenOf<P>, &str)],
    ) -> Result<&[Event<P::Rule>], Error> {
        let end = P::__TABLES.end();
        let first = tokens.first().map_or(end, |first| first.0.__index() as u16);
        let parser = self.parser;
        let mut holds = |guard| {
            let (mut text, mut lexemes) = (String::new(), Vec::new());
            for (token, piece) in tokens {
                lexemes.push(lexeme(token.__index() as u16, text.len(), piece.len()));
                text.push_str(piece);
            }
            let end = lexeme(end, text.len(), 0);
            parser.__guard(guard, &text, &mut |n| *lexemes.get(n).unwrap_or(&end))
        };
        self.step(first, Some(&mut holds))
    }

    /// Matches the end of input, and gives the last events.
    ///
    /// # Errors
    ///
    /// If the tokens so far are not a whole sentence.
    pub fn finish(&mut self) -> Result<&[Event<P::Rule>], Error> {
        self.feed_ahead(&[])
    }

    /// Exactly the tokens that may come next, in the order of their enum. A guard may go either way.
    pub fn expected(&self) -> Vec<TokenOf<P>> {
        let tokens = self.machine.iter().flat_map(Push::expected);
        let typed = |token| TokenOf::<P>::__from_index(usize::from(token));
        tokens.map(typed).collect()
    }

    /// Whether `token` may come next.
    pub fn expects(&self, token: TokenOf<P>) -> bool {
        let accepts = |machine: &Push<'_>| machine.accepts(token.__index() as u16);
        self.machine.as_ref().is_ok_and(accepts)
    }

    /// Whether the end of input has been matched.
    pub fn is_finished(&self) -> bool {
        self.machine.as_ref().is_ok_and(Push::is_finished)
    }

    fn step(
        &mut self,
        token: u16,
        holds: Option<&mut dyn FnMut(u16) -> bool>,
    ) -> Result<&[Event<P::Rule>], Error> {
        let tables = P::__TABLES;
        let machine = self.machine.as_mut();
        let machine =
            machine.map_err(|rule| Reporter::new(None).not_an_entry(tables.rule_name(*rule)))?;
        self.events.clear();
        let rule = |rule| P::Rule::__from_index(usize::from(rule));
        let mut record = |event| {
            self.events.push(match event {
                untyped::Event::Enter(index) => Event::Enter(rule(index)),
                untyped::Event::Token(index) => {
                    Event::Token(TokenOf::<P>::__from_index(index.into()))
                }
                untyped::Event::Leave(index) => Event::Leave(rule(index)),
            });
        };
        let matched = match holds {
            Some(holds) => machine.feed_guarded(token, holds, &mut record),
            None => machine.feed(token, &mut record),
        };
        if !matched {
            return Err(Error::refused(tables, &machine.refusal(token, self.fed)));
        }
        self.fed += 1;
        Ok(&self.events)
    }
}

fn lexeme(kind: u16, start: usize, len: usize) -> Lexeme {
    let end = start + len;
    Lexeme { kind, start, end }
}

impl<P: Language> Clone for PushParser<'_, P> {
    fn clone(&self) -> Self {
        Self {
            machine: self.machine.clone(),
            events: Vec::new(),
            ..*self
        }
    }
}

impl<P: Language> fmt::Debug for PushParser<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser")
            .field("expected", &self.expected())
            .finish_non_exhaustive()
    }
}
